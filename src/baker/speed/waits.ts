/** Waits at markers, which hold a finished profile still. */
import type { MotionRecord } from '../../../runtime/file/format.js';
import { fail, type SplineDescription } from '../../description.js';
import type { Warning } from '../../errors.js';
import { distanceOfPlace } from '../along/places.js';
import type { TabledCurve } from '../tables/build.js';
import { hermiteAt, type Moment } from './hermite.js';

export interface Wait {
  distance: number;
  seconds: number;
}

/** About 30 years. Times after a longer wait would be too rounded to move by. */
const LONGEST_WAIT = 1e9;

/** In order of distance. A wait of 0 is a stop that sets off again at once. */
export function findWaits(spline: SplineDescription, curve: TabledCurve): Wait[] {
  const waits: Wait[] = [];
  for (const [name, marker] of spline.markers ?? []) {
    const { wait: seconds } = marker;
    if (seconds === undefined) continue;
    if (!(seconds >= 0 && seconds <= LONGEST_WAIT)) {
      fail(spline, ['markers', name, 'wait'], `"wait" must be from 0 to ${LONGEST_WAIT} seconds, but is ${seconds}.`);
    }
    waits.push({ distance: distanceOfPlace(spline, curve, marker, ['markers', name]), seconds });
  }
  return waits.sort((a, b) => a.distance - b.distance);
}

/** A wait is part of the speed profile, so on a spline with no speed it does nothing. */
export function warnOfIdleWait(spline: SplineDescription): Warning[] {
  if (spline.speed !== undefined) return [];
  const waiting = [...(spline.markers ?? [])].find(([, { wait }]) => wait !== undefined);
  if (!waiting) return [];
  const reason = 'This "wait" does nothing, because the spline has no "speed".';
  return [{ reason, location: spline.locate(['markers', waiting[0], 'wait']) }];
}

/** Enough to narrow any piece to neighbouring floats. */
const BISECTIONS = 60;

/** When a piece gets to a distance that it passes or ends at. */
function momentOfDistance(from: Moment, to: Moment, distance: number): Moment {
  if (distance >= to.distance) return to;
  let [early, late] = [from.time, to.time];
  for (let step = 0; step < BISECTIONS; step++) {
    const time = (early + late) / 2;
    if (hermiteAt(from, to, time).distance < distance) early = time;
    else late = time;
  }
  return { time: late, distance, speed: Math.max(hermiteAt(from, to, late).speed, 0) };
}

/**
 * Stops the profile when it first gets to each wait, and delays all that follows. Waits are in order of distance.
 * Part of a cubic is a cubic, so the motion on either side is unchanged.
 */
export function addWaits(keys: readonly MotionRecord[], waits: readonly Wait[]): MotionRecord[] {
  const delayed: MotionRecord[] = [];
  let delay = 0;
  const addKey = ({ time, distance, speed }: Moment, endSpeed: number): void => {
    delayed.push({ time: time + delay, distance, startSpeed: speed, endSpeed });
  };
  let next = 0;
  for (let i = 0; i + 1 < keys.length; i++) {
    const from = { time: keys[i].time, distance: keys[i].distance, speed: keys[i].startSpeed };
    const to = { time: keys[i + 1].time, distance: keys[i + 1].distance, speed: keys[i].endSpeed };
    let here = from;
    for (; next < waits.length && waits[next].distance <= to.distance; next++) {
      const { distance, seconds } = waits[next];
      if (distance > here.distance) {
        const arrival = momentOfDistance(from, to, distance);
        addKey(here, arrival.speed);
        here = arrival;
      }
      addKey({ ...here, speed: 0 }, 0);
      delay += seconds;
    }
    if (here.time < to.time || here.distance < to.distance || delayed.length === 0) addKey(here, to.speed);
  }
  addKey({ ...keys[keys.length - 1], speed: 0 }, 0);
  return delayed;
}
