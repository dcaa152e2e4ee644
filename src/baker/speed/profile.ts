/** Builds a speed profile: distance as a chain of cubic Hermites in time. */
import type { MotionRecord } from '../../../runtime/file/format.js';
import type { Moment } from './hermite.js';

export class Profile {
  /** Where the profile has got to. */
  time = 0;
  distance = 0;
  private readonly keys: MotionRecord[] = [];

  constructor(readonly length: number) {}

  /** Adds a piece that sets off at `startSpeed`. One that takes no time joins the next. */
  add(startSpeed: number, to: Moment): void {
    if (!(to.time > this.time)) return;
    this.addKey(startSpeed, to.speed);
    this.time = to.time;
    this.distance = Math.min(Math.max(to.distance, this.distance), this.length);
  }

  /** Adds a piece of constant acceleration. */
  addRamp(startSpeed: number, distance: number, endSpeed: number): void {
    if (!(distance > this.distance && startSpeed + endSpeed > 0)) return;
    const time = this.time + (2 * (distance - this.distance)) / (startSpeed + endSpeed);
    this.add(startSpeed, { time, distance, speed: endSpeed });
  }

  /** Lengthens the last piece, in time as much as in distance, so that it ends at a distance with the same speeds. */
  stretchTo(distance: number): void {
    const last = this.keys.at(-1);
    if (!last || !(distance > this.distance)) return;
    this.time += ((this.time - last.time) * (distance - this.distance)) / (this.distance - last.distance);
    this.distance = distance;
  }

  /** Gives the keys, ending at exactly the length. */
  finish(): MotionRecord[] {
    if (this.keys.length === 0) this.addKey(0, 0);
    this.distance = this.length;
    this.addKey(0, 0);
    return this.keys;
  }

  private addKey(startSpeed: number, endSpeed: number): void {
    this.keys.push({ time: this.time, distance: this.distance, startSpeed, endSpeed });
  }
}
