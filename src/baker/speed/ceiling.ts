/** The highest speed that `max` and `cornering` allow along a curve. Speeds here are squared, as "energy". */
import { spanPosition } from '../../../runtime/format.js';
import { curvatureOn, distanceOn, type Spot } from '../../../runtime/internal.js';
import type { LimitedSpeed } from '../../description.js';
import { CORNER_COSINE, turnCosine } from '../curves/positions.js';
import { Hodograph } from '../solver/hodograph.js';
import { findMinimum } from '../solver/minimum.js';
import { MovingRange, type Stretch } from '../solver/stretches.js';
import type { TabledCurve } from '../tables/build.js';

export type Limits = Required<LimitedSpeed>;

export interface Station {
  course: Course;
  t: number;
  distance: number;
  /** What cornering alone allows here. */
  grip: number;
  /** What the run reaches here. At first, the lower of the grip and `max`. */
  energy: number;
}

/** Spans are already short wherever the curve changes fast, so a few samples of each find every bend. */
const SAMPLES_PER_SPAN = 8;

/** Where `isBefore` turns false between two parameters, given that it does so once. */
export function bisect(from: number, to: number, isBefore: (t: number) => boolean): number {
  let [low, high] = [from, to];
  for (let step = 0; step < 48; step++) {
    const middle = (low + high) / 2;
    if (isBefore(middle)) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** One stretch of the curve under the limits. */
export class Course {
  private readonly moving: MovingRange;

  constructor(
    private readonly curve: TabledCurve,
    readonly stretch: Stretch,
    private readonly limits: Limits,
    hodograph: Hodograph,
  ) {
    this.moving = new MovingRange(hodograph, stretch);
  }

  private get hasBends(): boolean {
    return !this.stretch.steady && this.limits.cornering < Infinity;
  }

  /** The nearest spot that has a direction. */
  spotNear(t: number): Spot {
    return [this.stretch.segment, this.moving.clamp(t)];
  }

  /** Kept finite, but above `max`, so that a dip towards `max` shows in the samples beside it. */
  gripAt(t: number): number {
    const plenty = 16 * this.limits.max ** 2;
    if (!this.hasBends) return plenty;
    return Math.min(this.limits.cornering / curvatureOn(this.curve, ...this.spotNear(t)), plenty);
  }

  stationAt(t: number): Station {
    const grip = this.gripAt(t);
    const distance = distanceOn(this.curve, this.stretch.segment, t);
    return { course: this, t, distance, grip, energy: Math.min(grip, this.limits.max ** 2) };
  }

  /**
   * Stations between which the ceiling holds no surprise: none of its dips, nowhere that it starts to outrun
   * acceleration or braking, and no crossing of `max`. `boundaries` are those of the stretch's spans.
   */
  survey(boundaries: readonly number[]): Station[] {
    const { from, to } = this.stretch;
    if (!this.hasBends) return [this.stationAt(from), this.stationAt(to)];
    const samples = boundaries.flatMap((start, i) => {
      const step = ((boundaries[i + 1] ?? to) - start) / SAMPLES_PER_SPAN;
      return Array.from({ length: SAMPLES_PER_SPAN }, (_, k) => this.stationAt(start + k * step));
    });
    samples.push(this.stationAt(to));
    const { accelerate, brake, max } = this.limits;
    const slopes = [0, 2 * accelerate, -2 * brake].filter(Number.isFinite);
    const stations = [...samples, ...slopes.flatMap((slope) => this.touchPoints(samples, slope))];
    return stations
      .sort((a, b) => a.t - b.t)
      .flatMap((station, i) => {
        const next = stations[i + 1];
        const isFree = station.grip > max ** 2;
        if (!next || isFree === next.grip > max ** 2) return [station];
        return [station, this.stationAt(bisect(station.t, next.t, (t) => this.gripAt(t) > max ** 2 === isFree))];
      });
  }

  /** Where a line of this slope, in energy against distance, touches the grip from below. */
  private touchPoints(samples: readonly Station[], slope: number): Station[] {
    const height = ({ grip, distance }: Station): number => grip - slope * (distance - samples[0].distance);
    return samples.flatMap((sample, i) => {
      const [before, after] = [samples[i - 1] ?? sample, samples[i + 1] ?? sample];
      const rise = Math.max(height(before), height(after)) - height(sample);
      if (height(before) < height(sample) || height(after) < height(sample) || rise <= 1e-12 * sample.grip) return [];
      const lowest = this.stationAt(findMinimum((t) => height(this.stationAt(t)), before.t, after.t, 32));
      return height(lowest) < height(sample) ? [lowest] : [];
    });
  }
}

function stopAtCorner(curve: TabledCurve, arriving: Station, leaving: Station): void {
  const cosine = turnCosine(curve, arriving.course.spotNear(arriving.t), leaving.course.spotNear(leaving.t));
  if (cosine < CORNER_COSINE) arriving.energy = leaving.energy = 0;
}

/** The stations of a whole curve, in order. Stretches shorter than `negligible` are passed over, corners and all. */
export function surveyCurve(
  curve: TabledCurve,
  stretches: readonly Stretch[],
  limits: Limits,
  negligible: number,
): Station[] {
  const hodograph = new Hodograph(curve);
  const positionOf = (span: number): number => spanPosition(curve.spans, span);
  let span = 0;
  const courses = stretches
    .map((stretch) => {
      const boundaries: number[] = [];
      for (; positionOf(span) < stretch.segment + stretch.to; span++) {
        if (positionOf(span) >= stretch.segment + stretch.from) boundaries.push(positionOf(span) - stretch.segment);
      }
      return new Course(curve, stretch, limits, hodograph).survey(boundaries);
    })
    .filter((stations) => stations[stations.length - 1].distance - stations[0].distance > negligible);
  if (limits.cornering < Infinity) {
    courses.forEach((stations, i) => {
      const next = courses[i + 1] ?? (curve.closed ? courses[0] : undefined);
      if (next) stopAtCorner(curve, stations[stations.length - 1], next[0]);
    });
  }
  return courses.flat();
}
