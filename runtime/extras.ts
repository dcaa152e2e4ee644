import { DAMAGED, type Table } from './flatbuffer.js';
import type { Spline } from './spline.js';

/** The likeliest slip is to pass a whole set, which would otherwise fail with no clue. */
export function checkSpline(spline: Spline): void {
  if (!spline?.extras) throw new TypeError('Expected a spline. To take one from a set, call its get().');
}

/** A spline's optional data in one slot. It is read on first use, so that only a game that uses it ships its reader. */
export function extra<T>(spline: Spline, slot: number, read: (table: Table) => T): T {
  checkSpline(spline);
  try {
    spline.extras[slot] ??= read(spline.table);
  } catch {
    throw new Error(DAMAGED);
  }
  return spline.extras[slot] as T;
}
