/** Lookups good to 1e-10 of the length, by Newton's method from the table's answer. */
import { cursor } from './cursor.js';
import { Span } from './format.js';
import { type Vector, writePoint } from './geometry.js';
import { arc, lobatto, measureArc, SPAN_RULE } from './quadrature.js';
import { seek } from './seek.js';
import { type Spline, toParameter } from './spline.js';

const SIMPSON = /* @__PURE__ */ lobatto(3);
/** Over this share of a span or less, Simpson's rule is as good as the full one. */
const SHORT_STEP = 2e-3;
/** The share of a span's length at which to stop: a hundredth of the promise. */
const CONVERGED = 1e-12;
/** Enough for bisection alone to reach the last bit. */
const MAX_STEPS = 60;

/** Eberly's hybrid: Newton steps inside a shrinking bracket, and bisection when one would leave it. */
function seekExactly(spline: Spline): void {
  const { spans } = spline;
  const here = seek(spline, cursor);
  const start = spans[here + Span.Position] - cursor.segment;
  const target = cursor.distance - spans[here];
  const goodEnough = CONVERGED * (spans[here + Span.Doubles] - spans[here]);
  let low = start;
  let high = spans[here + Span.Doubles + Span.Position] - cursor.segment;
  const shortStep = SHORT_STEP * (high - low);

  let { t } = cursor;
  let excess = 0;
  let isShort = false;
  // The table is exact at a span's end, where rounding in a long spline's distances could only mislead.
  for (let step = t === high ? MAX_STEPS : 0; step < MAX_STEPS; step++) {
    arc.from = isShort ? arc.to : start;
    arc.to = t;
    measureArc(spline, isShort ? SIMPSON : SPAN_RULE);
    excess = arc.length + (isShort ? excess : -target);
    if (!(Math.abs(excess) > goodEnough)) break;
    if (excess > 0) high = t;
    else low = t;
    t -= excess / arc.endSpeed;
    if (!(t >= low && t <= high)) t = (low + high) / 2;
    isShort = Math.abs(t - arc.to) < shortStep;
  }
  cursor.t = t;
}

/** The author's parameter at a distance, to 1e-10 of the length whatever the tolerance. */
export function exactParameterAt(spline: Spline, distance: number): number {
  cursor.distance = +distance;
  seekExactly(spline);
  toParameter(spline);
  return cursor.t;
}

/** The point at a distance, to 1e-10 of the length whatever the tolerance. */
export function exactPointAt(spline: Spline, distance: number): Vector;
export function exactPointAt<Out extends Vector>(spline: Spline, distance: number, out: Out): Out;
export function exactPointAt(spline: Spline, distance: number, out = {} as Vector): Vector {
  cursor.distance = +distance;
  seekExactly(spline);
  return writePoint(spline, cursor, out);
}
