/**
 * One span as the shader reads it. To suit float32, it carries its own piece of the curve, measured from its slower
 * end, the anchor. Any stall is there, so the small numbers beside it keep all their digits.
 *
 *   texel 0       distance at the anchor, distance at the other end, 1 if warped, bend4
 *   texel 1       bend0 to bend3
 *   texel 2       the anchor's x, y and z
 *   `degree` more the other control points: x, y and z from the anchor, and weight
 */
import { readSpan, spanDistance, spanPosition } from '../file/format.js';
import type { Spline, Vector } from '../index.js';
import { type ControlPoint, controlPoints, fromFirst, size, subdivide } from './control-points.js';

/** A handle below this share of its segment's size is float64 rounding, and points nowhere in particular. */
const SHORTEST_HANDLE = 1e-13;

/** @internal */
export const recordTexels = ({ degree }: Spline): number => 3 + degree;

const startOf = ({ spans }: Spline, span: number): number => Math.fround(spanDistance(spans, span));

/** @internal The spans that still have a length in float32; failing any, the first. */
export function keptSpans(spline: Spline): number[] {
  const all = Array.from({ length: spline.spans.count - 1 }, (_, span) => span);
  const kept = all.filter((span) => startOf(spline, span + 1) > startOf(spline, span));
  return kept.length ? kept : [0];
}

/** The bend of a span that is walked from its end: the coefficients of -bend(1 - w). */
function reverseBend(bend: number[]): number[] {
  const shifted = [...bend];
  for (let done = 0; done < bend.length; done++) {
    for (let i = bend.length - 2; i >= done; i--) shifted[i] += shifted[i + 1];
  }
  return shifted.map((term, power) => (power % 2 ? term : -term));
}

/** Gives zero-length handles a tiny length in the limit direction, so that the shader needs no search for it. */
function openHandles(offsets: ControlPoint[], shortest: number): void {
  const first = offsets.findIndex((offset) => size(offset) > shortest);
  for (let i = 1; i < first; i++) {
    for (let axis = 0; axis < 3; axis++) offsets[i][axis] = (offsets[first][axis] * shortest) / size(offsets[first]);
  }
}

const startSpeed = (points: ControlPoint[]): number => {
  const handle = fromFirst(points)[1];
  return size(handle) * handle[3];
};

/** @internal */
export function spanRecord(spline: Spline, span: number, origin: Vector | undefined): number[] {
  const { position, warp, bend: stored } = readSpan(spline.spans, span);
  const segment = Math.floor(position);
  const placed = controlPoints(spline, segment, origin);
  const whole = fromFirst(controlPoints(spline, segment));
  const forward = subdivide(whole, position - segment, spanPosition(spline.spans, span + 1) - segment);
  const backward = [...forward].reverse();

  const reversed = warp ? warp < 0 : startSpeed(backward) < startSpeed(forward);
  const piece = reversed ? backward : forward;
  const offsets = fromFirst(piece);
  openHandles(offsets, SHORTEST_HANDLE * Math.max(...whole.map(size)));

  const bend = reversed ? reverseBend(Array.from(stored)) : Array.from(stored);
  const start = startOf(spline, span);
  // A spline of length zero is only ever asked for distance 0, so any end will do that is not a division by zero.
  const end = startOf(spline, span + 1) || 1;
  const ends = reversed ? [end, start] : [start, end];
  const anchor = [0, 1, 2].map((axis) => placed[0][axis] + piece[0][axis]);
  return [...ends, Math.abs(warp), bend[4], ...bend.slice(0, 4), ...anchor, 0, ...offsets.slice(1).flat()];
}
