/** The state of something that travels along splines, and the ways in which it is put somewhere. */
import type { Exit } from '../exits.js';
import { checkSpline } from '../extras.js';
import type { Table } from '../file/flatbuffer.js';
import { readCurve } from '../file/read.js';
import { confine } from '../file/seek.js';
import { Sample } from '../sample.js';
import type { Spline } from '../spline.js';

/** What happens at an end: `'once'` stops, `'loop'` starts again from the other end, and `'ping-pong'` turns round. */
export type Mode = 'once' | 'loop' | 'ping-pong';

/** @internal The settings, which the game may change at any time, even from a callback. A `Follower` is one. */
export interface Traveller {
  spline: Spline;
  speed: number | undefined;
  mode: Mode;
  laps: number;
  route: { readonly exits: readonly Exit[] } | undefined;
  onMarker?(name: string, traveller: Traveller): void;
  onEnd?(traveller: Traveller): void;
  onFork?(exits: readonly Exit[], traveller: Traveller): unknown;
  readonly journey: Journey;
}

/** @internal What the rules of motion remember about a traveller. */
export class Journey {
  distance = NaN;
  /** The time on the baked profile, or NaN if it must be found from the distance. */
  time = NaN;
  /** -1 after an odd number of bounces. */
  heading = 1;
  /** What is left of the step. */
  seconds = NaN;
  /** Nothing happens strictly between these distances, so a step that ends there is one addition. NaN if unknown. */
  clearFrom = NaN;
  clearTo = NaN;

  /** It was put here, and has not set off yet. */
  isPlaced = true;
  /** The markers here have yet to fire. */
  areMarkersDue = false;
  /** The exits here have been offered. */
  isForkPassed = false;
  /** `onEnd` has been called for the end here. */
  isEndReported = false;

  /** The route that it is on, and how many of its exits it has taken. */
  route: Traveller['route'];
  exitsTaken = 0;
  /** The spline and its version at the last look, to notice a change of either. `followSpline` sets them. */
  spline!: Spline;
  table: Table | null = null;
  /** The mode that it was given for want of one. That follows the spline, until the game sets another. */
  defaultMode?: Mode;
}

const sample = /* @__PURE__ */ new Sample();

/** @internal Starts afresh from the journey's distance, which may need clamping or wrapping. Nothing fires. */
export function place(journey: Journey): void {
  sample.distance = journey.distance;
  confine(journey.spline, sample);
  journey.distance = sample.distance;
  journey.time = journey.clearFrom = NaN;
  journey.isPlaced = true;
  journey.areMarkersDue = journey.isForkPassed = journey.isEndReported = false;
}

/** @internal Catches up with a hot edit, or with a change of spline. */
export function followSpline(traveller: Traveller): void {
  const { journey, spline } = traveller;
  if (spline?.table === journey.table) return;
  checkSpline(spline);
  if (spline === journey.spline) {
    // The dev server says where each place has gone. Failing that, the traveller keeps its share of the length.
    const table = journey.table as Table;
    const { distance } = journey;
    journey.distance =
      spline.carry?.(table, distance) ?? (distance && (distance / readCurve(table).length) * spline.length);
    journey.time = journey.clearFrom = NaN;
  } else {
    journey.spline = spline;
    place(journey);
  }
  journey.table = spline.table;
  if (traveller.mode == null || traveller.mode === journey.defaultMode)
    traveller.mode = journey.defaultMode = spline.closed ? 'loop' : 'once';
}

/** @internal The mode is a plain field, so it is checked when it is used. */
export function checkMode({ mode }: Traveller): void {
  if (mode === 'once' || mode === 'loop' || mode === 'ping-pong') return;
  throw new RangeError(`The mode must be "once", "loop" or "ping-pong", but is "${mode}".`);
}
