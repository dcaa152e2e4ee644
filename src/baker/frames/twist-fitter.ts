/**
 * Fits one frame key. To get the up vector, take a fixed axis N, remove the part of it that lies along the tangent T,
 * and rotate what is left about T by an angle θ. That frame has no spin of its own exactly when
 *
 *     θ' = -(N·T) N·(T × T') / (1 - (N·T)²).
 *
 * With N normal to the plane that the curve most nearly lies in, θ is small and smooth, and a sextic holds it.
 */
import { FRAME_BEND_PER_RADIAN } from '../../../runtime/file/format.js';
import { lobatto } from '../../../runtime/internal.js';
import { combine, cross, dot, initialUp, norm, unit, type Vec3 } from '../../../runtime/vec3.js';
import type { Hodograph } from '../solver/hodograph.js';
import { BEND_TERMS, type Bend, bendAt, chebyshevPoints, fitBend, NO_BEND } from '../solver/sextic.js';
import { type Fit, UNFIT } from '../solver/stepper.js';
import type { MovingRange } from '../solver/stretches.js';

/** Of the 0.001 rad that frames promise. The rest is for the table's error and for roll. */
const ALLOWED_ANGLE = 4e-4;
/** The tangent must stay 45° from the axis, well clear of where squaring the two breaks down. */
const MAX_TILT = Math.SQRT1_2;
const MAX_SHORT = 32767;

/** Even entries are the interpolation nodes, and odd ones the checks between them. */
const GRID = chebyshevPoints(2 * (BEND_TERMS + 1));
const NODES = GRID.filter((_, i) => i % 2 === 0).subarray(1, -1);
const RULE = lobatto(4);

/** A direction in the whole numbers that a key stores. */
export function quantise(direction: Vec3): Vec3 {
  const scale = MAX_SHORT / norm(direction);
  return { x: Math.round(direction.x * scale), y: Math.round(direction.y * scale), z: Math.round(direction.z * scale) };
}

export interface TwistFit extends Fit {
  axis: Vec3;
  startTangent: Vec3;
  endTangent: Vec3;
  /** The change of θ over the key. */
  angle: number;
  bend: Bend;
}

/** A stretch of the segment that `curve` has loaded. */
export interface Track {
  curve: Hodograph;
  moving: MovingRange;
}

export function fitTwist(track: Track, from: number, to: number): TwistFit {
  const startTangent = tangentAt(track, from);
  const endTangent = tangentAt(track, to);
  const axis = chooseAxis(startTangent, tangentAt(track, (from + to) / 2), endTangent);
  const normal = unit(axis);
  const angles = integrateTwist(track, normal, from, to);
  const sliver = (to - from) * GRID[1] * RULE[2];
  const isSampled =
    angles &&
    !hidesSwing(track, normal, startTangent, from + sliver, sliver) &&
    !hidesSwing(track, normal, endTangent, to - sliver, sliver);
  const fit = isSampled ? interpolate(angles) : undefined;
  if (fit && fit.error <= 1) {
    return { axis, startTangent, endTangent, angle: fit.angle, bend: fit.bend, error: fit.error };
  }
  // The stepper keeps a failed key only when it can go no narrower. No turn at all is then the safest.
  return { axis, startTangent, endTangent, angle: 0, bend: NO_BEND, error: fit && fit.error > 1 ? fit.error : UNFIT };
}

function tangentAt({ curve, moving }: Track, t: number): Vec3 {
  const motion = curve.derivatives(moving.clamp(t));
  const velocity = { x: motion[0], y: motion[1], z: motion[2] };
  return dot(velocity, velocity) > 0 ? unit(velocity) : { x: 1, y: 0, z: 0 };
}

/** The normal of the plane that three tangents most nearly lie in. */
function chooseAxis(start: Vec3, middle: Vec3, end: Vec3): Vec3 {
  let widest = cross(start, end);
  for (const other of [cross(start, middle), cross(middle, end)]) {
    if (dot(other, other) > dot(widest, widest)) widest = other;
  }
  return quantise(dot(widest, widest) > 1e-12 ? widest : initialUp(middle));
}

