/** Fits one span: the parameter as a sextic in distance, or in its square root beside a stall. */
import { lobatto } from '../../../runtime/internal.js';
import type { Hodograph } from '../solver/hodograph.js';
import { invert } from '../solver/invert.js';
import { hasConverged, integrate } from '../solver/quadrature.js';
import {
  BEND_TERMS,
  type Bend,
  chebyshevPoints,
  fitBend,
  NO_BEND,
  roundBend,
  sexticAt,
  sexticSlopeAt,
} from '../solver/sextic.js';
import { type Fit, UNFIT } from '../solver/stepper.js';
import { STALL } from './stall.js';

/** Which end of a span is at rest, as the schema numbers it: 1 the start, -1 the end, 0 neither. */
export type Warp = 0 | 1 | -1;

/** What a span may get wrong, with the safety margin already taken off. */
export interface Allowance {
  distance: number;
  speed: number;
  /** How far from a stall the speed is not checked. */
  exempt: number;
  /** The mean speed of the segment, which is also its length. */
  meanSpeed: number;
}

const NODES = chebyshevPoints(BEND_TERMS + 1);
/** Steps between nodes are short and smooth, so a small rule is ample. A poor node only fails the check. */
const NODE_RULE = lobatto(5);
/** A node only has to be near its ideal place, since the fit uses where it really is. */
const NODE_SLACK = 0.1;

/** Eight checks to each wave of the error, which so peaks at most 8% above them. */
const CHECKS = chebyshevPoints(4 * (BEND_TERMS + 1));
/** The checks are evenly spaced in angle. These are Simpson's weights there, less the 1-4-1. */
const CHECK_WEIGHTS = CHECKS.map((w) => (Math.sqrt(w * (1 - w)) * Math.PI) / (3 * (CHECKS.length - 1)));

/** The share of the allowance that rounding the bend may use. */
const ROUNDING_SHARE = 0.1;

/** The least slope at which the runtime's rounding cannot make the parameter fall back. */
const MIN_SLOPE = 0.02;
/** A thousandth of what the exact lookups promise, as a share of the segment's length. */
const LENGTH_ACCURACY = 1e-13;

export interface Span {
  from: number;
  to: number;
  length: number;
  bend: Bend;
  warp: Warp;
}

export interface SpanFit extends Fit {
  span: Span;
}

export const isStall = (curve: Hodograph, t: number, meanSpeed: number): boolean => curve.speed(t) < STALL * meanSpeed;

/** Fits the loaded segment between two parameters. The span has the `warp` asked for, unless all of it is exempt. */
export function fitSpan(curve: Hodograph, from: number, to: number, warp: Warp, allowance: Allowance): SpanFit {
  const length = integrate(curve, from, to);
  const line: Span = { from, to, length, bend: NO_BEND, warp: 0 };
  // A short span is exempt at the stall that it grows from. Elsewhere, only where the speed is too small to fit.
  const isExempt =
    length <= allowance.exempt &&
    (warp !== 0 || Math.min(curve.speed(from), curve.speed(to)) < 0.01 * STALL * allowance.meanSpeed);
  // Even an exempt span gets a plain fit if one works, as it does where the curve is slow but does not stop.
  let span = interpolate(curve, line, isExempt ? 0 : warp, allowance);
  let error = worstError(curve, span, allowance);
  if (isExempt) {
    if (!(error <= 1)) span = line;
    error = 0;
  }
  if (error <= 1 && hasConverged(curve, from, to, length, LENGTH_ACCURACY * allowance.meanSpeed))
    return { span, error };
  // The stepper keeps a failed span only when it can go no narrower. A line is then the safest.
  return { span: line, error: error > 1 ? error : UNFIT };
}

/** Solves for the parameter at each node, starting from the root before, and rounds the fit as it is stored. */
function interpolate(curve: Hodograph, { from, to, length }: Span, warp: Warp, allowance: Allowance): Span {
  const nodes: number[] = [];
  const departures: number[] = [];
  let t = from;
  let w = 0;
  let covered = 0;
  for (let i = 0; i < BEND_TERMS; i++) {
    const ideal = NODES[i + 1];
    const distance = length * (warp === 0 ? ideal : warp > 0 ? ideal * ideal : ideal * (2 - ideal)) - covered;
    const guess = t + ((to - t) * (ideal - w)) / (1 - w);
    const accuracy = NODE_SLACK * Math.min(distance, length - covered - distance);
    const root = invert(curve, { from: t, to, rule: NODE_RULE, distance, guess, accuracy, method: 'hybrid' });
    t = root.t;
    covered += distance + root.residual;
    const u = covered / length;
    w = warp === 0 ? u : warp > 0 ? Math.sqrt(u) : 1 - Math.sqrt(1 - u);
    nodes.push(w);
    departures.push((t - from) / (to - from) - w);
  }
  // A change in the bend changes the speed by about as much, and the distance by a quarter of that times the length.
  const precision = ROUNDING_SHARE * Math.min(allowance.speed, (4 * allowance.distance) / length);
  return { from, to, length, bend: roundBend(fitBend(nodes, departures), precision), warp };
}

/** The distance that should be covered for each unit of w. */
const idealRate = ({ length, warp }: Span, w: number): number =>
  length * (warp === 0 ? 1 : warp > 0 ? 2 * w : 2 * (1 - w));

/** The distance error is the integral of the error in rate, so one pass over the checks bounds both. */
function worstError(curve: Hodograph, span: Span, allowance: Allowance): number {
  const { from, to, length, bend, warp } = span;
  let leastSlope = Infinity;
  /** The distance that the fit really covers for each unit of w. */
  const rate = (w: number): number => {
    const slope = sexticSlopeAt(bend, w);
    if (slope < leastSlope) leastSlope = slope;
    return (to - from) * slope * curve.speed(from + (to - from) * sexticAt(bend, w));
  };
  const exemptReach = warp === 0 ? -1 : Math.sqrt(allowance.exempt / length);
  let speedError = 0;
  let distanceError = 0;
  let drift = 0;
  for (let i = 0; i < CHECKS.length; i++) {
    const w = CHECKS[i];
    const ideal = idealRate(span, w);
    const excess = rate(w) - ideal;
    if ((warp < 0 ? 1 - w : w) > exemptReach) speedError = Math.max(speedError, Math.abs(excess / ideal));
    const term = excess * CHECK_WEIGHTS[i];
    if (i % 2 === 0) distanceError = Math.max(distanceError, Math.abs(drift + term));
    drift += (i % 2 === 0 ? 2 : 4) * term;
  }
  // A near-stall differs from a true one most at the edge of the exempt zone, and less with each doubling.
  for (let reach = exemptReach; reach > 0 && reach < 1 && (reach === exemptReach || reach < CHECKS[2]); reach *= 2) {
    const w = warp < 0 ? 1 - reach : reach;
    speedError = Math.max(speedError, Math.abs(rate(w) / idealRate(span, w) - 1));
  }
  const error = Math.max(distanceError / allowance.distance, speedError / allowance.speed);
  return leastSlope >= MIN_SLOPE || error > 1 ? error : UNFIT;
}
