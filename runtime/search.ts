import { registers } from './registers.js';

/** The value that `findKey` looks for; see `cursor` for why it is not an argument. */
export const sought = /* @__PURE__ */ registers({ value: NaN });

/**
 * Searches the first `count` of sorted records, each `stride` numbers long, by their number at `offset`.
 * Gives the index of the last that is at most the sought value, or 0.
 */
export function findKey(records: Float64Array, count: number, stride = 1, offset = 0): number {
  let first = 0;
  for (let last = count - 1; first < last; ) {
    const middle = last - ((last - first) >>> 1);
    if (records[middle * stride + offset] <= sought.value) first = middle;
    else last = middle - 1;
  }
  return first;
}
