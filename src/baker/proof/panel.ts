/** Bounds the speed error over part of a span: docs/proof.md, "Speed". */
import { sexticAt, sexticSlopeAt } from '../solver/sextic.js';
import { parameterAt, type Span, shareAt, shareSlopeAt } from '../tables/span.js';
import { boundSeries, fitSeries, gridFor, integrateSeries, newSeries, SERIES_DEGREE } from './chebyshev.js';
import { weightAround } from './length.js';
import type { Segment } from './segment.js';

/** Describes q = (the point's speed / the speed asked for)² − 1 over a range of w, by a series p that is close to it. */
export interface Panel {
  /** Bounds on p. */
  low: number;
  high: number;
  /** A bound on |q − p|. */
  slack: number;
  /** A factor of the slack: how much q's denominator varies. */
  denominatorRatio: number;
  /** The distance that the panel should cover. */
  length: number;
  /** The integral of p / 2 over that distance, and bounds on it from the panel's start to any place in it. */
  gain: number;
  leastGain: number;
  mostGain: number;
}

/** The parameter is a polynomial of this degree in w. */
const SEXTIC = 6;

/** Enough for the highest degree, with weights. */
const samples = new Float64Array(512);
const fitted = new Float64Array(512);
const series = newSeries();
const integral = newSeries();

/**
 * The largest value of q's denominator, weight⁴ × (du/dw)², over its least. Where a warped span starts from a speed
 * of exactly zero, du/dw divides the numerator too, and drops out.
 */
function denominatorRatio(segment: Segment, span: Span, start: number, end: number): number {
  const { atStart, atEnd } = segment.numerator;
  const cancels = span.warp > 0 ? span.from === 0 && atStart > 0 : span.to === 1 && atEnd > 0;
  const slopeRatio = cancels ? 1 : shareSlopeAt(span.warp, end) / shareSlopeAt(span.warp, start);
  const first = parameterAt(span, start);
  const last = parameterAt(span, end);
  const { centre, spread } = weightAround(segment, (first + last) / 2, (last - first) / 2);
  if (!(spread < centre)) return Infinity;
  const weightRatio = (centre + spread) / (centre - spread);
  const ratio = weightRatio * weightRatio * Math.max(slopeRatio, 1 / slopeRatio);
  return ratio * ratio;
}

/** The degree in w of (q − p) times q's denominator, which is a polynomial. */
function residualDegree({ hodograph, weight }: Segment): number {
  const numerator = 2 * SEXTIC * hodograph.degree + 2 * (SEXTIC - 1);
  const denominator = 4 * SEXTIC * (weight?.degree ?? 0) + 2;
  return Math.max(numerator, denominator + SERIES_DEGREE);
}

/** The span's parameter must be known to rise with w. */
export function boundPanel(segment: Segment, span: Span, start: number, end: number): Panel {
  const { hodograph } = segment;
  const { from, length, bend, warp } = span;
  const width = span.to - from;
  const middle = (start + end) / 2;
  const halfWidth = (end - start) / 2;
  const grid = gridFor(residualDegree(segment));
  const { steps, points } = grid;

  for (let j = 0; j <= steps; j++) {
    const w = middle + halfWidth * points[j];
    const rate = hodograph.speedPast(from, width * sexticAt(bend, w)) * width * sexticSlopeAt(bend, w);
    const ratio = rate / (length * shareSlopeAt(warp, w));
    samples[j] = ratio * ratio - 1;
  }
  fitSeries(grid, samples, series);
  const { low, high } = boundSeries(grid, series, fitted);
  let residual = 0;
  for (let j = 0; j <= steps; j++) residual = Math.max(residual, Math.abs(samples[j] - fitted[j]));
  const ratio = denominatorRatio(segment, span, start, end);

  // Distance grows by length × du/dw × halfWidth for each unit of x, and du/dw is linear in x.
  const scale = (length * halfWidth) / 2;
  const middleSlope = shareSlopeAt(warp, middle);
  integrateSeries(series, scale * middleSlope, scale * (shareSlopeAt(warp, end) - middleSlope), integral);
  const gains = boundSeries(grid, integral, fitted);
  const atStart = fitted[steps];
  return {
    low,
    high,
    slack: ratio < Infinity ? grid.lebesgue * residual * ratio : Infinity,
    denominatorRatio: ratio,
    length: length * (shareAt(warp, end) - shareAt(warp, start)),
    gain: fitted[0] - atStart,
    leastGain: gains.low - atStart,
    mostGain: gains.high - atStart,
  };
}
