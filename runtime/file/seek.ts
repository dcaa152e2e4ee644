/** The table lookup: from a distance to a segment and its Bézier parameter. It reads the file's spans in place. */

import type { Sample } from '../sample.js';
import { type Records, Span } from './format.js';

/** With this many, nearly every distance is in its bucket's span. */
const BUCKETS_PER_SPAN = 12;

/** What a search of the spans reads. A spline holds these itself, since each further object is a likely cache miss. */
export interface SpanIndex extends Pick<Records, 'doubles' | 'floats'> {
  /**
   * For each equal share of the length, a span that starts before it, as an offset in `doubles`. All begin as the first
   * span, so a spline of any size is ready at once. Each search leaves the latest such span that it came across.
   */
  readonly buckets: Int32Array;
  /** Buckets for each unit of distance. */
  readonly bucketScale: number;
}

export interface DistanceTable extends SpanIndex {
  readonly length: number;
  readonly closed: boolean;
}

export function indexSpans({ doubles, floats, count }: Records, length: number): SpanIndex {
  const buckets = new Int32Array((count - 1) * BUCKETS_PER_SPAN + 1);
  return { doubles, floats, buckets, bucketScale: length && (buckets.length - 1) / length };
}

/** Clamps or wraps the sample's distance into [0, length]. NaN stays NaN. */
export function confine({ length, closed }: DistanceTable, at: Sample): void {
  let { distance } = at;
  if (closed && length > 0 && (distance < 0 || distance > length)) distance -= Math.floor(distance / length) * length;
  at.distance = Math.min(Math.max(distance, 0), length);
}

/**
 * Brings the sample's distance onto the spline, sets its segment and parameter, and gives where its span is.
 * A boundary belongs to the span before it. With a `grid`, the polynomial's argument is rounded to that number's precision.
 */
export function seek(table: DistanceTable, at: Sample, grid?: number): number {
  if (!(at.distance >= 0 && at.distance <= table.length)) confine(table, at);
  const { distance } = at;
  const { doubles, floats, buckets, bucketScale } = table;
  const bucket = (distance * bucketScale) | 0;
  let span = buckets[bucket];
  // If it is past that span, search on with a step that doubles, and halves when it overshoots.
  for (let step: number = Span.Doubles; distance > doubles[span + Span.Doubles]; ) {
    if (span + step < doubles.length && distance > doubles[span + step]) {
      span += step;
      step *= 2;
      if (doubles[span] * bucketScale < bucket) buckets[bucket] = span;
    } else step >>= 1;
  }

  const start = doubles[span];
  let w = (distance - start) / (doubles[span + Span.Doubles] - start);
  const terms = 2 * span + Span.Bend;
  const warp = floats[terms + (Span.Warp - Span.Bend)];
  if (warp) {
    // From rest, distance grows as the square of the parameter. So take the root of the way from the end at rest.
    const endAtRest = +(warp < 0);
    w = endAtRest + warp * Math.sqrt(endAtRest + warp * w);
  }
  if (grid) w = w + grid - grid;

  const square = w * w;
  const high = floats[terms + 2] + w * floats[terms + 3] + square * floats[terms + 4];
  const bend = floats[terms] + w * floats[terms + 1] + square * high;
  const position = doubles[span + Span.Position];
  const width = doubles[span + (Span.Doubles + Span.Position)] - position;
  const segment = position | 0;
  at.segment = segment;
  at.t = width * w + width * (w - square) * bend + (position - segment);
  return span;
}
