/** Builds a speed profile: distance as a chain of cubic Hermites in time. */
import type { MotionRecord } from '../../../runtime/format.js';
import type { Tolerances } from '../tables/tolerances.js';

export interface Moment {
  time: number;
  distance: number;
  speed: number;
}

/** A moment of a smooth motion, at some value of whatever variable drives it. */
export interface Sample extends Moment {
  at: number;
}

/** Gives the motion at `at`, from a sample a little earlier. */
export type Sampler = (earlier: Sample, at: number) => Sample;

/** Enough to pin down a jump in speed to 1e-12 of the first piece. */
const MAX_HALVINGS = 40;

/** Whether a Hermite's speed keeps above half that of its slower end, which the runtime needs to never run back. */
function isSteady(from: Moment, to: Moment): boolean {
  const mean = (to.distance - from.distance) / (to.time - from.time);
  return 3 * mean - from.speed - to.speed >= Math.min(from.speed, to.speed) / 2;
}

function hermiteAt(from: Moment, to: Moment, time: number): Moment {
  const duration = to.time - from.time;
  const x = (time - from.time) / duration;
  const mean = (to.distance - from.distance) / duration;
  const square = 3 * mean - 2 * from.speed - to.speed;
  const cube = from.speed + to.speed - 2 * mean;
  return {
    time,
    distance: from.distance + duration * x * (from.speed + x * (square + x * cube)),
    speed: from.speed + x * (2 * square + 3 * x * cube),
  };
}

export class Profile {
  /** Where the profile has got to. */
  time = 0;
  distance = 0;
  private readonly keys: MotionRecord[] = [];
  /** The start and acceleration of the last piece, while another of the same acceleration could extend it. */
  private ramp?: Moment & { acceleration: number; endSpeed: number };

  constructor(
    private readonly length: number,
    private readonly tolerances: Tolerances,
  ) {}

  /** Adds a piece that sets off at `startSpeed`. One that takes no time joins the next. */
  add(startSpeed: number, to: Moment): void {
    this.ramp = undefined;
    if (!(to.time > this.time)) return;
    this.addKey(startSpeed, to.speed);
    this.time = to.time;
    this.distance = Math.min(Math.max(to.distance, this.distance), this.length);
  }

  /** Adds a piece of constant acceleration. It extends the last one if `acceleration` is given and is the same. */
  addRamp(startSpeed: number, distance: number, endSpeed: number, acceleration = NaN): void {
    if (!(distance > this.distance && startSpeed + endSpeed > 0)) return;
    let from: Moment = { time: this.time, distance: this.distance, speed: startSpeed };
    if (this.ramp?.acceleration === acceleration && Math.abs(this.ramp.endSpeed - startSpeed) <= 1e-12 * startSpeed) {
      from = this.ramp;
      this.keys.pop();
      this.time = from.time;
      this.distance = from.distance;
    }
    const time = from.time + (2 * (distance - from.distance)) / (from.speed + endSpeed);
    this.add(from.speed, { time, distance, speed: endSpeed });
    if (time > from.time) this.ramp = { ...from, acceleration, endSpeed };
  }

  /** Follows a smooth motion from `from` up to `at`, halving until each piece keeps the tolerances. Gives its end. */
  addSmooth(from: Sample, at: number, sampler: Sampler, halvings = 0): Sample {
    const samples = [from];
    for (const share of [0.25, 0.5, 0.75])
      samples.push(sampler(samples[samples.length - 1], from.at + share * (at - from.at)));
    const to = sampler(samples[3], at);
    const { tolerance, speedTolerance } = this.tolerances;
    const isClose = (sample: Sample): boolean => {
      const fitted = hermiteAt(from, to, sample.time);
      return (
        Math.abs(fitted.distance - sample.distance) <= tolerance / 4 &&
        Math.abs(fitted.speed - sample.speed) <= (speedTolerance / 8) * Math.max(from.speed, to.speed)
      );
    };
    const steady = isSteady(from, to);
    // So short a piece is within any tolerance, and its mean speed is too rounded to judge.
    const isTiny = to.distance - from.distance <= Math.min(tolerance / 4, 1e-9 * this.length);
    if (!(steady && samples.every(isClose)) && !isTiny && halvings < MAX_HALVINGS) {
      return this.addSmooth(this.addSmooth(from, samples[2].at, sampler, halvings + 1), at, sampler, halvings + 1);
    }
    const slowdown = steady
      ? 1
      : (2 * (to.distance - from.distance)) / ((to.time - from.time) * (from.speed + to.speed)) || 0;
    this.add(from.speed * slowdown, { ...to, speed: to.speed * slowdown });
    return to;
  }

  /** Gives the keys, ending at exactly the length. */
  finish(): MotionRecord[] {
    if (this.keys.length === 0) this.addKey(0, 0);
    this.distance = this.length;
    this.addKey(0, 0);
    return this.keys;
  }

  private addKey(startSpeed: number, endSpeed: number): void {
    this.keys.push({ time: this.time, distance: this.distance, startSpeed, endSpeed });
  }
}
