/** The table lookup: from a distance to a segment and its Bézier parameter. */
import { cursor } from './cursor.js';
import { Span } from './format.js';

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
export const confine = ({ length, closed }: DistanceTable): void => {
  let { distance } = cursor;
  if (closed && length && (distance < 0 || distance > length)) distance -= Math.floor(distance / length) * length;
  cursor.distance = Math.min(Math.max(distance, 0), length);
};

/** Finds the span that holds the cursor's distance. A boundary belongs to the span before it. */
export const findSpan = (table: DistanceTable): void => {
  if (!(cursor.distance >= 0 && cursor.distance <= table.length)) confine(table);
  const { distance } = cursor;
  const { spans, buckets } = table;
  const bucket = (distance * table.bucketsPerUnit) | 0;
  let span = buckets[bucket];
  // The answer is nearly always this span or the next. Choosing by arithmetic leaves no branch to mispredict.
  span += +(distance > spans[span * Span.Doubles + Span.Doubles]);
  if (distance > spans[span * Span.Doubles + Span.Doubles]) {
    for (let last = buckets[bucket + 1]; span < last; ) {
      const middle = last - ((last - span) >>> 1);
      if (distance > spans[middle * Span.Doubles]) span = middle;
      else last = middle - 1;
    }
  }
  cursor.span = span;
};

/**
 * Sets the cursor's segment and parameter from its span and distance. The interpolant's argument is rounded to the
 * precision of `grid`, if that is not 0.
 */
export const interpolate = ({ spans, spanFloats }: DistanceTable, grid: number): void => {
  const here = cursor.span * Span.Doubles;
  const floats = cursor.span * Span.Floats;
  const start = spans[here];
  let w = (cursor.distance - start) / (spans[here + Span.Doubles] - start);
  const warp = spanFloats[floats + Span.Warp];
  if (warp !== 0) w = warp > 0 ? Math.sqrt(w) : 1 - Math.sqrt(1 - w);
  if (grid) w = w + grid - grid;

  const square = w * w;
  const bend =
    spanFloats[floats + Span.Bend] +
    w * spanFloats[floats + (Span.Bend + 1)] +
    square *
      (spanFloats[floats + (Span.Bend + 2)] +
        w * spanFloats[floats + (Span.Bend + 3)] +
        square * spanFloats[floats + (Span.Bend + 4)]);
  const position = spans[here + Span.Position];
  const width = spans[here + (Span.Doubles + Span.Position)] - position;
  cursor.segment = position | 0;
  cursor.t = position - (position | 0) + width * (w + w * (1 - w) * bend);
};

/** Moves the cursor to its distance. */
export const seek = (table: DistanceTable): void => {
  findSpan(table);
  interpolate(table, 0);
};
