/** Turns a channel's keys, in order of distance, into keys that cover the whole curve and blend as asked. */
import { type Extent, type Key, reachEnds } from './places.js';

/** The runtime takes the later of two keys at one distance, so each value holds from its own key on. */
export function stepKeys(keys: readonly Key[], { length, closed }: Extent): Key[] {
  const last = keys[keys.length - 1];
  let held = closed ? last.value : keys[0].value;
  const steps: Key[] = keys[0].distance > 0 ? [{ distance: 0, value: held }] : [];
  for (const key of keys) {
    if (key.distance > 0) steps.push({ distance: key.distance, value: held });
    steps.push(key);
    held = key.value;
  }
  if (last.distance < length) steps.push({ distance: length, value: held });
  return steps;
}

/** From one key to the next: how far, and how much each number changes. */
interface Link {
  width: number;
  rises: number[];
}

/**
 * The slope at a key between two links: the weighted harmonic mean of theirs, as in Fritsch and Butland's monotone
 * interpolation. It is under three times either, which keeps a cubic Hermite between its ends. It is 0 at a peak, at
 * a trough, and beside a jump or a held value.
 */
function slopeBetween(before: Link | undefined, after: Link | undefined, index: number): number {
  if (!before?.width || !after?.width) return 0;
  const [behind, ahead] = [before.rises[index] / before.width, after.rises[index] / after.width];
  if (Math.sign(behind) * Math.sign(ahead) <= 0) return 0;
  const share = (before.width + 2 * after.width) / (3 * (before.width + after.width));
  const slope = 1 / (share / behind + (1 - share) / ahead);
  return Number.isFinite(slope) ? slope : 0;
}

function findSlopes(keys: readonly Key[], { length, closed }: Extent): number[][] {
  const count = keys.length;
  // Link i leaves key i. On a closed curve, the last crosses the seam.
  const links = keys.map((key, i): Link | undefined => {
    if (i + 1 === count && !closed) return undefined;
    const next = keys[(i + 1) % count];
    const width = i + 1 < count ? next.distance - key.distance : length - key.distance + next.distance;
    return { width, rises: next.value.map((x, index) => x - key.value[index]) };
  });
  const linkAt = (i: number): Link | undefined => links[(i + 2 * count) % count];
  /** A value given twice at one place, as at both ends of a closed curve, is one key and no jump. */
  const linkPastRepeat = (i: number, step: number, index: number): Link | undefined => {
    const link = linkAt(i);
    return link?.width === 0 && link.rises[index] === 0 ? linkAt(i + step) : link;
  };
  return keys.map(({ value }, i) =>
    value.map((_, index) => slopeBetween(linkPastRepeat(i - 1, -1, index), linkPastRepeat(i, 1, index), index)),
  );
}

/** A key, and the change in each of its numbers for a unit of distance. */
interface SlopedKey extends Key {
  slope: readonly number[];
}

/** The cubic Hermite from the last key to the first, at the seam. */
function seamOf(last: SlopedKey, first: SlopedKey, length: number): SlopedKey {
  const width = length - last.distance + first.distance;
  const x = (length - last.distance) / width;
  const rest = 1 - x;
  const rises = first.value.map((value, i) => value - last.value[i]);
  return {
    distance: length,
    value: rises.map(
      (rise, i) =>
        last.value[i] + x * x * (3 - 2 * x) * rise + width * x * rest * (rest * last.slope[i] - x * first.slope[i]),
    ),
    slope: rises.map(
      (rise, i) =>
        (6 * x * rest * rise) / width + rest * (1 - 3 * x) * last.slope[i] + x * (3 * x - 2) * first.slope[i],
    ),
  };
}

/** Keys for cubic Hermites with no kink, each of which stays between its two values. */
export function smoothKeys(keys: readonly Key[], extent: Extent): SlopedKey[] {
  const slopes = findSlopes(keys, extent);
  const sloped = keys.map((key, i) => ({ ...key, slope: slopes[i] }));
  return reachEnds(sloped, extent, seamOf);
}
