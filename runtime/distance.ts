/** From the author's parameter to distance: the table's inverse. */

import { cursor } from './cursor.js';
import { checkSpline } from './extras.js';
import { type Records, Span } from './format.js';
import type { Geometry } from './geometry.js';
import { arc, measureArc, SPAN_RULE } from './quadrature.js';
import { findKey, sought } from './search.js';
import type { Spline } from './spline.js';

/** A curve with its distance table. A `Spline` is one. */
export interface MeasuredCurve extends Geometry {
  readonly segmentCount: number;
  readonly knots: Float64Array;
  readonly length: number;
  readonly spans: Records;
}

/** @internal Sets the cursor's distance from its segment and Bézier parameter. */
export function measureCursor(curve: MeasuredCurve): void {
  const spans = curve.spans.doubles;
  const { segment, t } = cursor;
  sought.value = segment + t;
  const here = Span.Doubles * findKey(spans, spans.length / Span.Doubles, Span.Doubles, Span.Position);
  arc.from = spans[here + Span.Position] - segment;
  arc.to = t;
  measureArc(curve, SPAN_RULE);
  cursor.distance = Math.min(spans[here] + arc.length, curve.length);
}

/** @internal Sets the cursor's segment and Bézier parameter from the author's parameter in `sought`. */
export function fromParameter({ knots, segmentCount }: MeasuredCurve): void {
  const parameter = sought.value;
  const segment = knots.length ? findKey(knots, segmentCount) : Math.min(Math.max(parameter, 0), segmentCount - 1) | 0;
  const t = knots.length ? (parameter - knots[segment]) / (knots[segment + 1] - knots[segment]) : parameter - segment;
  cursor.segment = segment;
  cursor.t = Math.min(Math.max(t, 0), 1);
}

/** The distance at one of the author's parameters, which is clamped to the domain. Good to 1e-10 of the length. */
export function distanceAt(spline: Spline, parameter: number): number {
  checkSpline(spline);
  sought.value = +parameter;
  fromParameter(spline);
  measureCursor(spline);
  return cursor.distance;
}
