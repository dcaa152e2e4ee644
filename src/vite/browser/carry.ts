/** Where a traveller belongs after a hot edit has changed its spline. Games ship none of this. */
import type { Spline } from '../../../runtime/index.js';
import { jointsOf } from '../../../runtime/internal.js';

/** A part of the old spline, from `start` to `end`, and where it lies on the new one. */
interface Part {
  start: number;
  end: number;
  newStart: number;
  newEnd: number;
}

/** Names each segment by its two ends. */
function nameSegments({ points, degree, dimension, segmentCount }: Spline): string[] {
  const joint = (index: number): Float64Array => points.subarray(index * degree * dimension).subarray(0, dimension);
  return Array.from({ length: segmentCount }, (_, segment) => `${joint(segment)} ${joint(segment + 1)}`);
}

/** Each segment that kept both its ends is a part, and so is all that lies between two of those. */
function matchParts(old: Spline, fresh: Spline): Part[] {
  const [oldJoints, joints] = [jointsOf(old), jointsOf(fresh)];
  const segmentsByName = new Map<string, number[]>();
  nameSegments(fresh).forEach((name, segment) => {
    if (!segmentsByName.get(name)?.push(segment)) segmentsByName.set(name, [segment]);
  });

  const parts: Part[] = [];
  const addUpTo = (end: number, newEnd: number): void => {
    const { end: start = 0, newEnd: newStart = 0 } = parts.at(-1) ?? {};
    parts.push({ start, end, newStart, newEnd });
  };
  let next = 0;
  nameSegments(old).forEach((name, segment) => {
    const match = segmentsByName.get(name)?.find((candidate) => candidate >= next);
    if (match === undefined) return;
    addUpTo(oldJoints[segment], joints[match]);
    addUpTo(oldJoints[segment + 1], joints[match + 1]);
    next = match + 1;
  });
  addUpTo(old.length, fresh.length);
  return parts.filter(({ start, end }) => end > start);
}

function carryOver(parts: readonly Part[], distance: number): number {
  let first = 0;
  for (let last = parts.length - 1; first < last; ) {
    const middle = (first + last) >> 1;
    if (parts[middle].end < distance) first = middle + 1;
    else last = middle;
  }
  if (first === parts.length) return 0;
  const { start, end, newStart, newEnd } = parts[first];
  // An edit farther on must not round a traveller off the marker that it stands on.
  if (start === newStart && end === newEnd) return distance;
  return distance === end ? newEnd : newStart + ((distance - start) / (end - start)) * (newEnd - newStart);
}

/** Each version of a spline, by its table, for as long as some traveller has yet to notice that it has gone. */
const versions = new WeakMap<Spline['table'], Spline>();

/**
 * Gives a spline that the game holds the content of a newer one. A traveller on a part that did not change stays where
 * it is, and one on a part that did keeps its share of that part.
 */
export function replaceSpline(held: Spline, fresh: Spline): Spline {
  versions.set(held.table, { ...held } as Spline);
  const partsByVersion = new WeakMap<Spline, Part[]>();
  const carry: Spline['carry'] = (table, distance) => {
    const old = versions.get(table) as Spline;
    const parts = partsByVersion.get(old) ?? matchParts(old, fresh);
    partsByVersion.set(old, parts);
    return carryOver(parts, distance);
  };
  return Object.assign(held, fresh, { carry });
}
