/** Follows a motion that is given as a formula, by halving it until each piece keeps the tolerances. */
import type { Tolerances } from '../tables/tolerances.js';
import { hermiteAt, isSteady, type Moment } from './hermite.js';
import type { Profile } from './profile.js';

export interface Motion {
  /** The moment at a parameter from 0 to 1. Its speed may be infinite. */
  momentAt(parameter: number): Moment;
  /** It is followed in this many pieces at least, so that the checks of each see any ordinary wiggle. */
  firstPieces: number;
  /** Reports that the work ran out at a time. */
  giveUp(time: number): never;
}

/** A swing of speed takes about a hundred pieces at the default tolerances. */
const MAX_PIECES = 100_000;
/** As shares of the length and of the duration. A piece below either is too rounded to judge. */
const TINY_DISTANCE = 1e-9;
const TINY_TIME = 1e-13;
/** How far rounding may move a moment, as a share of the length or of the duration. */
const ROUNDING = 4 * Number.EPSILON;

/** Scales the speeds at the ends of a piece so that it has constant acceleration. */
function addAsRamp(from: Moment, to: Moment, profile: Profile): void {
  const mean = Math.max(to.distance - from.distance, 0) / (to.time - from.time);
  const sum = from.speed + to.speed;
  const share = sum > 0 && sum < Infinity ? from.speed / sum : 0.5;
  profile.add(2 * mean * share, { ...to, speed: 2 * mean * (1 - share) });
}

export function addSmooth(motion: Motion, { tolerance, speedTolerance }: Tolerances, profile: Profile): void {
  const { momentAt, firstPieces } = motion;
  const { length } = profile;
  const duration = momentAt(1).time;
  let pieces = 0;

  const isClose = (from: Moment, to: Moment, moment: Moment): boolean => {
    const fitted = hermiteAt(from, to, moment.time);
    const fastest = Math.max(from.speed, to.speed);
    const rounding = ROUNDING * (length + fastest * duration);
    return (
      Math.abs(fitted.distance - moment.distance) <= tolerance / 4 + rounding &&
      Math.abs(fitted.speed - moment.speed) <= (speedTolerance / 8) * fastest + (4 * rounding) / (to.time - from.time)
    );
  };

  const follow = (first: number, from: Moment, last: number, to: Moment): void => {
    const inside = [0.25, 0.5, 0.75].map((share) => momentAt(first + share * (last - first)));
    const steady = isSteady(from, to);
    const isTiny =
      to.distance - from.distance <= Math.min(tolerance / 4, TINY_DISTANCE * length) ||
      to.time - from.time <= TINY_TIME * duration;
    if (isTiny || (steady && inside.every((moment) => isClose(from, to, moment)))) {
      if (++pieces > MAX_PIECES) motion.giveUp(from.time);
      if (steady) profile.add(from.speed, to);
      else addAsRamp(from, to, profile);
      return;
    }
    const middle = first + 0.5 * (last - first);
    follow(first, from, middle, inside[1]);
    follow(middle, inside[1], last, to);
  };

  for (let i = 0; i < firstPieces; i++) {
    const [first, last] = [i / firstPieces, (i + 1) / firstPieces];
    follow(first, momentAt(first), last, momentAt(last));
  }
}
