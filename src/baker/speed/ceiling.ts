/** The ceiling: the most energy that `max` and `cornering` allow along a curve, as a chain of parabolas. */
import { curvatureOn, distanceOn, tangentOn } from '../../../runtime/internal.js';
import { fail, type SplineDescription } from '../../description.js';
import { Hodograph } from '../solver/hodograph.js';
import { MovingRange, type Stretch } from '../solver/stretches.js';
import type { TabledCurve } from '../tables/build.js';
import { type Bend, bendOf, boundRadius, splitBend } from './bend.js';
import { limitCorners, type Side } from './corners.js';
import { gain, type Limits } from './limits.js';
import { capAt, level, type Parabola } from './parabola.js';

/** A line stands for the radius once it is proved to be within this share of it. */
const STRAY = 0.002;
/** Distances are known to about this share of the length, so no shorter piece is split. */
const SHORTEST_PIECE = 1e-12;
/** A stretch below this share of the length is left by an editor's rounding. It points anywhere, and is passed over. */
const SLIVER = 1e-8;
/** A cusp or an inflection takes up to about a thousand pieces, and most stretches take about ten. */
const MAX_PIECES_PER_STRETCH = 100_000;

interface Station {
  t: number;
  distance: number;
  /** The most energy that the curvature here allows. */
  allowed: number;
  /** The run has no more energy than this here, to judge by the stations so far. */
  energy: number;
}

/** A stretch of the curve, measured. */
interface Course extends Side {
  stretch: Stretch;
}

function courseOf(curve: TabledCurve, hodograph: Hodograph, stretch: Stretch, { max, cornering }: Limits): Course {
  const { segment, from, to, steady } = stretch;
  const moving = new MovingRange(hodograph, stretch);
  const allowedAt = (t: number): number =>
    Math.min(steady ? Infinity : cornering / curvatureOn(curve, segment, moving.clamp(t)), max * max);
  return {
    stretch,
    from: distanceOn(curve, segment, from),
    to: distanceOn(curve, segment, to),
    leaving: tangentOn(curve, segment, moving.clamp(from)),
    arriving: tangentOn(curve, segment, moving.clamp(to)),
    start: allowedAt(from),
    end: allowedAt(to),
  };
}

/**
 * Halves a course until, over each piece, either the run cannot reach what the least radius allows, or the radius is
 * proved to be nearly linear in distance. `cap` is the most energy that anything else allows.
 */
function followBends(
  spline: SplineDescription,
  curve: TabledCurve,
  whole: Bend,
  course: Course,
  { max, accelerate, brake, cornering }: Limits,
  cap: number,
): Parabola[] {
  const { segment } = course.stretch;
  const pieces: Parabola[] = [];

  const stationBetween = (first: Station, last: Station): Station => {
    const t = (first.t + last.t) / 2;
    const distance = Math.min(Math.max(distanceOn(curve, segment, t), first.distance), last.distance);
    const allowed = cornering / curvatureOn(curve, segment, t);
    const fromBehind = gain(first.energy, accelerate, distance - first.distance);
    const fromAhead = gain(last.energy, brake, last.distance - distance);
    return { t, distance, allowed, energy: Math.min(allowed, fromBehind, fromAhead) };
  };

  const follow = (bend: Bend, first: Station, last: Station): void => {
    const [from, to] = [first.distance, last.distance];
    const radius = boundRadius(bend);
    const reachable = Math.min(cap, gain(first.energy, accelerate, to - from), gain(last.energy, brake, to - from));
    if (reachable <= cornering * radius.least) {
      pieces.push(level(from, to, Math.min(cornering * radius.least, cap)));
      return;
    }
    const middle = stationBetween(first, last);
    if (to - from <= SHORTEST_PIECE * curve.length || middle.t <= first.t || middle.t >= last.t) {
      const [start, end] = [first, last].map(({ allowed }) => Math.min(allowed, max * max));
      pieces.push({ from, to, start, end, bulge: 0 });
    } else if (radius.stray <= STRAY) {
      const line = { from, to, start: cornering * radius.start, end: cornering * radius.end, bulge: 0 };
      pieces.push(bendThrough(line, middle));
    } else {
      if (pieces.length > MAX_PIECES_PER_STRETCH) {
        fail(spline, ['speed', 'cornering'], `The curve bends too wildly to follow near distance ${from}.`);
      }
      const [before, after] = splitBend(bend, 0.5);
      follow(before, first, middle);
      follow(after, middle, last);
    }
  };

  const { stretch, from, to, start, end } = course;
  follow(
    whole,
    { t: stretch.from, distance: from, allowed: start, energy: Math.min(start, cap) },
    { t: stretch.to, distance: to, allowed: end, energy: Math.min(end, cap) },
  );
  return pieces;
}

/** Bends a line to pass through a station, which makes it far closer in practice. It moves by `STRAY` at most. */
function bendThrough(line: Parabola, { distance, allowed }: Station): Parabola {
  const { from, to, start, end } = line;
  const x = (distance - from) / (to - from);
  const bulge = (allowed - start - x * (end - start)) / (x * (1 - x)) || 0;
  const most = 4 * STRAY * Math.min(start, end);
  return { ...line, bulge: Math.min(Math.max(bulge, -most), most) };
}

/** The parabolas are in order, and cover the whole length. */
export function findCeiling(
  spline: SplineDescription,
  curve: TabledCurve,
  stretches: readonly Stretch[],
  limits: Limits,
): Parabola[] {
  const top = limits.max * limits.max;
  if (limits.cornering === Infinity) return [level(0, curve.length, top)];
  const hodograph = new Hodograph(curve);
  const courses = stretches
    .map((stretch) => courseOf(curve, hodograph, stretch, limits))
    .filter(({ from, to }) => to - from > SLIVER * curve.length);
  const corners = limitCorners(courses, curve.closed, limits);

  const ceiling: Parabola[] = [];
  courses.forEach((course, i) => {
    const { stretch, from, to, start, end } = course;
    const cap = Math.min(corners[i].along, top);
    // A sliver is taken at the speed of the bend that it follows, or at the very start, of the one that it leads to.
    const next = Math.max(courses[i + 1]?.from ?? curve.length, to);
    if (i === 0 && from > 0) ceiling.push(level(0, from, Math.min(start, cap)));
    ceiling.push(level(from, from, Math.min(start, corners[i].atStart)));
    const pieces = stretch.steady
      ? [level(from, to, cap)]
      : followBends(
          spline,
          curve,
          bendOf(hodograph.load(stretch.segment), stretch.from, stretch.to),
          course,
          limits,
          cap,
        );
    for (const piece of pieces) ceiling.push(...capAt(piece, cap));
    ceiling.push(level(to, next, Math.min(end, cap)));
  });
  return ceiling;
}
