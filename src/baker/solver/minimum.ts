const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

/** Golden-section search for where a function with one dip in [low, high] is least. Each step keeps 62% of the range. */
export function findMinimum(valueAt: (t: number) => number, from: number, to: number, steps: number): number {
  let low = from;
  let high = to;
  let left = high - GOLDEN_SHARE * (high - low);
  let right = low + GOLDEN_SHARE * (high - low);
  let leftValue = valueAt(left);
  let rightValue = valueAt(right);
  for (let step = 0; step < steps && left < right; step++) {
    if (leftValue < rightValue) {
      [high, right, rightValue] = [right, left, leftValue];
      left = high - GOLDEN_SHARE * (high - low);
      leftValue = valueAt(left);
    } else {
      [low, left, leftValue] = [left, right, rightValue];
      right = low + GOLDEN_SHARE * (high - low);
      rightValue = valueAt(right);
    }
  }
  return (left + right) / 2;
}
