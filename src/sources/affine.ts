/** Affine maps of the plane. They carry Bézier and conic pieces exactly, by their control points. */
import type { Piece, Point } from '../description.js';

/** As in SVG: (x, y) goes to (a x + c y + e, b x + d y + f). */
export type Affine = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

export const IDENTITY: Affine = [1, 0, 0, 1, 0, 0];

export const RADIANS_PER_DEGREE = Math.PI / 180;

export const translation = (x: number, y: number): Affine => [1, 0, 0, 1, x, y];

export const scaling = (x: number, y: number): Affine => [x, 0, 0, y, 0, 0];

/** Turns +x towards +y. */
export function rotation(radians: number): Affine {
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)];
  return [cos, sin, -sin, cos, 0, 0];
}

/** The map that applies `inner` first, and then `outer`. */
export function multiply(outer: Affine, inner: Affine): Affine {
  if (inner === IDENTITY) return outer;
  if (outer === IDENTITY) return inner;
  const [a, b, c, d, e, f] = outer;
  return [
    a * inner[0] + c * inner[1],
    b * inner[0] + d * inner[1],
    a * inner[2] + c * inner[3],
    b * inner[2] + d * inner[3],
    a * inner[4] + c * inner[5] + e,
    b * inner[4] + d * inner[5] + f,
  ];
}

/** The product of maps, outermost first. */
export const compose = (...maps: Affine[]): Affine => maps.reduce(multiply, IDENTITY);

export function transformPoint(map: Affine, point: Point): Point {
  return [map[0] * point[0] + map[2] * point[1] + map[4], map[1] * point[0] + map[3] * point[1] + map[5]];
}

export function transformPieces(map: Affine, pieces: readonly Piece[]): readonly Piece[] {
  if (map === IDENTITY) return pieces;
  return pieces.map((piece) => ({ ...piece, points: piece.points.map((point) => transformPoint(map, point)) }));
}
