/** Lookups good to 1e-10 of the length, by Newton's method from the table's answer. */

import { cursor } from './cursor.js';
import { checkSpline } from './extras.js';
import { Span } from './format.js';
import { type Vector, writePoint } from './geometry.js';
import { arc, lobatto, measureArc } from './quadrature.js';
import { seek } from './seek.js';
import { type Spline, toParameter } from './spline.js';

/** The baker sees to it that 14 nodes measure a whole span to 1e-13. These do as well from its nearer end. */
const HALF_SPAN_RULE = /* @__PURE__ */ lobatto(11);
const SIMPSON = /* @__PURE__ */ lobatto(3);
/** Over this share of a span or less, Simpson's rule is as good as the full one. */
const SHORT_STEP = 2e-3;
/** The share of a span's length at which to stop: a hundredth of the promise. */
const CONVERGED = 1e-12;
/** Enough for bisection alone to reach the last bit. */
const MAX_STEPS = 60;

/** Eberly's hybrid: Newton steps inside a shrinking bracket, and bisection when one would leave it. */
function seekExactly(spline: Spline): void {
  checkSpline(spline);
  const spans = spline.spans.doubles;
  const here = seek(spline, cursor);
  let { t } = cursor;
  let low = spans[here + Span.Position] - cursor.segment;
  let high = spans[here + Span.Doubles + Span.Position] - cursor.segment;
  const nearerEnd = here + Span.Doubles * +(2 * t > low + high);
  const start = spans[nearerEnd + Span.Position] - cursor.segment;
  const target = cursor.distance - spans[nearerEnd];
  const goodEnough = CONVERGED * (spans[here + Span.Doubles] - spans[here]);
  const shortStep = SHORT_STEP * (high - low);

  let excess = 0;
  let isShort = false;
  for (let step = 0; step < MAX_STEPS; step++) {
    arc.from = isShort ? arc.to : start;
    arc.to = t;
    measureArc(spline, isShort ? SIMPSON : HALF_SPAN_RULE);
    const before = excess;
    excess = arc.length + (isShort ? excess : -target);
    if (!(Math.abs(excess) > goodEnough)) break;
    if (excess > 0) high = t;
    else low = t;
    const newton = t - excess / cursor.speed;
    const inBracket = newton >= low && newton <= high;
    t = inBracket ? newton : (low + high) / 2;
    // Newton's method squares the error, so two in a row foretell the next, which then need not be measured.
    if (isShort && inBracket && Math.abs(excess * excess * excess) < goodEnough * before * before) break;
    isShort = inBracket && Math.abs(t - arc.to) < shortStep;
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
