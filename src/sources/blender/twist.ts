/**
 * How far Blender's way up is turned from a transported frame that starts from the curve's own +Z.
 * On an open curve with the twist method Minimum the two are the same, and so they are on any level curve.
 */
import { pointOn, tangentOn } from '../../../runtime/internal.js';
import { chainOfPieces } from '../../baker/curves/chain.js';
import type { Piece } from '../../description.js';
import { angleAbout, carry, distanceBetween, norm, toVec3, type Vec3 } from '../../vec3.js';
import { nearestUp, startTangent } from '../space.js';

/** Samples in each piece. The error of the transport falls with the square of this. */
export const STEPS = 16;

/** Keeps the samples off a piece's ends, where Blender's way up may hang on a single vertical tangent. */
const INSET = 1e-4;

export const blenderUp = (tangent: Vec3): Vec3 =>
  nearestUp(tangent, { x: 0, y: 0, z: 1 }, { x: 0, y: -Math.sign(tangent.z), z: 0 });

interface Survey {
  /** At each sample, the turn from the transported frame to the upright one. It has no jumps of a whole turn. */
  upright: number[];
  /** At each sample, the share of the twist that the baker spreads round a loop to close its frame. */
  spread: number[];
  /** All of that twist. */
  twist: number;
}

function survey(pieces: readonly Piece[], closed: boolean): Survey {
  const [upright, distances]: number[][] = [[], []];
  const chain = chainOfPieces(pieces);
  const start = startTangent(pieces) ?? { x: 1, y: 0, z: 0 };
  let frame = { tangent: start, up: blenderUp(start) };
  let [place, distance, angle] = [toVec3(pieces[0].points[0]), 0, 0];
  for (const index of pieces.keys()) {
    for (let step = 0; step <= STEPS; step++) {
      const tangent = toVec3(tangentOn(chain, index, Math.min(Math.max(step / STEPS, INSET), 1 - INSET)));
      if (norm(tangent) > 0) {
        frame = { tangent, up: carry(frame.up, frame.tangent, tangent) };
        const turn = angleAbout(tangent, frame.up, blenderUp(tangent)) - angle;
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
  const twist = closed ? angleAbout(start, carry(frame.up, frame.tangent, start), blenderUp(start)) : 0;
  return { upright, twist, spread: distances.map((reached) => (distance > 0 ? (twist * reached) / distance : 0)) };
}

/** For the twist method Z-Up, at each sample. */
export function uprightTurns(pieces: readonly Piece[], closed: boolean): number[] {
  const { upright, spread } = survey(pieces, closed);
  return upright.map((angle, sample) => angle - spread[sample]);
}

/**
 * For the twist method Minimum on a loop, at each sample. Blender stands upright at the piece where it starts to
 * draw. It spreads the leftover twist evenly over the pieces (3.4 fails to), and the baker evenly over the length.
 */
export function loopTurns(pieces: readonly Piece[], firstDrawn: number): number[] {
  const { upright, spread, twist } = survey(pieces, true);
  const start = firstDrawn * STEPS;
  return spread.map((baked, sample) => upright[start] + (twist * (sample - start)) / (spread.length - 1) - baked);
}
