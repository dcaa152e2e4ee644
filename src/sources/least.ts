import { findMinimum } from '../baker/solver/minimum.js';

/** A drawn segment has a few dips at most, so these samples land in the deepest. */
const SAMPLES = 32;
/** Narrows a sample's surroundings to about 1e-10. */
const REFINEMENTS = 42;

/** The parameter from 0 to 1 at which some measure of a segment is least. The first of equals wins. */
export function leastOnSegment(valueAt: (t: number) => number): number {
  const values = Array.from({ length: SAMPLES + 1 }, (_, sample) => valueAt(sample / SAMPLES));
  const least = Math.min(...values);
  const best = values.indexOf(least);
  const refined = findMinimum(
    valueAt,
    Math.max(best - 1, 0) / SAMPLES,
    Math.min(best + 1, SAMPLES) / SAMPLES,
    REFINEMENTS,
  );
  return valueAt(refined) < least ? refined : best / SAMPLES;
}
