import { checkSpline } from './extras.js';
import type { Spline } from './spline.js';

/** More than this is a mistake in the spacing, and would stall the game for seconds. */
const MAX_POINTS = 2e7;

/**
 * The points at 0, `spacing`, 2 × `spacing` and so on up to the length, `dimension` numbers each.
 *
 * @param spacing The distance along the spline between neighbours, in the source's units.
 * @example
 * const fencePosts = spacedPoints(fence, 2.5);
 */
export function spacedPoints(spline: Spline, spacing: number): Float64Array {
  checkSpline(spline);
  // A spacing that divides the length reaches the end, even if the division rounds down.
  const count = Math.floor((spline.length / spacing) * (1 + 1e-12)) + 1;
  if (!(spacing > 0 && count > 0 && count <= MAX_POINTS)) {
    throw new RangeError(`The spacing must be above 0 and give at most ${MAX_POINTS} points, but is ${spacing}.`);
  }
  const distances = new Float64Array(count);
  for (let i = 1; i < count; i++) distances[i] = Math.min(i * spacing, spline.length);
  return spline.pointsAt(distances, new Float64Array(count * spline.dimension));
}
