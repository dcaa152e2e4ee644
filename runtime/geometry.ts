/** Points and directions on a chain of Bézier segments, at the cursor. */
import { type Cursor, cursor } from './cursor.js';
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
}

/** For a polynomial cubic in 2D or 3D, which has unrolled code, its dimension. Otherwise 0. */
export const cubicAxes = ({ degree, dimension, weights }: Geometry): number =>
  degree === 3 && dimension > 1 && dimension < 4 && !weights.length ? dimension : 0;

/** The results of `evaluate`. Axes up to z that the curve lacks are zero. */
export const point: Float64Array = new Float64Array(MAX_DIMENSION);
export const velocity: Float64Array = new Float64Array(MAX_DIMENSION);

const row = new Float64Array(MAX_DEGREE + 1);
const masses = new Float64Array(MAX_DEGREE + 1);

/**
 * The point, velocity and speed for any degree, dimension and weights, from the last two points of de Casteljau's
 * construction. Measuring from the segment's nearer end keeps a zero-length handle exact, and makes far-off
 * coordinates harmless. Gives whether the speed stands clear of the rounding in those points.
 */
export const evaluate = ({ degree, dimension, points, weights }: Geometry): boolean => {
  const { segment, t } = cursor;
  let square = 0;
  let size = 0;
  point[1] = point[2] = velocity[1] = velocity[2] = 0;
  for (let axis = 0; axis < dimension; axis++) {
    const origin = points[(t < 0.5 ? segment : segment + 1) * degree * dimension + axis];
    for (let i = 0; i <= degree; i++) {
      masses[i] = weights.length ? weights[segment * degree + segment + i] : 1;
      row[i] = (points[(segment * degree + i) * dimension + axis] - origin) * masses[i];
    }
    for (let count = degree; count > 1; count--) {
      for (let i = 0; i < count; i++) {
        masses[i] = (1 - t) * masses[i] + t * masses[i + 1];
        row[i] = (1 - t) * row[i] + t * row[i + 1];
      }
    }
    const scale = 1 / ((1 - t) * masses[0] + t * masses[1]);
    const ahead = row[1] * masses[0] * scale * scale;
    point[axis] = origin + ((1 - t) * row[0] + t * row[1]) * scale;
    velocity[axis] = degree * (ahead - row[0] * masses[1] * scale * scale);
    square += velocity[axis] * velocity[axis];
    size += ahead * ahead;
  }
  cursor.speed = Math.sqrt(square);
  return square > 1e-18 * size;
};

/**
 * Like `evaluate`, but leaves the unit tangent in `velocity`. Where the speed is zero or lost in rounding, it moves
 * the cursor just far enough to see the limit direction. A single point faces +X.
 */
export const evaluateTangent = (geometry: Geometry): void => {
  for (let nudge = 1e-9; !evaluate(geometry) && nudge < 0.2; nudge *= 4) cursor.t += cursor.t < nudge ? nudge : -nudge;
  for (let axis = 0; axis < geometry.dimension; axis++) {
    velocity[axis] = cursor.speed === 0 ? +!axis : velocity[axis] / cursor.speed;
  }
};

export const writeVector = ({ dimension }: Geometry, values: Float64Array, out: Vector): Vector => {
  out.x = values[0];
  out.y = values[1];
  if (dimension > 2) out.z = values[2];
  return out;
};

const writeAnyPoint = (geometry: Geometry, out: Vector): Vector => {
  evaluate(geometry);
  return writeVector(geometry, point, out);
};

/**
 * Writes the point at the cursor. Offsets from the segment's start keep a coordinate that does not change exact.
 * Together with `seek` this just fits what V8 will inline into one caller, which is worth a third of the time.
 */
export const writePoint = (geometry: Geometry, at: Cursor, out: Vector): Vector => {
  const stride = cubicAxes(geometry);
  if (stride === 0) return writeAnyPoint(geometry, out);
  const { points } = geometry;
  const { t } = at;
  const rest = 1 - t;
  const both = 3 * t * rest;
  const cube = t * t * t;
  const second = 2 * stride;
  const third = 3 * stride;
  let i = third * at.segment;
  let p0 = points[i];
  out.x =
    p0 - (cube * (p0 - points[i + third]) + both * (rest * (p0 - points[i + stride]) + t * (p0 - points[i + second])));
  p0 = points[++i];
  out.y =
    p0 - (cube * (p0 - points[i + third]) + both * (rest * (p0 - points[i + stride]) + t * (p0 - points[i + second])));
  if (stride > 2) {
    p0 = points[++i];
    out.z =
      p0 -
      (cube * (p0 - points[i + third]) + both * (rest * (p0 - points[i + stride]) + t * (p0 - points[i + second])));
  }
  return out;
};
