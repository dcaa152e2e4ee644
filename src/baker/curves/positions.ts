/** Places on a curve. A position is a segment's index plus the Bézier parameter within it. */
import { distanceOn, type Geometry, type MeasuredCurve, type Spot, tangentOn } from '../../../runtime/internal.js';

/** Editors round the handles of a smooth joint, so a kink under 1° is not a corner. */
export const CORNER_COSINE = Math.cos(Math.PI / 180);

export function spotAt({ segmentCount }: MeasuredCurve, position: number): Spot {
  const segment = Math.min(Math.floor(position), segmentCount - 1);
  return [segment, Math.min(position - segment, 1)];
}

export const distanceAtPosition = (curve: MeasuredCurve, position: number): number =>
  distanceOn(curve, ...spotAt(curve, position));

/** The cosine of the angle between the tangents at two spots. */
export function turnCosine(curve: Geometry, before: Spot, after: Spot): number {
  const leaving = tangentOn(curve, ...after);
  return tangentOn(curve, ...before).reduce((sum, x, axis) => sum + x * leaving[axis], 0);
}
