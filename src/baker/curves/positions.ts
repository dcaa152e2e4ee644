/** The runtime's lookups at a place in a segment, as plain functions, for code that need not avoid allocation. */
import { cursor } from '../../../runtime/cursor.js';
import { type MeasuredCurve, measureCursor } from '../../../runtime/distance.js';
import { evaluateTangent, type Geometry, velocity } from '../../../runtime/geometry.js';

/** A segment's index, and the Bézier parameter within it. */
export type Spot = readonly [segment: number, t: number];

/** Editors round the handles of a smooth joint, so a kink under 1° is not a corner. */
export const CORNER_COSINE = Math.cos(Math.PI / 180);

/** A position is the two added together. */
export function spotAt({ segmentCount }: MeasuredCurve, position: number): Spot {
  const segment = Math.min(Math.floor(position), segmentCount - 1);
  return [segment, Math.min(position - segment, 1)];
}

export function moveCursor([segment, t]: Spot): void {
  cursor.segment = segment;
  cursor.t = t;
}

export function distanceAtSpot(curve: MeasuredCurve, spot: Spot): number {
  moveCursor(spot);
  measureCursor(curve);
  return cursor.distance;
}

export const distanceAtPosition = (curve: MeasuredCurve, position: number): number =>
  distanceAtSpot(curve, spotAt(curve, position));

/** The cosine of the angle between the tangents at two spots. */
export function turnCosine(curve: Geometry, before: Spot, after: Spot): number {
  const [arriving, leaving] = [before, after].map((spot) => {
    moveCursor(spot);
    evaluateTangent(curve);
    return velocity.slice(0, curve.dimension);
  });
  return arriving.reduce((sum, x, axis) => sum + x * leaving[axis], 0);
}
