/** What one step of shaping has to work with. */
import { fail, type SplineDescription } from '../../description.js';
import type { Curve } from '../curves/build.js';
import { coordinateRounding } from '../proof/rounding.js';

export interface Job {
  /** The radius, or the distance to the right. */
  amount: number;
  /** The most that the result may be from the true curve, and its length from the true length. */
  accuracy: number;
  /** A distance too small to matter, even if every segment errs by it. */
  slack: number;
  /** What float64 does to a coordinate. */
  rounding: number;
  /** Counts a step of work, and fails once there have been too many. */
  spend(): void;
  /** Stops the bake with an error at the field. */
  fail(reason: string): never;
}

/** An ordinary curved segment takes about 200 steps at the default tolerance, and ten times that at a thousandth of it. */
const STEPS_PER_SEGMENT = 4000;
const SPARE_STEPS = 1_000_000;

export const TOO_FINE = 'The tolerance is finer than float64 can keep on this lane. Give a larger "tolerance".';

export function startJob(
  spline: SplineDescription,
  field: 'reverse' | 'round' | 'offset',
  curve: Curve,
  accuracy: number,
): Job {
  const amount = Number(spline[field]);
  const refuse = (reason: string): never => fail(spline, [field], reason);
  if (amount < 0 && field === 'round') refuse(`"round" is a radius, so it must be 0 or more, but is ${amount}.`);
  if (curve.dimension !== 2 && curve.dimension !== 3) {
    refuse(`"${field}" needs a 2D or 3D curve, but this one is ${curve.dimension}D.`);
  }
  const rounding = coordinateRounding(curve) + (field === 'offset' ? Number.EPSILON * Math.abs(amount) : 0);
  if (field === 'offset' && accuracy < 128 * rounding) refuse(TOO_FINE);
  let stepsLeft = SPARE_STEPS + STEPS_PER_SEGMENT * curve.segmentCount;
  return {
    amount,
    accuracy,
    slack: Math.max(accuracy / (100 * (curve.segmentCount + 10)), 16 * rounding),
    rounding,
    spend() {
      if (--stepsLeft < 0) refuse(`"${field}" takes too much work on this curve. Try a larger "tolerance".`);
    },
    fail: refuse,
  };
}
