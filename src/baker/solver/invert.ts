/** Inverts an arc length integral: Eberly, "Moving Along a Curve with Specified Speed", section 3. */
import type { Integrand } from './quadrature.js';

export interface Measurable extends Integrand {
  /** The arc length between two parameters. */
  length(from: number, to: number): number;
}

export type Method = 'hybrid' | 'bisection';

export interface Solution {
  /** The curve's parameter at the distance. */
  t: number;
  /** The distance at `t`, less the one asked for. */
  residual: number;
  /** How many times the distance was integrated. */
  iterations: number;
}

export interface Inversion {
  /** The root lies between these. */
  from: number;
  to: number;
  /** The arc length wanted, counted from `from`. */
  distance: number;
  guess: number;
  /** The residual to stop at. With 0, it goes on to the last bit. */
  accuracy: number;
  method: Method;
}

/** Bisection reaches neighbouring floats within this many steps, even next to zero. */
const MAX_ITERATIONS = 2200;

/**
 * The distance never decreases with t, so each residual's sign narrows a bracket round the root. The hybrid takes
 * Newton's step while that stays inside the bracket, and bisects when it does not, as where the speed is zero.
 */
export function invert(curve: Measurable, { from, to, distance, guess, accuracy, method }: Inversion): Solution {
  let low = from;
  let high = to;
  let t = guess;
  let best = t;
  let bestResidual = Infinity;
  let iterations = 0;
  while (iterations++ < MAX_ITERATIONS) {
    const residual = curve.length(from, t) - distance;
    if (Math.abs(residual) <= Math.abs(bestResidual)) {
      best = t;
      bestResidual = residual;
    }
    if (!(Math.abs(residual) > accuracy)) break;
    if (residual > 0) high = t;
    else low = t;

    const newton = method === 'hybrid' ? t - residual / curve.speed(t) : NaN;
    if (newton === t) break;
    t = newton > low && newton < high ? newton : (low + high) / 2;
    if (t === low || t === high) break;
  }
  return { t: best, residual: bestResidual, iterations };
}
