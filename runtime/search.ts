/** Binary search in sorted numbers. */

/** The value to search for. It comes in an object for the reason that `Sample` gives. */
export class Probe {
  value = NaN;
}

/**
 * How many of the keys are below the probe's value.
 * Each step adds the result of its comparison and does not branch on it, since no processor can predict that.
 */
export function countBelow(keys: Float64Array, { value }: Probe): number {
  let below = 0;
  for (let rest = keys.length; rest > 0; rest >>= 1) {
    below += ((rest + 1) >> 1) * +(keys[below + (rest >> 1)] < value);
  }
  return below;
}

/** How many of the first `count` keys are at most the probe's value. Key i is `keys[i * stride + offset]`. */
export function countUpTo(keys: Float64Array, { value }: Probe, count = keys.length, stride = 1, offset = 0): number {
  let upTo = 0;
  for (let rest = count; rest > 0; rest >>= 1) {
    upTo += ((rest + 1) >> 1) * +(keys[(upTo + (rest >> 1)) * stride + offset] <= value);
  }
  return upTo;
}
