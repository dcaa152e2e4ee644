/** `round`: each corner becomes a circular arc that is tangent to both of its sides. */
import { distanceBetween, dot, type Vec3 } from '../../../runtime/vec3.js';
import type { Curve } from '../curves/build.js';
import { CORNER_COSINE, lastAtMost } from '../curves/positions.js';
import { type Bezier, partOf, sizeOf } from './bezier.js';
import { type Arm, filletBetween, findSetbacks, type Pose, type Setbacks } from './fillet.js';
import type { Job } from './job.js';
import { Leg, legsOf } from './legs.js';
import { assemble, type Patch, type Reshaped } from './patches.js';
import { withoutSpecks } from './specks.js';

/** The legs from one corner to the next. Places on it are measured along the legs' control polygons. */
class Side {
  readonly size: number;
  private readonly starts = [0];

  constructor(private readonly legs: readonly Leg[]) {
    for (const { bezier } of legs) this.starts.push(this.starts[this.starts.length - 1] + sizeOf(bezier));
    this.size = this.starts[legs.length];
  }

  private parameterOn(index: number, along: number): number {
    return Math.min(Math.max((along - this.starts[index]) / (this.starts[index + 1] - this.starts[index]), 0), 1);
  }

  at(along: number): Pose & { position: number } {
    const index = lastAtMost(this.legs.length, (i) => this.starts[i], along);
    const t = this.parameterOn(index, along);
    const { point, tangent } = this.legs[index].at(t);
    return { point, tangent, position: this.legs[index].positionAt(t) };
  }

  patches(start: number, end: number): Patch[] {
    return this.legs.flatMap((leg, index) => {
      const [from, to] = [this.parameterOn(index, start), this.parameterOn(index, end)];
      return from < to
        ? { bezier: partOf(leg.bezier, from, to), from: leg.positionAt(from), to: leg.positionAt(to) }
        : [];
    });
  }
}

const isCorner = (arriving: Vec3, leaving: Vec3): boolean => dot(arriving, leaving) < CORNER_COSINE;

/** A closed curve's sides start at its first corner, and their positions run on past the seam. */
function sidesOf(legs: readonly Leg[], { closed, segmentCount }: Curve): Side[] | undefined {
  const corners = legs.flatMap((leg, i) => {
    const previous = legs[i - 1] ?? (closed ? legs[legs.length - 1] : undefined);
    return previous && isCorner(previous.at(1).tangent, leg.at(0).tangent) ? i : [];
  });
  if (corners.length === 0) return undefined;
  const nextLap = legs.slice(0, closed ? corners[0] : 0);
  const all = [
    ...legs,
    ...nextLap.map(({ bezier, from, to }) => new Leg(bezier, from + segmentCount, to + segmentCount)),
  ];
  return (closed ? corners : [0, ...corners]).map((first, i, firsts) => new Side(all.slice(first, firsts[i + 1])));
}

/** Corner i ends side i. Two corners that want more than the side between them share it in proportion. */
function shareSides(sides: readonly Side[], closed: boolean, job: Job): Setbacks[] {
  const count = sides.length;
  const fit = (corner: number, rooms: Setbacks): Setbacks => {
    const [first, second] = [sides[corner], sides[(corner + 1) % count]];
    const before: Arm = { room: rooms[0], at: (setback) => first.at(first.size - setback) };
    const after: Arm = { room: rooms[1], at: (setback) => second.at(setback) };
    const setbacks = findSetbacks(before, after, job);
    // Where a path turns straight back on itself, no arc fits between the sides.
    const chord = distanceBetween(before.at(setbacks[0]).point, after.at(setbacks[1]).point);
    return chord > 4 * job.slack ? setbacks : [0, 0];
  };
  const wanted = sides.map(
    (side, i): Setbacks => (closed || i + 1 < count ? fit(i, [side.size, sides[(i + 1) % count].size]) : [0, 0]),
  );
  // A lopsided arc between curved sides evens out as it shrinks, so it claims some room on both.
  const claims = wanted.map(([before, after]) => [Math.max(before, after / 8), Math.max(after, before / 8)]);
  const shares = sides.map(({ size }, i) => Math.min(size / (claims[(i + count - 1) % count][1] + claims[i][0]), 1));
  return wanted.map((setbacks, i) => {
    const rooms = [shares[i] * claims[i][0], shares[(i + 1) % count] * claims[i][1]] as const;
    return setbacks[0] <= rooms[0] && setbacks[1] <= rooms[1] ? setbacks : fit(i, rooms);
  });
}

