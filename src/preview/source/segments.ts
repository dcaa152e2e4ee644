/** Edits that add or remove segments: inserting, deleting, extending and closing. */
import { pointOn, speedOn, tangentOn } from '../../../runtime/internal.js';
import { mix, mixWeighted } from '../../baker/curves/chain.js';
import { DEFAULT_DEGREE } from '../../baker/curves/nurbs.js';
import type { Point } from '../../description.js';
import { clamp, decimalSum, roundTo } from '../numbers.js';
import { buildOutline } from './draft.js';
import { ImpossibleEdit, type PointEntry } from './entry.js';
import { keepPlaces } from './places.js';
import {
  anchorOf,
  gapBetween,
  isAnchor,
  isNurbs,
  opposite,
  repeatsStart,
  strideOf,
  tidy,
  withPointAt,
} from './points.js';

/** An edited spline, and the point to select on it. */
export interface Edited {
  entry: PointEntry;
  index: number;
}

const degreeOf = ({ degree = DEFAULT_DEGREE }: PointEntry): number => degree;

function countSegments(entry: PointEntry): number {
  const { closed, points } = entry;
  return closed
    ? points.length / strideOf(entry)
    : (points.length - (isNurbs(entry) ? degreeOf(entry) : 1)) / strideOf(entry);
}

/** The segment that leads on from a point. There is none after the end of an open spline. */
export function segmentAfter(entry: PointEntry, index: number): number | undefined {
  if (!entry.closed && index >= entry.points.length - 1) return undefined;
  const segment = isNurbs(entry) ? index - (degreeOf(entry) >> 1) : Math.floor(index / strideOf(entry));
  const count = buildOutline(entry)?.segmentCount ?? 1;
  return entry.closed ? (segment + count) % count : clamp(segment, 0, count - 1);
}

function refuseKnots({ knots }: PointEntry): void {
  if (knots) throw new ImpossibleEdit('This spline has knots of its own. Make that change in the file.');
}

/** Replaces some points, and the tangents and weights that go with them. */
function spliced(entry: PointEntry, at: number, count: number, points: Point[] = [], tangent?: Point): PointEntry {
  return {
    ...entry,
    points: entry.points.toSpliced(at, count, ...points),
    tangents: entry.tangents?.toSpliced(at, count, ...(tangent ? [tangent] : [])),
    weights: entry.weights?.toSpliced(at, count, ...points.map(() => 1)),
  };
}

/** The handles of a segment from one anchor to another, evenly along a path that bends at `first` and at `last`. */
function handlesBetween(degree: number, first: Point, last: Point, size: number): Point[] {
  return Array.from({ length: degree - 1 }, (_, i) => tidy(mix(first, last, degree > 2 ? i / (degree - 2) : 0), size));
}

/** The same curve, with a closed Bézier spline in the form whose last segment wraps round to its first point. */
function wrapped(entry: PointEntry): PointEntry {
  const { points } = entry;
  const stride = strideOf(entry);
  if (!entry.closed || points.length % stride === 0) return entry;
  if (repeatsStart(entry)) return { ...entry, points: points.slice(0, -1) };
  const [end, start] = [points[points.length - 1], points[0]];
  const [first, last] = [1 / stride, 1 - 1 / stride].map((share) => mix(end, start, share));
  return spliced(entry, points.length, 0, handlesBetween(stride, first, last, gapBetween(end, start)));
}

/** De Casteljau's construction: the points between a segment's ends once it is split, which keep its shape. */
function splitBezier(controls: readonly Point[], t: number): Point[] {
  const [left, right]: Point[][] = [[], []];
  for (let row = controls; row.length > 1; ) {
    row = row.slice(1).map((point, i) => mix(row[i], point, t));
    left.push(row[0]);
    right.unshift(row[row.length - 1]);
  }
  const size = Math.min(t, 1 - t) * Math.max(...controls.map((point) => gapBetween(point, controls[0])));
  return [...left, ...right.slice(1)].map((point) => tidy(point, size));
}

