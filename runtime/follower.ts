import { cursor } from './cursor.js';
import { checkSpline } from './extras.js';
import type { Table } from './flatbuffer.js';
import { MotionKey } from './format.js';
import { markersOf } from './markers.js';
import { moment, motionOf, requireMotion, seekDistance, seekTime } from './motion.js';
import { registers } from './registers.js';
import { findKey, sought } from './search.js';
import { confine } from './seek.js';
import type { Spline } from './spline.js';

export interface FollowerOptions {
  /** Units a second. Without it, the follower keeps to the spline's baked `speed`. */
  speed?: number;
  /** Where it starts. The default is 0. */
  distance?: number;
  /** What happens at an end. The default is `'loop'` on a closed spline and `'once'` on an open one. */
  mode?: 'once' | 'loop' | 'ping-pong';
  /** Called for each marker reached, in order, with the follower standing on it. */
  onMarker?: (name: string, follower: Follower) => void;
  /** Called on reaching an end, before any wrap or bounce. */
  onEnd?: (follower: Follower) => void;
}

/** A step that passes more markers and ends than this drops the rest of its time, so that no step can stall the game. */
const MAX_STOPS = 100_000;

/** The move being planned: the distances of the next stop and of where the time runs out, and the seconds to the stop. */
const leg = /* @__PURE__ */ registers({ stop: NaN, reach: NaN, needed: NaN });

/**
 * Moves along a spline as time passes. A step goes from event to event, so its result does not depend on how time
 * is cut into frames, even when a callback changes the speed.
 */
export class Follower {
  readonly spline: Spline;
  /** Units a second, which may change or be negative. When `undefined`, the baked profile is used. */
  speed: number | undefined;
  mode: 'once' | 'loop' | 'ping-pong';
  onMarker: FollowerOptions['onMarker'];
  onEnd: FollowerOptions['onEnd'];

  /** @internal */ private travelled = NaN;
  /** @internal The time on the baked profile, or NaN if it must be found from the distance. */ private time = NaN;
  /** @internal The seconds left of the current step. */ private remaining = NaN;
  /** @internal -1 after an odd number of bounces. */ private heading = 1;
  /** @internal Whether markers under the follower have yet to fire. */ private onFreshMarkers: boolean;
  /** @internal Whether `onEnd` has fired for the end that the follower stands on. */ private arrived = false;
  /** @internal What the spline was at the last look, to notice a hot edit. */ private table: Table;
  /** @internal */ private length: number;

  constructor(spline: Spline, options: FollowerOptions = {}) {
    checkSpline(spline);
    this.spline = spline;
    this.speed = options.speed;
    this.mode = options.mode ?? (spline.closed ? 'loop' : 'once');
    this.onMarker = options.onMarker;
    this.onEnd = options.onEnd;
    this.table = spline.table;
    this.length = spline.length;
    this.travelled = 0;
    // A closed spline's start is also its end, so a marker there fires when the lap is done.
    this.onFreshMarkers = !spline.closed;
    if (options.distance !== undefined) this.distance = options.distance;
    this.checkSettings();
    if (this.speed === undefined) requireMotion(spline);
  }

  /** How far along the spline the follower is. Setting it fires nothing. */
  get distance(): number {
    this.followEdit();
    return this.travelled;
  }

  set distance(distance: number) {
    this.followEdit();
    cursor.distance = +distance;
    confine(this.spline);
    this.travelled = cursor.distance;
    this.time = NaN;
    this.onFreshMarkers = this.arrived = false;
  }

  /** 1 while heading for the end, and -1 while heading for the start. */
  get direction(): 1 | -1 {
    return ((this.speed ?? 0) < 0 ? -this.heading : this.heading) as 1 | -1;
  }

  set direction(direction: 1 | -1) {
    if (direction * this.direction < 0) this.heading = -this.heading;
  }

  /** Moves on by some seconds, and gives the new distance. A step that is not a positive, finite time does nothing. */
  advance(seconds: number): number {
    this.remaining = +seconds;
    this.run();
    return this.travelled;
  }

  /** @internal The settings are plain fields, so they are checked when they are used. */
  private checkSettings(): void {
    const { mode } = this;
    if (mode !== 'once' && mode !== 'loop' && mode !== 'ping-pong') {
      throw new RangeError(`A follower's mode is "once", "loop" or "ping-pong", but this one's is "${mode}".`);
    }
    if (this.speed === null) this.speed = undefined;
  }

  /** @internal After a hot edit, keeps the same share of the length. */
  private followEdit(): void {
    const { table, length } = this.spline;
    if (table === this.table) return;
    if (length !== this.length) this.travelled = this.length && (this.travelled / this.length) * length;
    this.table = table;
    this.length = length;
    this.time = NaN;
  }

