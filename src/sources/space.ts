/** Placing a 3D editor's curves in the world, with the way up that they had in the editor. */

import {
  angleAbout,
  combine,
  cross,
  dot,
  initialUp,
  norm,
  squareTo,
  toVec3,
  unit,
  type Vec3,
} from '../../runtime/vec3.js';
import type { Piece, Point, Tilt } from '../description.js';

/** An affine map as three rows, each with the factors of x, y and z, and then an offset. */
export type Transform = readonly (readonly number[])[];

export const IDENTITY: Transform = [
  [1, 0, 0, 0],
  [0, 1, 0, 0],
  [0, 0, 1, 0],
];

/** The map that applies `inner` and then `outer`. */
export function compose(outer: Transform, inner: Transform): Transform {
  return outer.map(([x, y, z, offset]) =>
    inner[0].map((_, at) => x * inner[0][at] + y * inner[1][at] + z * inner[2][at] + (at === 3 ? offset : 0)),
  );
}

/** A 2D point stays 2D. */
export function transformPoint(transform: Transform, point: Point): Point {
  const [x, y, z = 0] = point;
  return point.map((_, axis) => {
    const row = transform[axis];
    return row[0] * x + row[1] * y + row[2] * z + row[3];
  });
}

export function transformPieces(transform: Transform, pieces: readonly Piece[]): Piece[] {
  return pieces.map((piece) => ({ ...piece, points: piece.points.map((point) => transformPoint(transform, point)) }));
}

export function isFinitePiece({ points }: Piece): boolean {
  return points.every((point) => point.every(Number.isFinite));
}

/** A point of a cubic Bézier spline with the positions of its handles. */
export interface Anchor {
  before: Point;
  point: Point;
  after: Point;
}

export function anchoredPieces(anchors: readonly Anchor[], wraps: boolean): Piece[] {
  return anchors.slice(0, wraps ? undefined : -1).map(({ point, after }, index) => {
    const next = anchors[(index + 1) % anchors.length];
    return { points: [point, after, next.before, next.point] };
  });
}

export function transformDirection(transform: Transform, direction: Vec3): Vec3 {
  return unit(toVec3(transform.map((row) => dot(toVec3(row), direction))));
}

/** Editors keep single precision, so they hold no smaller angle on purpose. */
export const NEGLIGIBLE_ANGLE = 1e-6;

/** The unit vector square to `tangent` that is nearest to `up`, or to `otherwise` if the tangent is along `up`. */
export function nearestUp(tangent: Vec3, up: Vec3, otherwise: Vec3): Vec3 {
  return squareTo(norm(cross(up, tangent)) > NEGLIGIBLE_ANGLE ? up : otherwise, tangent);
}

/** A mirror turns a right-handed tilt into a left-handed one. */
export function handedness(transform: Transform): number {
  const [x, y, z] = transform.map(toVec3);
  return dot(x, cross(y, z)) < 0 ? -1 : 1;
}

/** A 3D curve in its own coordinates. */
export interface TiltedCurve {
  pieces: readonly Piece[];
  tilts: readonly Tilt[];
}

/**
 * The tilts that bank a transformed curve as its editor does, or nothing if they are all zero.
 *
 * The editor measures tilt from `editorUp`, in the curve's own coordinates, while the baked frame starts from the
 * world's up. Both are carried along the curve alike, so one angle, found at the start, makes up the difference.
 */
export function transformTilts(
  transform: Transform,
  { pieces, tilts }: TiltedCurve,
  editorUp: (tangent: Vec3) => Vec3,
): Tilt[] | undefined {
  const ownTangent = startTangent(pieces);
  if (!ownTangent) return undefined;
  const tangent = transformDirection(transform, ownTangent);
  const [from, to] = [initialUp(tangent), transformDirection(transform, editorUp(ownTangent))];
  const lean = angleAbout(tangent, from, to);
  // Also false for NaN, which comes of a transform that flattens the tangent or the up vector.
  const offset = Math.abs(lean) > NEGLIGIBLE_ANGLE ? lean : 0;
  if (offset === 0 && tilts.every(({ angle }) => angle === 0)) return undefined;
  const hand = handedness(transform);
  return tilts.map(({ position, angle }) => ({ position, angle: offset + hand * angle }));
}

/** A Bézier curve sets off towards the first control point that differs from its start. */
export function startTangent(pieces: readonly Piece[]): Vec3 | undefined {
  for (const { points } of pieces) {
    const [start] = points;
    const towards = points.find((point) => point.some((value, axis) => value !== start[axis]));
    if (towards) return unit(combine(toVec3(towards), 1, toVec3(start), -1));
  }
  return undefined;
}

export function endTangent(pieces: readonly Piece[]): Vec3 | undefined {
  const backwards = startTangent(pieces.map(({ points }) => ({ points: points.toReversed() })).reverse());
  return backwards && combine(backwards, -1, backwards, 0);
}
