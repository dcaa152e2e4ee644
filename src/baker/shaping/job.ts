/** What one step of shaping has to work with. */
import { fail, type SplineDescription } from '../../description.js';
import { quote } from '../../sources/messages.js';
import type { Curve } from '../curves/build.js';
import { coordinateRounding } from '../proof/rounding.js';

export interface Job {
  /** The spline's name, in quotes. One import may shape many splines, so a location alone does not say which. */
  name: string;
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

/** Fails if float64 cannot keep the job's accuracy, which is in proportion to the tolerance. */
export function requireAccuracy(job: Job, finest: number): void {
  if (job.accuracy >= finest) return;
  const factor = Math.ceil(finest / job.accuracy).toLocaleString('en');
  job.fail(
    `The tolerance is finer than float64 can keep on the lane ${job.name}. Make it at least ${factor} times as large.`,
  );
}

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
  let stepsLeft = SPARE_STEPS + STEPS_PER_SEGMENT * curve.segmentCount;
  const job: Job = {
    name: quote(spline.name),
    amount,
    accuracy,
    slack: Math.max(accuracy / (100 * (curve.segmentCount + 10)), 16 * rounding),
    rounding,
    spend() {
      if (--stepsLeft < 0) refuse(`"${field}" takes too much work on ${job.name}. Try a larger "tolerance".`);
    },
    fail: refuse,
  };
  if (field === 'offset') requireAccuracy(job, 128 * rounding);
  return job;
}
