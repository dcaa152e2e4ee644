/** The solver for curves given as functions, with no baking: Eberly's sections 3 and 5. */
import { invert, type Measurable, type Method, type Solution } from './invert.js';
import { findMinimum } from './minimum.js';
import { findPanels, type Integrand, integrate, RunningSum } from './quadrature.js';

/** Any curve, in any dimension, given by its derivative. */
export interface FunctionCurve {
  /** `[min, max]`. */
  domain: readonly number[];
  velocity(t: number): ArrayLike<number>;
}

export interface Solver {
  readonly length: number;
  /** The arc length up to a parameter, which is clamped to the domain. */
  distanceAt(t: number): number;
  /** The parameter at a distance, which is clamped to the length. The default method is `'hybrid'`. */
  solve(distance: number, options?: { method?: Method }): Solution;
}

/** A stretch that one fixed rule integrates to full precision, and the distances at its ends. */
interface PlacedPanel {
  curve: Measurable;
  from: number;
  to: number;
  start: number;
  end: number;
}

/** The speed is sampled this finely to find its minima. */
const SURVEY_STEPS = 256;
/** A panel's error, as a share of its segment's length. */
const ACCURACY = 1e-15;

function speedOf(segment: FunctionCurve): Measurable {
  const [min, max] = segment.domain;
  const curve: Measurable = {
    length: (from, to) => integrate(curve, from, to),
    speed(parameter) {
      const t = Math.min(Math.max(parameter, min), max);
      const velocity = segment.velocity(t);
      let square = 0;
      for (let axis = 0; axis < velocity.length; axis++) square += velocity[axis] ** 2;
      if (Number.isFinite(square) && velocity.length > 0) return Math.sqrt(square);
      throw new RangeError(`The velocity must be an array of finite numbers, but is not at t = ${t}.`);
    },
  };
  return curve;
}

/** The domain's ends with the minima of the speed between them, and a rough length. */
function survey(curve: Integrand, min: number, max: number): { cuts: number[]; roughLength: number } {
  const step = (max - min) / SURVEY_STEPS;
  const speeds = Array.from({ length: SURVEY_STEPS + 1 }, (_, i) => curve.speed(min + i * step));
  const cuts = [min];
  for (let i = 1; i < SURVEY_STEPS; i++) {
    // The margin passes over ripples of rounding on a steady speed.
    if (!(speeds[i] < speeds[i - 1] * (1 - 1e-12) && speeds[i] <= speeds[i + 1])) continue;
    cuts.push(findMinimum(curve.speed, min + (i - 1) * step, min + (i + 1) * step, 80));
  }
  return { cuts: [...cuts, max], roughLength: step * speeds.reduce((sum, speed) => sum + speed) };
}

function checkDomains(segments: readonly FunctionCurve[]): void {
  if (segments.length === 0) throw new RangeError('The solver needs at least one curve.');
  segments.forEach(({ domain: [min, max] = [] }, i) => {
    if (!(min <= max && Number.isFinite(max - min))) {
      throw new RangeError(`A domain must be [min, max] and finite, but is [${min}, ${max}].`);
    }
    if (i > 0 && min !== segments[i - 1].domain[1]) {
      throw new RangeError(`Segment ${i} starts at ${min}, but the one before ends at ${segments[i - 1].domain[1]}.`);
    }
  });
}

function divideIntoPanels(segments: readonly FunctionCurve[]): PlacedPanel[] {
  const panels: PlacedPanel[] = [];
  const distance = new RunningSum();
  for (const segment of segments) {
    const curve = speedOf(segment);
    const { cuts, roughLength } = survey(curve, segment.domain[0], segment.domain[1]);
    for (const { from, to, length } of findPanels(curve, cuts, ACCURACY * roughLength)) {
      panels.push({ curve, from, to, start: distance.total, end: distance.add(length) });
    }
  }
  return panels;
}

/** The first panel that reaches `value` in its parameter (`to`) or its distance (`end`). */
function panelReaching(panels: readonly PlacedPanel[], key: 'to' | 'end', value: number): PlacedPanel {
  let first = 0;
  for (let last = panels.length - 1; first < last; ) {
    const middle = (first + last) >> 1;
    if (panels[middle][key] < value) first = middle + 1;
    else last = middle;
  }
  return panels[first];
}

/**
 * Measures a curve, or contiguous segments each with its own domain, and finds the parameter at any distance.
 *
 * @example
 * const solver = createSolver({ domain: [0, 2], velocity: (t) => [1, 2 * t] });
 * solver.solve(solver.length / 2).t;
 */
export function createSolver(curve: FunctionCurve | readonly FunctionCurve[]): Solver {
  const segments = [curve].flat();
  checkDomains(segments);
  const panels = divideIntoPanels(segments);
  const min = panels[0].from;
  const { to: max, end: length } = panels[panels.length - 1];
  return {
    length,
    distanceAt(t) {
      if (t <= min) return 0;
      if (t >= max) return length;
      if (Number.isNaN(t)) return NaN;
      const { curve, from, start, end } = panelReaching(panels, 'to', t);
      return Math.min(start + curve.length(from, t), end);
    },
    solve(s, { method = 'hybrid' } = {}) {
      if (method !== 'hybrid' && method !== 'bisection') {
        throw new RangeError(`The method must be "hybrid" or "bisection", but is ${JSON.stringify(method)}.`);
      }
      if (Number.isNaN(s)) return { t: NaN, residual: NaN, iterations: 0 };
      if (s <= 0 || s >= length) return { t: s <= 0 ? min : max, residual: 0, iterations: 0 };
      const { curve, from, to, start, end } = panelReaching(panels, 'end', s);
      const distance = s - start;
      const guess = from + (to - from) * (distance / (end - start));
      // A residual below the rounding of the distance is noise, which Newton's method would only chase.
      const accuracy = method === 'hybrid' ? Number.EPSILON * distance : 0;
      return invert(curve, { from, to, distance, guess, accuracy, method });
    },
  };
}
