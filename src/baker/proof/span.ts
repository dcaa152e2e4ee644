/** Proves bounds on one span's errors, over its whole width. docs/proof.md gives the argument. */
import type { Bend } from '../solver/sextic.js';
import { parameterAt, type Span } from '../tables/span.js';
import { lowerBound } from './bezier.js';
import { proveLength } from './length.js';
import { boundPanel, type Panel } from './panel.js';
import { parameterRounding } from './rounding.js';
import type { Segment } from './segment.js';

/** A span's own errors: those that it would have if it began at distance 0 and were exactly `length` long. */
export interface SpanProof {
  length: number;
  lengthError: number;
  distance: number;
  /** Absent if the whole span is exempt. */
  speed: number | undefined;
}

/** The least slope at which the runtime's rounding cannot make the parameter fall back. */
export const MIN_SLOPE = 0.02;

/** A panel is halved while its slack is more than this share of its own error, */
const SLACK_OF_ERROR = 0.002;
/** and also more than this share of a tolerance. */
const SLACK_OF_TOLERANCE = 0.01;
/** Far more than a span beside a cusp takes. Past this, each panel is kept with the slack that it has. */
const MAX_HALVINGS = 200;

/** A lower bound on the slope of w + w (1 − w) bend(w), from that quintic's Bernstein coefficients. */
export function leastSlope(bend: Bend): number {
  // Six times the inner Bernstein coefficients of the sextic w (1 − w) bend(w). Their differences are its slope's.
  const c1 = bend[0];
  const c2 = 0.4 * (4 * bend[0] + bend[1]);
  const c3 = 0.3 * (6 * bend[0] + 3 * bend[1] + bend[2]);
  const c4 = 0.4 * (4 * bend[0] + 3 * bend[1] + 2 * bend[2] + bend[3]);
  const c5 = bend[0] + bend[1] + bend[2] + bend[3] + bend[4];
  return lowerBound([1 + c1, 1 + c2 - c1, 1 + c3 - c2, 1 + c4 - c3, 1 + c5 - c4, 1 - c5], MIN_SLOPE, 6);
}

/** Whether all of a span is so near a stall that no speed is promised in it. */
export const isExempt = (segment: Segment, { from, to, length }: Span): boolean =>
  (segment.isStall(from) || segment.isStall(to)) && length <= segment.exemptLength;

/** A segment that `Hodograph.steadyLength` takes for a line is one to within this share of its length. */
const STEADY_ERROR = 3e-13;

/** For a steady segment that is one span with no bend. Its speed is within `SPEED_ROUNDING`. */
export const proveSteady = (length: number): SpanProof => ({
  length,
  lengthError: 0,
  distance: STEADY_ERROR * length,
  speed: 0,
});

/** @param lengthError The most that `span.length` may be off. */
export function proveSpan(segment: Segment, span: Span, lengthError: number): SpanProof {
  const { length, bend } = span;
  if (!(isExempt(segment, span) && leastSlope(bend) > 0)) return proveMotion(segment, span, lengthError);
  // The point and the true point are both in the span.
  return { length, lengthError, distance: length + lengthError, speed: undefined };
}

/** Like `proveSpan`, but waives the speed only at the resting end of a warped span. */
export function proveMotion(segment: Segment, span: Span, lengthError: number): SpanProof {
  const { from, to, length, warp } = span;
  const slope = leastSlope(span.bend);
  const rest = warp === 0 ? NO_REST : measureRest(segment, span);
  if (!(slope > 0 && rest.width < 1)) return { length, lengthError, distance: Infinity, speed: Infinity };

  let gain = 0;
  let leastGain = 0;
  let mostGain = 0;
  let gainSlack = 0;
  let low = 0;
  let high = 0;
  for (const panel of findPanels(segment, span, warp > 0 ? rest.width : 0, warp < 0 ? 1 - rest.width : 1)) {
    low = Math.min(low, panel.low - panel.slack);
    high = Math.max(high, panel.high + panel.slack);
    leastGain = Math.min(leastGain, gain + panel.leastGain);
    mostGain = Math.max(mostGain, gain + panel.mostGain);
    gainSlack += (panel.slack * panel.length) / 2;
    gain += panel.gain;
  }
  const speed = Math.max(Math.sqrt(1 + high) - 1, 1 - Math.sqrt(Math.max(1 + low, 0)));

  // The distance error grows by √(1 + q) − 1, which is at most q / 2. So the gain bounds it from above when counted
  // on from the start, and from below when counted back from the end. At both, lengths tell what it is.
  const ahead = (warp > 0 ? rest.excess : 0) + mostGain;
  const behind = (warp < 0 ? rest.excess : 0) + gain - leastGain;
  const inMotion = Math.max(ahead, behind) + gainSlack + rest.lengthError;
  const topSpeed = ((warp === 0 ? 1 : 2) * length * (1 + speed)) / ((to - from) * slope);
  const distance = Math.max(inMotion, rest.distance) + lengthError + topSpeed * parameterRounding(to);
  // A warp sets off at an infinite rate of parameter, which only a stall excuses.
  const isExcused = warp === 0 || segment.isStall(warp > 0 ? from : to);
  return { length, lengthError, distance, speed: isExcused ? speed : Infinity };
}

/** The exempt part of a warped span, at the end that is at rest. */
interface Rest {
  /** In w. */
  width: number;
  /** Its true length, less the distance that the table gives it. */
  excess: number;
  lengthError: number;
  /** A bound on the distance error in it. */
  distance: number;
}

const NO_REST: Rest = { width: 0, excess: 0, lengthError: 0, distance: 0 };

function measureRest(segment: Segment, span: Span): Rest {
  const { exemptLength } = segment;
  const width = Math.sqrt(exemptLength / span.length);
  const { length, error } =
    span.warp > 0
      ? proveLength(segment, span.from, parameterAt(span, width))
      : proveLength(segment, parameterAt(span, 1 - width), span.to);
  return { width, excess: length - exemptLength, lengthError: error, distance: Math.max(length + error, exemptLength) };
}

/** Covers a range of w with panels whose slack hardly adds to the bounds. */
function findPanels(segment: Segment, span: Span, first: number, last: number): Panel[] {
  const panels: Panel[] = [];
  let halvings = 0;
  const cover = (start: number, end: number, slackBefore: number): void => {
    const panel = boundPanel(segment, span, start, end);
    const harmless = Math.max(
      SLACK_OF_ERROR * Math.max(panel.high, -panel.low),
      SLACK_OF_TOLERANCE * Math.min(segment.speedTolerance, segment.tolerance / panel.length),
    );
    // Unless the denominator is to blame, slack that one halving did not lessen is rounding, which none will.
    const isRounding = panel.denominatorRatio < 2 && panel.slack > 0.7 * slackBefore;
    if (panel.slack > harmless && !isRounding && halvings++ < MAX_HALVINGS) {
      cover(start, (start + end) / 2, panel.slack);
      cover((start + end) / 2, end, panel.slack);
    } else panels.push(panel);
  };
  cover(first, last, Infinity);
  return panels;
}
