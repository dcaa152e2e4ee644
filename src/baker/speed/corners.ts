/**
 * How much a corner slows a run. Its true curvature is infinite, so it is taken for the bend that it stands for: the
 * arc that touches its sides at their middles. For a regular polygon, that is the inscribed circle.
 */
import type { Limits } from './limits.js';

/** A smooth part of the curve: at each end, the distance and the unit tangent. */
export interface Side {
  from: number;
  to: number;
  leaving: readonly number[];
  arriving: readonly number[];
  /** The most energy that `max` and the curvature allow at each end. At a cusp, it is taken a hair inside. */
  start: number;
  end: number;
}

/** The most energy allowed at the start of a side, and all along it. */
export interface SideLimits {
  atStart: number;
  along: number;
}

/** A corner with a smaller `tangent` than this is rounding, and a cosine smaller than this is a right angle. */
const ROUNDING = 1e-9;
/** tan(10° / 2). However long its sides, a corner of more than 10° is slower than `max`. */
const FULL_SPEED_TANGENT = 0.0875;
/** cos(30°). From this angle on, the arc is less and less to be believed, until at 90° the corner is a stop. */
const ROUND_COSINE = Math.sqrt(3) / 2;
/** About tan(5° / 2). Corners that turn less than this in all may be unevenly drawn parts of one bend. */
const WINDOW_TANGENT = 0.044;

interface Corner {
  /** Of half the angle turned. */
  tangent: number;
  /** The share of the arc's energy that is allowed: 1 up to 30°, falling to 0 at 90°. */
  roundness: number;
}

function cornerBetween(before: Side | undefined, after: Side): Corner {
  if (!before) return { tangent: 0, roundness: 1 };
  let difference = 0;
  let sum = 0;
  before.arriving.forEach((x, axis) => {
    difference += (x - after.leaving[axis]) ** 2;
    sum += (x + after.leaving[axis]) ** 2;
  });
  const cosine = (sum - difference) / 4;
  return {
    tangent: Math.sqrt(difference / sum),
    roundness: cosine > ROUNDING ? Math.min(cosine / ROUND_COSINE, 1) ** 2 : 0,
  };
}

/** The way from a corner to its neighbour, which an open curve may lack. */
interface Reach {
  sides: number[];
  length: number;
  neighbour?: number;
}

/**
 * A corner's neighbour is the next that is at least half as sharp, so that a point added along a side changes nothing.
 * Each corner that walks past another is twice as sharp, so no side is walked more than about 30 times each way.
 */
function reachOf(sides: readonly Side[], corners: readonly Corner[], closed: boolean, at: number, step: 1 | -1): Reach {
  const count = sides.length;
  const reach: Reach = { sides: [], length: 0 };
  for (let here = at; ; ) {
    const next = (here + step + count) % count;
    const side = step > 0 ? here : next;
    reach.sides.push(side);
    reach.length += sides[side].to - sides[side].from;
    if (next === 0 && !closed) return reach;
    if (corners[next].tangent >= corners[at].tangent / 2) return { ...reach, neighbour: next };
    here = next;
  }
}

/** Gives the sum of the values before any index. Past either end, the values repeat. */
function runningSum(values: readonly number[]): (index: number) => number {
  const sums = [0];
  for (const value of values) sums.push(sums[sums.length - 1] + value);
  return (index) => {
    const laps = Math.floor(index / values.length);
    return laps * sums[values.length] + sums[index - laps * values.length];
  };
}

/**
 * For each corner, the radius of the bend that it makes with the corners round it. Rounded coordinates make the angles
 * of a finely divided arc uneven, and the run would otherwise be held to the sharpest of them.
 */
function meanRadii(sides: readonly Side[], corners: readonly Corner[], closed: boolean): number[] {
  const count = sides.length;
  const turnBefore = runningSum(corners.map(({ tangent }) => Math.min(tangent, 1)));
  const lengthBefore = runningSum(sides.map(({ from, to }) => to - from));
  // The corners between these two sides are in the window. Both only ever move forwards.
  let first = closed ? -count : 0;
  let last = 0;
  return corners.map(({ tangent }, i) => {
    first = Math.max(first, i - count);
    while (turnBefore(i) - turnBefore(first + 1) > WINDOW_TANGENT) first++;
    const end = closed ? i + count - 1 : count - 1;
    last = Math.max(last, i);
    while (last < end && turnBefore(last + 2) - turnBefore(i + 1) <= WINDOW_TANGENT) last++;
    // Half of the corner at each end belongs to the window. It counts as no gentler than this one.
    const halfOf = (corner: number): number => Math.max(turnBefore(corner + 1) - turnBefore(corner), tangent) / 2;
    const turn = halfOf(first) + turnBefore(last + 1) - turnBefore(first + 1) + halfOf(last + 1);
    return (lengthBefore(last + 1) - lengthBefore(first)) / 2 / turn;
  });
}

export function limitCorners(sides: readonly Side[], closed: boolean, { max, cornering }: Limits): SideLimits[] {
  const corners = sides.map((side, i) => cornerBetween(closed ? sides.at(i - 1) : sides[i - 1], side));
  const limits = corners.map(({ roundness }) => ({ atStart: roundness ? Infinity : 0, along: Infinity }));
  const radii = meanRadii(sides, corners, closed);
  const arcs = corners.map(({ tangent, roundness }, i) => {
    if (tangent < ROUNDING || roundness === 0) return { reaches: [], beside: Infinity };
    const reaches = [reachOf(sides, corners, closed, i, -1), reachOf(sides, corners, closed, i, 1)];
    const radius = Math.max((reaches[0].length + reaches[1].length) / 4 / tangent, radii[i]);
    limits[i].atStart = roundness * Math.min(cornering * radius, (max * max * FULL_SPEED_TANGENT) / tangent);
    // Where the curve itself bends more tightly, the corner says nothing about the sides.
    const isTighter = cornering * radius < Math.min(sides[i].start, sides[(i || sides.length) - 1].end);
    return { reaches, beside: isTighter ? (cornering * radius) / roundness : Infinity };
  });
  // Between two gentle corners the run is still in the bend, and must not sprint from one to the other.
  for (const { reaches, beside } of arcs) {
    for (const { sides: between, neighbour } of reaches) {
      if (neighbour === undefined) continue;
      const energy = Math.max(beside, arcs[neighbour].beside);
      for (const side of between) limits[side].along = Math.min(limits[side].along, energy);
    }
  }
  return limits;
}
