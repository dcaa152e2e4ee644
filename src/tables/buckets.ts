import { Span } from '../../runtime/format.js';

/** With this many, few buckets hold two span boundaries, which is when a lookup has to search. */
const BUCKETS_PER_SPAN = 1.5;

/** For each equal share of the length, the first span that a distance in it can belong to. */
export function buildBuckets(spans: Float64Array, length: number): { buckets: Int32Array; bucketScale: number } {
  const spanCount = spans.length / Span.Doubles - 1;
  const buckets = new Int32Array(Math.ceil(BUCKETS_PER_SPAN * spanCount) + 2);
  const bucketScale = length && (buckets.length - 2) / length;
  let span = 0;
  for (let bucket = 0; bucket < buckets.length; bucket++) {
    for (; span < spanCount - 1; span++) {
      const end = spans[(span + 1) * Span.Doubles];
      if (end > 0 && Math.floor(end * bucketScale) >= bucket) break;
    }
    buckets[bucket] = span;
  }
  return { buckets, bucketScale };
}
