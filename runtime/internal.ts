/**
 * What the baker, the preview and the GPU packer may use of the runtime, beside its exports and `format.ts`.
 * These are plain functions that take arguments and return values. They may allocate, so lookups do not use them.
 */
import { cursor } from './cursor.js';
import { fromParameter, type MeasuredCurve, measureCursor } from './distance.js';
import { extrema, findExtrema } from './extrema.js';
import { MotionKey, type MotionRecord, type Records, readMotionKey, Span, viewRecords } from './format.js';
import { evaluate, evaluateTangent, type Geometry, point, velocity } from './geometry.js';
import { motionOf } from './motion.js';
import { arc, measureArc, type Rule } from './quadrature.js';
import { findKey, sought } from './search.js';
import { seek } from './seek.js';
import type { Spline } from './spline.js';
import { measureCurvature, turn } from './turning.js';

export { checkSpline } from './extras.js';
export { markersOf } from './markers.js';
export { lobatto, SPAN_RULE } from './quadrature.js';
export type { Geometry, MeasuredCurve, Rule };

/** A segment's index, and the Bézier parameter within it. */
export type Spot = readonly [segment: number, t: number];

function moveTo(segment: number, t: number): void {
  cursor.segment = segment;
  cursor.t = t;
}

/** The point, as `dimension` numbers. */
export function pointOn(geometry: Geometry, segment: number, t: number): number[] {
  moveTo(segment, t);
  evaluate(geometry);
  return [...point.subarray(0, geometry.dimension)];
}

/** The unit tangent, as `dimension` numbers. Where the curve stands still, it is the limit. */
export function tangentOn(geometry: Geometry, segment: number, t: number): number[] {
  moveTo(segment, t);
  evaluateTangent(geometry);
  return [...velocity.subarray(0, geometry.dimension)];
}

/** The distance covered for each unit of the Bézier parameter. */
export function speedOn(geometry: Geometry, segment: number, t: number): number {
  moveTo(segment, t);
  evaluate(geometry);
  return cursor.speed;
}

export function curvatureOn(geometry: Geometry, segment: number, t: number): number {
  moveTo(segment, t);
  measureCurvature(geometry);
  return turn.curvature;
}

/** The arc length between two parameters of a segment, by one application of a rule. */
export function arcLengthOn(geometry: Geometry, segment: number, from: number, to: number, rule: Rule): number {
  cursor.segment = segment;
  arc.from = from;
  arc.to = to;
  measureArc(geometry, rule);
  return arc.length;
}

/** The distance from the curve's start, as `distanceAt` measures it. */
export function distanceOn(curve: MeasuredCurve, segment: number, t: number): number {
  moveTo(segment, t);
  measureCursor(curve);
  return cursor.distance;
}

/** Where one of the author's parameters is. It is clamped to the domain. */
export function spotOfParameter(curve: MeasuredCurve, parameter: number): Spot {
  sought.value = parameter;
  fromParameter(curve);
  return [cursor.segment, cursor.t];
}

/** Where the table puts a distance: the lookup that a game gets. */
export function spotOfDistance(spline: Spline, distance: number): Spot {
  cursor.distance = distance;
  seek(spline, cursor);
  return [cursor.segment, cursor.t];
}

/** The last span that starts at or before a position. */
export function spanAtPosition(spans: Records, position: number): number {
  sought.value = position;
  return findKey(spans.doubles, spans.count, Span.Doubles, Span.Position);
}

/** The parameters in (0, 1), rising, at which a polynomial Bézier curve is locally nearest to or farthest from zero. */
export function turnsOfSize(controls: Float64Array, degree: number, dimension: number): number[] {
  const count = findExtrema(controls, degree, dimension, NO_WEIGHTS, 0);
  return [...extrema.subarray(0, count)];
}

const NO_WEIGHTS = /* @__PURE__ */ new Float64Array(0);

/** The keys of the speed profile; none if the spline has no speed. */
export function motionKeysOf(spline: Spline): MotionRecord[] {
  const keys = viewRecords(motionOf(spline), MotionKey.Doubles);
  return Array.from({ length: keys.count }, (_, index) => readMotionKey(keys, index));
}

export const hasSpeed = (spline: Spline): boolean => motionOf(spline).length > 0;

/** Where a spline's table is in its file. */
export const fileOffsetOf = (spline: Spline): number => spline.table[1];
