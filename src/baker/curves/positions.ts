/** Places on a curve. A position is a segment's index plus the Bézier parameter within it. */
import { spanDistance, spanPosition } from '../../../runtime/file/format.js';
import { distanceOn, type Geometry, type MeasuredCurve, type Spot, tangentOn } from '../../../runtime/internal.js';
import { findRoot } from '../solver/root.js';

/** Editors round the handles of a smooth joint, so a kink under 1° is not a corner. */
export const CORNER_COSINE = Math.cos(Math.PI / 180);

export function spotAt({ segmentCount }: Pick<MeasuredCurve, 'segmentCount'>, position: number): Spot {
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

/** The last of `count` rising values that is at most `value`; the first, if none is. */
export function lastAtMost(count: number, valueAt: (index: number) => number, value: number): number {
  let [low, high] = [0, count];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (valueAt(middle) <= value) low = middle;
    else high = middle;
  }
  return low;
}

/** The inverse of `distanceAtPosition`, to rounding, whatever the table's tolerance. */
export function positionAtDistance(curve: MeasuredCurve, distance: number): number {
  const { spans, length, segmentCount } = curve;
  if (distance <= 0) return 0;
  if (distance >= length) return segmentCount;
  const span = lastAtMost(spans.count - 1, (index) => spanDistance(spans, index), distance);
  const excess = (position: number): number => distanceAtPosition(curve, position) - distance;
  return findRoot(excess, spanPosition(spans, span), spanPosition(spans, span + 1), 4 * Number.EPSILON * distance);
}

type Parametrised = Pick<MeasuredCurve, 'knots' | 'segmentCount'>;

/** The author's parameter at a position. */
export function parameterAtPosition({ knots, segmentCount }: Parametrised, position: number): number {
  if (knots.length === 0) return position;
  if (position >= segmentCount) return knots[segmentCount];
  const segment = Math.floor(position);
  return knots[segment] + (position - segment) * (knots[segment + 1] - knots[segment]);
}

export function positionAtParameter({ knots, segmentCount }: Parametrised, parameter: number): number {
  if (knots.length === 0) return parameter;
  const segment = lastAtMost(segmentCount, (index) => knots[index], parameter);
  return segment + ((parameter - knots[segment]) / (knots[segment + 1] - knots[segment]) || 0);
}
