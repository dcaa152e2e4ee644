/** Arc length with a proved error: docs/proof.md, "A span's length". */
import { lobatto } from '../../../runtime/internal.js';
import type { Hodograph } from '../solver/hodograph.js';
import { type Ball, type Bezier, ballAround, type Factored } from './bezier.js';

/** A segment's velocity, which is `numerator / weight²`. */
export interface Velocity {
  /** Has the segment loaded. */
  readonly hodograph: Hodograph;
  readonly numerator: Factored;
  /** Absent unless the curve is rational. */
  readonly weight: Bezier | undefined;
  /** The length of the control polygon, which is no less than the segment's. */
  readonly polygonLength: number;
}

export interface ProvedLength {
  length: number;
  /** The true length is within this of `length`. */
  error: number;
}

/** Exact up to degree 31. */
const RULE = lobatto(17);
/** A disc of this many half-widths about a panel's middle holds the panel's Bernstein ellipse of parameter 3. */
const DISC_RADIUS = 5 / 3;
/** The rule's error is at most this × the half-width × the integrand's largest size on that ellipse. */
const RULE_ERROR = 5 / 3 ** 32;
/** Under 1 / √2. A complex vector within that share of a real one has a sum of squares that is not zero. */
const MAX_SPREAD = 0.7;

/** A panel is halved until its error is within this share of its length, */
const ACCURACY = 1e-14;
/** or, as beside a cusp, within this share of the control polygon's. */
const NEGLIGIBLE = 1e-17;
/** Far more than a cusp takes. Past this, each panel is kept with the error that it has. */
const MAX_HALVINGS = 4000;

const NO_WEIGHT: Ball = { centre: 1, spread: 0 };

/** Bounds on the weight function within `radius` of `t`. */
export const weightAround = ({ weight }: Velocity, t: number, radius: number): Ball =>
  weight ? ballAround(weight, t, radius) : NO_WEIGHT;

/** A bound on the error of the rule between two parameters. */
function ruleError(velocity: Velocity, from: number, to: number): number {
  const { atStart, atEnd, rest } = velocity.numerator;
  const halfWidth = (to - from) / 2;
  const middle = from + halfWidth;
  const radius = DISC_RADIUS * halfWidth;
  const numerator = ballAround(rest, middle, radius);
  const weight = weightAround(velocity, middle, radius);
  const leastWeight = weight.centre - weight.spread;
  if (!(leastWeight > 0)) return Infinity;
  let topSpeed = (numerator.centre + numerator.spread) / (leastWeight * leastWeight);
  for (let i = 0; i < atStart; i++) topSpeed *= middle + radius;
  for (let i = 0; i < atEnd; i++) topSpeed *= 1 - middle + radius;
  const isAnalytic = numerator.spread < MAX_SPREAD * numerator.centre;
  // Whatever the speed does, both the length and the rule's result lie between 0 and the width times the top speed.
  return (isAnalytic ? RULE_ERROR : 2) * halfWidth * topSpeed;
}

export function proveLength(velocity: Velocity, from: number, to: number): ProvedLength {
  const { hodograph, polygonLength } = velocity;
  const sum = { length: 0, error: 0 };
  /** The ends of the panels that are still to do, the nearest last. */
  const ends = [to];
  for (let start = from, halvings = 0; ends.length > 0; ) {
    const end = ends[ends.length - 1];
    const width = end - start;
    const middle = start + width / 2;
    const error = ruleError(velocity, start, end);
    const isAccurate = error <= ACCURACY * width * hodograph.speed(middle) + NEGLIGIBLE * polygonLength;
    if (!isAccurate && middle > start && middle < end && halvings++ < MAX_HALVINGS) {
      ends.push(middle);
      continue;
    }
    sum.length += hodograph.lengthPast(start, 0, width, RULE);
    sum.error += error;
    start = end;
    ends.pop();
  }
  return sum;
}
