/** Which way a spline heads, and how sharply it turns. */

import { cursor } from './cursor.js';
import { checkSpline } from './extras.js';
import { MAX_DEGREE, MAX_DIMENSION } from './format.js';
import { evaluateTangent, type Geometry, velocity } from './geometry.js';
import { registers } from './registers.js';
import { seek } from './seek.js';
import type { Spline } from './spline.js';

/** @internal */
export const turn = /* @__PURE__ */ registers({ angle: NaN, curvature: NaN });

const values = /* @__PURE__ */ new Float64Array(MAX_DEGREE + 1);
const masses = /* @__PURE__ */ new Float64Array(MAX_DEGREE + 1);
const acceleration = /* @__PURE__ */ new Float64Array(MAX_DIMENSION);

/** Runs de Casteljau's construction at the cursor until three values are left. */
function reduceToThree(row: Float64Array, degree: number): void {
  const { t } = cursor;
  for (let count = degree; count > 2; count--) {
    for (let i = 0; i < count; i++) row[i] = (1 - t) * row[i] + t * row[i + 1];
  }
}

/** @internal Sets `turn.curvature` at the cursor. */
export function measureCurvature(geometry: Geometry): void {
  evaluateTangent(geometry);
  const { degree, dimension, points, weights } = geometry;
  const { segment, t } = cursor;
  const rest = 1 - t;
  turn.curvature = 0 * t;
  if (degree < 2 || cursor.speed === 0) return;

  const firstWeight = segment * (degree + 1);
  for (let i = 0; i <= degree; i++) masses[i] = weights.length ? weights[firstWeight + i] : 1;
  reduceToThree(masses, degree);
  const mass = rest * rest * masses[0] + 2 * rest * t * masses[1] + t * t * masses[2];
  const massBend = masses[0] - 2 * masses[1] + masses[2];

  // The quotient rule has one more term, but it lies along the tangent and so does not bend the path.
  let along = 0;
  let size = 0;
  let reach = 0;
  for (let axis = 0; axis < dimension; axis++) {
    const first = segment * degree * dimension + axis;
    const origin = points[t < 0.5 ? first : first + degree * dimension];
    for (let i = 0; i <= degree; i++) {
      values[i] = (points[first + i * dimension] - origin) * (weights.length ? weights[firstWeight + i] : 1);
    }
    reduceToThree(values, degree);
    const offset = (rest * rest * values[0] + 2 * rest * t * values[1] + t * t * values[2]) / mass;
    acceleration[axis] = values[0] - 2 * values[1] + values[2] - offset * massBend;
    along += acceleration[axis] * velocity[axis];
    reach += (Math.abs(rest * values[0] + t * values[1]) + Math.abs(rest * values[1] + t * values[2])) / mass;
    size += Math.abs(origin) * mass + Math.abs(values[0]) + Math.abs(values[1]) + Math.abs(values[2]);
  }
  let acrossSquared = 0;
  for (let axis = 0; axis < dimension; axis++) {
    const across = acceleration[axis] - along * velocity[axis];
    acrossSquared += across * across;
  }

  // Beside a stall, dividing by the tiny speed would blow mere rounding up into a bend in a straight line.
  const across = Math.sqrt(acrossSquared);
  const rounding = 4e-15 * (size + (Math.abs(along) * reach) / cursor.speed);
  if (across > rounding) turn.curvature = (degree * (degree - 1) * across) / (mass * cursor.speed * cursor.speed);
}

function measureAngle(spline: Spline): void {
  checkSpline(spline);
  seek(spline, cursor);
  evaluateTangent(spline);
  turn.angle = spline.dimension > 2 ? Math.atan2(velocity[0], velocity[2]) : Math.atan2(velocity[1], velocity[0]);
}

/**
 * The heading at a distance, in radians. In 2D it is from +X towards +Y, which is a sprite's `rotation`.
 * In 3D it is from +Z towards +X, which is a model's `rotation.y`.
 */
export function angleAt(spline: Spline, distance: number): number {
  cursor.distance = +distance;
  measureAngle(spline);
  return turn.angle;
}

/** One over the radius of the turn at a distance: 0 on a straight, and never negative. */
export function curvatureAt(spline: Spline, distance: number): number {
  checkSpline(spline);
  cursor.distance = +distance;
  seek(spline, cursor);
  measureCurvature(spline);
  return turn.curvature;
}
