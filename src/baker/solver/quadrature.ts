/** Adaptive quadrature of a speed. */
import { lobatto, type Rule, SPAN_RULE } from '../../../runtime/internal.js';

/** A function that is never negative, such as a curve's speed. */
export interface Integrand {
  speed(t: number): number;
}

/** Three orders below the span rule: far enough that the two do not err alike. */
const CHECK_RULE = lobatto(14);

export function integrate(integrand: Integrand, from: number, to: number, rule: Rule = SPAN_RULE): number {
  const width = to - from;
  let sum = 0;
  for (let i = 0; i < rule.length; i += 2) sum += rule[i + 1] * integrand.speed(from + width * rule[i]);
  return sum * width;
}

/** Whether two estimates of an integral differ by at most `accuracy`, or by the parameter's rounding, which no split mends. */
export function agree(estimate: number, other: number, from: number, to: number, accuracy: number): boolean {
  const rounding = 4 * Number.EPSILON * Math.max(Math.abs(from), Math.abs(to)) * (estimate / (to - from));
  return !(Math.abs(other - estimate) > accuracy + rounding);
}

/** Whether a weaker rule than the span rule comes within `accuracy` of `length`. */
export const hasConverged = (
  integrand: Integrand,
  from: number,
  to: number,
  length: number,
  accuracy: number,
): boolean => agree(length, integrate(integrand, from, to, CHECK_RULE), from, to, accuracy);

/** The golden section, which no symmetry of an integrand is likely to share. */
const OFF_CENTRE = (3 - Math.sqrt(5)) / 2;

/**
 * Whether the integrals of a panel's two unequal parts add up to its own. Symmetric rules all get the whole of an
 * ease-in-out function right, since it is odd about the middle, however wrong they get a part of it.
 */
function partsAddUp(integrand: Integrand, from: number, to: number, length: number, accuracy: number): boolean {
  const cut = from + OFF_CENTRE * (to - from);
  return agree(length, integrate(integrand, from, cut) + integrate(integrand, cut, to), from, to, accuracy);
}

/** A range of the parameter, any part of which the span rule can integrate. */
export interface Panel {
  from: number;
  to: number;
  length: number;
}

/** An integrand that needs more panels than this is noise. */
const MAX_PANELS = 1_000_000;
/** So is one that needs this many in a billionth of its range, where a jump needs fifty. That shows far sooner. */
const MAX_CROWDED_PANELS = 5000;

/**
 * Halves the range between each cut and the next until every panel is within `accuracy`, and gives them in order.
 * Cut at the minima of the speed: a kink between two nodes can fool any estimate of error.
 */
export function findPanels(integrand: Integrand, cuts: readonly number[], accuracy: number): Panel[] {
  const panels: Panel[] = [];
  const billionth = 1e-9 * (cuts[cuts.length - 1] - cuts[0]);
  const cover = (from: number, to: number): void => {
    const length = integrate(integrand, from, to);
    const middle = (from + to) / 2;
    const isSettled =
      middle <= from ||
      middle >= to ||
      (hasConverged(integrand, from, to, length, accuracy) && partsAddUp(integrand, from, to, length, accuracy));
    if (!isSettled) {
      cover(from, middle);
      cover(middle, to);
      return;
    }
    const count = panels.push({ from, to, length });
    const isCrowded = count > MAX_CROWDED_PANELS && to - panels[count - MAX_CROWDED_PANELS].from < billionth;
    if (isCrowded || count > MAX_PANELS) throw new RangeError(`The velocity is too rough to integrate near t = ${to}.`);
  };
  for (let i = 1; i < cuts.length; i++) cover(cuts[i - 1], cuts[i]);
  return panels;
}

/** Kahan's sum, whose error does not grow with the number of terms. It never decreases while they are not negative. */
export class RunningSum {
  total = 0;
  private lost = 0;

  add(term: number): number {
    // What was lost must wait for a real term, or an empty segment would get a length.
    if (term === 0) return this.total;
    const corrected = term + this.lost;
    const sum = Math.max(this.total + corrected, this.total);
    this.lost = corrected - (sum - this.total);
    this.total = sum;
    return sum;
  }
}
