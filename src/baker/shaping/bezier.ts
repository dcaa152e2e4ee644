/** Single Bézier segments in space, as rounding and lanes cut and make them. A 2D one has z = 0. */
import { combine, distanceBetween, dot, norm, unit, type Vec3 } from '../../../runtime/vec3.js';

export interface Bezier {
  points: readonly Vec3[];
  weights?: readonly number[];
}

export const ZERO: Vec3 = { x: 0, y: 0, z: 0 };

export const minus = (a: Vec3, b: Vec3): Vec3 => combine(a, 1, b, -1);

/** In this form, equal points give exactly that point. */
export const between = (from: Vec3, to: Vec3, share: number): Vec3 =>
  share === 1 ? to : combine(from, 1, minus(to, from), share);

export const startOf = ({ points }: Bezier): Vec3 => points[0];
export const endOf = ({ points }: Bezier): Vec3 => points[points.length - 1];

/** The length of the control polygon, which the curve is no longer than. */
export const sizeOf = ({ points }: Bezier): number =>
  points.reduce((sum, point, i) => (i ? sum + distanceBetween(points[i - 1], point) : 0), 0);

/** De Casteljau's construction: the parts before and after a parameter. */
function split(bezier: Bezier, t: number): [Bezier, Bezier] {
  const points = [...bezier.points];
  const weights = points.map((_, i) => bezier.weights?.[i] ?? 1);
  const head = { points: [points[0]], weights: [weights[0]] };
  for (let count = points.length - 1; count > 0; count--) {
    for (let i = 0; i < count; i++) {
      const weight = weights[i] + t * (weights[i + 1] - weights[i]);
      points[i] = between(points[i], points[i + 1], (t * weights[i + 1]) / weight);
      weights[i] = weight;
    }
    head.points.push(points[0]);
    head.weights.push(weights[0]);
  }
  return bezier.weights ? [head, { points, weights }] : [{ points: head.points }, { points }];
}

/** The part between two parameters. Its own parameter runs evenly from one to the other. */
export function partOf(bezier: Bezier, from: number, to: number): Bezier {
  const head = to < 1 ? split(bezier, to)[0] : bezier;
  return from > 0 ? split(head, from / to)[1] : head;
}

/** Makes each handle that is no longer than `shortest` exactly zero, so that the direction there is not noise. */
export function snapHandles({ points, weights }: Bezier, shortest: number): Bezier {
  const snapped = [...points];
  const last = points.length - 1;
  for (let i = 1; i < last && distanceBetween(points[i], points[0]) <= shortest; i++) snapped[i] = points[0];
  for (let i = last - 1; i > 0 && distanceBetween(points[i], points[last]) <= shortest; i--) snapped[i] = points[last];
  return { points: snapped, weights };
}

/**
 * The circular arc that leaves `from` along a unit `direction` and ends at `to`, as conics of equal angle. The chord
 * makes half of the arc's angle with the direction. A conic of angle α has its middle control point where the end
 * tangents meet, r·tan(α/2) along them, and the weight cos(α/2).
 */
export function circularArc(from: Vec3, direction: Vec3, to: Vec3, fewestParts = 1): Bezier[] {
  const chord = minus(to, from);
  const sideways = combine(chord, 1, direction, -dot(chord, direction));
  const angle = 2 * Math.atan2(norm(sideways), dot(chord, direction));
  if (norm(sideways) === 0) return [{ points: [from, to] }];
  const inward = unit(sideways);
  const radius = norm(chord) / (2 * Math.sin(angle / 2));
  // Two thirds of a half turn at most, which keeps the weight at a half or more.
  const count = Math.max(fewestParts, Math.ceil(angle / ((2 * Math.PI) / 3) - 1e-9));
  const step = angle / count;
  const pointAt = (turned: number): Vec3 =>
    combine(from, 1, combine(direction, Math.sin(turned), inward, 2 * Math.sin(turned / 2) ** 2), radius);
  return Array.from({ length: count }, (_, i) => {
    const start = pointAt(i * step);
    const heading = combine(direction, Math.cos(i * step), inward, Math.sin(i * step));
    return {
      points: [
        start,
        combine(start, 1, heading, radius * Math.tan(step / 2)),
        i + 1 < count ? pointAt((i + 1) * step) : to,
      ],
      weights: [1, Math.cos(step / 2), 1],
    };
  });
}
