/** Fits one span: the parameter as a sextic in distance, or in its square root beside a stall. */
import { lobatto } from '../../../runtime/internal.js';
import type { Hodograph } from '../solver/hodograph.js';
import { invert } from '../solver/invert.js';
import { hasConverged, integrate } from '../solver/quadrature.js';
import { BEND_TERMS, bendAt, bendSlopeAt, chebyshevPoints, fitBend } from '../solver/sextic.js';
import { type Fitter, UNFIT } from '../solver/stepper.js';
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

/** The least slope at which the runtime's rounding cannot make the parameter fall back. */
const MIN_SLOPE = 0.02;
/** A thousandth of what the exact lookups promise, as a share of the segment's length. */
const LENGTH_ACCURACY = 1e-13;

export class SpanFitter implements Fitter {
  /** The warp to try. A fit falls back to none, and says so in `fittedWarp`, if the whole span is exempt. */
  warp: Warp = 0;
  fittedWarp: Warp = 0;
  length = 0;
  readonly bend = new Float64Array(BEND_TERMS);

  private readonly nodes = new Float64Array(BEND_TERMS);
  private from = 0;
  private width = 0;
  private leastSlope = 0;

  constructor(
    private readonly curve: Hodograph,
    readonly allowance: Allowance,
  ) {}

  isStall(t: number): boolean {
    return this.curve.speed(t) < STALL * this.allowance.meanSpeed;
  }

  fit(from: number, to: number): number {
    const { curve, allowance } = this;
    this.from = from;
    this.width = to - from;
    this.length = integrate(curve, from, to);
    const isExempt = this.length <= allowance.exempt && this.isExempt(from, to);
    // Even an exempt span gets a plain fit if one works, as it does where the curve is slow but does not stop.
    this.fittedWarp = isExempt ? 0 : this.warp;
    this.interpolate(to);
    let error = this.worstError();
    if (isExempt) {
      if (!(error <= 1)) this.makeLinear();
      error = 0;
    }
    if (error <= 1 && hasConverged(curve, from, to, this.length, LENGTH_ACCURACY * allowance.meanSpeed)) return error;
    // The stepper keeps a failed span only when it can go no narrower. A line is then the safest.
    this.makeLinear();
    return error > 1 ? error : UNFIT;
  }

  /** A short span is exempt at the stall that it grows from. Elsewhere, only where the speed is too small to fit. */
  private isExempt(from: number, to: number): boolean {
    const slowest = Math.min(this.curve.speed(from), this.curve.speed(to));
    return this.warp !== 0 || slowest < 0.01 * STALL * this.allowance.meanSpeed;
  }

  private makeLinear(): void {
    this.fittedWarp = 0;
    for (let i = 0; i < BEND_TERMS; i++) this.bend[i] = 0;
  }

  /** Solves for the parameter at each node, starting from the root before, and rounds the fit as it is stored. */
  private interpolate(to: number): void {
    const { fittedWarp: warp, length, nodes, bend } = this;
    let t = this.from;
    let w = 0;
    let covered = 0;
    for (let i = 0; i < BEND_TERMS; i++) {
      const ideal = NODES[i + 1];
      const distance = length * (warp === 0 ? ideal : warp > 0 ? ideal * ideal : ideal * (2 - ideal)) - covered;
      const guess = t + ((to - t) * (ideal - w)) / (1 - w);
      const accuracy = NODE_SLACK * Math.min(distance, length - covered - distance);
      const root = invert(this.curve, { from: t, to, rule: NODE_RULE, distance, guess, accuracy, method: 'hybrid' });
      t = root.t;
      covered += distance + root.residual;
      const u = covered / length;
      w = warp === 0 ? u : warp > 0 ? Math.sqrt(u) : 1 - Math.sqrt(1 - u);
      nodes[i] = w;
      bend[i] = (t - this.from) / this.width - w;
    }
    fitBend(nodes, bend);
    for (let i = 0; i < BEND_TERMS; i++) bend[i] = Math.fround(bend[i]);
  }

  /** The distance that should be covered for each unit of w. */
  private idealRate(w: number): number {
    return this.length * (this.fittedWarp === 0 ? 1 : this.fittedWarp > 0 ? 2 * w : 2 * (1 - w));
  }

  /** The distance that the fit really covers for each unit of w. */
  private rate(w: number): number {
    const bend = bendAt(this.bend, w);
    const slope = 1 + (1 - 2 * w) * bend + w * (1 - w) * bendSlopeAt(this.bend, w);
    if (slope < this.leastSlope) this.leastSlope = slope;
    return this.width * slope * this.curve.speed(this.from + this.width * (w + w * (1 - w) * bend));
  }

  /** The distance error is the integral of the error in rate, so one pass over the checks bounds both. */
  private worstError(): number {
    const { fittedWarp: warp, allowance } = this;
    const exemptReach = warp === 0 ? -1 : Math.sqrt(allowance.exempt / this.length);
    let speedError = 0;
    let distanceError = 0;
    let drift = 0;
    this.leastSlope = Infinity;
    for (let i = 0; i < CHECKS.length; i++) {
      const w = CHECKS[i];
      const ideal = this.idealRate(w);
      const excess = this.rate(w) - ideal;
      if ((warp < 0 ? 1 - w : w) > exemptReach) speedError = Math.max(speedError, Math.abs(excess / ideal));
      const term = excess * CHECK_WEIGHTS[i];
      if (i % 2 === 0) distanceError = Math.max(distanceError, Math.abs(drift + term));
      drift += (i % 2 === 0 ? 2 : 4) * term;
    }
    // A near-stall differs from a true one most at the edge of the exempt zone, and less with each doubling.
    for (let reach = exemptReach; reach > 0 && reach < 1 && (reach === exemptReach || reach < CHECKS[2]); reach *= 2) {
      const w = warp < 0 ? 1 - reach : reach;
      speedError = Math.max(speedError, Math.abs(this.rate(w) / this.idealRate(w) - 1));
    }
    const error = Math.max(distanceError / allowance.distance, speedError / allowance.speed);
    return this.leastSlope >= MIN_SLOPE || error > 1 ? error : UNFIT;
  }
}
