/** Fits one span: the parameter as a sextic in distance, or in its square root beside a stall. */
import { lobatto, SPAN_RULE } from '../../../runtime/internal.js';
import { proveLength } from '../proof/length.js';
import type { Segment } from '../proof/segment.js';
import { isExempt, leastSlope, MIN_SLOPE, proveMotion, proveSpan, type SpanProof } from '../proof/span.js';
import type { Hodograph } from '../solver/hodograph.js';
import { invert, type Measurable } from '../solver/invert.js';
import { agree, hasConverged } from '../solver/quadrature.js';
import { BEND_TERMS, chebyshevPoints, fitBend, NO_BEND, roundBend, sexticSlopeAt } from '../solver/sextic.js';
import { type Fit, UNFIT } from '../solver/stepper.js';
import { argumentAt, type Span, shareAt, shareSlopeAt, type Warp } from './span.js';

/** The most that may be proved of a span's own errors. */
export interface Budget {
  distance: number;
  speed: number;
  /** The most that the runtime's quadrature may get wrong over the span. */
  quadrature: number;
}

export interface ProvedSpan {
  span: Span;
  proof: SpanProof;
}

export interface SpanFit extends Fit {
  /** Only if the fit passes. */
  proved: ProvedSpan | undefined;
}

const NODES = chebyshevPoints(BEND_TERMS + 1);
/** Steps between nodes are short and smooth, so a small rule is ample. A poor node only fails the proof. */
const NODE_RULE = lobatto(5);
/** A node only has to be near its ideal place, since the fit uses where it really is. */
const NODE_SLACK = 0.1;
/** The share of the budget that rounding the bend may use. */
const ROUNDING_SHARE = 0.1;
/** A sextic's error in distance is about its length times its error in speed at the ends, over this. */
const SPEED_PER_DISTANCE = 26;

/** A segment in offsets from a span's start. Near 1, parameters themselves may be too far apart to fit through. */
class OffsetCurve implements Measurable {
  constructor(
    private readonly hodograph: Hodograph,
    private readonly start: number,
  ) {}

  speed(offset: number): number {
    return this.hodograph.speedPast(this.start, offset);
  }

  length(from: number, to: number): number {
    return this.hodograph.lengthPast(this.start, from, to, NODE_RULE);
  }
}

/** Fits and proves a span between two parameters. It has the `warp` asked for, unless all of it is exempt. */
export function fitSpan(segment: Segment, from: number, to: number, warp: Warp, budget: Budget): SpanFit {
  const { hodograph } = segment;
  const line: Span = { from, to, length: hodograph.lengthPast(from, 0, to - from, SPAN_RULE), bend: NO_BEND, warp: 0 };
  const exempt = isExempt(segment, line);
  const fitted = interpolate(hodograph, line, exempt ? 0 : warp, budget);
  const foreseen = exempt ? 0 : foreseeError(hodograph, fitted, budget);
  if (foreseen > 1) return { error: foreseen, proved: undefined };

  const { length, error: lengthError } = proveLength(segment, from, to);
  let span: Span = { from, to, length, bend: fitted.bend, warp: fitted.warp };
  // An exempt span keeps a fit that works, as one does where the curve is slow but does not stop.
  if (exempt && shareOfBudget(span, proveMotion(segment, span, lengthError), budget) > 1) span = { ...line, length };
  const proof = proveSpan(segment, span, lengthError);
  const error = shareOfBudget(span, proof, budget);
  if (error > 1) return { error, proved: undefined };
  // The exact lookups integrate over parts of a span with a fixed rule. One rule may get the whole right by luck.
  const isIntegrable =
    agree(length, line.length, from, to, budget.quadrature) &&
    hasConverged(hodograph, from, to, length, budget.quadrature);
  if (!isIntegrable) return { error: UNFIT, proved: undefined };
  // An exempt span's bound says nothing about how wide the next may be.
  return { error: exempt ? 0 : error, proved: { span, proof } };
}

/** The speed error peaks at a span's ends. Looking there turns away nearly every poor fit, for far less than a proof. */
function foreseeError(curve: Hodograph, { from, to, length, bend, warp }: Span, budget: Budget): number {
  const errorAt = (w: number, t: number): number =>
    Math.abs((curve.speed(t) * (to - from) * sexticSlopeAt(bend, w)) / (length * shareSlopeAt(warp, w)) - 1);
  const atStart = warp > 0 ? 0 : errorAt(0, from);
  const atEnd = warp < 0 ? 0 : errorAt(1, to);
  const distance = (length * (atStart + atEnd)) / 2 / SPEED_PER_DISTANCE;
  return Math.max(Math.max(atStart, atEnd) / budget.speed, distance / budget.distance);
}

function shareOfBudget({ bend }: Span, { distance, speed = 0 }: SpanProof, budget: Budget): number {
  const share = Math.max(distance / budget.distance, speed / budget.speed);
  return share > 1 || (share <= 1 && leastSlope(bend) >= MIN_SLOPE) ? share : UNFIT;
}

const nodes = new Float64Array(BEND_TERMS);
const departures = new Float64Array(BEND_TERMS);

/** Solves for the parameter at each node, starting from the root before, and rounds the fit as it is stored. */
function interpolate(hodograph: Hodograph, { from, to, length }: Span, warp: Warp, budget: Budget): Span {
  const curve = new OffsetCurve(hodograph, from);
  const width = to - from;
  let offset = 0;
  let w = 0;
  let covered = 0;
  for (let i = 0; i < BEND_TERMS; i++) {
    const ideal = NODES[i + 1];
    const distance = length * shareAt(warp, ideal) - covered;
    const guess = offset + ((width - offset) * (ideal - w)) / (1 - w);
    const accuracy = NODE_SLACK * Math.min(distance, length - covered - distance);
    const root = invert(curve, {
      from: offset,
      to: width,
      distance,
      guess,
      accuracy,
      method: 'hybrid',
    });
    offset = root.t;
    covered += distance + root.residual;
    w = argumentAt(warp, covered / length);
    nodes[i] = w;
    departures[i] = offset / width - w;
  }
  // A change in the bend changes the speed by about as much, and the distance by a quarter of that times the length.
  const precision = ROUNDING_SHARE * Math.min(budget.speed, (4 * budget.distance) / length);
  return { from, to, length, bend: roundBend(fitBend(nodes, departures), precision), warp };
}
