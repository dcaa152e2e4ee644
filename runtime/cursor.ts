/**
 * The place on a spline that the current lookup has reached.
 *
 * Engines put a fractional number on the heap when it passes to or from a function that is not inlined. Lookups hand
 * numbers on through shared objects such as this one instead, and keep their public functions small enough to inline,
 * so that they allocate nothing. Fractional fields start as NaN, so that they are stored unboxed from the first.
 */
export const cursor = {
  segment: 0,
  /** The Bézier parameter within the segment, from 0 to 1. */
  t: NaN,
  distance: NaN,
  /** The curve's own speed there, once it has been evaluated. */
  speed: NaN,
  /** The point there, for a lookup with no vector of the caller's to write to. */
  x: NaN,
  y: NaN,
  z: NaN,
};

/** The hottest functions take the cursor as an argument, which lets an engine keep it in registers between them. */
export type Cursor = typeof cursor;
