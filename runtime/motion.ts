/** The baked speed profile: distance and speed against time. Times are clamped to [0, duration]. */

import { extra } from './extras.js';
import { type Table, vector } from './flatbuffer.js';
import { MotionKey, SplineField } from './format.js';
import { registers } from './registers.js';
import { findKey, sought } from './search.js';
import type { Spline } from './spline.js';

/** @internal A moment of the profile; see `cursor` for why it is shared. */
export const moment = /* @__PURE__ */ registers({ time: NaN, distance: NaN, speed: NaN });

const readMotion = (table: Table): Float64Array => vector(table, SplineField.Motion, Float64Array, MotionKey.Doubles);

/** @internal Empty if the spline has no speed. */
export const motionOf = (spline: Spline): Float64Array => extra(spline, SplineField.Motion, readMotion);

/** @internal */
export function requireMotion(spline: Spline): Float64Array {
  const keys = motionOf(spline);
  if (keys.length === 0) throw new Error(`The spline ${JSON.stringify(spline.name)} has no "speed" in its source.`);
  return keys;
}

/** Sets the moment's distance and speed from its time, within the key that starts at `here`. */
function interpolate(keys: Float64Array, here: number): void {
  const next = here + MotionKey.Doubles;
  const duration = keys[next] - keys[here];
  const from = keys[here + MotionKey.Distance];
  const to = keys[next + MotionKey.Distance];
  const startSpeed = keys[here + MotionKey.StartSpeed];
  const endSpeed = keys[here + MotionKey.EndSpeed];
  // Measuring from the slower end, in steps of 2^-42, keeps rounding from ever moving the distance backwards.
  const braking = endSpeed < startSpeed;
  const share = moment.time >= keys[next] ? 1 : Math.max((moment.time - keys[here]) / (duration || 1), 0) + 1024 - 1024;
  const x = braking ? 1 - share : share;
  const slow = Math.min(startSpeed, endSpeed);
  const fast = Math.max(startSpeed, endSpeed);
  const mean = duration && (to - from) / duration;
  const square = 3 * mean - 2 * slow - fast;
  const cube = slow + fast - 2 * mean;
  const covered = duration * x * (slow + x * (square + x * cube));
  const distance = Math.min(Math.max(braking ? to - covered : from + covered, from), to);
  moment.distance = share === 1 ? to : share === 0 ? from : distance;
  moment.speed = x === 1 ? fast : Math.max(slow + x * (2 * square + 3 * x * cube), 0);
}

/** @internal Sets the moment's distance and speed from its time. */
export function seekTime(keys: Float64Array): void {
  sought.value = moment.time;
  interpolate(keys, MotionKey.Doubles * findKey(keys, keys.length / MotionKey.Doubles - 1, MotionKey.Doubles));
}

/** @internal Sets the moment's time to when the profile first reaches its distance. */
export function seekDistance(keys: Float64Array): void {
  const { distance } = moment;
  let low = 0;
  let high = distance > 0 ? keys[keys.length - MotionKey.Doubles] : 0;
  // Plain bisection: this runs only when a follower passes a marker or is put somewhere.
  for (let step = 0; step < 53; step++) {
    moment.time = (low + high) / 2;
    seekTime(keys);
    if (moment.distance < distance) low = moment.time;
    else high = moment.time;
  }
  moment.time = high;
}

/** The seconds that the spline's `speed` takes from start to end. Throws if it has none. */
export function durationOf(spline: Spline): number {
  const keys = requireMotion(spline);
  return keys[keys.length - MotionKey.Doubles];
}

/** The distance reached after some seconds. It never decreases, and is exactly the length from the duration on. */
export function distanceAtTime(spline: Spline, seconds: number): number {
  moment.time = +seconds;
  seekTime(requireMotion(spline));
  return moment.distance;
}

/** The speed after some seconds, in units a second. */
export function speedAtTime(spline: Spline, seconds: number): number {
  moment.time = +seconds;
  seekTime(requireMotion(spline));
  return moment.speed;
}