/** The middle of the arc stands for the corner, and each half for the side that it replaces. */
function arcPatches(arcs: readonly Bezier[], from: number, corner: number, to: number): Patch[] {
  const positionAt = (index: number): number => {
    const half = (2 * index) / arcs.length - 1;
    return half < 0 ? corner + half * (corner - from) : corner + half * (to - corner);
  };
  return arcs.map((bezier, i) => ({ bezier, from: positionAt(i), middle: positionAt(i + 0.5), to: positionAt(i + 1) }));
}

/** Turns a lap that runs on past the position `seam` into one that starts there. */
function startAtSeam(patches: readonly Patch[], seam: number): Patch[] {
  const cut = patches.flatMap((patch): Patch[] => {
    const { bezier, from, to, middle = (from + to) / 2 } = patch;
    if (from >= seam || to <= seam) return [patch];
    const t = seam <= middle ? (seam - from) / (middle - from) / 2 : 1 - (to - seam) / (to - middle) / 2;
    return [
      { bezier: partOf(bezier, 0, t), from, to: seam },
      { bezier: partOf(bezier, t, 1), from: seam, to },
    ];
  });
  const back = ({ bezier, from, middle, to }: Patch): Patch => ({
    bezier,
    from: from - seam,
    middle: middle && middle - seam,
    to: to - seam,
  });
  return [...cut.filter(({ from }) => from >= seam).map(back), ...cut.filter(({ from }) => from < seam)];
}

/** An arc that begins more than this many radii from its corner takes more of the path than a designer expects. */
const DEEP_CUT = 5;

function warnOfDeepCut(
  sides: readonly Side[],
  setbacks: readonly Setbacks[],
  curve: Curve,
  job: Job,
): string | undefined {
  const cuts = sides.map((side, i) =>
    distanceBetween(side.at(side.size).point, side.at(side.size - setbacks[i][0]).point),
  );
  const deepest = cuts.reduce((best, cut, i) => (cut > cuts[best] ? i : best), 0);
  if (!(cuts[deepest] > DEEP_CUT * job.amount)) return undefined;
  const { x, y, z } = sides[deepest].at(sides[deepest].size).point;
  const [cut, ...place] = [cuts[deepest], x, y, z].map((value) => Number(value.toPrecision(4)));
  return `The corner of ${job.name} at (${place.slice(0, curve.dimension).join(', ')}) is so sharp that its arc begins ${cut} before it. Use a smaller "round", or draw the turn wider.`;
}

/** Gives nothing if there is no corner to round. */
export function roundCorners(curve: Curve, job: Job): (Reshaped & { warning?: string }) | undefined {
  const { closed, segmentCount } = curve;
  const sides = sidesOf(withoutSpecks(legsOf(curve, job.slack), closed, job.amount, isCorner), curve);
  if (!sides) return undefined;
  const count = sides.length;
  const setbacks = shareSides(sides, closed, job);
  const patches = sides.flatMap((side, i) => {
    const [before, after] = setbacks[i];
    const kept = side.patches(setbacks[(i + count - 1) % count][1], side.size - before);
    if (before + after === 0) return kept;
    const next = sides[(i + 1) % count];
    const lap = i + 1 === count ? segmentCount : 0;
    const [start, end] = [side.at(side.size - before), next.at(after)];
    // A speck may lie between the sides. If the seam is in it, that is the corner, so that the lap starts in mid-arc.
    const corner = Math.min(Math.max(side.at(side.size).position, segmentCount), next.at(0).position + lap);
    return [...kept, ...arcPatches(filletBetween(start, end, job), start.position, corner, end.position + lap)];
  });
  const rounded = assemble(closed ? startAtSeam(patches, segmentCount) : patches, curve, job);
  return rounded && { ...rounded, warning: warnOfDeepCut(sides, setbacks, curve, job) };
}
