/**
 * The rules of motion, for `Follower` and `Crowd` alike. A step goes from event to event, so its result does not depend
 * on how time is cut into frames, even when a callback changes the speed or the place.
 */
import { type Exit, exitTableOf } from '../exits.js';
import { markersOf } from '../markers.js';
import { motionOf, requireMotion } from '../motion.js';
import { countBelow, countUpTo, Probe } from '../search.js';
import { checkMode, followSpline, type Journey, place, type Traveller } from './journey.js';
import { joinProfile, moveToNextStop, runProfile } from './legs.js';

/** Enough for 100,000 stops. A step that needs more drops the rest of its time, so that no step can stall the game. */
const MAX_TURNS = 500_000;

const probe = /* @__PURE__ */ new Probe();

const isAtEnd = ({ distance, spline }: Journey, direction: number): boolean =>
  direction > 0 ? !(distance < spline.length) : !(distance > 0);

/** Fires every marker at the traveller's place. A closed seam is both 0 and the length. */
function fireMarkers(traveller: Traveller, direction: number): void {
  const { distance, spline } = traveller.journey;
  const { names, distances } = markersOf(spline);
  const isSeam = spline.closed && spline.length > 0 && !(distance > 0 && distance < spline.length);
  traveller.journey.areMarkersDue = false;
  for (let side = 0; side < (isSeam ? 2 : 1); side++) {
    probe.value = side ? spline.length - distance : distance;
    const first = countBelow(distances, probe);
    const count = countUpTo(distances, probe) - first;
    for (let i = 0; i < count; i++) traveller.onMarker?.(names[first + (direction > 0 ? i : count - 1 - i)], traveller);
  }
}

/** The exits at the traveller's place, if it has not been offered them yet. */
function findFork({ spline, distance, isForkPassed }: Journey): readonly Exit[] | undefined {
  const { distances, forks } = exitTableOf(spline);
  probe.value = distance;
  const first = countBelow(distances, probe);
  return !isForkPassed && countUpTo(distances, probe) > first ? forks[first] : undefined;
}

function chooseExit(traveller: Traveller, fork: readonly Exit[]): Exit | undefined {
  const { journey, route } = traveller;
  if (route !== journey.route) journey.exitsTaken = 0;
  journey.route = route;
  if (route && journey.exitsTaken < route.exits.length) {
    const wanted = route.exits[journey.exitsTaken];
    // A hot edit makes new exits, so an old one is known by where it leads.
    const isCurrent = exitTableOf(journey.spline).all.includes(wanted);
    const exit = fork.find((each) => (isCurrent ? each === wanted : each.to === wanted.to));
    if (exit) journey.exitsTaken++;
    return exit;
  }
  if (!traveller.onFork) return !route && isAtEnd(journey, 1) ? fork[0] : undefined;
  const chosen = traveller.onFork(fork, traveller) as Exit | undefined;
  if (chosen == null || fork.includes(chosen)) return chosen;
  throw new TypeError('onFork must return one of its exits, or nothing.');
}

function passFork(traveller: Traveller, fork: readonly Exit[]): void {
  const { journey } = traveller;
  journey.isForkPassed = true;
  const exit = chooseExit(traveller, fork);
  if (!exit) return;
  if (traveller.speed == null) requireMotion(exit.to);
  traveller.spline = exit.to;
  followSpline(traveller);
  journey.distance = exit.toDistance;
  place(journey);
  journey.areMarkersDue = true;
}

function reportEnd(traveller: Traveller): void {
  const { journey } = traveller;
  const { distance } = journey;
  journey.isEndReported = true;
  journey.isPlaced = false;
  traveller.onEnd?.(traveller);
  // A callback that puts it back on this end must not be called for ever.
  if (journey.distance === distance) journey.isEndReported = true;
}

/** Goes from the end ahead to the one behind. */
function wrap(traveller: Traveller, direction: number): void {
  const { journey, spline } = traveller;
  traveller.laps += direction;
  journey.distance = direction > 0 ? 0 : spline.length;
  journey.time = NaN;
  journey.isForkPassed = false;
  // The markers of a closed seam have just fired, as it is one place.
  journey.areMarkersDue = !spline.closed;
}

function bounce(traveller: Traveller, direction: number): void {
  traveller.journey.heading *= -1;
  if (direction < 0) traveller.laps++;
}

/**
 * Takes the journey's step. At each stop come its markers, any wait, its exits and its end, in that order. Each turn of
 * the loop does one of these and then looks at the settings afresh, as a callback may have changed any of them.
 * Gives whether the traveller has stopped at an end, from which only a change of its settings can move it.
 */
export function travel(traveller: Traveller): boolean {
  const { journey } = traveller;
  // A callback may itself advance this traveller, so the journey's seconds are trusted only between callbacks.
  let { seconds } = journey;
  /** The direction in which it has just come to this stop, or 0. What is due there happens even if a callback halts it. */
  let arrival = 0;
  /** The sign of the last speed that was not zero. */
  let sign = 1;

  followSpline(traveller);
  if (!(seconds > 0 && seconds < Infinity)) return false;

  for (let turn = 0; turn < MAX_TURNS; turn++) {
    checkMode(traveller);
    followSpline(traveller);
    const { speed, mode, spline } = traveller;
    if (speed !== 0) sign = (speed ?? 0) < 0 ? -1 : 1;
    if (journey.isPlaced) arrival = 0;
    // A hot edit may have taken the baked profile away.
    const moves = speed == null ? motionOf(spline).times.length > 0 : Math.abs(speed) > 0;
    if (!arrival && !moves) return false;
    const direction = sign * journey.heading;
    journey.clearFrom = NaN;

    if (journey.areMarkersDue) {
      fireMarkers(traveller, arrival || direction);
      continue;
    }
    // An end that it has come to is reported even if a marker there has turned it round.
    const side = arrival && isAtEnd(journey, arrival) ? arrival : direction;
    const fork = side > 0 && direction > 0 ? findFork(journey) : undefined;
    const atEnd = isAtEnd(journey, side);
    const isOnProfile = speed == null && moves;
    if (isOnProfile) joinProfile(journey, direction);
    journey.seconds = seconds;
    if (!fork && !atEnd) {
      if (!moves || !moveToNextStop(traveller, direction)) return false;
      seconds = journey.seconds;
      arrival = direction;
      continue;
    }
    if (!fork && spline.closed && journey.isPlaced && spline.length > 0) {
      // One that was put on a closed seam has a whole lap ahead in either direction.
      wrap(traveller, direction);
      continue;
    }
    if (isOnProfile && side === direction) {
      // Any wait here comes first.
      if (!runProfile(journey, direction, true)) return false;
      seconds = journey.seconds;
    }

    if (fork) {
      passFork(traveller, fork);
    } else if (!journey.isEndReported) {
      reportEnd(traveller);
      arrival = side;
    } else {
      arrival = 0;
      if (side !== direction) continue;
      if (mode === 'once' || !(spline.length > 0)) return true;
      if (mode === 'loop') wrap(traveller, direction);
      else bounce(traveller, direction);
    }
  }
  return false;
}
