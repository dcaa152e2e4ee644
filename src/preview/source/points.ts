/** Moving control points. On a Bézier spline, an anchor is a point that the curve passes through. */
import { mix } from '../../baker/curves/chain.js';
import { DEFAULT_DEGREE } from '../../baker/curves/nurbs.js';
import type { Point } from '../../description.js';
import { decimalSum, roundTo } from '../numbers.js';
import type { PointEntry } from './entry.js';

/** Handles typed as whole numbers are seldom in line exactly. */
const SMOOTH_COSINE = Math.cos((3 * Math.PI) / 180);
/** A computed point is written to this share of the distance that it was computed over. */
const RESOLUTION = 1e-3;

export const gapBetween = (a: Point, b: Point): number => Math.hypot(...a.map((x, axis) => x - b[axis]));

/** A computed point, without the digits that mean nothing beside a distance of `size`. */
export const tidy = (point: Point, size: number): Point => point.map((x) => roundTo(x, RESOLUTION * size));

/** From one anchor to the next, in points. */
export const strideOf = ({ type, degree = DEFAULT_DEGREE }: PointEntry): number => (type === 'bezier' ? degree : 1);

export const isNurbs = ({ type }: PointEntry): boolean => type === 'nurbs' || type === 'bspline';

export const isAnchor = (entry: PointEntry, index: number): boolean => index % strideOf(entry) === 0;

/** The `t` of an anchor. A B-spline's points are off the curve, and have none. */
export function parameterOf(entry: PointEntry, anchor: number): number | undefined {
  const joint = anchor / strideOf(entry);
  return isNurbs(entry) ? undefined : (entry.times?.[joint] ?? joint);
}

/** A Hermite tangent is shown as the Bézier handle that it amounts to, a third of the way along it. */
export function tangentTip({ points, tangents }: PointEntry, index: number): Point | undefined {
  return tangents?.[index]?.map((x, axis) => points[index][axis] + x / 3);
}

export function withTangentTipAt(entry: PointEntry, index: number, tip: Point): PointEntry {
  const [point, oldTip] = [entry.points[index], tangentTip(entry, index)];
  const tangent = entry.tangents?.[index].map((x, axis) =>
    tip[axis] === oldTip?.[axis] ? x : roundTo(3 * (tip[axis] - point[axis]), RESOLUTION * gapBetween(tip, point)),
  );
  return { ...entry, tangents: tangent && entry.tangents?.with(index, tangent) };
}

/** A closed Bézier spline may list its first point again as its last. */
export function repeatsStart(entry: PointEntry): boolean {
  const { closed, points } = entry;
  const last = points.length - 1;
  return !!closed && entry.type === 'bezier' && isAnchor(entry, last) && gapBetween(points[0], points[last]) === 0;
}

/** The handles that are an anchor's own. A quadratic's handle lies between two anchors, and is neither's. */
export function handlesOf(entry: PointEntry, anchor: number): number[] {
  const { points, closed } = entry;
  if (strideOf(entry) < 3) return [];
  const last = points.length - 1;
  if (repeatsStart(entry) && (anchor === 0 || anchor === last)) return [last - 1, 1];
  const before = anchor === 0 && closed && !isAnchor(entry, last) ? last : anchor - 1;
  return [before, anchor + 1].filter((index) => index >= 0 && index <= last);
}

/** The anchor that a point is, or is a handle of. */
export function anchorOf(entry: PointEntry, index: number): number | undefined {
  const anchors = [index, index - 1, (index + 1) % entry.points.length].filter((each) => isAnchor(entry, each));
  return anchors.find((anchor) => anchor === index || handlesOf(entry, anchor).includes(index));
}

/** Whether an anchor has two handles, in line. */
export function isSmooth(entry: PointEntry, anchor: number): boolean {
  const at = entry.points[anchor];
  const [before, after] = handlesOf(entry, anchor).map((index) => entry.points[index]);
  if (!after) return false;
  const along = at.reduce((sum, x, axis) => sum + (x - before[axis]) * (after[axis] - x), 0);
  return along > SMOOTH_COSINE * gapBetween(before, at) * gapBetween(at, after);
}

/** The point at a distance from `anchor`, on the side away from `handle`. */
export function opposite(anchor: Point, handle: Point, distance: number): Point {
  return tidy(mix(anchor, handle, -distance / (gapBetween(anchor, handle) || Infinity)), distance);
}

/** An anchor takes its handles along. A handle turns its opposite with it, if they were in line, unless it `breaks`. */
export function withPointAt(entry: PointEntry, index: number, to: Point, breaks = false): PointEntry {
  const from = entry.points[index];
  const points = entry.points.with(index, to);
  const anchor = anchorOf(entry, index);
  if (anchor === index) {
    for (const handle of handlesOf(entry, anchor)) {
      points[handle] = points[handle].map((x, axis) => decimalSum(x, to[axis], -from[axis]));
    }
    const last = points.length - 1;
    if (repeatsStart(entry) && (index === 0 || index === last)) points[last - index] = to;
  } else if (anchor !== undefined && !breaks && isSmooth(entry, anchor) && gapBetween(to, points[anchor]) > 0) {
    const other = handlesOf(entry, anchor).find((handle) => handle !== index) ?? index;
    points[other] = opposite(points[anchor], to, gapBetween(points[other], points[anchor]));
  }
  return { ...entry, points };
}

/** Draws an anchor's handles out of it: the one that leads on goes to `to`, and the other mirrors it. */
export function withHandlesPulled(entry: PointEntry, anchor: number, to: Point): PointEntry {
  const at = entry.points[anchor];
  const points = [...entry.points];
  const mirrored = at.map((x, axis) => decimalSum(x, x, -to[axis]));
  const handles = handlesOf(entry, anchor);
  for (const handle of handles) points[handle] = handle === handles.at(-1) ? to : mirrored;
  return { ...entry, points };
}

/** Lines an anchor's handles up with the anchors on both sides. A handle of no length gets a third of its segment. */
export function withSmoothAnchor(entry: PointEntry, anchor: number): PointEntry {
  const points = [...entry.points];
  const at = points[anchor];
  const handles = handlesOf(entry, anchor);
  const reach = strideOf(entry) - 1;
  const neighbours = [points[handles[0] - reach], points[(handles[1] + reach) % points.length]];
  handles.forEach((handle, side) => {
    const behind = at.map((x, axis) => x + neighbours[1 - side][axis] - neighbours[side][axis]);
    points[handle] = opposite(at, behind, gapBetween(points[handle], at) || gapBetween(neighbours[side], at) / 3);
  });
  return { ...entry, points };
}
