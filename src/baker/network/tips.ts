/** The starts and ends of open curves, and how one is moved. */
import type { Point } from '../../description.js';
import type { Curve } from '../curves/build.js';
import { chainOfPieces, elevate, gapBetween, pieceAt } from '../curves/chain.js';
import { CORNER_COSINE } from '../curves/positions.js';
import { polygonLength } from '../proof/rounding.js';

export interface Tip {
  /** Which curve it is on. */
  index: number;
  isEnd: boolean;
}

export const tipPoint = ({ points, dimension }: Curve, isEnd: boolean): Point => [
  ...(isEnd ? points.subarray(-dimension) : points.subarray(0, dimension)),
];

/** A move fades out over at least this many times its own length, so that it bends the curve only a little. */
const SPREAD = 4;

/** An arc or a parabola has one handle for both of its ends. As a cubic, it can bend and keep its joints smooth. */
export function withTwoHandles(curve: Curve): Curve {
  if (curve.degree !== 2) return curve;
  const pieces = Array.from({ length: curve.segmentCount }, (_, segment) => elevate(pieceAt(curve, segment), 3));
  return { ...curve, ...chainOfPieces(pieces), knots: curve.knots };
}

/** Whether the handles on either side of the start of a segment are in line. */
function isSmoothJoint({ points, degree, dimension, segmentCount }: Curve, segment: number): boolean {
  if (segment === 0 || segment === segmentCount) return false;
  const [before, joint, after] = [-1, 0, 1].map((step) => {
    const first = (segment * degree + step) * dimension;
    return [...points.subarray(first, first + dimension)];
  });
  const along = joint.reduce((sum, x, axis) => sum + (x - before[axis]) * (after[axis] - x), 0);
  return along > CORNER_COSINE * gapBetween(before, joint) * gapBetween(joint, after);
}

/**
 * How far along its segment each control point counts as being. A straight segment between corners stays straight. On any
 * other, each handle goes with its own end, so that smooth joints stay smooth.
 */
function sharesOf(curve: Curve, segment: number): number[] {
  const { points } = pieceAt(curve, segment);
  const { degree } = curve;
  const size = polygonLength(curve, segment, segment + 1);
  const isStraight = size > 0 && size <= (1 + 1e-12) * gapBetween(points[0], points[degree]);
  const pivots = isStraight && !isSmoothJoint(curve, segment) && !isSmoothJoint(curve, segment + 1);
  return points.map((point, i) => (pivots ? gapBetween(points[0], point) / size : (Math.sign(2 * i - degree) + 1) / 2));
}

/** For each control point that follows a tip's move, its index and its share of the move. The far tip never does. */
export function followersOf(curve: Curve, isEnd: boolean, distance: number): Map<number, number> {
  const { segmentCount, degree } = curve;
  const segmentAt = (step: number): number => (isEnd ? segmentCount - 1 - step : step);
  const reached = [0];
  do {
    const segment = segmentAt(reached.length - 1);
    reached.push(reached[reached.length - 1] + polygonLength(curve, segment, segment + 1));
  } while (reached.length <= segmentCount && reached[reached.length - 1] <= SPREAD * distance);

  const steps = reached.length - 1;
  const weights = reached.map((along, step) => 1 - (reached[steps] > 0 ? along / reached[steps] : step / steps));
  const followers = new Map<number, number>();
  for (let step = 0; step < steps; step++) {
    const [first, last] = isEnd ? [weights[step + 1], weights[step]] : [weights[step], weights[step + 1]];
    sharesOf(curve, segmentAt(step)).forEach((share, i) => {
      followers.set(segmentAt(step) * degree + i, i === degree || share >= 1 ? last : first + share * (last - first));
    });
  }
  return followers;
}

/** Moves a tip exactly to a point. The curve's own points are changed. */
export function moveTip(curve: Curve, isEnd: boolean, followers: ReadonlyMap<number, number>, to: Point): void {
  const { points, dimension } = curve;
  const from = tipPoint(curve, isEnd);
  for (const [control, weight] of followers) {
    for (let axis = 0; axis < dimension; axis++) {
      const at = control * dimension + axis;
      points[at] = weight === 1 && points[at] === from[axis] ? to[axis] : points[at] + weight * (to[axis] - from[axis]);
    }
  }
}
