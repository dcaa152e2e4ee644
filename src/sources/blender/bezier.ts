/** Sampling a piece, for the few things that have to be measured before baking. */
import { mix } from '../../baker/curves/chain.js';
import type { Piece, Point } from '../../description.js';

/** The ends of the tangent line that de Casteljau's construction leaves at `t`, each with its weight last. */
function lastPair({ points, weights }: Piece, t: number): Point[] {
  let row: Point[] = points.map((point, index) => [...point, 1].map((value) => value * (weights?.[index] ?? 1)));
  while (row.length > 2) row = row.slice(1).map((next, index) => mix(row[index], next, t));
  return row;
}

const projected = (point: Point): Point => point.slice(0, -1).map((value) => value / point[point.length - 1]);

export function pointOn(piece: Piece, t: number): Point {
  const [a, b] = lastPair(piece, t);
  return projected(mix(a, b, t));
}

/** Along the tangent, of any length, and zero where the piece stands still. */
export function directionOn(piece: Piece, t: number): Point {
  const [a, b] = lastPair(piece, t).map(projected);
  return b.map((value, axis) => value - a[axis]);
}

export const distanceBetween = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