/** Boehm's algorithm: one more knot and one more point, for the same curve. */
function withKnot(entry: PointEntry, knots: readonly number[], knot: number): Edited {
  const { points, weights } = entry;
  const degree = degreeOf(entry);
  const span = knots.findLastIndex((each) => each <= knot);
  if (span >= points.length) throw new ImpossibleEdit('The line that closes this spline has no points.');
  const first = span - degree + 1;
  const blends = Array.from({ length: degree }, (_, step) => {
    const i = first + step;
    const share = (knot - knots[i]) / (knots[i + degree] - knots[i]);
    const [point, weight] = mixWeighted(points[i - 1], weights?.[i - 1] ?? 1, points[i], weights?.[i] ?? 1, share);
    return { point: tidy(point, gapBetween(points[i - 1], points[i]) / 100), weight: roundTo(weight, 1e-6 * weight) };
  });
  const changed = {
    points: points.toSpliced(first, degree - 1, ...blends.map(({ point }) => point)),
    weights: weights?.toSpliced(first, degree - 1, ...blends.map(({ weight }) => weight)),
    knots: knots.toSpliced(span + 1, 0, knot),
  };
  return { entry: { ...entry, ...changed }, index: first + (degree >> 1) };
}

function split(entry: PointEntry, segment: number, t: number): Edited {
  const { points } = entry;
  const pointAt = (index: number): Point => points[index % points.length];
  if (entry.type === 'bezier' || entry.type === 'polyline') {
    const stride = strideOf(entry);
    const start = segment * stride;
    const controls = Array.from({ length: stride + 1 }, (_, i) => pointAt(start + i));
    return { entry: spliced(entry, start + 1, stride - 1, splitBezier(controls, t)), index: start + stride };
  }
  const curve = buildOutline({ ...entry, plane: undefined, scale: undefined, translate: undefined });
  if (!curve) throw new ImpossibleEdit('This spline does not bake as it is.');
  if (entry.knots) {
    const [from, to] = [segment, segment + 1].map((end) => curve.knots[end] ?? end);
    return withKnot(entry, entry.knots, roundTo(from + t * (to - from), 1e-3 * (to - from)));
  }
  // A B-spline's points are off the curve, and those that bear most on a segment are half its degree further on.
  const before = isNurbs(entry) ? Math.floor(segment + t + (degreeOf(entry) - 1) / 2) % points.length : segment;
  const size = gapBetween(pointAt(before), pointAt(before + 1));
  const point = isNurbs(entry) ? mix(pointAt(before), pointAt(before + 1), 0.5) : pointOn(curve, segment, t);
  const tangent = tangentOn(curve, segment, t).map((x) => (x * speedOn(curve, segment, t)) / 2);
  return { entry: spliced(entry, before + 1, 0, [tidy(point, size)], tidy(tangent, size)), index: before + 1 };
}

/** Adds a point on the curve, `t` of the way through a segment. */
export function withPointInserted(original: PointEntry, segment: number, t: number): Edited {
  const { entry, index } = split(wrapped(original), segment, t);
  const renumber = (old: number): number => {
    const way = old - segment;
    if (way <= 0 || way >= 1) return way <= 0 ? old : old + 1;
    return way < t ? segment + way / t : segment + 1 + (way - t) / (1 - t);
  };
  const retime = (times: readonly number[]): number[] => {
    const width = times[segment + 1] - times[segment];
    return times.toSpliced(segment + 1, 0, roundTo(times[segment] + t * width, 1e-4 * width));
  };
  return { entry: keepPlaces(entry, renumber, retime), index };
}

/** Where `t` goes when the boundary `joint` goes, and the segments on both sides become one. */
function renumberWithout(joint: number, count: number, closed: boolean): (t: number) => number {
  if (joint === 0 && closed) return (t) => (t < 1 ? count - 1.5 + t / 2 : t > count - 1 ? (t + count - 3) / 2 : t - 1);
  if (joint === 0) return (t) => Math.max(t - 1, 0);
  if (joint === count) return (t) => Math.min(t, count - 1);
  return (t) => (t <= joint - 1 ? t : t >= joint + 1 ? t - 1 : (t + joint - 1) / 2);
}

/** Removes an anchor with its handles. A handle cannot go by itself, so it is drawn back into its anchor. */
export function withoutPoint(original: PointEntry, chosen: number): Edited {
  if (!isAnchor(original, chosen)) {
    const anchor = anchorOf(original, chosen) ?? chosen - (chosen % strideOf(original));
    return { entry: withPointAt(original, chosen, original.points[anchor], true), index: anchor };
  }
  refuseKnots(original);
  const entry = wrapped(original);
  const { points, closed = false } = entry;
  const [index, stride, count] = [chosen % points.length, strideOf(entry), countSegments(entry)];
  if (count <= (closed ? 2 : 1)) throw new ImpossibleEdit('This spline cannot have fewer points.');

  const handlesBefore = (stride - 1) >> 1;
  let shorter: PointEntry;
  if (index > 0) shorter = spliced(entry, Math.min(index - handlesBefore, points.length - stride), stride);
  else {
    // The merged segment of a loop comes last, and ends in the handles that the first segment ended in.
    const arriving = closed ? points.slice(stride - handlesBefore, stride) : [];
    shorter = spliced(spliced(entry, points.length - arriving.length, arriving.length, arriving), 0, stride);
  }
  const joint = isNurbs(entry) ? clamp(index - (degreeOf(entry) >> 1), 0, count) : index / stride;
  return {
    entry: keepPlaces(shorter, renumberWithout(joint, count, closed), (times) => times.toSpliced(joint, 1)),
    index: Math.max(index - stride, 0),
  };
}

