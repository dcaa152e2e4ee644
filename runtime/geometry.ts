/** Points and directions on a chain of Bézier segments, at the cursor. */
import { cursor } from './cursor.js';
import { MAX_DEGREE, MAX_DIMENSION } from './format.js';

/** Anything with coordinates, such as a three.js, Babylon, Phaser or Pixi vector. */
export interface Vector {
  x: number;
  y: number;
  z?: number;
}

export interface Geometry {
  readonly degree: number;
  readonly dimension: number;
  readonly points: Float64Array;
  /** Empty unless the curve is rational. */
  readonly weights: Float64Array;
  /** A polynomial cubic in 2D or 3D, which has unrolled code. */
  readonly isCubic: boolean;
}

export const hasUnrolledCode = ({ degree, dimension, weights }: Omit<Geometry, 'isCubic'>): boolean =>
  degree === 3 && dimension > 1 && dimension < 4 && !weights.length;

/** The results of `evaluate`. Axes up to z that the curve lacks are zero. */
export const point: Float64Array = new Float64Array(MAX_DIMENSION);
export const velocity: Float64Array = new Float64Array(MAX_DIMENSION);
export const evaluated = {
  speed: NaN,
  /** The size of the terms that made the velocity, against which its rounding is judged. */
  magnitude: NaN,
};

const basis = new Float64Array(MAX_DEGREE);

/**
 * The point and velocity for any degree, dimension and weights. `behind` and `ahead` are the last two points of
 * de Casteljau's construction. They are measured from the segment's nearer end, which keeps a zero-length handle
 * exact and makes far-off coordinates harmless.
 */
export function evaluate({ degree, dimension, points, weights }: Geometry): void {
  const { segment, t } = cursor;
  const rest = 1 - t;
  for (let order = 0; order < degree; order++) {
    let carry = order ? 0 : 1;
    for (let i = 0; i < order; i++) {
      const lower = basis[i];
      basis[i] = carry + lower * rest;
      carry = lower * t;
    }
    basis[order] = carry;
  }

  const rational = weights.length > 0;
  const firstWeight = segment * (degree + 1);
  let speedSquared = 0;
  let magnitude = 0;
  point[1] = point[2] = velocity[1] = velocity[2] = 0;
  for (let axis = 0; axis < dimension; axis++) {
    let index = segment * degree * dimension + axis;
    const origin = points[t < 0.5 ? index : index + degree * dimension];
    let behind = 0;
    let ahead = 0;
    let weightBehind = 0;
    let weightAhead = 0;
    let size = 0;
    for (let i = 0; i < degree; i++, index += dimension) {
      const shareBehind = rational ? basis[i] * weights[firstWeight + i] : basis[i];
      const shareAhead = rational ? basis[i] * weights[firstWeight + i + 1] : basis[i];
      const termAhead = shareAhead * (points[index + dimension] - origin);
      behind += shareBehind * (points[index] - origin);
      ahead += termAhead;
      size += Math.abs(termAhead);
      weightBehind += shareBehind;
      weightAhead += shareAhead;
    }
    const scale = 1 / (rest * weightBehind + t * weightAhead);
    const rate = degree * scale * scale * (ahead * weightBehind - behind * weightAhead);
    point[axis] = origin + scale * (rest * behind + t * ahead);
    velocity[axis] = rate;
    speedSquared += rate * rate;
    magnitude += scale * scale * size * weightBehind;
  }
  evaluated.speed = Math.sqrt(speedSquared);
  evaluated.magnitude = magnitude;
}

/**
 * Like `evaluate`, but leaves the unit tangent in `velocity`. Where the speed is zero or lost in rounding, it moves
 * the cursor just far enough to see the limit direction. A single point faces +X.
 */
export function evaluateTangent(geometry: Geometry): void {
  evaluate(geometry);
  for (let nudge = 1e-9; evaluated.speed <= 1e-9 * evaluated.magnitude && nudge < 0.2; nudge *= 4) {
    cursor.t += cursor.t < nudge ? nudge : -nudge;
    evaluate(geometry);
  }
  const { speed } = evaluated;
  for (let axis = 0; axis < geometry.dimension; axis++) {
    velocity[axis] = speed === 0 ? +!axis : velocity[axis] / speed;
  }
}

export const newVector = ({ dimension }: Geometry): Vector => (dimension > 2 ? { x: 0, y: 0, z: 0 } : { x: 0, y: 0 });

export function writeVector({ dimension }: Geometry, values: Float64Array, out: Vector): Vector {
  out.x = values[0];
  out.y = values[1];
  if (dimension > 2) out.z = values[2];
  return out;
}

export function writePoint(geometry: Geometry, out: Vector): Vector {
  if (!geometry.isCubic) {
    evaluate(geometry);
    return writeVector(geometry, point, out);
  }
  const { points, dimension } = geometry;
  const { t } = cursor;
  const both = 3 * t * (1 - t);
  const b1 = both * (1 - t);
  const b2 = both * t;
  const b3 = t * t * t;
  const p0 = cursor.segment * 3 * dimension;
  const p1 = p0 + dimension;
  const p2 = p1 + dimension;
  const p3 = p2 + dimension;
  const x = points[p0];
  const y = points[p0 + 1];
  out.x = x + (b1 * (points[p1] - x) + b2 * (points[p2] - x) + b3 * (points[p3] - x));
  out.y = y + (b1 * (points[p1 + 1] - y) + b2 * (points[p2 + 1] - y) + b3 * (points[p3 + 1] - y));
  if (dimension > 2) {
    const z = points[p0 + 2];
    out.z = z + (b1 * (points[p1 + 2] - z) + b2 * (points[p2 + 2] - z) + b3 * (points[p3 + 2] - z));
  }
  return out;
}
