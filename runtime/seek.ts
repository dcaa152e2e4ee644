/** The table lookup: from a distance to a segment and its Bézier parameter. */
import { type Cursor, cursor } from './cursor.js';
import { Index, Span } from './format.js';

export interface DistanceTable {
  readonly length: number;
  readonly closed: boolean;
  /** Two views of the same spans. */
  readonly spans: Float64Array;
  readonly floats: Float32Array;
  readonly buckets: Int32Array;
  /** Buckets for each unit of distance. */
  readonly scale: number;
}

/** Clamps or wraps the cursor's distance into [0, length]. NaN stays NaN. */
export const confine = ({ length, closed }: DistanceTable): void => {
  let { distance } = cursor;
  if (closed && length && (distance < 0 || distance > length)) distance -= Math.floor(distance / length) * length;
  cursor.distance = Math.min(Math.max(distance, 0), length);
};

/**
 * Moves the cursor to its distance, and gives the offset in `spans` of the span there. A boundary belongs to the span
 * before it. With a `grid`, the interpolant's argument is rounded to the precision of that number.
 */
export const seek = (table: DistanceTable, at: Cursor, grid?: number): number => {
  if (!(at.distance >= 0 && at.distance <= table.length)) confine(table);
  const { distance } = at;
  const { spans, floats } = table;
  // The answer is nearly always the bucket's first span or the next. Arithmetic leaves no branch to mispredict.
  let here = table.buckets[(distance * table.scale) | 0] * Span.Doubles;
  here += Span.Doubles * +(distance > spans[here + Span.Doubles]);
  // Otherwise, a binary search whose step doubles while it falls short, and halves when it overshoots.
  for (let step: number = Span.Doubles; distance > spans[here + Span.Doubles]; step >>= 1) {
    while (distance > spans[here + step]) {
      here += step;
      step *= 2;
    }
  }
  here &= Index.Mask;

  const start = spans[here];
  let w = (distance - start) / (spans[here + Span.Doubles] - start);
  const bend = 2 * here + Span.Bend;
  const warp = floats[bend + (Span.Warp - Span.Bend)];
  if (warp) {
    // The root is taken of the way from whichever end is at rest.
    const atRest = +(warp < 0);
    w = atRest + warp * Math.sqrt(atRest + warp * w);
  }
  if (grid) w = w + grid - grid;

  const square = w * w;
  const low = floats[bend] + w * floats[bend + 1];
  const high = floats[bend + 2] + w * floats[bend + 3] + square * floats[bend + 4];
  const position = spans[here + Span.Position];
  const width = spans[here + (Span.Doubles + Span.Position)] - position;
  at.segment = position | 0;
  at.t = position - (position | 0) + (width * w + width * (w - square) * (low + square * high));
  return here;
};
