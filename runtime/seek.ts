/** The table lookup: from a distance to a segment and its Bézier parameter. */
import { cursor } from './cursor.js';
import { SPAN_BEND, SPAN_DOUBLES, SPAN_FLOATS, SPAN_POSITION, SPAN_WARP } from './format.js';

export interface DistanceTable {
  readonly length: number;
  readonly closed: boolean;
  /** Two views of the same spans. */
  readonly spans: Float64Array;
  readonly spanFloats: Float32Array;
  readonly buckets: Int32Array;
  readonly bucketsPerUnit: number;
}

/** Clamps or wraps the cursor's distance into [0, length]. NaN stays NaN. */
export function confine({ length, closed }: DistanceTable): void {
  let { distance } = cursor;
  if (closed && length && (distance < 0 || distance > length)) distance -= Math.floor(distance / length) * length;
  cursor.distance = Math.min(Math.max(distance, 0), length);
}

/** Finds the span that holds the cursor's distance. A boundary belongs to the span before it. */
export function findSpan(table: DistanceTable): void {
  if (!(cursor.distance >= 0 && cursor.distance <= table.length)) confine(table);
  const { distance } = cursor;
  const { spans, buckets } = table;
  const bucket = (distance * table.bucketsPerUnit) | 0;
  let span = buckets[bucket];
  // The answer is nearly always this span or the next. Choosing by arithmetic leaves no branch to mispredict.
  span += +(distance > spans[span * SPAN_DOUBLES + SPAN_DOUBLES]);
  if (distance > spans[span * SPAN_DOUBLES + SPAN_DOUBLES]) {
    for (let last = buckets[bucket + 1]; span < last; ) {
      const middle = last - ((last - span) >>> 1);
      if (distance > spans[middle * SPAN_DOUBLES]) span = middle;
      else last = middle - 1;
    }
  }
  cursor.span = span;
}

/**
 * Sets the cursor's segment and parameter from its span and distance. The interpolant's argument is rounded to the
 * precision of `grid`, if that is not 0.
 */
export function interpolate({ spans, spanFloats }: DistanceTable, grid: number): void {
  const here = cursor.span * SPAN_DOUBLES;
  const floats = cursor.span * SPAN_FLOATS;
  const start = spans[here];
  let w = (cursor.distance - start) / (spans[here + SPAN_DOUBLES] - start);
  const warp = spanFloats[floats + SPAN_WARP];
  if (warp !== 0) w = warp > 0 ? Math.sqrt(w) : 1 - Math.sqrt(1 - w);
  if (grid) w = w + grid - grid;

  const square = w * w;
  const bend =
    spanFloats[floats + SPAN_BEND] +
    w * spanFloats[floats + (SPAN_BEND + 1)] +
    square *
      (spanFloats[floats + (SPAN_BEND + 2)] +
        w * spanFloats[floats + (SPAN_BEND + 3)] +
        square * spanFloats[floats + (SPAN_BEND + 4)]);
  const position = spans[here + SPAN_POSITION];
  const width = spans[here + (SPAN_DOUBLES + SPAN_POSITION)] - position;
  cursor.segment = position | 0;
  cursor.t = position - (position | 0) + width * (w + w * (1 - w) * bend);
}

/** Moves the cursor to its distance. */
export function seek(table: DistanceTable): void {
  findSpan(table);
  interpolate(table, 0);
}
