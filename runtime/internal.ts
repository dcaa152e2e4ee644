/**
 * What the baker, the preview and the GPU packer may use of the runtime, beside its exports and `format.ts`.
 * These are plain functions that take arguments and return values. They may allocate, so lookups do not use them.
 */
import { evaluate, evaluateDirection, type Geometry } from './bezier.js';
import { findTurns, Turns } from './closest/turns.js';
import { fromParameter, type MeasuredCurve, measureDistance } from './distance.js';
import { findSpanByPosition, type MotionRecord, type Records } from './file/format.js';
import { seek } from './file/seek.js';
import { motionOf } from './motion.js';
import { Arc, measureArc, type Rule } from './quadrature.js';
import { Sample } from './sample.js';
import { Probe } from './search.js';
import type { Spline } from './spline.js';
import { Bend, measureCurvature } from './turning.js';

export { checkSpline } from './extras.js';
export { jointsOf } from './joints.js';
export { markersOf } from './markers.js';
export { lobatto, SPAN_RULE } from './quadrature.js';
export type { Geometry, MeasuredCurve, Rule };

/** A segment's index, and the Bézier parameter within it. */
export type Spot = readonly [segment: number, t: number];

const sample = /* @__PURE__ */ new Sample();
const bend = /* @__PURE__ */ new Bend();
const arc = /* @__PURE__ */ new Arc();
const probe = /* @__PURE__ */ new Probe();
const turns = /* @__PURE__ */ new Turns();

function sampleOn(segment: number, t: number, at = sample): Sample {
  at.segment = segment;
  at.t = t;
  return at;
}

function copyOf(values: Float64Array, count: number, divisor = 1): number[] {
  const copy: number[] = [];
  for (let i = 0; i < count; i++) copy.push(values[i] / divisor);
  return copy;
}

/** The point, as `dimension` numbers. */
export function pointOn(geometry: Geometry, segment: number, t: number): number[] {
  evaluate(geometry, sampleOn(segment, t));
  return copyOf(sample.point, geometry.dimension);
}

/** The unit tangent, as `dimension` numbers. Where the curve stands still, it is the limit. */
export function tangentOn(geometry: Geometry, segment: number, t: number): number[] {
  evaluateDirection(geometry, sampleOn(segment, t));
  return copyOf(sample.velocity, geometry.dimension, Math.sqrt(sample.squaredSpeed));
}

/** The distance covered for each unit of the Bézier parameter. */
export function speedOn(geometry: Geometry, segment: number, t: number): number {
  evaluate(geometry, sampleOn(segment, t));
  return Math.sqrt(sample.squaredSpeed);
}

export function curvatureOn(geometry: Geometry, segment: number, t: number): number {
  sampleOn(segment, t, bend.at);
  measureCurvature(geometry, bend);
  return bend.curvature;
}

/** The arc length between two parameters of a segment, by one application of a rule. */
export function arcLengthOn(geometry: Geometry, segment: number, from: number, to: number, rule: Rule): number {
  arc.segment = segment;
  arc.from = from;
  arc.to = to;
  measureArc(geometry, rule, arc);
  return arc.length;
}

/** The distance from the curve's start, as `distanceAt` measures it. */
export function distanceOn(curve: MeasuredCurve, segment: number, t: number): number {
  measureDistance(curve, sampleOn(segment, t));
  return sample.distance;
}

/** Where one of the source's own parameters is. It is clamped to the domain. */
export function spotOfParameter(curve: MeasuredCurve, parameter: number): Spot {
  fromParameter(curve, sampleOn(0, parameter));
  return [sample.segment, sample.t];
}

/** Where the table puts a distance: the lookup that a game gets. */
export function spotOfDistance(spline: Spline, distance: number): Spot {
  sample.distance = distance;
  seek(spline, sample);
  return [sample.segment, sample.t];
}

/** The last span that starts at or before a position. */
export function spanAtPosition(spans: Records, position: number): number {
  probe.value = position;
  return findSpanByPosition(spans, probe);
}

/** The parameters in (0, 1), rising, at which a polynomial Bézier curve is locally nearest to or farthest from zero. */
export function turnsOfSize(controls: Float64Array, degree: number, dimension: number): number[] {
  turns.degree = degree;
  turns.dimension = dimension;
  for (let i = 0; i < (degree + 1) * dimension; i++) turns.controls[i] = controls[i];
  findTurns(turns);
  return copyOf(turns.parameters, turns.count);
}

/** The keys of the speed profile; none if the spline has no speed. */
export function motionKeysOf(spline: Spline): MotionRecord[] {
  const { times, distances, startSpeeds, endSpeeds } = motionOf(spline);
  return Array.from(times, (time, key) => ({
    time,
    distance: distances[key],
    startSpeed: startSpeeds[key],
    endSpeed: endSpeeds[key],
  }));
}

export const hasSpeed = (spline: Spline): boolean => motionOf(spline).times.length > 0;

/** Where a spline's table is in its file. */
export const fileOffsetOf = (spline: Spline): number => spline.table[1];
