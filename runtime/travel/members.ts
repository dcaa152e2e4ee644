/**
 * A crowd's members. Each is a follower, which holds its settings and takes every step in which something happens.
 * What the other steps need is copied into columns, so that a frame reads memory in order.
 */
import type { Table } from '../file/flatbuffer.js';
import { forget, MemberRecords, type Places } from '../layout/members.js';
import type { Spline } from '../spline.js';
import { Follower } from './follower.js';
import { followSpline } from './journey.js';

export class Member extends Follower {
  /** -1 once it has been removed. */
  index = -1;
  /** It has stopped at an end, so steps can pass over it. */
  isFinished = false;
}

function doubled(column: Float64Array): Float64Array {
  const larger = new Float64Array(2 * column.length);
  larger.set(column);
  return larger;
}

const FIRST_CAPACITY = 16;

export class Members implements Places {
  readonly followers: Member[] = [];
  readonly splines: Spline[] = [];
  /** The version of the spline that the other columns belong to. */
  readonly tables: Table[] = [];
  /** Between events this is ahead of the follower's own distance. */
  distances: Float64Array = new Float64Array(FIRST_CAPACITY);
  /** Signed, in units a second. NaN on a baked profile, which sends every step to the follower. */
  velocities: Float64Array = new Float64Array(FIRST_CAPACITY);
  /** As in `Journey`. */
  clearFroms: Float64Array = new Float64Array(FIRST_CAPACITY);
  clearTos: Float64Array = new Float64Array(FIRST_CAPACITY);
  offsets: Float64Array = new Float64Array(FIRST_CAPACITY);
  records = new MemberRecords(FIRST_CAPACITY);
  /** Each spline that a member has been on lately, and its version at the last look. */
  private readonly versions = new Map<Spline, Table>();
  private isEdited = false;

  add(member: Member): void {
    if (this.followers.length === this.distances.length) {
      this.distances = doubled(this.distances);
      this.velocities = doubled(this.velocities);
      this.clearFroms = doubled(this.clearFroms);
      this.clearTos = doubled(this.clearTos);
      this.offsets = doubled(this.offsets);
    }
    member.index = this.followers.push(member) - 1;
    this.store(member);
  }

  /** Moves the last member into the gap. */
  remove(member: Member): void {
    const { index } = member;
    const last = this.load(this.followers.length - 1);
    this.offsets[index] = this.offsets[last.index];
    this.followers[index] = last;
    last.index = index;
    this.store(last);
    member.index = -1;
    this.followers.pop();
    this.splines.pop();
    this.tables.pop();
  }

  /** A member's follower, brought up to date with the columns and with any hot edit. */
  load(index: number): Member {
    const member = this.followers[index];
    // One that has moved at its own speed has left its place on the baked profile.
    if (member.journey.distance !== this.distances[index]) member.journey.time = NaN;
    member.journey.distance = this.distances[index];
    if (member.spline.table !== this.tables[index]) this.store(member);
    return member;
  }

  /** Copies a follower to the columns, after any change to it. */
  store(member: Member): void {
    const { index, journey, speed, spline } = member;
    if (index < 0) return;
    if (spline.table !== journey.table) member.isFinished = false;
    followSpline(member);
    if (index >= this.tables.length || this.tables[index] !== spline.table) {
      forget(this.records, index);
      if (!this.versions.has(spline)) this.versions.set(spline, spline.table);
    }
    this.splines[index] = spline;
    this.tables[index] = spline.table;
    this.distances[index] = journey.distance;
    this.velocities[index] = speed == null ? NaN : journey.heading * speed;
    this.clearFroms[index] = journey.clearFrom;
    this.clearTos[index] = journey.clearTo;
    if (member.isFinished || speed === 0) {
      this.velocities[index] = 0;
      this.clearFroms[index] = -Infinity;
      this.clearTos[index] = Infinity;
    }
  }

  /** Brings every member up to date with any hot edit. Looking once at each spline keeps this out of a frame's time. */
  followEdits(): void {
    const { splines, versions } = this;
    // Listing the splines afresh also lets go of those that every member has left.
    this.isEdited = versions.size > 2 * splines.length + FIRST_CAPACITY;
    versions.forEach(this.checkVersion);
    if (!this.isEdited) return;
    versions.clear();
    for (let index = 0; index < splines.length; index++) versions.set(splines[index], this.load(index).spline.table);
  }

  private readonly checkVersion = (table: Table, spline: Spline): void => {
    if (spline.table !== table) this.isEdited = true;
  };

  /** Makes ready to place every member. The records fill themselves, so larger ones can start empty. */
  prepare(): void {
    this.followEdits();
    if (this.records.capacity < this.splines.length) this.records = new MemberRecords(this.distances.length);
  }
}
