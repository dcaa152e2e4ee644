/** Where a speed profile stands still for a while. */
import type { Spline } from '../../../runtime/index.js';
import { motionKeysOf } from '../../../runtime/internal.js';
import { formatNumber, roundTo } from '../numbers.js';

export interface Wait {
  distance: number;
  seconds: number;
}

const found = new WeakMap<Spline, Wait[]>();

/** A wait is two keys in a row at one distance. */
export function waitsOf(spline: Spline): Wait[] {
  const waits =
    found.get(spline) ??
    motionKeysOf(spline).flatMap(({ time, distance }, i, keys) => {
      const seconds = keys[i + 1]?.distance === distance ? roundTo(keys[i + 1].time - time, 1e-6) : 0;
      return seconds > 0 ? [{ distance, seconds }] : [];
    });
  found.set(spline, waits);
  return waits;
}

/** In seconds, if there is a wait at a marker's distance. */
export const waitAt = (spline: Spline, distance: number): number | undefined =>
  waitsOf(spline).find((wait) => Math.abs(wait.distance - distance) <= spline.tolerance)?.seconds;

export const nameWithWait = (name: string, seconds: number | undefined): string =>
  seconds ? `${name} · ${formatNumber(seconds)} s` : name;
