/** Lookups good to 1e-10 of the length, by Newton's method from the table's answer. */

import { checkSpline } from './extras.js';
import { LoadedSpan, loadSpan } from './file/format.js';
import { seek } from './file/seek.js';
import { copyPoint, findPointAndDirection, writePoint } from './layout/segments.js';
import type { Vector } from './output.js';
import { Arc, lobatto, measureArc } from './quadrature.js';
import { Sample } from './sample.js';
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

const sample = /* @__PURE__ */ new Sample();
const span = /* @__PURE__ */ new LoadedSpan();
const arc = /* @__PURE__ */ new Arc();
/** How far past its distance the last solution lies, for want of a float64 parameter that is nearer. */
const overshoot = /* @__PURE__ */ new Float64Array(1);

/**
 * Sets the sample's segment and parameter from its distance. This is Eberly's hybrid: Newton
 * steps inside a shrinking bracket, and bisection when one would leave it.
 */
function solve(spline: Spline, at: Sample): void {
  checkSpline(spline);
  loadSpan(spline.spans, seek(spline, at), span);
  arc.segment = at.segment;
  let { t } = at;
  let low = span.from;
  let high = low + span.width;
  const isNearerEnd = 2 * t > low + high;
  const start = isNearerEnd ? high : low;
  const target = at.distance - (isNearerEnd ? span.end : span.start);
  const goodEnough = CONVERGED * (span.end - span.start);
  const shortStep = SHORT_STEP * (high - low);

  let excess = 0;
  let isShort = false;
  for (let step = 0; step < MAX_STEPS; step++) {
    arc.from = isShort ? arc.to : start;
    arc.to = t;
    measureArc(spline, isShort ? SIMPSON : HALF_SPAN_RULE, arc);
    const before = excess;
    excess = arc.length + (isShort ? excess : -target);
    if (!(Math.abs(excess) > goodEnough)) break;
    if (excess > 0) high = t;
    else low = t;
    const newton = t - excess / arc.endSpeed;
    const inBracket = newton >= low && newton <= high;
    t = inBracket ? newton : (low + high) / 2;
    // Newton's method squares the error, so two in a row foretell the next, which then need not be measured.
    if (isShort && inBracket && Math.abs(excess * excess * excess) < goodEnough * before * before) break;
    isShort = inBracket && Math.abs(t - arc.to) < shortStep;
  }
  at.t = t;
  overshoot[0] = excess + (t - arc.to) * arc.endSpeed;
}

function writeExactPoint(spline: Spline, at: Sample, out: Vector): Vector {
  solve(spline, at);
  if (!(Math.abs(overshoot[0]) > CONVERGED * spline.length)) return writePoint(spline, at, out);
  // Very unequal weights can put neighbouring parameters farther apart than is promised, so step back along the curve.
  findPointAndDirection(spline, at);
  const step = overshoot[0] / Math.sqrt(at.squaredSpeed);
  at.x -= step * at.dx;
  at.y -= step * at.dy;
  at.z -= step * at.dz;
  return copyPoint(spline, at, out);
}

/**
 * Like `spline.parameterAt`, but good to 1e-10 of the length whatever the tolerance, and several times slower.
 *
 * @param distance From the start, in the source's units.
 * @example
 * const t = exactParameterAt(road, 120);
 */
export function exactParameterAt(spline: Spline, distance: number): number {
  sample.distance = +distance;
  solve(spline, sample);
  toParameter(spline, sample);
  return sample.t;
}

/**
 * Like `spline.pointAt`, but good to 1e-10 of the length whatever the tolerance, and several times slower.
 *
 * @param distance From the start, in the source's units.
 * @param out Gets `x`, `y` and, in 3D, `z`, and is returned.
 * @example
 * exactPointAt(road, 120, post.position);
 */
export function exactPointAt(spline: Spline, distance: number): Vector;
export function exactPointAt<Out extends Vector>(spline: Spline, distance: number, out: Out): Out;
export function exactPointAt(spline: Spline, distance: number, out = {} as Vector): Vector {
  sample.distance = +distance;
  return writeExactPoint(spline, sample, out);
}