  /** @internal */
  private run(): void {
    this.checkSettings();
    this.followEdit();
    for (let stops = 0; stops < MAX_STOPS && this.remaining > 0 && this.remaining < Infinity; stops++) {
      if (this.onFreshMarkers && this.speed !== 0) this.fireMarkers();
      // One that was put on a closed seam, rather than arriving there, has a whole lap ahead in either direction.
      if (this.spline.closed && !this.arrived && this.isAtEnd()) this.wrap();
      // An edit may have taken the baked profile away.
      const moving = this.speed === undefined ? motionOf(this.spline).length > 0 : Math.abs(this.speed) > 0;
      if (!moving || !this.moveToNextStop()) return;
      if (this.onFreshMarkers) this.fireMarkers();
      if (this.isAtEnd() && !this.passEnd()) return;
    }
  }

  /** @internal A profile may rest at its end, so only its time says when it is over. */
  private isAtEnd(): boolean {
    const forwards = this.direction > 0;
    if (this.speed !== undefined || Number.isNaN(this.time)) {
      return forwards ? !(this.travelled < this.length) : !(this.travelled > 0);
    }
    const keys = motionOf(this.spline);
    return forwards ? !(this.time < keys[keys.length - MotionKey.Doubles]) : !(this.time > 0);
  }

  /** @internal Moves to the next marker or end and gives true, or as far as the time allows and gives false. */
  private moveToNextStop(): boolean {
    const { direction, travelled } = this;
    const { distances } = markersOf(this.spline);
    sought.value = travelled;
    let next = this.onMarker ? findKey(distances, distances.length) : -1;
    while (next >= 0 && next < distances.length && (distances[next] - travelled) * direction <= 0) next += direction;
    const isMarker = next >= 0 && next < distances.length;
    leg.stop = isMarker ? distances[next] : direction > 0 ? this.length : 0;
    if (this.speed === undefined) this.planOnProfile(isMarker);
    else this.planAtSpeed();

    const stops = leg.needed <= this.remaining;
    this.travelled = stops ? leg.stop : leg.reach;
    this.remaining = stops ? this.remaining - leg.needed : 0;
    if (this.travelled !== travelled) {
      this.arrived = false;
      this.onFreshMarkers = this.travelled === leg.stop;
    }
    return stops;
  }

  /** @internal */
  private planAtSpeed(): void {
    const { direction, travelled, remaining } = this;
    const speed = this.speed as number;
    leg.reach = travelled + direction * Math.abs(speed) * remaining;
    const fallsShort = (leg.reach - leg.stop) * direction < 0;
    leg.needed = fallsShort ? Infinity : Math.min(Math.abs((leg.stop - travelled) / speed), remaining);
    this.time = NaN;
  }

  /** @internal Also moves the follower's time on. */
  private planOnProfile(toMarker: boolean): void {
    const keys = motionOf(this.spline);
    if (Number.isNaN(this.time)) {
      moment.distance = this.travelled;
      seekDistance(keys);
      this.time = moment.time;
    }
    const { direction, time, remaining } = this;
    const latest = time + direction * remaining;
    moment.time = latest;
    seekTime(keys);
    leg.reach = moment.distance;

    let stopTime = direction > 0 ? keys[keys.length - MotionKey.Doubles] : 0;
    const fallsShort = (toMarker ? leg.reach - leg.stop : latest - stopTime) * direction < 0;
    if (toMarker && !fallsShort) {
      moment.distance = leg.stop;
      seekDistance(keys);
      stopTime = moment.time;
    }
    leg.needed = fallsShort ? Infinity : Math.min(Math.max((stopTime - time) * direction, 0), remaining);
    this.time = fallsShort ? latest : stopTime;
  }

  /** @internal Fires every marker that is where the follower stands. A closed seam is both 0 and the length. */
  private fireMarkers(): void {
    this.onFreshMarkers = false;
    const { travelled, length, direction } = this;
    sought.value = travelled;
    this.fireSought(direction);
    if (!this.spline.closed || length === 0 || (travelled > 0 && travelled < length)) return;
    sought.value = length - travelled;
    this.fireSought(direction);
  }

  /** @internal */
  private fireSought(direction: number): void {
    const { names, distances } = markersOf(this.spline);
    const last = findKey(distances, distances.length);
    let count = 0;
    while (count <= last && last < distances.length && distances[last - count] === sought.value) count++;
    for (let i = 0; i < count; i++) this.onMarker?.(names[direction > 0 ? last - count + 1 + i : last - i], this);
  }

  /** @internal Goes from the end ahead to the one behind. */
  private wrap(): void {
    const keys = motionOf(this.spline);
    this.travelled = this.direction > 0 ? 0 : this.length;
    this.time = this.direction > 0 || keys.length === 0 ? 0 : keys[keys.length - MotionKey.Doubles];
    if (this.spline.closed) return;
    this.onFreshMarkers = true;
    if (this.speed !== 0) this.fireMarkers();
  }

  /** @internal Reports the end, then wraps or bounces. Gives false if the follower can go no further. */
  private passEnd(): boolean {
    if (!this.arrived) {
      this.arrived = true;
      this.onEnd?.(this);
      // The callback may have moved or turned the follower.
      if (!this.isAtEnd()) return true;
    }
    if (this.mode === 'once' || !(this.length > 0)) return false;
    if (this.mode === 'ping-pong') this.heading = -this.heading;
    else this.wrap();
    return true;
  }
}
