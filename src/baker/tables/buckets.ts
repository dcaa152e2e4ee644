import { type Records, spanDistance } from '../../../runtime/format.js';

export interface Buckets {
  buckets: Uint16Array;
  bucketScale: number;
  bucketUnit: number;
}

/**
 * The more buckets a span has, the less often a lookup must search on and so mispredict a branch. These are as many
 * as keep an ordinary segment within 256 bytes: 2D has room to spare, with fewer coordinates and no frames.
 */
const bucketsPerSpan = (dimension: number): number => (dimension <= 2 ? 14 : 3.5);

/** For each equal share of the length, a span at or just before the first that a distance in it can belong to. */
export function buildBuckets(spans: Records, length: number, dimension: number): Buckets {
  const spanCount = spans.count - 1;
  const bucketUnit = Math.ceil(spanCount / 2 ** 16);
  const buckets = new Uint16Array(Math.ceil((bucketsPerSpan(dimension) * spanCount) / bucketUnit) + 1);
  const bucketScale = length && (buckets.length - 1) / length;
  let span = 0;
  for (let bucket = 0; bucket < buckets.length; bucket++) {
    while (span < spanCount - 1 && spanDistance(spans, span + 1) * bucketScale < bucket) span++;
    buckets[bucket] = Math.floor(span / bucketUnit);
  }
  return { buckets, bucketScale, bucketUnit };
}
