import type { Spline, SplineSet } from '../../../runtime/index.js';
import { replaceSpline } from './carry.js';

/** The splines that have left each set, by name. The game may hold them still, and an undo may bring them back. */
const departed = new WeakMap<SplineSet, Map<string, Spline>>();

/**
 * Gives a set the content of a newer one, keeping the `Spline` objects that it has handed out.
 * An object follows its name. If that is gone and a new name stands at its index, it has been renamed.
 * Otherwise it keeps its last curve.
 */
export function updateSet(held: SplineSet, fresh: SplineSet): void {
  const unmatched = departed.get(held) ?? new Map<string, Spline>();
  departed.set(held, unmatched);
  for (const spline of held.splines) unmatched.set(spline.name, spline);
  const freshNames = new Set(fresh.names);

  const splines = fresh.splines.map((spline, index) => {
    const atIndex: Spline | undefined = held.splines[index];
    const renamed = atIndex && !freshNames.has(atIndex.name) ? atIndex : undefined;
    const match = unmatched.get(spline.name) ?? renamed;
    if (!match) return spline;
    unmatched.delete(match.name);
    return replaceSpline(match, spline);
  });
  // A set's methods, and its splines' exits, read the array that it was made with, so that array is refilled.
  for (const [index, spline] of splines.entries()) fresh.splines[index] = spline;
  Object.assign(held, fresh);
}
