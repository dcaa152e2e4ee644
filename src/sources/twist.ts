/**
 * How far an editor's way up is turned from the baker's frame, which is carried along the curve with no spin, and on
 * a loop has its leftover twist spread over the length. The turns become tilts, in the curve's own coordinates.
 */
import { pointOn, tangentOn } from '../../runtime/internal.js';
import { angleAbout, carry, distanceBetween, norm, toVec3, type Vec3 } from '../../runtime/vec3.js';
import { chainOfPieces } from '../baker/curves/chain.js';
import type { Piece, SplineDescription, Tilt } from '../description.js';
import { handedness, NEGLIGIBLE_ANGLE, startTangent, type Transform, transformDirection } from './space.js';

/** Samples in each piece. The error of the transport falls with the square of this. */
export const STEPS = 16;

/** Keeps the samples off a piece's ends, where the way up may hang on a single vertical tangent. */
const INSET = 1e-4;

/** A piece keeps only the tilts at its ends if those between are within this many radians of a straight line. */
const TILT_SLACK = 1e-4;

/** The way up that stands nearest to an editor's vertical, for a unit tangent. */
export type Upright = (tangent: Vec3) => Vec3;

export type Orientation = Pick<SplineDescription, 'frame' | 'tilts'>;

interface Survey {
  /** At each sample, the turn from the carried frame to the upright one. It has no jumps of a whole turn. */
  upright: number[];
  /** At each sample, the share of the twist that the baker spreads round a loop to close its frame. */
  spread: number[];
  /** All of that twist. */
  twist: number;
}

/** Carries a frame that starts upright along the pieces. */
export function survey(pieces: readonly Piece[], closed: boolean, uprightAt: Upright): Survey {
  const [upright, distances]: number[][] = [[], []];
  const chain = chainOfPieces(pieces);
  const start = startTangent(pieces) ?? { x: 1, y: 0, z: 0 };
  let frame = { tangent: start, up: uprightAt(start) };
  let [place, distance, angle] = [toVec3(pieces[0].points[0]), 0, 0];
  for (const index of pieces.keys()) {
    for (let step = 0; step <= STEPS; step++) {
      const tangent = toVec3(tangentOn(chain, index, Math.min(Math.max(step / STEPS, INSET), 1 - INSET)));
      if (norm(tangent) > 0) {
        frame = { tangent, up: carry(frame.up, frame.tangent, tangent) };
        const turn = angleAbout(tangent, frame.up, uprightAt(tangent)) - angle;
        angle += Math.atan2(Math.sin(turn), Math.cos(turn));
      }
      if (step === 0 && index > 0) continue;
      const next = toVec3(pointOn(chain, index, step / STEPS));
      distance += distanceBetween(place, next);
      place = next;
      upright.push(angle);
      distances.push(distance);
    }
  }
  const twist = closed ? angleAbout(start, carry(frame.up, frame.tangent, start), uprightAt(start)) : 0;
  return { upright, twist, spread: distances.map((reached) => (distance > 0 ? (twist * reached) / distance : 0)) };
}

/** At each sample, the turn that makes the baker's frame stand upright. */
export function uprightTurns(pieces: readonly Piece[], closed: boolean, uprightAt: Upright): number[] {
  const { upright, spread } = survey(pieces, closed, uprightAt);
  return upright.map((angle, sample) => angle - spread[sample]);
}

/** An editor's tilts with a turn added at each sample, if there are any. */
export function turnedTilts(
  pieces: readonly Piece[],
  tiltAt: (piece: number, t: number) => number,
  turns: readonly number[],
): Tilt[] {
  return pieces.flatMap((_, piece) => {
    const samples = Array.from({ length: STEPS + 1 }, (_, step) => ({
      position: piece + step / STEPS,
      angle: tiltAt(piece, step / STEPS) + (turns[piece * STEPS + step] ?? 0),
    }));
    return (isStraight(samples) ? [samples[0], samples[STEPS]] : samples).slice(piece === 0 ? 0 : 1);
  });
}

function isStraight(samples: readonly Tilt[]): boolean {
  const [from, to] = [samples[0].angle, samples[STEPS].angle];
  return samples.every(({ angle }, step) => Math.abs(angle - from - ((to - from) * step) / STEPS) <= TILT_SLACK);
}

/** On a level curve, the carried frame stays upright by itself. `axis` is the editor's vertical. */
export const isLevel = (pieces: readonly Piece[], axis: number): boolean =>
  pieces.every(({ points }) => points.every((point) => point[axis] === pieces[0].points[0][axis]));

/** The baker's upright frame keeps to the world's up, so it serves only while the object's own up is the same. */
export function standsUpright(transform: Transform, ownUp: Vec3): boolean {
  const { x, y, z } = transformDirection(transform, ownUp);
  return y > 0 && Math.hypot(x, z) < NEGLIGIBLE_ANGLE;
}

export function uprightFrame(transform: Transform, tilts: readonly Tilt[]): Orientation {
  const hand = handedness(transform);
  return { frame: 'upright', tilts: tilts.map(({ position, angle }) => ({ position, angle: hand * angle })) };
}
