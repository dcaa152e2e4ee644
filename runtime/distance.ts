/** From a place on a spline to its distance: the table's inverse. */
import type { Geometry } from './bezier.js';
import { checkSpline } from './extras.js';
import { LoadedSpan, loadSpanAt, type Records } from './file/format.js';
import { Arc, measureArc, SPAN_RULE } from './quadrature.js';
import { Sample } from './sample.js';
import { countUpTo, Probe } from './search.js';
import type { Spline } from './spline.js';

/** A curve with its distance table. A `Spline` is one. */
export interface MeasuredCurve extends Geometry {
  readonly segmentCount: number;
  readonly knots: Float64Array;
  readonly length: number;
  readonly spans: Records;
}

const sample = /* @__PURE__ */ new Sample();
const probe = /* @__PURE__ */ new Probe();
const span = /* @__PURE__ */ new LoadedSpan();
const arc = /* @__PURE__ */ new Arc();

/** @internal Sets a sample's distance from its segment and Bézier parameter. */
export function measureDistance(curve: MeasuredCurve, at: Sample): void {
  probe.value = at.segment + at.t;
  loadSpanAt(curve.spans, probe, span);
  arc.segment = at.segment;
  arc.from = span.from + (span.segment - at.segment);
  arc.to = at.t;
  // The end of a span is known, and a sum would only come close to it.
  if (arc.to === span.from + span.width && span.segment === at.segment) at.distance = span.end;
  else {
    measureArc(curve, SPAN_RULE, arc);
    at.distance = span.start + arc.length;
  }
  at.distance = Math.min(at.distance, curve.length);
}

/** @internal Takes a sample's `t` as the source's own parameter, and replaces it with a segment and a Bézier parameter. */
export function fromParameter({ knots, segmentCount }: MeasuredCurve, at: Sample): void {
  const parameter = at.t;
  probe.value = parameter;
  const unclamped = knots.length ? countUpTo(knots, probe) - 1 : parameter;
  const segment = Math.min(Math.max(unclamped, 0), segmentCount - 1) | 0;
  const t = knots.length ? (parameter - knots[segment]) / (knots[segment + 1] - knots[segment]) : parameter - segment;
  at.segment = segment;
  at.t = Math.min(Math.max(t, 0), 1);
}

/**
 * The distance from the start at one of the source's own parameters, to 1e-10 of the length.
 *
 * @param parameter Clamped to the spline's range. Unless the source says otherwise, segment i covers i to i + 1.
 * @example
 * const distanceOfThirdPoint = distanceAt(road, 2);
 */
export function distanceAt(spline: Spline, parameter: number): number {
  checkSpline(spline);
  sample.t = +parameter;
  fromParameter(spline, sample);
  measureDistance(spline, sample);
  return sample.distance;
}

/**
 * How far ahead of `from` the distance `to` is: negative if it is behind. On a closed spline it is the shorter way round.
 *
 * @example
 * const lead = distanceBetween(circuit, rival.distance, player.distance);
 */
export function distanceBetween(spline: Spline, from: number, to: number): number {
  checkSpline(spline);
  const { length, closed } = spline;
  if (closed && length > 0) return to - from - length * Math.round((to - from) / length);
  return Math.min(Math.max(to, 0), length) - Math.min(Math.max(from, 0), length);
}
