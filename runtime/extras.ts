/** A spline's optional parts. Each is read on first use, so that only a game that uses it ships its reader. */
import { DAMAGED, type Table } from './file/flatbuffer.js';
import type { Spline } from './spline.js';

/** Where each part is kept in a spline's `extras`. */
export const enum Extra {
  Frames,
  Markers,
  Motion,
  Exits,
  Channels,
  Joints,
  Bounds,
  Data,
}

type Reader<T> = (table: Table, spline: Spline) => T;

/** The likeliest slip is to pass a whole set, which would otherwise fail with no clue. */
export function checkSpline(spline: Spline): void {
  if (!spline?.extras) throw new TypeError('Expected a spline. To take one from a set, call its get().');
}

function readExtra<T>(spline: Spline, part: Extra, read: Reader<T>): T {
  checkSpline(spline);
  try {
    spline.extras[part] = read(spline.table, spline);
  } catch {
    throw new Error(DAMAGED);
  }
  return spline.extras[part] as T;
}

export const extra = <T>(spline: Spline, part: Extra, read: Reader<T>): T =>
  (spline?.extras?.[part] as T | undefined) ?? readExtra(spline, part, read);