interface Turning {
  /** θ'. */
  twistRate: number;
  /** |T'|². */
  turnRateSquared: number;
  /** N·T. */
  tilt: number;
}

function turningAt({ curve, moving }: Track, { x, y, z }: Vec3, t: number): Turning {
  const clamped = moving.clamp(t);
  const motion = curve.derivatives(clamped);
  // T × T' is velocity × acceleration / speed².
  const turnX = motion[1] * motion[5] - motion[2] * motion[4];
  const turnY = motion[2] * motion[3] - motion[0] * motion[5];
  const turnZ = motion[0] * motion[4] - motion[1] * motion[3];
  const perSpeedSquared = 1 / (motion[0] * motion[0] + motion[1] * motion[1] + motion[2] * motion[2]);
  // Deep in a standstill the tangent is held, so nothing turns.
  const scale = Math.abs(clamped - t) > 1e-4 ? 0 : perSpeedSquared;
  const tilt = (x * motion[0] + y * motion[1] + z * motion[2]) * Math.sqrt(perSpeedSquared);
  return {
    twistRate: (-tilt * (x * turnX + y * turnY + z * turnZ) * scale) / (1 - tilt * tilt),
    turnRateSquared: (turnX * turnX + turnY * turnY + turnZ * turnZ) * scale * scale,
    tilt,
  };
}

/** θ at each point of the grid; or nothing, if the tangent nears the axis or turns too fast for the samples. */
function integrateTwist(track: Track, normal: Vec3, from: number, to: number): number[] | undefined {
  const first = turningAt(track, normal, from);
  if (Math.abs(first.tilt) > MAX_TILT) return undefined;
  const angles = [0];
  let rate = first.twistRate;
  for (let cell = 0; cell < GRID.length - 1; cell++) {
    const start = from + (to - from) * GRID[cell];
    const width = (to - from) * (GRID[cell + 1] - GRID[cell]);
    let sum = RULE[1] * rate;
    for (let i = 2; i < RULE.length; i += 2) {
      const { twistRate, turnRateSquared, tilt } = turningAt(track, normal, start + width * RULE[i]);
      if (!(turnRateSquared * width * width < 1) || Math.abs(tilt) > MAX_TILT) return undefined;
      rate = twistRate;
      sum += RULE[i + 1] * rate;
    }
    angles.push(angles[cell] + sum * width);
  }
  return angles;
}

/**
 * A tiny handle or a large weight can swing the tangent between an end and the nearest sample, a sliver away. That
 * shows as more of a turn than the rate at the sample accounts for.
 */
function hidesSwing(track: Track, normal: Vec3, endTangent: Vec3, nearest: number, sliver: number): boolean {
  const turnRate = Math.sqrt(turningAt(track, normal, nearest).turnRateSquared);
  const swing = norm(combine(endTangent, 1, tangentAt(track, nearest), -1));
  return !(swing <= 2 * turnRate * sliver + 2e-4);
}

const departures = new Float64Array(BEND_TERMS);

function interpolate(angles: readonly number[]): Pick<TwistFit, 'angle' | 'bend' | 'error'> {
  const angle = angles[GRID.length - 1];
  for (let i = 0; i < BEND_TERMS; i++) departures[i] = angles[2 * i + 2] - angle * NODES[i];
  const bend = fitBend(NODES, departures).map((term) => Math.round(term * FRAME_BEND_PER_RADIAN));
  if (bend.some((term) => Math.abs(term) > MAX_SHORT)) return { angle, bend, error: UNFIT };
  let error = 0;
  for (let i = 1; i < GRID.length; i += 2) {
    const x = GRID[i];
    const fitted = angle * x + (x * (1 - x) * bendAt(bend, x)) / FRAME_BEND_PER_RADIAN;
    error = Math.max(error, Math.abs(fitted - angles[i]));
  }
  return { angle, bend, error: error / ALLOWED_ANGLE };
}
