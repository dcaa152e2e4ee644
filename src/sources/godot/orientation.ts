/** The frame and the tilts that give the way up of Godot's `Curve3D`. */
import { dot, squareTo, type Vec3 } from '../../../runtime/vec3.js';
import { endTangent, NEGLIGIBLE_ANGLE, nearestUp, startTangent, type Transform, transformTilts } from '../space.js';
import {
  isLevel,
  type Orientation,
  standsUpright,
  survey,
  turnedTilts,
  type Upright,
  uprightFrame,
  uprightTurns,
} from '../twist.js';
import type { Curve } from './curve.js';

const UP: Vec3 = { x: 0, y: 1, z: 0 };
const RIGHT: Vec3 = { x: 1, y: 0, z: 0 };

/** Godot 4 takes two directions for one when the cosine between them is above this: within about 2.6°. */
const SAME_DIRECTION = 0.999;
/** Likewise for Godot 3: about 0.26°. */
const SAME_DIRECTION_3 = 1 - 1e-5;

export const godotUpright: Upright = (tangent) => nearestUp(tangent, UP, RIGHT);

/** A curve that sets off nearly vertically starts from another axis than +Y, and the versions differ in which. */
function startUp({ version }: Curve): Upright {
  if (version === 4) return (tangent) => squareTo(Math.abs(tangent.y) > SAME_DIRECTION ? RIGHT : UP, tangent);
  return (tangent) =>
    squareTo(Math.abs(tangent.y) > SAME_DIRECTION_3 ? { x: 0, y: 0, z: -Math.sign(tangent.y) } : UP, tangent);
}

export function orient(curve: Curve, transform: Transform, isSmoothed = false): Orientation {
  const { pieces, tilts, closed, hasUpVector } = curve;
  const turned = (turns: readonly number[], up: Upright): Orientation => {
    const tiltAt = (piece: number, t: number): number => (1 - t) * tilts[piece].angle + t * tilts[piece + 1].angle;
    return { tilts: transformTilts(transform, { pieces, tilts: turnedTilts(pieces, tiltAt, turns) }, up) };
  };

  if (!hasUpVector && standsUpright(transform, UP)) return uprightFrame(transform, tilts);
  if (!isLevel(pieces, 1)) {
    if (!hasUpVector) return turned(uprightTurns(pieces, closed, godotUpright), godotUpright);
    if (closed && !isSmoothed && hasCornerAtSeam(curve)) {
      // Godot spreads a loop's leftover twist only if the seam is smooth, so the baker's spreading is undone.
      const { spread, twist } = survey(pieces, true, godotUpright);
      if (Math.abs(twist) > NEGLIGIBLE_ANGLE)
        return turned(
          spread.map((angle) => -angle),
          startUp(curve),
        );
    }
  }
  return { tilts: transformTilts(transform, curve, startUp(curve)) };
}

function hasCornerAtSeam({ pieces }: Curve): boolean {
  const [leaving, arriving] = [startTangent(pieces), endTangent(pieces)];
  return leaving !== undefined && arriving !== undefined && dot(leaving, arriving) < SAME_DIRECTION;
}
