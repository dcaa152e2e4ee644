/** The baked speed profile: distance and speed against time. Times are clamped to [0, duration]. */
import { Extra, extra } from './extras.js';
import type { Motion } from './file/format.js';
import { readMotion } from './file/read.js';
import { confine } from './file/seek.js';
import { Sample } from './sample.js';
import { countBelow, countUpTo, Probe } from './search.js';
import type { Spline } from './spline.js';

/** @internal A moment of a profile. Its owner passes it in to be filled, for the reason that `Sample` gives. */
export class Moment {
  time = NaN;
  distance = NaN;
  speed = NaN;
}

/** Adding this and taking it away again rounds a share of 0 to 1 to steps of 2^-42. */
const MONOTONE_GRID = 1024;

const probe = /* @__PURE__ */ new Probe();
const moment = /* @__PURE__ */ new Moment();
const sample = /* @__PURE__ */ new Sample();

/** @internal */
export const motionOf = (spline: Spline): Motion => extra(spline, Extra.Motion, readMotion);

/** @internal */
export function requireMotion(spline: Spline): Motion {
  const motion = motionOf(spline);
  if (motion.times.length > 0) return motion;
  throw new Error(`The spline ${JSON.stringify(spline.name)} has no "speed" in its source.`);
}

/** Sets a moment's distance and speed from its time, on the cubic Hermite that starts at a key. */
function interpolate({ times, distances, startSpeeds, endSpeeds }: Motion, key: number, at: Moment): void {
  const duration = times[key + 1] - times[key];
  const from = distances[key];
  const to = distances[key + 1];
  // Measuring from the slower end, on a grid, keeps rounding from ever moving the distance backwards.
  const isBraking = endSpeeds[key] < startSpeeds[key];
  const elapsed = Math.max((at.time - times[key]) / (duration || 1), 0);
  const share = at.time >= times[key + 1] ? 1 : elapsed + MONOTONE_GRID - MONOTONE_GRID;
  const x = isBraking ? 1 - share : share;
  const slow = Math.min(startSpeeds[key], endSpeeds[key]);
  const fast = Math.max(startSpeeds[key], endSpeeds[key]);
  const mean = duration && (to - from) / duration;
  const square = 3 * mean - 2 * slow - fast;
  const cube = slow + fast - 2 * mean;
  const covered = duration * x * (slow + x * (square + x * cube));
  const distance = Math.min(Math.max(isBraking ? to - covered : from + covered, from), to);
  at.distance = share === 1 ? to : share === 0 ? from : distance;
  at.speed = x === 1 ? fast : Math.max(slow + x * (2 * square + 3 * x * cube), 0);
}

/** @internal Sets a moment's distance and speed from its time. */
export function findDistance(motion: Motion, at: Moment): void {
  probe.value = at.time;
  interpolate(motion, Math.max(countUpTo(motion.times, probe, motion.times.length - 1) - 1, 0), at);
}

/** @internal Sets a moment's time to the first, or the last, at which the profile is at its distance. They differ at a wait. */
export function findTime(motion: Motion, at: Moment, isLast: boolean): void {
  const { times, distances } = motion;
  const { distance } = at;
  probe.value = distance;
  const below = countBelow(distances, probe);
  const upTo = countUpTo(distances, probe);
  if (upTo > below) {
    at.time = times[isLast ? upTo - 1 : below];
    return;
  }
  // Between two keys the distance rises all the way. Bisection will do: this runs only at events.
  let low = times[below - 1];
  let high = times[below];
  for (let step = 0; step < 53; step++) {
    at.time = (low + high) / 2;
    interpolate(motion, below - 1, at);
    if (at.distance < distance) low = at.time;
    else high = at.time;
  }
  at.time = high;
}

/**
 * The seconds that the spline's baked `speed` takes from start to end, waits included. Throws if it has none.
 *
 * @example
 * const distance = distanceAtTime(patrol, seconds % durationOf(patrol));
 */
export function durationOf(spline: Spline): number {
  const { times } = requireMotion(spline);
  return times[times.length - 1];
}

/**
 * The distance that the spline's baked `speed` has reached after some seconds. It never decreases, and is exactly the
 * length from the duration on.
 *
 * @example
 * flight.pointAt(distanceAtTime(flight, 2.5), camera.position);
 */
export function distanceAtTime(spline: Spline, seconds: number): number {
  moment.time = +seconds;
  findDistance(requireMotion(spline), moment);
  return moment.distance;
}

/**
 * The spline's baked `speed` after some seconds, in units a second.
 *
 * @example
 * engine.playbackRate = speedAtTime(circuit, 2.5) / 40;
 */
export function speedAtTime(spline: Spline, seconds: number): number {
  moment.time = +seconds;
  findDistance(requireMotion(spline), moment);
  return moment.speed;
}

function findFirstTime(spline: Spline): void {
  const motion = requireMotion(spline);
  confine(spline, sample);
  moment.time = moment.distance = sample.distance;
  if (!Number.isNaN(moment.distance)) findTime(motion, moment, false);
}

/**
 * The first time, in seconds, at which the spline's baked `speed` is at a distance. At a wait, that is the arrival.
 *
 * @param distance From the start, in the source's units.
 * @example
 * const arrival = timeAtDistance(line, markerDistance(line, 'harbour'));
 */
export function timeAtDistance(spline: Spline, distance: number): number {
  sample.distance = +distance;
  findFirstTime(spline);
  return moment.time;
}
