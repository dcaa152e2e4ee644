/** The fastest run within limits: from the curve's ceiling, to a run against distance, to a profile against time. */
import type { SplineDescription } from '../../description.js';
import type { Stretch } from '../solver/stretches.js';
import type { TabledCurve } from '../tables/build.js';
import { findCeiling } from './ceiling.js';
import { findFastestRun, type Leg } from './fastest.js';
import { hermiteAt, isSteady, type Moment } from './hermite.js';
import type { Limits } from './limits.js';
import { heightAt } from './parabola.js';
import type { Profile } from './profile.js';
import type { Wait } from './waits.js';

/**
 * The promise is 1%. Of that, in energy, the ceiling takes 0.4%. A Hermite may take `OVER_AT_ENDS` where two legs
 * meet, and `OVER_BETWEEN` more along a leg.
 */
const OVER_AT_ENDS = 0.001;
const OVER_BETWEEN = 0.004;
/** How far a Hermite's acceleration may pass its limit, as a share of it. */
const OVER_ACCELERATION = 0.005;

/** Energies closer than this share are the same but for rounding. */
const SAME_ENERGY = 2e-9;
/** A piece below these shares of the length and of the duration may be left to the piece after it. */
const SLIVER_LENGTH = 1e-7;
const SLIVER_TIME = 1e-9;
/** As a share of the duration. The times cannot tell a briefer piece from none. */
const BRIEFEST = 1e-13;

const isSame = (energy: number, other: number): boolean => Math.abs(energy - other) <= SAME_ENERGY * energy;

/** The time that a leg takes: that of a ramp between its ends, corrected for its bulge by Simpson's rule. */
function timeOf(leg: Leg): number {
  const [first, last] = [Math.sqrt(leg.start), Math.sqrt(leg.end)];
  const ramp = (2 * (leg.to - leg.from)) / (first + last);
  if (leg.bulge === 0) return ramp;
  const halfTime = leg.from + (ramp * (3 * first + last)) / 8;
  const slowing = (first + last) / 2 / Math.sqrt(heightAt(leg, halfTime));
  return (ramp * (1 + 2 * slowing)) / 3;
}

/** Gathers legs that can share keys: those of one ramp, and those that follow the ceiling with no jump. */
function gather(run: readonly Leg[], length: number, duration: number): Leg[][] {
  const groups: Leg[][] = [];
  for (const leg of run) {
    const previous = groups.at(-1)?.at(-1);
    const isLike = previous && Object.is(previous.acceleration, leg.acceleration) && isSame(previous.end, leg.start);
    // A sliver that changes nothing must not part its neighbours.
    const isSliver = leg.to - leg.from <= SLIVER_LENGTH * length && timeOf(leg) <= SLIVER_TIME * duration;
    if (isLike) groups[groups.length - 1].push(leg);
    else if (!(isSliver && isSame(leg.start, leg.end))) groups.push([leg]);
  }
  return groups;
}

/**
 * Whether one Hermite through the first and last of some moments keeps the limits at every instant. Its acceleration
 * is linear in time, so it is greatest at an end. The slope of energy against distance is twice the acceleration, and
 * a graph leaves its chord by at most a quarter of its width times the range of its slope.
 */
function keepsLimits(moments: readonly Moment[], { accelerate, brake }: Limits, tolerance: number): boolean {
  const [from, to] = [moments[0], moments[moments.length - 1]];
  const fitted = moments.map(({ time }) => hermiteAt(from, to, time));
  const ends = [fitted[0].acceleration, fitted[fitted.length - 1].acceleration];
  const isAllowed = (rate: number): boolean => Math.max(rate / accelerate, -rate / brake) <= 1 + OVER_ACCELERATION;
  if (!isSteady(from, to) || !ends.every(isAllowed)) return false;

  const steepest = 2 * Math.max(Math.abs(ends[0]), Math.abs(ends[1]));
  return moments.slice(1).every(({ distance, speed }, i) => {
    const [before, after] = [fitted[i], fitted[i + 1]];
    const miss = Math.abs(after.distance - distance);
    const offAtEnd = Math.abs(after.speed ** 2 - speed ** 2) + steepest * miss;
    const offBetween = (Math.abs(after.acceleration - before.acceleration) * (distance - moments[i].distance)) / 2;
    return (
      miss <= tolerance / 4 &&
      offAtEnd <= OVER_AT_ENDS * speed ** 2 &&
      offBetween <= OVER_BETWEEN * Math.min(speed, moments[i].speed) ** 2
    );
  });
}

/** Adds one ramp over some legs. */
function addRamp(legs: readonly Leg[], duration: number, profile: Profile): void {
  const { to, end } = legs[legs.length - 1];
  const [first, last] = [Math.sqrt(legs[0].start), Math.sqrt(end)];
  const time = (2 * (to - profile.distance)) / (first + last);
  if (to - profile.distance <= SLIVER_LENGTH * profile.length && time <= SLIVER_TIME * duration) {
    // Rounding a sliver's time may put its speed further out than leaving it out does.
    const speedError = (Math.max(first, last) * Number.EPSILON * duration) / time;
    if (speedError >= Math.abs(last - first) || time < BRIEFEST * duration) return;
  }
  // With a huge `max` and nothing else to hold it back, a straight would take no time at all.
  const slowing = Math.min(time / (BRIEFEST * duration), 1);
  profile.addRamp(slowing * first, to, slowing * last);
}

/** Follows the ceiling with few Hermites. A lone leg that no Hermite fits is a ramp, which always keeps the limits. */
function addCurved(legs: readonly Leg[], limits: Limits, tolerance: number, duration: number, profile: Profile): void {
  const moments: Moment[] = [{ time: profile.time, distance: profile.distance, speed: Math.sqrt(legs[0].start) }];
  let elapsed = (legs[0].from - profile.distance) / moments[0].speed;
  for (const leg of legs) {
    elapsed += timeOf(leg);
    moments.push({ time: profile.time + elapsed, distance: leg.to, speed: Math.sqrt(leg.end) });
  }
  if (elapsed >= BRIEFEST * duration && keepsLimits(moments, limits, tolerance)) {
    profile.add(moments[0].speed, moments[legs.length]);
  } else if (legs.length === 1) addRamp(legs, duration, profile);
  else {
    const half = legs.length >> 1;
    for (const part of [legs.slice(0, half), legs.slice(half)]) addCurved(part, limits, tolerance, duration, profile);
  }
}

/** Adds the run, with a key at rest at each wait. The waits themselves are left for `addWaits`. */
export function addLimited(
  spline: SplineDescription,
  limits: Limits,
  curve: TabledCurve,
  stretches: readonly Stretch[],
  waits: readonly Wait[],
  tolerance: number,
  profile: Profile,
): void {
  if (curve.length === 0) return;
  const stops = waits.map(({ distance }) => distance);
  const run = findFastestRun(findCeiling(spline, curve, stretches, limits), stops, curve.closed, limits);
  const waiting = waits.reduce((sum, { seconds }) => sum + seconds, 0);
  const duration = run.reduce((sum, leg) => sum + timeOf(leg), waiting);
  for (const legs of gather(run, curve.length, duration)) {
    if (Number.isNaN(legs[0].acceleration)) addCurved(legs, limits, tolerance, duration, profile);
    else addRamp(legs, duration, profile);
  }
  // A last sliver has no piece after it to be left to.
  profile.stretchTo(curve.length);
}
