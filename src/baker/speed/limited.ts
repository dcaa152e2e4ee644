/**
 * The fastest run within limits. In energy (speed²) against distance, full acceleration and full braking are straight
 * lines, and the run is the highest graph that stays under the ceiling and between those two slopes.
 */
import { lobatto } from '../../../runtime/internal.js';
import { Hodograph } from '../solver/hodograph.js';
import { integrate } from '../solver/quadrature.js';
import type { Stretch } from '../solver/stretches.js';
import type { TabledCurve } from '../tables/build.js';
import { bisect, type Limits, type Station, surveyCurve } from './ceiling.js';
import type { Profile, Sample } from './profile.js';

const TIME_RULE = lobatto(5);

/** The energy after `distance` at a rate, which may be infinite. */
const gain = (energy: number, rate: number, distance: number): number =>
  distance > 0 ? energy + 2 * rate * distance : energy;

/** Lowers each station to what can be reached from the one before it. A second lap carries that over a closed seam. */
function sweep(stations: readonly Station[], rate: number, closed: boolean): void {
  for (let lap = 0; lap < (closed ? 2 : 1); lap++) {
    stations[0].energy = closed ? Math.min(stations[0].energy, stations[stations.length - 1].energy) : 0;
    for (let i = 1; i < stations.length; i++) {
      const reach = gain(stations[i - 1].energy, rate, Math.abs(stations[i].distance - stations[i - 1].distance));
      stations[i].energy = Math.min(stations[i].energy, reach);
    }
  }
}

class Run {
  private readonly hodograph: Hodograph;

  constructor(
    curve: TabledCurve,
    private readonly limits: Limits,
    private readonly profile: Profile,
  ) {
    this.hodograph = new Hodograph(curve);
  }

  private ceilingAt({ grip }: Station): number {
    return Math.min(grip, this.limits.max ** 2);
  }

  /** Going from `anchor` towards `other` at a rate, the station at which the ceiling is met. */
  private meetCeiling(anchor: Station, other: Station, rate: number): Station {
    const isBelow = (station: Station): boolean =>
      gain(anchor.energy, rate, Math.abs(station.distance - anchor.distance)) < this.ceilingAt(station);
    const { course } = anchor;
    if (rate === Infinity) return anchor;
    if (isBelow(other)) return other;
    const onCeiling = anchor.energy >= this.ceilingAt(anchor);
    if (onCeiling && !isBelow(course.stationAt(anchor.t + 1e-3 * (other.t - anchor.t)))) return anchor;
    return course.stationAt(bisect(anchor.t, other.t, (t) => isBelow(course.stationAt(t))));
  }

  private followCeiling(from: Station, to: Station): void {
    const { max } = this.limits;
    const { course } = from;
    const speedAt = (t: number): number => Math.min(Math.sqrt(course.gripAt(t)), max);
    if (speedAt((from.t + to.t) / 2) === max) {
      this.profile.addRamp(max, to.distance, max, 0);
      return;
    }
    const hodograph = this.hodograph.load(course.stretch.segment);
    const pace = { speed: (t: number): number => hodograph.speed(t) / speedAt(t) };
    const sampler = (earlier: Sample, at: number): Sample => ({
      at,
      time: earlier.time + integrate(pace, earlier.at, at, TIME_RULE),
      distance: course.stationAt(at).distance,
      speed: speedAt(at),
    });
    const start = { at: from.t, time: this.profile.time, distance: from.distance, speed: speedAt(from.t) };
    this.profile.addSmooth(start, to.t, sampler);
  }

  /** Between two stations the run accelerates, then follows the ceiling, then brakes; any part may be missing. */
  addLeg(from: Station, to: Station): void {
    const { accelerate, brake } = this.limits;
    const ramp = (startEnergy: number, distance: number, endEnergy: number, rate: number): void =>
      this.profile.addRamp(Math.sqrt(startEnergy), distance, Math.sqrt(endEnergy), rate);
    // Only a negligible stretch can lie between two courses. The next piece takes it in.
    if (from.course !== to.course || !(to.distance > from.distance)) return;

    const top = this.meetCeiling(from, to, accelerate);
    const drop = this.meetCeiling(to, from, brake);
    if (top.t < drop.t) {
      if (top !== from) ramp(from.energy, top.distance, this.ceilingAt(top), accelerate);
      this.followCeiling(top, drop);
      if (drop !== to) ramp(this.ceilingAt(drop), to.distance, to.energy, -brake);
      return;
    }
    // The two lines meet under the ceiling. One that all but spans the leg is given the whole of it.
    const length = to.distance - from.distance;
    const share = (to.energy - from.energy + 2 * brake * length) / (2 * (accelerate + brake) * length);
    if (brake === Infinity || share > 1 - 1e-9) {
      ramp(
        from.energy,
        to.distance,
        brake === Infinity ? gain(from.energy, accelerate, length) : to.energy,
        accelerate,
      );
    } else if (accelerate === Infinity || share < 1e-9) {
      ramp(accelerate === Infinity ? gain(to.energy, brake, length) : from.energy, to.distance, to.energy, -brake);
    } else {
      const peak = gain(from.energy, accelerate, share * length);
      ramp(from.energy, from.distance + share * length, peak, accelerate);
      ramp(peak, to.distance, to.energy, -brake);
    }
  }
}

export function addLimited(limits: Limits, curve: TabledCurve, stretches: readonly Stretch[], profile: Profile): void {
  // A sliver left by an editor's rounding points anywhere, and must not stop the run.
  const stations = surveyCurve(curve, stretches, limits, 1e-8 * curve.length);
  if (stations.length === 0) return;
  sweep(stations, limits.accelerate, curve.closed);
  sweep(stations.toReversed(), limits.brake, curve.closed);
  const run = new Run(curve, limits, profile);
  for (let i = 1; i < stations.length; i++) run.addLeg(stations[i - 1], stations[i]);
}
