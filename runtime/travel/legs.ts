/** Spends a traveller's time: on the way to its next stop, or in a wait. None of this calls the game's code. */
import { exitTableOf } from '../exits.js';
import { markersOf } from '../markers.js';
import { findDistance, findTime, Moment, motionOf } from '../motion.js';
import { countBelow, countUpTo, Probe } from '../search.js';
import type { Journey, Traveller } from './journey.js';

const probe = /* @__PURE__ */ new Probe();
/** The distance of the next stop, while a move is being worked out. */
const stop = /* @__PURE__ */ new Probe();
const moment = /* @__PURE__ */ new Moment();

/** Brings the stop back to the nearest of some places that is strictly ahead. */
function stopAtNearest(journey: Journey, places: Float64Array, direction: number): void {
  probe.value = journey.distance;
  const next = direction > 0 ? countUpTo(places, probe) : countBelow(places, probe) - 1;
  if (next >= 0 && next < places.length && (places[next] - stop.value) * direction < 0) stop.value = places[next];
}

/** Sets the moment's time to when the profile, run in a direction, reaches the traveller's place or leaves it. */
function findPassing({ spline, distance }: Journey, direction: number, isLeaving: boolean): void {
  moment.distance = distance;
  findTime(motionOf(spline), moment, isLeaving === direction > 0);
}

/** One that was put on the profile, or moved at its own speed, has any wait at its place still ahead. */
export function joinProfile(journey: Journey, direction: number): void {
  if (!Number.isNaN(journey.time)) return;
  findPassing(journey, direction, false);
  journey.time = moment.time;
}

/** Runs the profile's time on until it reaches the traveller's place, or leaves it. Gives whether it got that far. */
export function runProfile(journey: Journey, direction: number, isLeaving: boolean): boolean {
  findPassing(journey, direction, isLeaving);
  const needed = Math.max((moment.time - journey.time) * direction, 0);
  const isOver = !(needed > journey.seconds);
  journey.time = isOver ? moment.time : journey.time + direction * journey.seconds;
  journey.seconds = isOver ? journey.seconds - needed : 0;
  return isOver;
}

/** Sets the moment to where the journey's seconds would take the traveller, if nothing stopped it. */
function findReach({ journey, speed, spline }: Traveller): void {
  if (speed == null) {
    moment.time = journey.time + journey.heading * journey.seconds;
    findDistance(motionOf(spline), moment);
  } else {
    moment.time = NaN;
    moment.distance = journey.distance + journey.heading * speed * journey.seconds;
  }
}

/** Moves to the next end, exit or marker and gives true, or as far as the time allows and gives false. */
export function moveToNextStop(traveller: Traveller, direction: number): boolean {
  const { journey, spline, speed } = traveller;
  const start = journey.distance;
  const markers = markersOf(spline).distances;
  stop.value = direction > 0 ? spline.length : 0;
  stopAtNearest(journey, exitTableOf(spline).distances, direction);
  if (traveller.onMarker) stopAtNearest(journey, markers, direction);

  findReach(traveller);
  const arrives = !((moment.distance - stop.value) * direction < 0);
  if (arrives) {
    journey.distance = stop.value;
    if (speed == null) runProfile(journey, direction, false);
    else {
      journey.seconds = Math.max(journey.seconds - Math.abs((stop.value - start) / speed), 0);
      journey.time = NaN;
    }
  } else {
    // Finding the time from a distance rounds a little, which must not move the traveller backwards.
    if ((moment.distance - start) * direction > 0) journey.distance = moment.distance;
    journey.time = moment.time;
  }
  if (journey.distance === start) return arrives;

  journey.areMarkersDue = arrives;
  journey.isPlaced = journey.isForkPassed = journey.isEndReported = false;
  // The game may set `onMarker` at any time, so the clear run ends at the next marker either way.
  stopAtNearest(journey, markers, direction);
  journey.clearFrom = Math.min(journey.distance, stop.value);
  journey.clearTo = Math.max(journey.distance, stop.value);
  return arrives;
}

/** Takes the whole step at once if nothing can happen in it, as is so of nearly all. Gives whether it did. */
export function coast(traveller: Traveller): boolean {
  const { journey } = traveller;
  if (!(journey.seconds > 0 && traveller.spline.table === journey.table && traveller.speed !== 0)) return false;
  findReach(traveller);
  if (!(moment.distance > journey.clearFrom && moment.distance < journey.clearTo)) return false;
  journey.distance = moment.distance;
  journey.time = moment.time;
  return true;
}
