/** What the bounds allow for float64 rounding, in the proof and in the runtime: docs/proof.md, "Rounding". */
import type { Geometry } from '../../../runtime/internal.js';
import { powerOfTwoBelow } from '../solver/grid.js';

/** Added to the speed bound. Outside stalls, a speed is 1e-4 of the mean or more, so it is good to 1e-12 or so. */
export const SPEED_ROUNDING = 1e-10;

/** The length of the control polygon of the segments from `first` up to `end`. */
export function polygonLength({ points, degree, dimension }: Geometry, first: number, end: number): number {
  let length = 0;
  for (let i = first * degree * dimension; i < end * degree * dimension; i += dimension) {
    let square = 0;
    for (let axis = i; axis < i + dimension; axis++) {
      const leg = points[axis + dimension] - points[axis];
      square += leg * leg;
    }
    length += Math.sqrt(square);
  }
  return length;
}

/** A unit in the last place of the largest coordinate on each axis, as one distance. */
export function coordinateRounding({ points, dimension }: Geometry): number {
  let square = 0;
  for (let axis = 0; axis < dimension; axis++) {
    let largest = 0;
    for (let i = axis; i < points.length; i += dimension) largest = Math.max(largest, Math.abs(points[i]));
    square += powerOfTwoBelow(largest) ** 2;
  }
  return Number.EPSILON * Math.sqrt(square);
}

/** Added to the distance bound. Sums of lengths, and points within a segment, err by some epsilons of the polygon. */
export const distanceRounding = (curve: Geometry & { readonly segmentCount: number }): number =>
  coordinateRounding(curve) + 64 * Number.EPSILON * polygonLength(curve, 0, curve.segmentCount);

/** The most that storing a parameter from 0 up to `t` as a float64 moves it. */
export const parameterRounding = (t: number): number => (Number.EPSILON / 2) * Math.min(t, 0.5);
