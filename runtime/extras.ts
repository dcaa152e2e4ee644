import { guarded, type Table } from './flatbuffer.js';
import type { Spline } from './spline.js';

/** A spline's optional data in one slot. It is read on first use, so that only a game that uses it ships its reader. */
export function extra<T>(spline: Spline, slot: number, read: (table: Table) => T): T {
  return (spline.extras[slot] ?? load(spline, slot, read)) as T;
}

// Apart from `extra`, because a function that holds a closure allocates on every call.
function load(spline: Spline, slot: number, read: (table: Table) => unknown): unknown {
  spline.extras[slot] = guarded(() => read(spline.table));
  return spline.extras[slot];
}
