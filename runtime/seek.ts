/** The table lookup: from a distance to a segment and its Bézier parameter. */
import { type Cursor, cursor } from './cursor.js';
import { type Records, Span } from './format.js';

export interface DistanceTable {
  readonly length: number;
  readonly closed: boolean;
  readonly spans: Records;
  readonly buckets: Uint16Array;
  /** Buckets for each unit of distance. */
  readonly scale: number;
  /** From a bucket's entry to an offset in `spans`. */
  readonly stride: number;
}

/** Clamps or wraps the cursor's distance into [0, length]. NaN stays NaN. */
export const confine = ({ length, closed }: DistanceTable): void => {
  let { distance } = cursor;
  if (closed && length > 0 && (distance < 0 || distance > length)) distance -= Math.floor(distance / length) * length;
  cursor.distance = Math.min(Math.max(distance, 0), length);
};

/**
 * Moves the cursor to its distance, and gives the offset in `spans` of the span there. A boundary belongs to the span
 * before it. With a `grid`, the interpolant's argument is rounded to the precision of that number.
 */
export const seek = (table: DistanceTable, at: Cursor, grid?: number): number => {
  if (!(at.distance >= 0 && at.distance <= table.length)) confine(table);
  const { distance } = at;
  const { doubles: spans, floats } = table.spans;
  let span = table.buckets[(distance * table.scale) | 0] * table.stride;
  // That is nearly always the one. If not, search on with a step that doubles, and halves when it overshoots.
  for (let step: number = Span.Doubles; distance > spans[span + Span.Doubles]; step >>= 1) {
    for (; span + step < spans.length && distance > spans[span + step]; step *= 2) span += step;
  }

  const start = spans[span];
  let w = (distance - start) / (spans[span + Span.Doubles] - start);
  const bend = 2 * span + Span.Bend;
  const warp = floats[bend + (Span.Warp - Span.Bend)];
  if (warp) {
    // The root is taken of the way from whichever end is at rest.
    const atRest = +(warp < 0);
    w = atRest + warp * Math.sqrt(atRest + warp * w);
  }
  if (grid) w = w + grid - grid;

  const square = w * w;
  const high = floats[bend + 2] + w * floats[bend + 3] + square * floats[bend + 4];
  const bulge = floats[bend] + w * floats[bend + 1] + square * high;
  const position = spans[span + Span.Position];
  const width = spans[span + (Span.Doubles + Span.Position)] - position;
  at.segment = position | 0;
  at.t = width * w + width * (w - square) * bulge + (position - (position | 0));
  return span;
};