/** The handle that carries a Bézier spline smoothly on from one of its ends, towards `to`. */
function handleBeyond([end, inner]: readonly Point[], to: Point): Point {
  const isBent = inner !== undefined && gapBetween(end, inner) > 0;
  return isBent ? opposite(end, inner, gapBetween(end, to) / 3) : mix(end, to, 1 / 3);
}

/**
 * A point that has just been drawn has a handle half way to the one before, which leaves the curve straight there.
 * Once the next point is known, that handle is aimed afresh, so that the curve bends evenly on both sides.
 */
function withEndAimed(fromEnd: readonly Point[], stride: number, next: Point): readonly Point[] {
  if (stride !== 3 || fromEnd.length < 4) return fromEnd;
  const [end, handle, farHandle, previous] = fromEnd;
  const chord = gapBetween(end, previous);
  if (gapBetween(handle, mix(end, farHandle, 0.5)) > 0.005 * chord) return fromEnd;
  const ahead = end.map((x, axis) => x + next[axis] - previous[axis]);
  return fromEnd.with(1, opposite(end, ahead, chord / 3));
}

const withLaterTime = (times: readonly number[]): number[] => {
  const [before, last] = times.slice(-2);
  return [...times, decimalSum(last, last, -before)];
};

/** Adds a point beyond the end of an open spline, or before its start. */
export function withPointAdded(original: PointEntry, point: Point, atStart: boolean): Edited {
  refuseKnots(original);
  const endFirst = (points: readonly Point[]): readonly Point[] => (atStart ? points : points.toReversed());
  const fromEnd = withEndAimed(endFirst(original.points), strideOf(original), point);
  const entry = { ...original, points: endFirst(fromEnd) };
  if (fromEnd.length === 0)
    return {
      entry: spliced(
        entry,
        0,
        0,
        [point],
        point.map(() => 0),
      ),
      index: 0,
    };
  const size = gapBetween(fromEnd[0], point);
  const leaving = handleBeyond(fromEnd, point);
  const added = [...handlesBetween(strideOf(entry), leaving, mix(point, leaving, 0.5), size), point];
  const tangent = point.map((x, axis) => decimalSum(x, -fromEnd[0][axis]) * (atStart ? -1 : 1));
  if (!atStart) {
    const longer = spliced(entry, fromEnd.length, 0, added, tangent);
    return { entry: keepPlaces(longer, (t) => t, withLaterTime), index: longer.points.length - 1 };
  }
  const retime = (times: readonly number[]): number[] => [decimalSum(times[0], times[0], -times[1]), ...times];
  return { entry: keepPlaces(spliced(entry, 0, 0, added.toReversed(), tangent), (t) => t + 1, retime), index: 0 };
}

/** Closing a Bézier spline gives it a smooth last segment, and opening takes that away. */
export function withClosed(entry: PointEntry, closed: boolean): PointEntry {
  const { points } = entry;
  const stride = strideOf(entry);
  const [start, end] = [points[0], points[points.length - 1]];
  let changed: PointEntry = { ...entry, closed: closed || undefined };
  if (closed && !repeatsStart(changed)) {
    const [leaving, arriving] = [handleBeyond(points.toReversed(), start), handleBeyond(points, end)];
    changed = spliced(changed, points.length, 0, handlesBetween(stride, leaving, arriving, gapBetween(start, end)));
  } else if (!closed) changed = spliced(changed, points.length - ((points.length - 1) % stride), stride);

  const count = buildOutline(changed)?.segmentCount ?? Infinity;
  const retime = (times: readonly number[]): readonly number[] =>
    times.length > count || count === Infinity ? times.slice(0, count + 1) : retime(withLaterTime(times));
  return keepPlaces(changed, (t) => Math.min(t, count), retime);
}
