/** The one form that every curve type is reduced to: Bézier segments of one degree, end to end. */
import type { Piece, Point } from '../../description.js';

export interface Chain {
  degree: number;
  dimension: number;
  /** `segments × degree + 1` control points, flat. */
  points: Float64Array;
  /** `degree + 1` for each segment, or empty if no segment is rational. */
  weights: Float64Array;
  /** The author's parameter at each segment boundary, or empty if segment i covers [i, i + 1]. */
  knots: Float64Array;
}

export const NONE: Float64Array = new Float64Array(0);

export const countSegments = ({ points, dimension, degree }: Chain): number => (points.length / dimension - 1) / degree;

/** In this form, equal points give exactly that point. */
export const mix = (from: Point, to: Point, share: number): number[] =>
  from.map((x, axis) => x + share * (to[axis] - x));

/** The point between two weighted points, and its weight: one step of any rational subdivision. */
export function mixWeighted(
  from: Point,
  fromWeight: number,
  to: Point,
  toWeight: number,
  share: number,
): [point: Point, weight: number] {
  if (share === 1) return [to, toWeight];
  const weight = fromWeight + share * (toWeight - fromWeight);
  return [mix(from, to, (share * toWeight) / weight), weight];
}

/** A chain over given control points. With `wrap`, the first is repeated at the end. */
export function chainOfPoints(points: readonly Point[], degree: number, wrap: boolean): Chain {
  const dimension = points[0].length;
  const flat = new Float64Array((points.length + Number(wrap)) * dimension);
  for (let i = 0; i < points.length; i++) {
    const point = points[i];
    for (let axis = 0; axis < dimension; axis++) flat[i * dimension + axis] = point[axis];
  }
  if (wrap) flat.set(points[0], points.length * dimension);
  return { degree, dimension, points: flat, weights: NONE, knots: NONE };
}

/** The same curve, with the same parameter, at a higher degree. */
export function elevate(piece: Piece, degree: number): Piece {
  let { points, weights } = piece;
  while (points.length <= degree) {
    const count = points.length;
    const raised = [points[0]];
    const raisedWeights = [weights?.[0] ?? 1];
    for (let i = 1; i <= count; i++) {
      const next = Math.min(i, count - 1);
      const share = 1 - i / count;
      const [point, weight] = mixWeighted(
        points[i - 1],
        weights?.[i - 1] ?? 1,
        points[next],
        weights?.[next] ?? 1,
        share,
      );
      raised.push(point);
      raisedWeights.push(weight);
    }
    points = raised;
    weights &&= raisedWeights;
  }
  return { points, weights };
}

export function chainOfPieces(pieces: readonly Piece[]): Chain {
  const degree = pieces.reduce((highest, piece) => Math.max(highest, piece.points.length - 1), 1);
  const dimension = pieces[0].points[0].length;
  const rational = pieces.some(({ weights }) => weights?.some((weight) => weight !== weights[0]));
  const points = new Float64Array((pieces.length * degree + 1) * dimension);
  const weights = rational ? new Float64Array(pieces.length * (degree + 1)).fill(1) : NONE;
  pieces.forEach((piece, segment) => {
    const raised = elevate(piece, degree);
    for (let i = segment ? 1 : 0; i <= degree; i++) points.set(raised.points[i], (segment * degree + i) * dimension);
    if (!rational || !raised.weights) return;
    // Only the ratios of a segment's weights matter.
    const largest = Math.max(...raised.weights);
    for (let i = 0; i <= degree; i++) weights[segment * (degree + 1) + i] = raised.weights[i] / largest;
  });
  return { degree, dimension, points, weights, knots: NONE };
}

export function pieceAt({ points, weights, degree, dimension }: Chain, segment: number): Piece {
  const controls: number[][] = [];
  for (let at = segment * degree * dimension; controls.length <= degree; at += dimension) {
    controls.push([...points.subarray(at, at + dimension)]);
  }
  const own = weights.subarray(segment * (degree + 1), (segment + 1) * (degree + 1));
  return { points: controls, weights: own.some((weight) => weight !== own[0]) ? [...own] : undefined };
}

export const gapBetween = (from: Point, to: Point): number =>
  Math.sqrt(from.reduce((sum, x, axis) => sum + (to[axis] - x) * (to[axis] - x), 0));

/** Moves the end of a piece a very short way, and its handle with it, so that its direction there is kept. */
export function withEndAt({ points, weights }: Piece, end: Point): Piece {
  const old = points[points.length - 1];
  const moved = points.map((point, i) => {
    if (i === 0 || gapBetween(point, old) > 0) {
      const isHandle = i > 1 && i === points.length - 2 && gapBetween(point, points[0]) > 0;
      return isHandle ? point.map((x, axis) => x + (end[axis] - old[axis])) : point;
    }
    return end;
  });
  return { points: moved, weights };
}

/** The same curve from its end. Its parameter has the same range, and rises from the new start. */
export function reverseChain({ points, weights, knots, degree, dimension }: Chain): Chain {
  const last = points.length - dimension;
  const mirrored = knots.map((_, i) => knots[0] + (knots[knots.length - 1] - knots[knots.length - 1 - i]));
  if (knots.length > 0) mirrored[knots.length - 1] = knots[knots.length - 1];
  return {
    degree,
    dimension,
    points: points.map((_, i) => points[last - i + 2 * (i % dimension)]),
    weights: weights.toReversed(),
    knots: mirrored,
  };
}
