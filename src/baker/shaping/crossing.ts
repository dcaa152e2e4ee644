/** Finds where two parts of a lane cross, as seen along an up vector. */
import { cross, distanceBetween, dot, initialUp, type Vec3 } from '../../../runtime/vec3.js';
import { findRoot } from '../solver/root.js';
import { minus } from './bezier.js';
import type { Cells } from './cells.js';
import type { Job } from './job.js';
import type { LanePoint } from './strands.js';

/** Two places on a lane. */
export interface Interval {
  from: number;
  to: number;
}

/** A lane's point and velocity in the plane of the view. */
interface Seen {
  x: number;
  y: number;
  dx: number;
  dy: number;
}

/** Part of a cell, which strays from its chord by `sag` at most. */
interface Chord {
  cell: number;
  start: Seen;
  end: Seen;
  length: number;
  sag: number;
}

/** A box round part of the lane. It is split only when a search has to look inside. */
interface Box extends Interval {
  left: number;
  right: number;
  low: number;
  high: number;
  chord?: Chord;
  halves?: readonly [Box, Box];
}

/** Lets a crossing at the very end of a chord count, in spite of rounding. */
const OVERHANG = 1e-9;
const NARROWEST = 1e-9;

function boxOfChord(cell: number, from: number, to: number, start: Seen, end: Seen): Box {
  const [x, y] = [end.x - start.x, end.y - start.y];
  const length = Math.hypot(x, y);
  // A gentle curve lies under its end tangents, which rise from the chord by about this at its middle.
  const rise = ({ dx, dy }: Seen): number => Math.abs(x * dy - y * dx) / (2 * Math.hypot(dx, dy)) || 0;
  const sag = Math.max(rise(start), rise(end));
  const margin = sag + OVERHANG * length;
  return {
    from,
    to,
    left: Math.min(start.x, end.x) - margin,
    right: Math.max(start.x, end.x) + margin,
    low: Math.min(start.y, end.y) - margin,
    high: Math.max(start.y, end.y) + margin,
    chord: { cell, start, end, length, sag },
  };
}

function boxOfAll(boxes: readonly Box[], first = 0, end = boxes.length): Box {
  if (end - first === 1) return boxes[first];
  const middle = (first + end) >> 1;
  const [a, b] = [boxOfAll(boxes, first, middle), boxOfAll(boxes, middle, end)];
  return {
    from: a.from,
    to: b.to,
    left: Math.min(a.left, b.left),
    right: Math.max(a.right, b.right),
    low: Math.min(a.low, b.low),
    high: Math.max(a.high, b.high),
    halves: [a, b],
  };
}

/** Which of two boxes to look inside first: one of several cells before a chord, and of two chords the more curved. */
function isCoarser(a: Box, b: Box): boolean {
  if (a.chord && b.chord) return a.chord.sag > b.chord.sag;
  return !a.chord && (b.chord !== undefined || a.to - a.from > b.to - b.from);
}

/** How far a point is to one side of a chord's line. */
const sideOf = ({ start, end, length }: Chord, { x, y }: Seen): number =>
  ((end.x - start.x) * (y - start.y) - (end.y - start.y) * (x - start.x)) / length;

/** Whether the second keeps to one side of the first. Where lanes graze, this prunes what boxes cannot. */
function keepsClear(first: Chord, second: Chord): boolean {
  const [a, b] = [sideOf(first, second.start), sideOf(first, second.end)];
  const margin = first.sag + second.sag + OVERHANG * Math.abs(a - b);
  return Math.min(a, b) > margin || Math.max(a, b) < -margin;
}

/** Whether a chord reaches the line of another. */
function reaches(chord: Chord, other: Chord): boolean {
  const [a, b] = [sideOf(other, chord.start), sideOf(other, chord.end)];
  const share = a / (a - b);
  return share >= -OVERHANG && share <= 1 + OVERHANG;
}

/** Of the crossings between the forward cells of `behind` and those of `ahead`, the one with the least lane between. */
export function findCrossing(
  cells: Cells,
  behind: Interval,
  ahead: Interval,
  up: Vec3,
  job: Job,
): Interval | undefined {
  const across = initialUp(up);
  const along = cross(up, across);
  const origin = cells.get(behind.to).start.point;
  const see = ({ point, velocity }: LanePoint): Seen => ({
    x: dot(minus(point, origin), along),
    y: dot(minus(point, origin), across),
    dx: dot(velocity, along),
    dy: dot(velocity, across),
  });
  const boxesOf = ({ from, to }: Interval): Box[] =>
    Array.from({ length: to - from }, (_, i) => from + i).flatMap((index) => {
      job.spend();
      const { start, end, retreats } = cells.get(index);
      return retreats ? [] : boxOfChord(index, index, index + 1, see(start), see(end));
    });
  const halve = (box: Box): Box['halves'] => {
    const { from, to, chord } = box;
    if (box.halves || !chord || chord.sag <= job.slack / 16 || to - from < NARROWEST) return box.halves;
    const middle = (from + to) / 2;
    const seen = see(cells.at(chord.cell, middle));
    box.halves = [
      boxOfChord(chord.cell, from, middle, chord.start, seen),
      boxOfChord(chord.cell, middle, to, seen, chord.end),
    ];
    return box.halves;
  };

  /** The place at which a chord meets the line of another. The lane may be straight there, yet change its speed. */
  const meeting = ({ from, to }: Box, chord: Chord, other: Chord): number => {
    const sign = Math.sign(sideOf(other, chord.end) - sideOf(other, chord.start));
    return findRoot((place) => sign * sideOf(other, see(cells.at(chord.cell, place))), from, to, 4 * job.rounding);
  };

  let best: Interval | undefined;
  const search = (a: Box, b: Box): void => {
    job.spend();
    if (a.left > b.right || b.left > a.right || a.low > b.high || b.low > a.high) return;
    if (b.from - a.to >= (best ? best.to - best.from : cells.count)) return;
    // On a closed lane the two windows may reach round to the same cell.
    if (a.chord && b.chord && b.chord.cell - a.chord.cell >= cells.count) return;
    if (a.chord && b.chord && (keepsClear(a.chord, b.chord) || keepsClear(b.chord, a.chord))) return;
    const halvesOfB = isCoarser(b, a) ? halve(b) : undefined;
    const halvesOfA = halvesOfB ? undefined : halve(a);
    if (halvesOfA) for (const half of halvesOfA.toReversed()) search(half, b);
    else if (halvesOfB) for (const half of halvesOfB) search(a, half);
    else if (a.chord && b.chord && reaches(a.chord, b.chord) && reaches(b.chord, a.chord)) {
      const [from, to] = [meeting(a, a.chord, b.chord), meeting(b, b.chord, a.chord)];
      // One part that passes high over another does not cross it.
      const height = distanceBetween(cells.at(a.chord.cell, from).point, cells.at(b.chord.cell, to).point);
      if (height <= Math.abs(job.amount) && (!best || to - from < best.to - best.from)) best = { from, to };
    }
  };
  const [first, second] = [boxesOf(behind), boxesOf(ahead)];
  if (first.length > 0 && second.length > 0) search(boxOfAll(first), boxOfAll(second));
  return best;
}
