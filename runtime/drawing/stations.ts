/** Chooses the distances at which to draw a spline: as few as keep the straight pieces between them within a tolerance. */
import { spanDistance } from '../file/format.js';
import { seek } from '../file/seek.js';
import { findPointAndDirection } from '../layout/segments.js';
import { Sample } from '../sample.js';
import type { Spline } from '../spline.js';

/** A distance, and what is drawn there: a point, or the points of a ring, `size` numbers each. */
export interface Station {
  distance: number;
  points: Float64Array;
}

export interface Drawing {
  /** The numbers in a point. */
  size: number;
  pointsAt(distance: number): Float64Array;
  /** Any error of a straight piece that its points alone do not show. */
  extraError?(from: Station, to: Station): number;
}

/** Tangents that differ by more than this, in radians, make a corner. */
const CORNER_ANGLE = 1e-4;
/** A first, fine set of stations uses this share of the tolerance. Dropping most of them uses the rest. */
const FINE_SHARE = 0.03;
/** Enough to close in on a cusp. */
const MAX_HALVINGS = 30;
/** More than this is a mistake in the tolerance, and would stall the game for many seconds. */
const MAX_ADDED_STATIONS = 1_000_000;

const sample = /* @__PURE__ */ new Sample();

/** A step that reaches the far side of a corner, and is too short to see. */
export const hairOf = ({ length }: Spline): number => 1e-12 * length;

function tangentAt(spline: Spline, distance: number): number[] {
  sample.distance = distance;
  seek(spline, sample);
  findPointAndDirection(spline, sample);
  const speed = Math.sqrt(sample.squaredSpeed);
  const direction =
    spline.dimension > 3 ? [...sample.velocity.subarray(0, spline.dimension)] : [sample.dx, sample.dy, sample.dz];
  return direction.map((part) => part / speed);
}

export function isCorner(spline: Spline, distance: number): boolean {
  const leaving = tangentAt(spline, distance + hairOf(spline));
  return (
    Math.hypot(...tangentAt(spline, distance - hairOf(spline)).map((part, axis) => part - leaving[axis])) > CORNER_ANGLE
  );
}

/** Where the table's spans meet, and some other distances, in order. Every corner and cusp is among them. */
export function findCuts(spline: Spline, others: readonly number[] = []): number[] {
  const starts = Array.from({ length: spline.spans.count - 1 }, (_, span) => spanDistance(spline.spans, span));
  return [...new Set([...starts, ...others, spline.length])].sort((a, b) => a - b);
}

/** The farthest that any point of a station is from the straight line between its fellows in two others. */
function strayOf({ points }: Station, { points: from }: Station, { points: to }: Station, size: number): number {
  let worst = 0;
  for (let first = 0; first < points.length; first += size) {
    let along = 0;
    let chord = 0;
    for (let i = first; i < first + size; i++) {
      along += (points[i] - from[i]) * (to[i] - from[i]);
      chord += (to[i] - from[i]) ** 2;
    }
    const share = chord > 0 ? Math.min(Math.max(along / chord, 0), 1) : 0;
    let square = 0;
    for (let i = first; i < first + size; i++) square += (points[i] - from[i] - share * (to[i] - from[i])) ** 2;
    worst = Math.max(worst, square);
  }
  return Math.sqrt(worst);
}

/** Keeps each station that is the farthest which a straight piece from the last one kept can reach. */
function thinOut(fine: readonly Station[], drawing: Drawing, tolerance: number): Station[] {
  const reaches = (from: number, to: number): boolean => {
    const allowed = tolerance - (drawing.extraError?.(fine[from], fine[to]) ?? 0);
    for (let i = from + 1; i < to; i++)
      if (strayOf(fine[i], fine[from], fine[to], drawing.size) > allowed) return false;
    return true;
  };
  const kept = [fine[0]];
  for (let from = 0; from < fine.length - 1; ) {
    let to = from + 1;
    let step = 1;
    for (; to + step < fine.length && reaches(from, to + step); step *= 2) to += step;
    for (step >>= 1; step > 0; step >>= 1) if (to + step < fine.length && reaches(from, to + step)) to += step;
    kept.push(fine[to]);
    from = to;
  }
  return kept;
}

/** The stations of each run, which is a list of cuts with no corner or jump between its first and last. */
export function placeStations(runs: readonly number[][], drawing: Drawing, tolerance: number): Station[][] {
  if (!(tolerance > 0)) throw new RangeError(`The tolerance must be above 0, but is ${tolerance}.`);
  const stationAt = (distance: number): Station => ({ distance, points: drawing.pointsAt(distance) });
  let added = 0;

  /** Adds the stations after `from`, up to `to`. It looks at the quarters, as the middle of an S lies on its chord. */
  function addUpTo(fine: Station[], from: Station, middle: Station, to: Station, halvings: number): void {
    const [early, late] = [from, to].map(({ distance }) => stationAt((distance + middle.distance) / 2));
    const stray = Math.max(...[early, middle, late].map((station) => strayOf(station, from, to, drawing.size)));
    if (!(stray + (drawing.extraError?.(from, to) ?? 0) / 4 > FINE_SHARE * tolerance) || halvings === MAX_HALVINGS) {
      fine.push(to);
      return;
    }
    if (++added > MAX_ADDED_STATIONS)
      throw new RangeError(`A tolerance of ${tolerance} needs too many points to draw.`);
    addUpTo(fine, from, early, middle, halvings + 1);
    addUpTo(fine, middle, late, to, halvings + 1);
  }

  return runs.map((cuts) => {
    const fine = [stationAt(cuts[0])];
    for (let i = 1; i < cuts.length; i++) {
      addUpTo(fine, fine[fine.length - 1], stationAt((cuts[i - 1] + cuts[i]) / 2), stationAt(cuts[i]), 0);
    }
    // The error between two fine stations may peak a little above what was seen, hence more than their share.
    return thinOut(fine, drawing, (1 - 1.5 * FINE_SHARE) * tolerance);
  });
}

/** Splits cuts into runs, at each inner one that is a break. That cut ends one run and starts the next. */
export function splitRuns(cuts: readonly number[], isBreak: (distance: number) => boolean): number[][] {
  const runs = [[cuts[0]]];
  cuts.slice(1).forEach((cut, i) => {
    runs[runs.length - 1].push(cut);
    if (i < cuts.length - 2 && isBreak(cut)) runs.push([cut]);
  });
  return runs;
}
