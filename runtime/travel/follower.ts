import type { Exit } from '../exits.js';
import { requireMotion } from '../motion.js';
import type { Route } from '../routes.js';
import type { Spline } from '../spline.js';
import { checkMode, followSpline, Journey, type Mode, place } from './journey.js';
import { coast } from './legs.js';
import { travel } from './rules.js';

/** How a `Follower`, or a member of a `Crowd`, moves. */
export interface MotionOptions {
  /** Units a second. Without it, the spline's baked `speed` is used. */
  speed?: number;
  /** Where it starts, in the source's units. The default is 0. */
  distance?: number;
  /** What happens at an end. The default is `'loop'` on a closed spline and `'once'` on an open one. */
  mode?: Mode;
  /** The exits to take, from `findRoute`. */
  route?: Route;
}

/** `Who` is the follower, or the index of a member of a crowd. */
export interface Callbacks<Who> {
  /** Called for each marker reached, in order, with the traveller standing on it. */
  onMarker?: (name: string, who: Who) => void;
  /** Called on reaching an end and taking no exit there, before any wrap or bounce. */
  onEnd?: (who: Who) => void;
  /** Called on reaching exits, going forwards. Return the one to take, or nothing to stay on the spline. */
  // biome-ignore lint/suspicious/noConfusingVoidType: a callback with no return statement must be allowed
  onFork?: (exits: readonly Exit[], who: Who) => Exit | undefined | void;
}

export interface FollowerOptions extends MotionOptions, Callbacks<Follower> {}

function advance(follower: Follower): void {
  if (!coast(follower)) travel(follower);
}

/**
 * Moves along a spline as time passes, and reports its markers, forks and ends. The result does not depend on the frame
 * rate. Each option is also a property, which may change at any time.
 *
 * @example
 * const train = new Follower(line, { speed: 4, onMarker: (name) => announce(name) });
 * line.pointAt(train.advance(secondsSinceLastFrame), engine.position);
 */
export class Follower {
  /** What it is on, which changes when it takes an exit. Setting it keeps `distance`, and fires nothing. */
  spline: Spline;
  /** Units a second, which may be 0 or negative. While it is `undefined`, the spline's baked `speed` is used. */
  speed: number | undefined;
  mode: Mode;
  route: Route | undefined;
  onMarker: FollowerOptions['onMarker'];
  onEnd: FollowerOptions['onEnd'];
  onFork: FollowerOptions['onFork'];
  /** Rises by 1 at each wrap forwards and falls by 1 at each backwards. In ping-pong, it counts returns to the start. */
  laps = 0;
  /** @internal */ readonly journey = new Journey();

  constructor(spline: Spline, options: FollowerOptions = {}) {
    this.spline = spline;
    this.speed = options.speed;
    // With no mode, setting the distance fills in the spline's default.
    this.mode = options.mode as Mode;
    this.route = options.route;
    this.onMarker = options.onMarker;
    this.onEnd = options.onEnd;
    this.onFork = options.onFork;
    this.distance = options.distance ?? 0;
    // A closed spline's start is also its end, so a marker there fires when the lap is done.
    this.journey.areMarkersDue = !spline.closed && this.distance === 0;
    checkMode(this);
    if (this.speed == null) requireMotion(spline);
  }

  /** How far along its spline it is, in the source's units. Setting it fires nothing. */
  get distance(): number {
    followSpline(this);
    return this.journey.distance;
  }

  set distance(distance: number) {
    followSpline(this);
    this.journey.distance = +distance;
    place(this.journey);
  }

  /** 1 while heading for the end, and -1 while heading for the start. Set it to turn round. */
  get direction(): 1 | -1 {
    return ((this.speed ?? 0) < 0 ? -this.journey.heading : this.journey.heading) as 1 | -1;
  }

  set direction(direction: 1 | -1) {
    if (direction * this.direction < 0) this.journey.heading *= -1;
  }

  /**
   * Moves on, and gives the new distance.
   *
   * @param seconds The time since the last call. Anything but a positive, finite time does nothing.
   * @example
   * const distance = guard.advance(1 / 60);
   * guard.spline.pointAt(distance, sprite.position);
   */
  advance(seconds: number): number {
    this.journey.seconds = +seconds;
    advance(this);
    return this.journey.distance;
  }
}
