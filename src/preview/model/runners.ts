/** The dots that race along a spline. They all take the same time, so that they start and finish together. */

import { distanceAt, distanceAtTime, durationOf, type Spline, speedAtTime } from '../../../runtime/index.js';
import { hasSpeed, speedOn, spotOfDistance } from '../../../runtime/internal.js';
import { domainOf } from './positions.js';

export const RUNNER_KINDS = ['raw', 'profile', 'steady'] as const;
export type RunnerKind = (typeof RUNNER_KINDS)[number];

export interface Runner {
  distance: number;
  /** Units a second. */
  speed: number;
}

/** `profile` is there only if the spline has a speed. */
export type Runners = Record<'raw' | 'steady', Runner> & { profile?: Runner };

/** A spline with no speed of its own gets a lap that is easy to follow. */
const SHORTEST_LAP = 6;
const SECONDS_PER_SEGMENT = 0.5;

export const hasProfile = (spline: Spline): boolean => hasSpeed(spline) && durationOf(spline) > 0;

export const lapSeconds = (spline: Spline): number =>
  hasProfile(spline) ? durationOf(spline) : Math.max(SHORTEST_LAP, SECONDS_PER_SEGMENT * spline.segmentCount);

/** The speed, at some distance, of a dot whose parameter rises steadily. */
export function rawSpeedAt(spline: Spline, distance: number): number {
  const { knots } = spline;
  const [min, max] = domainOf(spline);
  const [segment, t] = spotOfDistance(spline, distance);
  const segmentWidth = knots.length ? knots[segment + 1] - knots[segment] : 1;
  return ((speedOn(spline, segment, t) / segmentWidth) * (max - min)) / lapSeconds(spline);
}

/** `phase` is the share of the lap's time that has gone. */
export function runnersAt(spline: Spline, phase: number): Runners {
  const lap = lapSeconds(spline);
  const [min, max] = domainOf(spline);
  const rawDistance = distanceAt(spline, min + phase * (max - min));
  return {
    steady: { distance: phase * spline.length, speed: spline.length / lap },
    raw: { distance: rawDistance, speed: rawSpeedAt(spline, rawDistance) },
    ...(hasProfile(spline) && {
      profile: { distance: distanceAtTime(spline, phase * lap), speed: speedAtTime(spline, phase * lap) },
    }),
  };
}
