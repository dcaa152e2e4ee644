/**
 * Editors round coordinates, so where two pieces should meet, one may stop just short or run just past. The speck that
 * bridges them points anywhere. Taken at its word, it would leave a corner sharp, or swing a lane through a full circle.
 */
import { combine, dot, type Vec3 } from '../../../runtime/vec3.js';
import { endOf, minus, sizeOf, startOf } from './bezier.js';
import type { Leg } from './legs.js';

/** A speck is at most this share of the legs on either side of it, and of the radius or the offset. */
const SPECK_SHARE = 0.01;

/** The directions on either side of a speck, and the way from its start to its end. */
export type SpeckTest = (arriving: Vec3, leaving: Vec3, step: Vec3) => boolean;

export const stepsBack: SpeckTest = (arriving, leaving, step) => dot(step, combine(arriving, 1, leaving, 1)) < 0;

/** Leaves out each speck, of one leg or several, that `isInTheWay`. Its neighbours then do not quite meet. */
export function withoutSpecks(legs: readonly Leg[], closed: boolean, amount: number, isInTheWay: SpeckTest): Leg[] {
  const count = legs.length;
  const sizes = legs.map(({ bezier }) => sizeOf(bezier));
  // A lap is walked from its longest leg round to that leg again, so that no speck is split by the seam.
  const first = closed ? sizes.reduce((longest, size, i) => (size > sizes[longest] ? i : longest), 0) : 0;
  const last = closed ? first + count : count - 1;
  const dropped = new Set<number>();
  for (let before = first, after = first + 1; after < last; before = after++) {
    const limit = SPECK_SHARE * Math.min(Math.abs(amount), sizes[before % count]);
    let size = 0;
    while (after < last && size + sizes[after % count] <= limit) size += sizes[after++ % count];
    if (size === 0 || size > SPECK_SHARE * sizes[after % count]) continue;
    const [arriving, leaving] = [legs[before % count], legs[after % count]];
    const step = minus(startOf(leaving.bezier), endOf(arriving.bezier));
    if (!isInTheWay(arriving.at(1).tangent, leaving.at(0).tangent, step)) continue;
    for (let i = before + 1; i < after; i++) dropped.add(i % count);
  }
  return legs.filter((_, i) => !dropped.has(i));
}
