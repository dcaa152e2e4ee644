/** From a spline's description to its curve. */
import type { Geometry } from '../../../runtime/internal.js';
import { fail, type Shape, type SplineDescription } from '../../description.js';
import { catmullRomPieces, hermitePiece } from './catmull-rom.js';
import { type Chain, chainOfPieces, chainOfPoints, countSegments, elevate, NONE } from './chain.js';
import { checkShape } from './check-shape.js';
import { DEFAULT_DEGREE, nurbsPieces } from './nurbs.js';
import { place } from './place.js';
import { polynomialPiece } from './polynomial.js';

export interface Curve extends Chain, Geometry {
  degree: number;
  dimension: number;
  points: Float64Array;
  weights: Float64Array;
  segmentCount: number;
  closed: boolean;
}

/** Far enough from overflow that any power which the baker takes stays finite. */
const MAX_COORDINATE = 1e30;
/** Smaller coordinates are zero, for the same reason. */
const MIN_COORDINATE = 1e-30;
/** Points that differ by this share of their coordinates differ only by rounding. */
const ROUNDING = 4 * Number.EPSILON;

function chainOfShape(shape: Shape, closed: boolean): Chain {
  switch (shape.type) {
    case 'polyline':
      return chainOfPoints(shape.points, 1, closed);
    case 'bezier': {
      const { points, degree = DEFAULT_DEGREE } = shape;
      return chainOfPoints(points, degree, closed && points.length % degree === 0);
    }
    case 'catmull-rom':
      return chainOfPieces(catmullRomPieces(shape, closed));
    case 'hermite': {
      const { points, tangents } = shape;
      const pieces = points.slice(0, closed ? undefined : -1).map((point, i) => {
        const next = (i + 1) % points.length;
        return hermitePiece(point, tangents[i], points[next], tangents[next]);
      });
      return chainOfPieces(pieces);
    }
    case 'nurbs': {
      const { pieces, boundaries } = nurbsPieces(shape, closed);
      return { ...chainOfPieces(pieces), knots: Float64Array.from(boundaries) };
    }
    case 'polynomial':
      return { ...chainOfPieces([polynomialPiece(shape)]), knots: Float64Array.from(shape.domain ?? []) };
    case 'pieces':
      return chainOfPieces(shape.pieces);
  }
}

function joined(head: Float64Array, tail: readonly number[]): Float64Array {
  const both = new Float64Array(head.length + tail.length);
  both.set(head);
  both.set(tail, head.length);
  return both;
}

/** Adds a line from the end to the start, unless only rounding parts them, as it must on a periodic curve. */
function closeGap(chain: Chain, isPeriodic: boolean): Chain {
  const { points, weights, knots, dimension, degree } = chain;
  const start = [...points.subarray(0, dimension)];
  const end = [...points.subarray(-dimension)];
  const size = points.reduce((largest, x, i) => Math.max(largest, Math.abs(x - start[i % dimension])), 0);
  if (isPeriodic || start.every((x, axis) => Math.abs(x - end[axis]) <= 1e-13 * size + 4 * ROUNDING * Math.abs(x))) {
    points.set(start, points.length - dimension);
    return chain;
  }
  const line = elevate({ points: [end, start] }, degree).points;
  return {
    ...chain,
    points: joined(points, [...line.slice(1, -1).flat(), ...start]),
    weights: weights.length ? joined(weights, Array(degree + 1).fill(1)) : weights,
    knots: knots.length ? joined(knots, [knots[knots.length - 1] + 1]) : knots,
  };
}

/**
 * Makes handles that are zero but for rounding exactly zero. Otherwise the curve would leave its point in a
 * direction made of noise.
 */
function snapHandles({ points, degree, dimension }: Chain): void {
  const snap = (handle: number, anchor: number): boolean => {
    let gap = 0;
    let size = 0;
    for (let axis = 0; axis < dimension; axis++) {
      gap += Math.abs(points[handle + axis] - points[anchor + axis]);
      size += Math.abs(points[anchor + axis]);
    }
    if (gap > 0.5 * ROUNDING * size) return false;
    if (gap > 0) points.copyWithin(handle, anchor, anchor + dimension);
    return true;
  };
  for (let first = 0, last = degree * dimension; last < points.length; first = last, last += degree * dimension) {
    for (let at = first + dimension; at < last && snap(at, first); ) at += dimension;
    for (let at = last - dimension; at > first && snap(at, last); ) at -= dimension;
  }
}

function checkRange(spline: SplineDescription, points: Float64Array): void {
  for (let i = 0; i < points.length; i++) {
    const size = Math.abs(points[i]);
    if (size < MIN_COORDINATE) points[i] = 0;
    if (size <= MAX_COORDINATE) continue;
    fail(spline, [], `Coordinates must stay within ±${MAX_COORDINATE}, but one comes to ${points[i]}.`);
  }
}

function knotsOfTimes(spline: SplineDescription, times: readonly number[], segmentCount: number): Float64Array {
  if (times.length !== segmentCount + 1) {
    const needs = `${segmentCount + 1} entries (the ends of ${segmentCount} segments)`;
    fail(spline, ['times'], `"times" needs ${needs}, but has ${times.length}.`);
  }
  for (let i = 1; i < times.length; i++) {
    if (times[i] <= times[i - 1])
      fail(spline, ['times', i], `Times must rise, but ${times[i]} follows ${times[i - 1]}.`);
  }
  if (!Number.isFinite(times[segmentCount] - times[0])) fail(spline, ['times'], 'These times are too far apart.');
  return Float64Array.from(times);
}

function chainOfSpline(spline: SplineDescription): Chain {
  const { shape } = spline;
  if (shape.type === 'join' || shape.type === 'copy') throw new TypeError('A derived shape needs its chain.');
  checkShape(spline, shape);
  return chainOfShape(shape, spline.closed);
}

export function curveOfChain(spline: SplineDescription, chain: Chain, closed: boolean): Curve {
  const { degree, dimension, points, weights, knots } = chain;
  checkRange(spline, points);
  return {
    degree,
    dimension,
    points,
    weights,
    knots: knots.every((knot, i) => knot === i) ? NONE : knots,
    segmentCount: countSegments(chain),
    closed,
  };
}

/** Closes and places a spline's shape. For a join or a copy, `unplaced` is the chain that its parts have made. */
export function buildCurve(spline: SplineDescription, unplaced = chainOfSpline(spline)): Curve {
  const { shape, times } = spline;
  const closed = spline.closed || spline.closedByLine === true;
  let chain = closed ? closeGap(unplaced, spline.closed && shape.type === 'nurbs' && !shape.knots) : unplaced;
  for (const placement of spline.placements ?? []) chain = place(spline, chain, placement);
  const knots = times ? knotsOfTimes(spline, times, countSegments(chain)) : chain.knots;
  const curve = curveOfChain(spline, { ...chain, knots }, closed);
  if (shape.type === 'nurbs' || shape.type === 'polynomial') snapHandles(curve);
  return curve;
}
