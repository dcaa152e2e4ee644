/** The frame and the tilts that give Blender's way up. */

import { carry, type Vec3 } from '../../../runtime/vec3.js';
import type { Piece } from '../../description.js';
import { nearestUp, startTangent, type Transform, transformTilts } from '../space.js';
import {
  isLevel,
  type Orientation,
  STEPS,
  standsUpright,
  survey,
  turnedTilts,
  type Upright,
  uprightFrame,
  uprightTurns,
} from '../twist.js';
import type { BlendCurve, BlendSpline } from './data.js';
import type { Outline } from './spline.js';

const UP: Vec3 = { x: 0, y: 0, z: 1 };

const blenderUp: Upright = (tangent) => nearestUp(tangent, UP, { x: 0, y: -Math.sign(tangent.z), z: 0 });

export function orient(
  spline: BlendSpline,
  { pieces, tiltAt }: Outline,
  twist: BlendCurve['twist'],
  transform: Transform,
): Orientation {
  const { type, cyclic } = spline;
  const upright = twist === 'Z_UP' && standsUpright(transform, UP);
  const level = isLevel(pieces, 2);
  let turns: number[] = [];
  if (!level && twist === 'Z_UP' && !upright) turns = uprightTurns(pieces, cyclic, blenderUp);
  if (!level && twist !== 'Z_UP' && cyclic) turns = loopTurns(pieces, type === 'bezier' ? pieces.length - 1 : 0);

  const tilts = turnedTilts(pieces, twist === 'FLAT' ? () => 0 : tiltAt, turns);
  if (upright) return uprightFrame(transform, tilts);
  const startsOnLeg = type === 'nurbs' && !cyclic && twist !== 'Z_UP';
  return { tilts: transformTilts(transform, { pieces, tilts }, startsOnLeg ? upFromFirstLeg(spline) : blenderUp) };
}

/**
 * An open NURBS stands upright on the line between its first two control points. Without Endpoint the curve sets off
 * in another direction, and the frame is carried to that.
 */
function upFromFirstLeg({ points }: BlendSpline): Upright {
  const leg = startTangent([{ points: points.slice(0, 2).map((point) => point.slice(0, 3)) }]);
  return leg ? (tangent) => carry(blenderUp(leg), leg, tangent) : blenderUp;
}

/**
 * For the twist method Minimum on a loop, at each sample. Blender stands upright at the piece where it starts to
 * draw. It spreads the leftover twist evenly over the pieces (3.4 fails to), and the baker evenly over the length.
 */
function loopTurns(pieces: readonly Piece[], firstDrawn: number): number[] {
  const { upright, spread, twist } = survey(pieces, true, blenderUp);
  const start = firstDrawn * STEPS;
  return spread.map((baked, sample) => upright[start] + (twist * (sample - start)) / (spread.length - 1) - baked);
}
