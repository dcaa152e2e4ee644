import type { NurbsShape, Piece, Point } from '../../description.js';
import { mixWeighted } from './chain.js';

export const DEFAULT_DEGREE = 3;

/** Whole-number knots, so that segment i covers [i, i + 1]. Clamped ones repeat at the ends. */
function uniformKnots(pointCount: number, degree: number, clamped: boolean): number[] {
  return Array.from({ length: pointCount + degree + 1 }, (_, i) =>
    clamped ? Math.min(Math.max(i - degree, 0), pointCount - degree) : i - degree,
  );
}

/**
 * The Bézier form of one knot interval, by inserting each of its ends until it is a full-multiplicity knot.
 * `knots` are the 2 × degree that bear on it; the points and weights are overwritten.
 */
function toBezier(points: Point[], weights: number[], knots: readonly number[]): Piece {
  const degree = points.length - 1;
  const start = knots[degree - 1];
  const end = knots[degree];
  for (let round = 1; round < degree; round++) {
    for (let i = 0; i < degree - round; i++) {
      const low = knots[i + round - 1];
      const share = (start - low) / (knots[i + degree] - low);
      [points[i], weights[i]] = mixWeighted(points[i], weights[i], points[i + 1], weights[i + 1], share);
    }
  }
  for (let round = 1; round < degree; round++) {
    for (let i = degree; i > round; i--) {
      const share = (end - start) / (knots[degree + i - round] - start);
      [points[i], weights[i]] = mixWeighted(points[i - 1], weights[i - 1], points[i], weights[i], share);
    }
  }
  return { points, weights };
}

/** One piece for each knot interval that is not empty, and the parameter at their boundaries. */
export function nurbsPieces(shape: NurbsShape, closed: boolean): { pieces: Piece[]; boundaries: number[] } {
  const { points, weights, degree = DEFAULT_DEGREE } = shape;
  const periodic = closed && !shape.knots;
  const count = points.length + (periodic ? degree : 0);
  const knots = shape.knots ?? uniformKnots(count, degree, !periodic);
  const pieces: Piece[] = [];
  const boundaries = [knots[degree]];
  for (let interval = degree; interval < count; interval++) {
    if (knots[interval] === knots[interval + 1]) continue;
    const indices = Array.from({ length: degree + 1 }, (_, i) => (interval - degree + i) % points.length);
    pieces.push(
      toBezier(
        indices.map((index) => points[index]),
        indices.map((index) => weights?.[index] ?? 1),
        knots.slice(interval - degree + 1, interval + degree + 1),
      ),
    );
    boundaries.push(knots[interval + 1]);
  }
  return { pieces, boundaries };
}
