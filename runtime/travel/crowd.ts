import type { Exit } from '../exits.js';
import { checkSpline } from '../extras.js';
import { writeMatrices, writeSprites } from '../layout/placing.js';
import { requireMotion } from '../motion.js';
import { checkArray, type NumberArray } from '../output.js';
import type { Route } from '../routes.js';
import type { Spline } from '../spline.js';
import type { Callbacks, Follower, MotionOptions } from './follower.js';
import { coast } from './legs.js';
import { Member, Members } from './members.js';
import { travel } from './rules.js';

/** As for a `Follower`, with a member's index in place of the follower. */
export type CrowdOptions = Callbacks<number>;

export interface MemberOptions extends MotionOptions {
  /** How far to its right it is placed, as by `offsetPointAt`. The default is 0. */
  offset?: number;
}

/**
 * Many followers that move, and are placed, in one call each. Members keep `Follower`'s rules, and may be on any splines.
 * Their indices run from 0 to `count` − 1.
 *
 * @example
 * const traffic = new Crowd();
 * for (let i = 0; i < 1000; i++) traffic.add(road, { speed: 12, distance: 5 * i });
 * // Each frame:
 * traffic.advance(seconds);
 * traffic.matrices(cars.instanceMatrix.array);
 * cars.instanceMatrix.needsUpdate = true;
 */
export class Crowd {
  onMarker: CrowdOptions['onMarker'];
  onEnd: CrowdOptions['onEnd'];
  onFork: CrowdOptions['onFork'];

  /** @internal */ private readonly members = new Members();
  /** @internal The members to whom something happens in this step, and how many. It keeps its room between steps. */
  private readonly busy: (Member | undefined)[] = [];
  /** @internal */ private busyCount = 0;
  /** @internal */ private step = NaN;

  constructor({ onMarker, onEnd, onFork }: CrowdOptions = {}) {
    this.onMarker = onMarker;
    this.onEnd = onEnd;
    this.onFork = onFork;
  }

  /** How many members there are. */
  get count(): number {
    return this.members.followers.length;
  }

  /**
   * Adds a member, and gives its index, which is the count before the call.
   *
   * @example
   * const index = enemies.add(road, { speed: 40, offset: -6 });
   */
  add(spline: Spline, { speed, distance, mode, route, offset = 0 }: MemberOptions = {}): number {
    const member = new Member(spline, { speed, distance, mode, route });
    this.members.add(member);
    this.members.offsets[member.index] = offset;
    return member.index;
  }

  /**
   * Removes a member in constant time, from a callback too. The last member takes over its index.
   *
   * @example
   * enemies.remove(index);
   * health[index] = health[enemies.count];
   */
  remove(index: number): void {
    const member = this.member(index);
    this.members.remove(member);
    // If it is in the middle of its step, this ends that.
    member.speed = 0;
  }

  /**
   * Moves every member on. Callbacks come member by member.
   *
   * @param seconds The time since the last call. Anything but a positive, finite time does nothing.
   * @example
   * traffic.advance(1 / 60);
   */
  advance(seconds: number): void {
    this.step = +seconds;
    this.takeStep();
  }

  /**
   * Writes a 4 × 4 matrix for each member, column by column: its point, with +Z along the tangent and +Y up.
   *
   * @param out Room for 16 numbers a member. It is returned.
   * @example
   * traffic.matrices(instancedMesh.instanceMatrix.array);
   */
  matrices<Out extends NumberArray>(out: Out): Out {
    this.prepare(out, 16);
    writeMatrices(this.members, out);
    return out;
  }

  /**
   * Writes x, y and the heading in radians, as `angleAt` gives it, for each member.
   *
   * @param out Room for 3 numbers a member. It is returned.
   * @example
   * enemies.sprites(places);
   * sprites.forEach((sprite, i) => sprite.setPosition(places[3 * i], places[3 * i + 1]).setRotation(places[3 * i + 2]));
   */
  sprites<Out extends NumberArray>(out: Out): Out {
    this.prepare(out, 3);
    writeSprites(this.members, out);
    return out;
  }

  /** The spline that a member is on, which changes when it takes an exit. */
  getSpline(index: number): Spline {
    return this.member(index).spline;
  }

  /** Puts a member on another spline, at a distance along it, or else at the one that it has. Nothing fires. */
  setSpline(index: number, spline: Spline, distance?: number): void {
    const member = this.member(index);
    checkSpline(spline);
    if (member.speed == null) requireMotion(spline);
    member.spline = spline;
    if (distance !== undefined) member.distance = distance;
    this.update(member);
  }

