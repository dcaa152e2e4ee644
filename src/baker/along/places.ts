/** From the places that authors write to distances. */
import { distanceOn, spotOfParameter } from '../../../runtime/internal.js';
import { type FieldPath, fail, type Place, type SplineDescription } from '../../description.js';
import type { TabledCurve } from '../tables/build.js';

export function distanceOfPlace(spline: SplineDescription, curve: TabledCurve, place: Place, field: FieldPath): number {
  const check = (key: string, value: number, min: number, max: number, slack: number): number => {
    if (value >= min - slack && value <= max + slack) return Math.min(Math.max(value, min), max);
    return fail(spline, [...field, key], `"${key}" must be from ${min} to ${max} on this spline, but is ${value}.`);
  };
  const { length, knots, segmentCount } = curve;
  if ('fraction' in place) return length * check('fraction', place.fraction, 0, 1, 0);
  // The slack lets a length that was rounded for print stand for the end.
  if ('distance' in place) return check('distance', place.distance, 0, length, 1e-4 * length);
  const parameter = check('t', place.t, knots[0] ?? 0, knots.at(-1) ?? segmentCount, 0);
  return distanceOn(curve, ...spotOfParameter(curve, parameter));
}

/** Items with the distances of their places, in order of distance. Those at one distance keep the author's order. */
export function sortAlong<Item extends Place>(
  spline: SplineDescription,
  curve: TabledCurve,
  items: readonly Item[],
  field: FieldPath,
): { distance: number; item: Item; index: number }[] {
  if (items.length === 0) fail(spline, field, `"${field.at(-1)}" needs at least one key.`);
  return items
    .map((item, index) => ({ distance: distanceOfPlace(spline, curve, item, [...field, index]), item, index }))
    .sort((a, b) => a.distance - b.distance);
}

export interface Key {
  distance: number;
  value: readonly number[];
}

export type Extent = Pick<TabledCurve, 'length' | 'closed'>;

/** The key at the seam of a closed curve, on the way from its last key to its first. Its distance is not used. */
type Seam<AnyKey> = (last: AnyKey, first: AnyKey, length: number) => AnyKey;

/** Adds keys at 0 and at the length, if they lack: held on an open curve, and joined over the seam of a closed one. */
export function reachEnds<AnyKey extends Key>(
  keys: readonly AnyKey[],
  { length, closed }: Extent,
  seamOf: Seam<AnyKey> = linearSeam,
): AnyKey[] {
  const first = keys[0];
  const last = keys[keys.length - 1];
  const seam = closed ? seamOf(last, first, length) : undefined;
  return [
    ...(first.distance > 0 ? [{ ...(seam ?? first), distance: 0 }] : []),
    ...keys,
    ...(last.distance < length ? [{ ...(seam ?? last), distance: length }] : []),
  ];
}

function linearSeam<AnyKey extends Key>(last: AnyKey, first: AnyKey, length: number): AnyKey {
  const share = (length - last.distance) / (length - last.distance + first.distance);
  return { ...last, value: last.value.map((x, i) => x + share * (first.value[i] - x)) };
}
