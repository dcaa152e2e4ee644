/** Lookups by position: a segment's index plus the Bézier parameter within it. */

import type { Spline } from '../../../runtime/index.js';
import { pointOn } from '../../../runtime/internal.js';
import { spotAt } from '../../baker/curves/positions.js';

/** The first three axes. Those that a spline lacks are zero. */
export type Vec3 = [number, number, number];

export function pointAtPosition(spline: Spline, position: number): Vec3 {
  const [x, y = 0, z = 0] = pointOn(spline, ...spotAt(spline, position));
  return [x, y, z];
}

export const toVec3 = ({ x, y, z = 0 }: { x: number; y: number; z?: number }): Vec3 => [x, y, z];

/** The ends of the author's parameter. */
export const domainOf = ({ knots, segmentCount }: Spline): [number, number] =>
  knots.length ? [knots[0], knots[segmentCount]] : [0, segmentCount];

/** Enough points to judge the extent of some splines by. */
export function* outlineOf(splines: readonly Spline[]): Generator<Vec3> {
  for (const spline of splines) {
    const { segmentCount } = spline;
    const count = Math.min(segmentCount * Math.ceil(1000 / splines.length / segmentCount + 1), 50_000);
    for (let i = 0; i <= count; i++) yield pointAtPosition(spline, (i / count) * segmentCount);
  }
}

export interface Box {
  min: Vec3;
  max: Vec3;
}

export function boxOf(points: Iterable<Vec3>): Box {
  const box: Box = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
  for (const each of points) {
    for (let axis = 0; axis < 3; axis++) {
      box.min[axis] = Math.min(box.min[axis], each[axis]);
      box.max[axis] = Math.max(box.max[axis], each[axis]);
    }
  }
  return box;
}

export const cornersOf = ({ min, max }: Box): Vec3[] =>
  [min, max].flatMap(([x]) => [min, max].flatMap(([, y]) => [min, max].map(([, , z]): Vec3 => [x, y, z])));
