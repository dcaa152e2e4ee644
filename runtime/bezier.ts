/** Points and directions on any chain of Bézier segments. This is the slow and careful way; `layout/segments.ts` is the quick one. */
import { MAX_DEGREE } from './file/format.js';
import type { Sample } from './sample.js';

export interface Geometry {
  readonly degree: number;
  readonly dimension: number;
  readonly points: Float64Array;
  /** Empty unless the curve is rational. */
  readonly weights: Float64Array;
}

const row = /* @__PURE__ */ new Float64Array(MAX_DEGREE + 1);
const masses = /* @__PURE__ */ new Float64Array(MAX_DEGREE + 1);

/**
 * Sets the sample's point and velocity from its segment and parameter, by de Casteljau's construction: the last two
 * points of that lie on the tangent. Measuring from the segment's nearer end keeps a zero-length handle exact, and makes
 * far-off coordinates harmless. Gives whether the speed stands clear of the rounding in those two points.
 */
export function evaluate({ degree, dimension, points, weights }: Geometry, at: Sample): boolean {
  const { segment, t, point, velocity } = at;
  let squaredSpeed = 0;
  let squaredSize = 0;
  point[1] = point[2] = velocity[1] = velocity[2] = 0;
  for (let axis = 0; axis < dimension; axis++) {
    const origin = points[(t < 0.5 ? segment : segment + 1) * degree * dimension + axis];
    for (let i = 0; i <= degree; i++) {
      masses[i] = weights.length ? weights[segment * (degree + 1) + i] : 1;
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
    squaredSpeed += velocity[axis] * velocity[axis];
    squaredSize += ahead * ahead;
  }
  at.x = point[0];
  at.y = point[1];
  at.z = point[2];
  at.dx = velocity[0];
  at.dy = velocity[1];
  at.dz = velocity[2];
  at.squaredSpeed = squaredSpeed;
  return squaredSpeed > 1e-18 * squaredSize;
}

/**
 * Like `evaluate`, but always finds a direction. Where the speed is zero or lost in rounding, it moves the parameter
 * just far enough to see the limit direction, and keeps the point. A segment that is one point faces +X.
 */
export function evaluateDirection(geometry: Geometry, at: Sample): void {
  let isMoving = evaluate(geometry, at);
  const { x, y, z } = at;
  for (let nudge = 1e-9; !isMoving && nudge < 0.2; nudge *= 4) {
    at.t += at.t < nudge ? nudge : -nudge;
    isMoving = evaluate(geometry, at);
  }
  at.x = x;
  at.y = y;
  at.z = z;
  if (at.squaredSpeed === 0) at.velocity[0] = at.dx = at.squaredSpeed = 1;
}
