/** Enough to halve any range of float64 parameters down to its last place, on every other step. */
const MAX_STEPS = 120;

/**
 * Where a function crosses zero between `below`, at which it is negative, and `above`, at which it is not. It takes
 * secant steps, and halves the range whenever one gains little. It stops at a value within `accuracy` of zero; if the
 * function jumps past that, it gives the last argument on the negative side.
 */
export function findRoot(valueAt: (x: number) => number, below: number, above: number, accuracy = 0): number {
  let [low, high] = [below, above];
  let [lowValue, highValue] = [valueAt(low), valueAt(high)];
  if (lowValue >= -accuracy) return low;
  if (highValue <= accuracy) return high;
  for (let step = 0, mustHalve = false; step < MAX_STEPS; step++) {
    const middle = (low + high) / 2;
    if (middle === low || middle === high) break;
    const secant = low + (high - low) * (lowValue / (lowValue - highValue));
    const x: number = !mustHalve && (secant - low) * (high - secant) > 0 ? secant : middle;
    const value = valueAt(x);
    if (Math.abs(value) <= accuracy) return x;
    mustHalve = x !== middle && !(Math.abs(value) < 0.25 * Math.abs(value < 0 ? lowValue : highValue));
    if (value < 0) [low, lowValue] = [x, value];
    else [high, highValue] = [x, value];
  }
  return low;
}
