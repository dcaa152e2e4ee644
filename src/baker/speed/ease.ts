/** Progress against time as in CSS: a cubic Bézier from (0, 0) to (1, 1), with time across and progress up. */
import { type Ease, fail, type SplineDescription } from '../../description.js';
import type { Motion } from './smooth.js';

const EASE = ['speed', 'ease'] as const;

/** From CSS Easing Functions, level 1. */
const KEYWORDS: Record<Extract<Ease, string>, readonly number[]> = {
  linear: [0, 0, 1, 1],
  ease: [0.25, 0.1, 0.25, 1],
  'ease-in': [0.42, 0, 1, 1],
  'ease-out': [0, 0, 0.58, 1],
  'ease-in-out': [0.42, 0, 0.58, 1],
};

/** One axis of the Bézier at a parameter: its value, and its first three derivatives but for constant factors. */
function axisAt(first: number, second: number, u: number): { value: number; rates: number[] } {
  const rest = 1 - u;
  const steps = [first, second - first, 1 - second];
  const early = rest * steps[0] + u * steps[1];
  const late = rest * steps[1] + u * steps[2];
  return {
    value: 3 * rest * u * (rest * first + u * second) + u * u * u,
    rates: [rest * early + u * late, late - early, steps[0] - 2 * steps[1] + steps[2]],
  };
}

function checkEase(spline: SplineDescription, numbers: readonly number[]): void {
  for (const i of [0, 2]) {
    if (numbers[i] >= 0 && numbers[i] <= 1) continue;
    fail(spline, [...EASE, i], `The first and third numbers are times, from 0 to 1, but this one is ${numbers[i]}.`);
  }
  // The rate of progress is a quadratic with the Bernstein coefficients y1, y2 − y1 and 1 − y2. Such a quadratic is
  // never negative just if the outer two are not, and the middle one is at least minus their geometric mean.
  const [, y1, , y2] = numbers;
  const runsBack = (where: string): string => `This ease runs backwards ${where}, and a profile only goes forwards.`;
  if (y1 < 0) fail(spline, [...EASE, 1], `${runsBack('at the start')} The second number must be at least 0.`);
  if (y2 > 1) fail(spline, [...EASE, 3], `${runsBack('at the end')} The fourth number must be at most 1.`);
  if (y1 - y2 > Math.sqrt(y1) * Math.sqrt(1 - y2) + 1e-15) {
    fail(spline, EASE, `${runsBack('in the middle')} Keep the second and fourth numbers from 0 to 1.`);
  }
}

export function easedMotion(spline: SplineDescription, ease: Ease, duration: number, length: number): Motion {
  const numbers = typeof ease === 'string' ? KEYWORDS[ease] : ease;
  checkEase(spline, numbers);
  const [x1, y1, x2, y2] = numbers;
  return {
    momentAt(u) {
      const time = axisAt(x1, x2, u);
      const progress = axisAt(y1, y2, u);
      // Where time and progress both stand still, the slope is that of the first derivatives that do not.
      const order = time.rates.findIndex((rate, i) => rate !== 0 || progress.rates[i] !== 0);
      const slope = Math.abs(progress.rates[order] / time.rates[order]);
      return {
        time: duration * time.value,
        distance: length * progress.value,
        speed: length && (length / duration) * slope,
      };
    },
    firstPieces: 4,
    giveUp: () => fail(spline, EASE, 'This ease cannot be followed to so fine a tolerance.'),
  };
}
