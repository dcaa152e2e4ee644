/** A segment's weighted control points, and the parts of it that spans cover. All in float64. */

import type { Spline, Vector } from '../index.js';
import { checkSpline } from '../internal.js';

/** `Float32Array<ArrayBuffer>`, spelt so that TypeScript before 5.7 can read it too. */
export type Floats = ReturnType<Float32Array['slice']>;

export interface PackOptions {
  /** The shader's points are measured from here. Put it near a far-off spline, where float32 is coarse. */
  origin?: Vector;
}

/** @internal */
export type ControlPoint = [x: number, y: number, z: number, weight: number];

/** @internal */
export const size = ([x, y, z]: ControlPoint): number => Math.hypot(x, y, z);

/** @internal */
export function requireVec3(spline: Spline): void {
  checkSpline(spline);
  const { name, dimension } = spline;
  if (dimension <= 3) return;
  throw new RangeError(`The spline ${JSON.stringify(name)} has ${dimension} dimensions, but shaders take at most 3.`);
}

/** @internal Axes that the spline lacks are zero. */
export function controlPoints(spline: Spline, segment: number, origin: Vector = { x: 0, y: 0 }): ControlPoint[] {
  if (!Number.isFinite(origin.x + origin.y))
    throw new TypeError('The origin must be an object with x, y and perhaps z.');
  const { degree, dimension, points, weights } = spline;
  return Array.from({ length: degree + 1 }, (_, i) => {
    const first = (segment * degree + i) * dimension;
    const [x, y = 0, z = 0] = points.subarray(first, first + dimension);
    return [x - origin.x, y - origin.y, z - (origin.z ?? 0), weights[segment * (degree + 1) + i] ?? 1];
  });
}

/** @internal The same curve, moved so that its first point is at zero with weight 1. */
export function fromFirst(points: ControlPoint[]): ControlPoint[] {
  const [first] = points;
  return points.map(([x, y, z, weight]) => [x - first[0], y - first[1], z - first[2], weight / first[3]]);
}

/** One step of de Casteljau's construction. In this form, equal points give exactly that point. */
function mix(from: ControlPoint, to: ControlPoint, t: number): ControlPoint {
  const weight = (1 - t) * from[3] + t * to[3];
  const share = (t * to[3]) / weight;
  const along = (axis: number): number => from[axis] + share * (to[axis] - from[axis]);
  return t === 1 ? to : [along(0), along(1), along(2), weight];
}

/** @internal The control points of the part between two parameters, with `from` < `to`. */
export function subdivide(points: ControlPoint[], from: number, to: number): ControlPoint[] {
  const part = [...points];
  const degree = part.length - 1;
  for (let step = 1; step <= degree; step++) {
    for (let i = degree; i >= step; i--) part[i] = mix(part[i - 1], part[i], to);
  }
  for (let step = 1; step <= degree; step++) {
    for (let i = 0; i <= degree - step; i++) part[i] = mix(part[i], part[i + 1], from / to);
  }
  return part;
}

/** @internal A polynomial segment of degree 1 or 2 as the same curve of degree 3. Higher degrees stay as they are. */
export function raiseToCubic(points: ControlPoint[]): ControlPoint[] {
  const degree = points.length - 1;
  if (degree >= 3) return points;
  const [first, last] = [points[0], points[degree]];
  return [first, mix(first, points[1], degree / 3), mix(last, points[degree - 1], degree / 3), last];
}
