import { MAX_DIMENSION } from './file/format.js';

/**
 * A place on a spline, and what a lookup has worked out there so far.
 *
 * Engines put a fractional number on the heap when it passes to or from a function that is not inlined. So the steps of
 * a lookup fill in a sample that their caller owns, and allocate nothing. Each module keeps its own, and copies the
 * results to locals before it runs any of the game's code, such as a setter, which may start another lookup.
 * Fractional fields start as NaN, so that engines store them as floats from the first.
 */
export class Sample {
  distance = NaN;
  segment = 0;
  /** The Bézier parameter within the segment, from 0 to 1. */
  t = NaN;

  /** The point. Axes that the spline lacks are zero. */
  x = NaN;
  y = NaN;
  z = NaN;

  /** The direction of travel, of any length but zero, and the square of that length over all axes. */
  dx = NaN;
  dy = NaN;
  dz = NaN;
  squaredSpeed = NaN;

  /** The point and the direction on every axis. Only `bezier.ts` fills these. */
  readonly point: Float64Array = new Float64Array(MAX_DIMENSION);
  readonly velocity: Float64Array = new Float64Array(MAX_DIMENSION);
}

/**
 * No index of a segment, a key or a member has more bits than this, so masking with it changes nothing. It shows an engine
 * that offsets from the index cannot overflow, which spares a check on every read.
 */
export const enum Index {
  Mask = 0xffffff,
}
