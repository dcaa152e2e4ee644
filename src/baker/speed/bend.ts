/**
 * Bounds on the radius of a curve over the whole of a piece.
 *
 * The velocity is h / w², where h is the hodograph and w the weight, which is 1 unless the curve is rational. So
 *
 *     curvature² = w⁴ |h × h′|² / |h|⁶,
 *
 * which is one polynomial over another. In Bernstein form, and if the divisor's coefficients are all positive, such a
 * quotient lies between the least and the greatest quotient of matching coefficients. The gap between those bounds
 * and the true range shrinks with the square of the piece's width.
 */
import type { Hodograph } from '../solver/hodograph.js';

/** Bernstein coefficients. */
type Controls = readonly number[];

/**
 * Bernstein coefficients, each times its binomial coefficient. In this form a product is a plain convolution, and
 * quotients of matching coefficients are unchanged.
 */
type Terms = readonly number[];

/** Part of a segment, as polynomials over [0, 1]. */
export interface Bend {
  /** The hodograph, one polynomial for each axis. */
  axes: readonly Controls[];
  weights: Controls;
  /** How much of the segment's parameter it covers. */
  width: number;
  /** How far the rounding of the control points may have moved the hodograph, where the weight is 1. */
  rounding: number;
}

export interface RadiusBounds {
  /** The radius is nowhere smaller. 0 if no bound was found, as beside a cusp. */
  least: number;
  start: number;
  end: number;
  /** The line from `start` to `end`, against distance, is everywhere within this share of the radius. May be NaN. */
  stray: number;
}

const STRAIGHT: RadiusBounds = { least: Infinity, start: Infinity, end: Infinity, stray: NaN };

const BINOMIALS: number[][] = [[1]];

/** A row of Pascal's triangle: the terms of the constant 1 at this degree. */
function one(degree: number): Terms {
  while (BINOMIALS.length <= degree) BINOMIALS.push(product(BINOMIALS[BINOMIALS.length - 1], [1, 1]));
  return BINOMIALS[degree];
}

function termsOf(controls: Controls): Terms {
  const binomials = one(controls.length - 1);
  return controls.map((control, i) => control * binomials[i]);
}

/** Adds `factor × a × b` to `sum`, and gives it. */
function addProduct(sum: number[], a: Terms, b: Terms, factor = 1): number[] {
  while (sum.length < a.length + b.length - 1) sum.push(0);
  for (let i = 0; i < a.length; i++) {
    for (let j = 0; j < b.length; j++) sum[i + j] += factor * a[i] * b[j];
  }
  return sum;
}

const product = (a: Terms, b: Terms): number[] => addProduct([], a, b);

const raise = (terms: Terms, count: number): Terms =>
  count > terms.length ? product(terms, one(count - terms.length)) : terms;

/** Bounds on one polynomial over another of the same degree. */
function quotientRange(dividend: Terms, divisor: Terms): { low: number; high: number } {
  let low = Infinity;
  let high = 0;
  for (let i = 0; i < divisor.length; i++) {
    if (!(divisor[i] > 0)) return { low: 0, high: Infinity };
    low = Math.min(low, dividend[i] / divisor[i]);
    high = Math.max(high, dividend[i] / divisor[i]);
  }
  return { low: Math.max(low, 0), high };
}

const rangeOf = (terms: Terms): { low: number; high: number } => quotientRange(terms, one(terms.length - 1));

function largest(polynomials: readonly Controls[]): number {
  let size = 0;
  for (const controls of polynomials) for (const control of controls) size = Math.max(size, Math.abs(control));
  return size;
}

/** De Casteljau's construction. */
function cut(controls: Controls, share: number): [before: Controls, after: Controls] {
  const before = [controls[0]];
  const after = [...controls];
  for (let count = after.length - 1; count > 0; count--) {
    for (let i = 0; i < count; i++) after[i] = (1 - share) * after[i] + share * after[i + 1];
    before.push(after[0]);
  }
  return [before, after];
}

