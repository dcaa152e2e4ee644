/** Which way a spline heads, and how sharply it turns. */

import { evaluateDirection, type Geometry } from './bezier.js';
import { checkSpline } from './extras.js';
import { MAX_DEGREE, MAX_DIMENSION } from './file/format.js';
import { seek } from './file/seek.js';
import { findPointAndDirection } from './layout/segments.js';
import { Sample } from './sample.js';
import type { Spline } from './spline.js';
import { Angle, findRadians } from './trigonometry.js';

/** @internal A sample with room for its curvature. */
export class Bend {
  readonly at = new Sample();
  curvature = NaN;
}

const sample = /* @__PURE__ */ new Sample();
const heading = /* @__PURE__ */ new Angle();
const bend = /* @__PURE__ */ new Bend();
const values = /* @__PURE__ */ new Float64Array(MAX_DEGREE + 1);
const masses = /* @__PURE__ */ new Float64Array(MAX_DEGREE + 1);
const acceleration = /* @__PURE__ */ new Float64Array(MAX_DIMENSION);

/** Runs de Casteljau's construction until three values are left. */
function reduceToThree(row: Float64Array, degree: number, { t }: Sample): void {
  for (let count = degree; count > 2; count--) {
    for (let i = 0; i < count; i++) row[i] = (1 - t) * row[i] + t * row[i + 1];
  }
}

/** @internal Sets the curvature from the sample's segment and parameter. */
export function measureCurvature(geometry: Geometry, result: Bend): void {
  const { at } = result;
  evaluateDirection(geometry, at);
  const { degree, dimension, points, weights } = geometry;
  const { segment, t, velocity } = at;
  const speed = Math.sqrt(at.squaredSpeed);
  const rest = 1 - t;
  result.curvature = 0 * t;
  if (degree < 2) return;

  const firstWeight = segment * (degree + 1);
  for (let i = 0; i <= degree; i++) masses[i] = weights.length ? weights[firstWeight + i] : 1;
  reduceToThree(masses, degree, at);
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
    reduceToThree(values, degree, at);
    const offset = (rest * rest * values[0] + 2 * rest * t * values[1] + t * t * values[2]) / mass;
    acceleration[axis] = values[0] - 2 * values[1] + values[2] - offset * massBend;
    along += acceleration[axis] * (velocity[axis] / speed);
    reach += (Math.abs(rest * values[0] + t * values[1]) + Math.abs(rest * values[1] + t * values[2])) / mass;
    size += Math.abs(origin) * mass + Math.abs(values[0]) + Math.abs(values[1]) + Math.abs(values[2]);
  }
  let acrossSquared = 0;
  for (let axis = 0; axis < dimension; axis++) {
    const across = acceleration[axis] - along * (velocity[axis] / speed);
    acrossSquared += across * across;
  }

  // Beside a stall, dividing by the tiny speed would blow mere rounding up into a bend in a straight line.
  const across = Math.sqrt(acrossSquared);
  const rounding = 4e-15 * (size + (Math.abs(along) * reach) / speed);
  if (across > rounding) result.curvature = (degree * (degree - 1) * across) / (mass * speed * speed);
}

/** Sets an angle to the heading of a sample's direction. */
function findHeading({ dimension }: Spline, at: Sample, angle: Angle): void {
  angle.cos = dimension > 2 ? at.dz : at.dx;
  angle.sin = dimension > 2 ? at.dx : at.dy;
  findRadians(angle);
}

function measureHeading(spline: Spline): void {
  checkSpline(spline);
  seek(spline, sample);
  findPointAndDirection(spline, sample);
  findHeading(spline, sample, heading);
}

/**
 * The heading at a distance, in radians from -π to π. In 2D it is from +X towards +Y, which is a sprite's `rotation`.
 * In 3D it is from +Z towards +X, which is a model's `rotation.y`.
 *
 * @param distance From the start, in the source's units.
 * @example
 * sprite.rotation = angleAt(road, 120);
 */
export function angleAt(spline: Spline, distance: number): number {
  sample.distance = +distance;
  measureHeading(spline);
  return heading.radians;
}

/**
 * One over the radius of the turn at a distance: 0 on a straight, and never negative.
 *
 * @param distance From the start, in the source's units.
 * @example
 * const sidewaysAcceleration = speed * speed * curvatureAt(road, 120);
 */
export function curvatureAt(spline: Spline, distance: number): number {
  checkSpline(spline);
  bend.at.distance = +distance;
  seek(spline, bend.at);
  measureCurvature(spline, bend);
  return bend.curvature;
}
