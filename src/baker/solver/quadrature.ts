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

/**
 * Whether `estimate`, the span rule's result, is within `accuracy`. The rules' gap is the error of the weaker one,
 * so it overstates the estimate's. A gap no larger than the rounding of the parameter passes: no split can mend it.
 */
export function hasConverged(
  integrand: Integrand,
  from: number,
  to: number,
  estimate: number,
  accuracy: number,
): boolean {
  const rounding = 4 * Number.EPSILON * Math.max(Math.abs(from), Math.abs(to)) * (estimate / (to - from));
  return !(Math.abs(integrate(integrand, from, to, CHECK_RULE) - estimate) > accuracy + rounding);
}

/**
 * Halves [from, to] until each panel is within `accuracy`, and gives the sum. `onPanel` sees the panels in order.
 * Cut the range at the minima of the speed first: a kink between two nodes can fool any estimate of error.
 */
export function integrateAdaptively(
  integrand: Integrand,
  from: number,
  to: number,
  accuracy: number,
  onPanel?: (end: number, length: number) => void,
): number {
  const estimate = integrate(integrand, from, to);
  const middle = (from + to) / 2;
  if (middle <= from || middle >= to || hasConverged(integrand, from, to, estimate, accuracy)) {
    onPanel?.(to, estimate);
    return estimate;
  }
  return (
    integrateAdaptively(integrand, from, middle, accuracy, onPanel) +
    integrateAdaptively(integrand, middle, to, accuracy, onPanel)
  );
}

/** Kahan's sum, whose error does not grow with the number of terms. It never decreases while they are not negative. */
export class RunningSum {
  total = 0;
  private lost = 0;

  add(term: number): number {
    const corrected = term + this.lost;
    const sum = Math.max(this.total + corrected, this.total);
    this.lost = corrected - (sum - this.total);
    this.total = sum;
    return sum;
  }
}
