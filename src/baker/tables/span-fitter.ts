/** Fits one span: the parameter as a sextic in distance, or in its square root beside a stall. */
import { lobatto } from '../../../runtime/internal.js';
import { proveLength } from '../proof/length.js';
import type { Segment } from '../proof/segment.js';
import { isExempt, leastSlope, MIN_SLOPE, proveMotion, proveSpan, type SpanProof } from '../proof/span.js';
import type { Hodograph } from '../solver/hodograph.js';
import { invert } from '../solver/invert.js';
import { hasConverged } from '../solver/quadrature.js';
import { BEND_TERMS, chebyshevPoints, fitBend, NO_BEND, roundBend } from '../solver/sextic.js';
import { type Fit, UNFIT } from '../solver/stepper.js';
import { argumentAt, type Span, shareAt, type Warp } from './span.js';

/** The most that may be proved of a span's own errors. */
export interface Budget {
  distance: number;
  speed: number;
  /** The most that the runtime's quadrature may get wrong over the span. */
  quadrature: number;
}

export interface SpanFit extends Fit {
  span: Span;
  proof: SpanProof;
}

const NODES = chebyshevPoints(BEND_TERMS + 1);
/** Steps between nodes are short and smooth, so a small rule is ample. A poor node only fails the proof. */
const NODE_RULE = lobatto(5);
/** A node only has to be near its ideal place, since the fit uses where it really is. */
const NODE_SLACK = 0.1;
/** The share of the budget that rounding the bend may use. */
const ROUNDING_SHARE = 0.1;

/** Fits and proves a span between two parameters. It has the `warp` asked for, unless all of it is exempt. */
export function fitSpan(segment: Segment, from: number, to: number, warp: Warp, budget: Budget): SpanFit {
  const { hodograph } = segment;
  const { length, error: lengthError } = proveLength(segment, from, to);
  const line: Span = { from, to, length, bend: NO_BEND, warp: 0 };
  const exempt = isExempt(segment, line);
  let span = interpolate(hodograph, line, exempt ? 0 : warp, budget);
  let proof = proveMotion(segment, span, lengthError);
  let error = shareOfBudget(span, proof, budget);
  if (exempt) {
    // It keeps a fit that works, as one does where the curve is slow but does not stop.
    if (error > 1) span = line;
    proof = proveSpan(segment, span, lengthError);
    error = 0;
  }
  // The exact lookups integrate over parts of a span with one fixed rule.
  if (error <= 1 && !hasConverged(hodograph, from, to, length, budget.quadrature)) error = UNFIT;
  return { span, proof, error };
}

function shareOfBudget({ bend }: Span, { distance, speed }: SpanProof, budget: Budget): number {
  const share = Math.max(distance / budget.distance, speed / budget.speed);
  return share > 1 || (share <= 1 && leastSlope(bend) >= MIN_SLOPE) ? share : UNFIT;
}

/** Solves for the parameter at each node, starting from the root before, and rounds the fit as it is stored. */
function interpolate(curve: Hodograph, { from, to, length }: Span, warp: Warp, budget: Budget): Span {
  const nodes: number[] = [];
  const departures: number[] = [];
  let t = from;
  let w = 0;
  let covered = 0;
  for (let i = 0; i < BEND_TERMS; i++) {
    const ideal = NODES[i + 1];
    const distance = length * shareAt(warp, ideal) - covered;
    const guess = t + ((to - t) * (ideal - w)) / (1 - w);
    const accuracy = NODE_SLACK * Math.min(distance, length - covered - distance);
    const root = invert(curve, { from: t, to, rule: NODE_RULE, distance, guess, accuracy, method: 'hybrid' });
    t = root.t;
    covered += distance + root.residual;
    w = argumentAt(warp, covered / length);
    nodes.push(w);
    departures.push((t - from) / (to - from) - w);
  }
  // A change in the bend changes the speed by about as much, and the distance by a quarter of that times the length.
  const precision = ROUNDING_SHARE * Math.min(budget.speed, (4 * budget.distance) / length);
  return { from, to, length, bend: roundBend(fitBend(nodes, departures), precision), warp };
}