  /** How far along its spline a member is, in the source's units. */
  getDistance(index: number): number {
    return this.member(index).journey.distance;
  }

  /** Puts a member at a distance along its spline. Nothing fires. */
  setDistance(index: number, distance: number): void {
    const member = this.member(index);
    member.distance = distance;
    this.update(member);
  }

  /** A member's speed in units a second, or `undefined` if it keeps to its spline's baked `speed`. */
  getSpeed(index: number): number | undefined {
    return this.member(index).speed;
  }

  /** Sets a member's speed in units a second, which may be 0 or negative. `undefined` means the baked `speed`. */
  setSpeed(index: number, speed: number | undefined): void {
    const member = this.member(index);
    member.speed = speed ?? undefined;
    this.update(member);
  }

  /** How far to its right a member is placed, in the source's units. */
  getOffset(index: number): number {
    return this.members.offsets[this.member(index).index];
  }

  /** Sets how far to its right a member is placed. A negative offset is to its left. */
  setOffset(index: number, offset: number): void {
    this.members.offsets[this.member(index).index] = offset;
  }

  /** 1 while a member heads for the end of its spline, and -1 while it heads for the start. */
  getDirection(index: number): 1 | -1 {
    return this.member(index).direction;
  }

  /** Turns a member round, unless it already heads that way. Its speed stays as it is. */
  setDirection(index: number, direction: 1 | -1): void {
    const member = this.member(index);
    member.direction = direction;
    this.update(member);
  }

  /** A member's laps, counted as `Follower` counts them. */
  getLaps(index: number): number {
    return this.member(index).laps;
  }

  /** Gives a member the exits to take from now on, from `findRoute`. */
  setRoute(index: number, route: Route | undefined): void {
    this.member(index).route = route;
  }

  /** @internal */
  private member(index: number): Member {
    if (Number.isInteger(index) && index >= 0 && index < this.count) return this.members.load(index);
    throw new RangeError(`There is no member ${index} in this crowd of ${this.count}.`);
  }

  /** @internal */
  private update(member: Member): void {
    member.isFinished = false;
    this.members.store(member);
  }

  /** @internal */
  private prepare(out: NumberArray, numbersEach: number): void {
    checkArray(out);
    const { length } = out as ArrayLike<number>;
    if (ArrayBuffer.isView(out) && length < numbersEach * this.count) {
      throw new RangeError(
        `${this.count} members need ${numbersEach * this.count} numbers, but the array holds ${length}.`,
      );
    }
    this.members.prepare();
  }

  /** @internal The quiet members go first, since a callback may add or remove any member. */
  private takeStep(): void {
    const { step, busy, members } = this;
    if (!(step > 0 && step < Infinity)) return;
    members.followEdits();
    const { followers, distances, velocities, clearFroms, clearTos } = members;
    // A callback may even advance the crowd again. That step's members then go after these.
    const first = this.busyCount;
    for (let index = 0; index < followers.length; index++) {
      const reach = distances[index] + velocities[index] * step;
      if (reach > clearFroms[index] && reach < clearTos[index]) distances[index] = reach;
      else busy[this.busyCount++] = followers[index];
    }

    try {
      for (let i = first; i < this.busyCount; i++) {
        const member = busy[i] as Member;
        busy[i] = undefined;
        member.journey.seconds = step;
        if (member.index >= 0) this.moveMember(member);
      }
    } finally {
      this.busyCount = first;
    }
  }

  /** @internal */
  private moveMember(member: Member): void {
    this.members.load(member.index);
    if (!coast(member)) {
      member.onMarker = this.onMarker && this.reportMarker;
      member.onEnd = this.onEnd && this.reportEnd;
      member.onFork = this.onFork && this.reportFork;
      member.isFinished = travel(member);
    }
    this.members.store(member);
  }

  /** @internal A callback must find the columns up to date. Gives -1 if an earlier one removed the member. */
  private indexForCallback(follower: Follower): number {
    this.members.store(follower as Member);
    return (follower as Member).index;
  }

  /** @internal */
  private readonly reportMarker = (name: string, follower: Follower): void => {
    const index = this.indexForCallback(follower);
    if (index >= 0) this.onMarker?.(name, index);
  };

  /** @internal */
  private readonly reportEnd = (follower: Follower): void => {
    const index = this.indexForCallback(follower);
    if (index >= 0) this.onEnd?.(index);
  };

  /** @internal */
  private readonly reportFork = (exits: readonly Exit[], follower: Follower): Exit | undefined => {
    const index = this.indexForCallback(follower);
    return index >= 0 ? (this.onFork?.(exits, index) as Exit | undefined) : undefined;
  };
}
