/**
 * Fits one frame key. Take a fixed axis N, square it to the tangent T, and turn it about T by an angle θ. That frame
 * has no spin of its own exactly when θ' = -(N·T) N·(T × T') / (1 - (N·T)²). With N normal to the plane that the
 * curve most nearly lies in, θ is small and smooth, and a sextic holds it.
 */
import { FRAME_BEND_PER_RADIAN } from '../../../runtime/format.js';
import { lobatto } from '../../../runtime/internal.js';
import { combine, cross, dot, initialUp, norm, unit, type Vec3 } from '../../vec3.js';
import type { Hodograph } from '../solver/hodograph.js';
import { BEND_TERMS, bendAt, chebyshevPoints, fitBend } from '../solver/sextic.js';
import { type Fitter, UNFIT } from '../solver/stepper.js';
import { MovingRange, type Stretch } from '../solver/stretches.js';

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

export class TwistFitter implements Fitter {
  axis: Vec3 = { x: 0, y: MAX_SHORT, z: 0 };
  startTangent = this.axis;
  endTangent = this.axis;
  /** The change of θ over the key. */
  angle = 0;
  readonly bend = new Float64Array(BEND_TERMS);

  private normal = this.axis;
  /** Set by `load`. */
  private moving!: MovingRange;
  /** How fast the tangent was turning at the last sample, squared. */
  private turnSquared = 0;
  private tilt = 0;
  private readonly angles = new Float64Array(GRID.length);

  constructor(private readonly curve: Hodograph) {}

  load(stretch: Stretch): void {
    this.moving = new MovingRange(this.curve, stretch);
  }

  private tangentAt(t: number): Vec3 {
    const motion = this.curve.derivatives(this.moving.clamp(t));
    const velocity = { x: motion[0], y: motion[1], z: motion[2] };
    return dot(velocity, velocity) > 0 ? unit(velocity) : { x: 1, y: 0, z: 0 };
  }

  fit(from: number, to: number): number {
    this.chooseAxis(from, to);
    const error = this.integrate(from, to) ? this.interpolate() : UNFIT;
    if (error <= 1) return error;
    // The stepper keeps a failed key only when it can go no narrower. No turn at all is then the safest.
    this.angle = 0;
    this.bend.fill(0);
    return error > 1 ? error : UNFIT;
  }

  private chooseAxis(from: number, to: number): void {
    const start = this.tangentAt(from);
    const middle = this.tangentAt((from + to) / 2);
    const end = this.tangentAt(to);
    let widest = cross(start, end);
    for (const other of [cross(start, middle), cross(middle, end)]) {
      if (dot(other, other) > dot(widest, widest)) widest = other;
    }
    this.startTangent = start;
    this.endTangent = end;
    this.axis = quantise(dot(widest, widest) > 1e-12 ? widest : initialUp(middle));
    this.normal = unit(this.axis);
  }

  private twistRate(t: number): number {
    const moving = this.moving.clamp(t);
    const motion = this.curve.derivatives(moving);
    const { x, y, z } = this.normal;
    const turnX = motion[1] * motion[5] - motion[2] * motion[4];
    const turnY = motion[2] * motion[3] - motion[0] * motion[5];
    const turnZ = motion[0] * motion[4] - motion[1] * motion[3];
    const perSpeedSquared = 1 / (motion[0] * motion[0] + motion[1] * motion[1] + motion[2] * motion[2]);
    // Deep in a standstill the tangent is held, so nothing turns.
    const scale = Math.abs(moving - t) > 1e-4 ? 0 : perSpeedSquared;
    const tilt = (x * motion[0] + y * motion[1] + z * motion[2]) * Math.sqrt(perSpeedSquared);
    this.turnSquared = (turnX * turnX + turnY * turnY + turnZ * turnZ) * scale * scale;
    if (Math.abs(tilt) > this.tilt) this.tilt = Math.abs(tilt);
    return (-tilt * (x * turnX + y * turnY + z * turnZ) * scale) / (1 - tilt * tilt);
  }

  /** Fills `angles`, and gives whether the samples saw all that the tangent does. */
  private integrate(from: number, to: number): boolean {
    const last = GRID.length - 1;
    this.tilt = 0;
    let rate = this.twistRate(from);
    for (let cell = 0; cell < last; cell++) {
      const start = from + (to - from) * GRID[cell];
      const width = (to - from) * (GRID[cell + 1] - GRID[cell]);
      let sum = RULE[1] * rate;
      for (let i = 2; i < RULE.length; i += 2) {
        rate = this.twistRate(start + width * RULE[i]);
        sum += RULE[i + 1] * rate;
        if (!(this.turnSquared * width * width < 1) || this.tilt > MAX_TILT) return false;
      }
      this.angles[cell + 1] = this.angles[cell] + sum * width;
    }
    this.angle = this.angles[last];
    const sliver = (to - from) * GRID[1] * RULE[2];
    return this.isSeen(this.startTangent, from + sliver, sliver) && this.isSeen(this.endTangent, to - sliver, sliver);
  }

  /**
   * A tiny handle or a large weight can swing the tangent between an end and the nearest sample. That shows as more
   * of a turn than the rate at the sample accounts for.
   */
  private isSeen(endTangent: Vec3, nearest: number, sliver: number): boolean {
    this.twistRate(nearest);
    const swing = norm(combine(endTangent, 1, this.tangentAt(nearest), -1));
    return swing <= 2 * Math.sqrt(this.turnSquared) * sliver + 2e-4;
  }

  private interpolate(): number {
    const { angles, angle, bend } = this;
    for (let i = 0; i < BEND_TERMS; i++) bend[i] = angles[2 * i + 2] - angle * NODES[i];
    fitBend(NODES, bend);
    for (let i = 0; i < BEND_TERMS; i++) {
      bend[i] = Math.round(bend[i] * FRAME_BEND_PER_RADIAN);
      if (Math.abs(bend[i]) > MAX_SHORT) return UNFIT;
    }
    let error = 0;
    for (let i = 1; i < GRID.length; i += 2) {
      const x = GRID[i];
      const fitted = angle * x + (x * (1 - x) * bendAt(bend, x)) / FRAME_BEND_PER_RADIAN;
      error = Math.max(error, Math.abs(fitted - angles[i]));
    }
    return error / ALLOWED_ANGLE;
  }
}
