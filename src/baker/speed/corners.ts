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

export function limitCorners(sides: readonly Side[], closed: boolean, { max, cornering }: Limits): SideLimits[] {
  const corners = sides.map((side, i) => cornerBetween(closed ? sides.at(i - 1) : sides[i - 1], side));
  const limits = corners.map(({ roundness }) => ({ atStart: roundness ? Infinity : 0, along: Infinity }));
  const arcs = corners.map(({ tangent, roundness }, i) => {
    if (tangent < ROUNDING || roundness === 0) return { reaches: [], beside: Infinity };
    const reaches = [reachOf(sides, corners, closed, i, -1), reachOf(sides, corners, closed, i, 1)];
    const radius = (reaches[0].length + reaches[1].length) / 4 / tangent;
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
