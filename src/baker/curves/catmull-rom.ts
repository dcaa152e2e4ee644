import type { CatmullRomShape, Piece, Point } from '../../description.js';
import { mix } from './chain.js';

/** three.js treats a shorter knot interval as a repeated point. */
const MIN_INTERVAL = 1e-4;

/** The cubic with given ends, and given derivatives there in its own parameter. */
export function hermitePiece(from: Point, leaving: Point, to: Point, arriving: Point): Piece {
  return {
    points: [from, from.map((x, axis) => x + leaving[axis] / 3), to.map((x, axis) => x - arriving[axis] / 3), to],
  };
}

/** The slope at `at` of the parabola through three points, whose knots are `before` and `after` apart. */
function slope(previous: Point, at: Point, next: Point, before: number, after: number, scale: number): number[] {
  return at.map(
    (x, axis) =>
      scale *
      ((x - previous[axis]) / before - (next[axis] - previous[axis]) / (before + after) + (next[axis] - x) / after),
  );
}

/** The same curve as three.js's `CatmullRomCurve3`, in any dimension. Open ends are mirrored. */
export function catmullRomPieces({ points, alpha = 0.5, tension = 0.5 }: CatmullRomShape, closed: boolean): Piece[] {
  const count = points.length;
  const at = (index: number): Point => {
    if (closed || (index >= 0 && index < count)) return points[(index + count) % count];
    return index < 0 ? mix(points[0], points[1], -1) : mix(points[count - 1], points[count - 2], -1);
  };
  const interval = (from: Point, to: Point): number => {
    const chord = Math.sqrt(from.reduce((sum, x, axis) => sum + (to[axis] - x) * (to[axis] - x), 0));
    // A root is the same to the last bit in every engine, and a power is not.
    return alpha === 0.5 ? Math.sqrt(chord) : chord ** alpha;
  };

  return Array.from({ length: closed ? count : count - 1 }, (_, i) => {
    const [previous, from, to, next] = [at(i - 1), at(i), at(i + 1), at(i + 2)];
    if (alpha === 0) {
      const leaving = to.map((x, axis) => tension * (x - previous[axis]));
      const arriving = next.map((x, axis) => tension * (x - from[axis]));
      return hermitePiece(from, leaving, to, arriving);
    }
    const orElse = (value: number, fallback: number): number => (value < MIN_INTERVAL ? fallback : value);
    const middle = orElse(interval(from, to), 1);
    const before = orElse(interval(previous, from), middle);
    const after = orElse(interval(to, next), middle);
    const leaving = slope(previous, from, to, before, middle, middle);
    return hermitePiece(from, leaving, to, slope(from, to, next, middle, after, middle));
  });
}