export function splitBend({ axes, weights, width, rounding }: Bend, share: number): [before: Bend, after: Bend] {
  const parts = axes.map((axis) => cut(axis, share));
  const weightParts = cut(weights, share);
  return [
    { axes: parts.map((part) => part[0]), weights: weightParts[0], width: share * width, rounding },
    { axes: parts.map((part) => part[1]), weights: weightParts[1], width: (1 - share) * width, rounding },
  ];
}

/** The part of the hodograph's loaded segment between two parameters. */
export function bendOf({ geometry, segment, controls }: Hodograph, from: number, to: number): Bend {
  const { degree, dimension, points, weights } = geometry;
  const coordinates = [...points.subarray(segment * degree * dimension, ((segment + 1) * degree + 1) * dimension)];
  const axes: number[][] = Array.from({ length: dimension }, () => []);
  for (let i = 0; i < controls.length; i++) axes[i % dimension].push(controls[i]);
  const whole: Bend = {
    axes,
    weights: weights.length ? [...weights.subarray(segment * (degree + 1), (segment + 1) * (degree + 1))] : [1],
    width: 1,
    rounding: 4 * degree * Number.EPSILON * largest([coordinates]),
  };
  return splitBend(splitBend(whole, to)[0], from / to)[1];
}

/** |h|² and |h × h′|², in any dimension. */
function squaredSizes(axes: readonly Controls[], slopes: readonly Controls[]): { speed: Terms; cross: Terms } {
  const h = axes.map(termsOf);
  const dh = slopes.map(termsOf);
  const speed: number[] = [];
  const cross: number[] = [];
  for (let i = 0; i < h.length; i++) {
    addProduct(speed, h[i], h[i]);
    for (let j = 0; j < i; j++) {
      const area = addProduct(product(h[i], dh[j]), h[j], dh[i], -1);
      addProduct(cross, area, area);
    }
  }
  return { speed, cross };
}

export function boundRadius(bend: Bend): RadiusBounds {
  const degree = bend.axes[0].length - 1;
  const size = largest(bend.axes);
  if (degree === 0 || bend.axes.length === 1 || size === 0) return STRAIGHT;

  // At unit size, sixth powers neither overflow nor vanish.
  const axes = bend.axes.map((axis) => axis.map((control) => control / size));
  const slopes = axes.map((axis) => axis.slice(1).map((control, i) => degree * (control - axis[i])));
  const { speed, cross } = squaredSizes(axes, slopes);
  const weight = termsOf(bend.weights);
  const weightSquared = product(weight, weight);
  const weights = rangeOf(weightSquared);

  // Beside a stall, dividing by the tiny speed would blow mere rounding up into a bend in a straight line.
  const blur = ((bend.rounding * weights.low) / size) * (largest(slopes) + degree * bend.width);
  if (Math.sqrt(rangeOf(cross).high) <= blur + 4 * degree * Number.EPSILON) return STRAIGHT;

  // Now (unit × curvature)² = dividend / divisor. The dividend is two degrees lower, to leave room for a squared line.
  const unit = size * bend.width;
  const turning = product(cross, product(weightSquared, weightSquared));
  const divisor = raise(product(speed, product(speed, speed)), turning.length + 2);
  const dividend = raise(turning, divisor.length - 2);
  const least = unit / Math.sqrt(quotientRange(raise(dividend, divisor.length), divisor).high);
  const start = Math.sqrt(divisor[0] / dividend[0]);
  const end = Math.sqrt(divisor[divisor.length - 1] / dividend[dividend.length - 1]);

  // (line × curvature)² is 1 wherever the line, drawn against the parameter, matches the radius.
  const match = quotientRange(product(dividend, [start * start, 2 * start * end, end * end]), divisor);
  const mismatch = Math.max(Math.sqrt(match.high) - 1, 1 - Math.sqrt(match.low));
  // The share of the distance covered strays from that of the parameter by a quarter of the speed's spread at most.
  const speeds = rangeOf(speed);
  const spread = (Math.sqrt(speeds.high / speeds.low) * weights.high) / weights.low - 1;
  const shift = ((spread / 4) * Math.abs(end - start)) / Math.min(start, end);
  return { least, start: unit * start, end: unit * end, stray: mismatch + shift + mismatch * shift };
}
