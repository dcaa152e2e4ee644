import { DAMAGED, type Table } from './flatbuffer.js';
import type { Spline } from './spline.js';

/** A spline's optional data in one slot. It is read on first use, so that only a game that uses it ships its reader. */
export function extra<T>(spline: Spline, slot: number, read: (table: Table) => T): T {
  try {
    spline.extras[slot] ??= read(spline.table);
  } catch {
    throw new Error(DAMAGED);
  }
  return spline.extras[slot] as T;
}
