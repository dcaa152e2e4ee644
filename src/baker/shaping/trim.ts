/**
 * Chooses what to cut out of a lane. Inside a corner or a tight bend the lane retreats, and crosses itself to make a
 * loop. Each retreat is cut out with the smallest loop that holds it. A crossing with no retreat in it, as in a figure
 * of eight, is the centre line's own, and stays.
 */
import { cross, distanceBetween, dot, norm, type Vec3 } from '../../../runtime/vec3.js';
import { findMinimum } from '../solver/minimum.js';
import { findRoot } from '../solver/root.js';
import { between, minus } from './bezier.js';
import type { Cells } from './cells.js';
import { findCrossing, type Interval } from './crossing.js';
import type { Job } from './job.js';

interface Cut extends Interval {
  /** The cells from the first retreat that it removes to the last. */
  core: Interval;
}

const SEARCH_STEPS = 24;

/** The share of the way along a line at which it is nearest to the origin. */
function nearestShare(from: Vec3, to: Vec3): number {
  const line = minus(to, from);
  return Math.min(Math.max(-dot(from, line) / dot(line, line) || 0, 0), 1);
}

class Trimmer {
  private readonly width: number;

  constructor(
    private readonly cells: Cells,
    private readonly job: Job,
  ) {
    this.width = Math.abs(job.amount);
  }

  /** Whether a point, seen along `up`, is nearer than the offset to the centre line beside some cells, as a loop's are. */
  private isCrowded(point: Vec3, { from, to }: Interval, up: Vec3): boolean {
    const seen = (centre: Vec3): Vec3 => cross(minus(centre, point), up);
    const limit = this.width - this.job.slack;
    for (let index = from; index < to; index++) {
      this.job.spend();
      const cell = this.cells.get(index);
      const [start, end] = [seen(cell.start.centre), seen(cell.end.centre)];
      const toChord = norm(between(start, end, nearestShare(start, end)));
      const sag =
        (distanceBetween(start, end) * Math.max(distanceBetween(cell.start.tangent, cell.end.tangent), 0.1)) / 4;
      const heights = [cell.start, cell.end].map(({ centre }) => dot(minus(centre, point), up));
      if (Math.min(...heights) > this.width || Math.max(...heights) < -this.width) continue;
      if (toChord + sag < limit) return true;
      if (toChord - sag >= limit) continue;
      const gapAt = (t: number): number => norm(seen(cell.strand.leg.at(t).point));
      if (gapAt(findMinimum(gapAt, cell.from, cell.to, SEARCH_STEPS)) < limit) return true;
    }
    return false;
  }

  /** Going from the cell `outer` towards `inner`, the place where the lane first comes within the offset of a tip. */
  private approach(tip: Vec3, outer: number, inner: number, step: 1 | -1): number {
    for (let edge = outer; edge !== inner; edge += step) {
      const index = Math.min(edge, edge + step);
      const depth = (place: number): number => this.width - distanceBetween(this.cells.at(index, place).point, tip);
      const nearest = findMinimum((place) => -depth(place), index, index + 1, SEARCH_STEPS);
      if (depth(nearest) > 0) return findRoot(depth, edge, nearest);
    }
    return inner;
  }

  /** A lane that climbs or falls as it turns back is a smooth spiral, with no cusp to remove. */
  private isSpiral({ from, to }: Interval): boolean {
    for (let index = from; index < to; index++) {
      const { start, end } = this.cells.get(index);
      if ([start, end].some(({ velocity, up, pace }) => pace === 0 || Math.abs(dot(velocity, up)) < 0.1 * pace))
        return false;
    }
    return true;
  }

  /** Looks for a crossing in a window that doubles on each side while the lane there is still part of the loop. */
  cutAround(core: Interval): Cut {
    const { cells, job } = this;
    const { count, closed } = cells;
    const everything = { from: core.from - count, to: core.to + count, core };
    if (core.to - core.from >= count) return everything;
    const [entry, exit] = [cells.get(core.from).start, cells.get(core.to - 1).end];
    if (distanceBetween(entry.point, exit.point) <= job.slack) return { ...core, core };

    const { up } = cells.get(Math.floor((core.from + core.to) / 2)).start;
    const [first, last] = closed ? [core.to - count, core.from + count] : [0, count];
    let [from, to] = [Math.max(core.from - 1, first), Math.min(core.to + 1, last)];
    for (;;) {
      // Only a forward cell can say whether the loop has been left.
      for (; from > first && cells.get(from).retreats; from--) job.spend();
      for (; to < last && cells.get(to - 1).retreats; to++) job.spend();
      const crossing = findCrossing(cells, { from, to: core.from }, { from: core.to, to }, up, job);
      if (crossing) return { ...crossing, core };
      const [behind, ahead] = [cells.get(from), cells.get(to - 1)];
      const isLostBehind = behind.retreats || this.isCrowded(behind.start.point, { from: core.from, to }, up);
      const isLostAhead = ahead.retreats || this.isCrowded(ahead.end.point, { from, to: core.to }, up);
      const [growsBehind, growsAhead] = [isLostBehind && from > first, isLostAhead && to < last];
      if (growsBehind) from = Math.max(2 * from - core.from, first);
      if (growsAhead) to = Math.min(2 * to - core.to, last);
      if (growsBehind || growsAhead) continue;

      if (closed ? isLostBehind || isLostAhead : isLostBehind && isLostAhead) return everything;
      // The loop has swallowed an end of the lane, which then stops where it would come too near the centre line's end.
      if (isLostAhead) return { from: this.approach(ahead.end.centre, from, core.from, 1), to: count, core };
      if (isLostBehind) return { from: 0, to: this.approach(behind.start.centre, to, core.to, -1), core };
      // There is no loop, or one too thin to see, so at most the retreat itself goes.
      return { from: core.from, to: this.isSpiral(core) ? core.from : core.to, core };
    }
  }
}

/** Each run of cells that retreat. A closed lane's are listed from a forward cell on, so that none is split. */
function findRetreats(cells: Cells): Interval[] {
  let origin = 0;
  while (cells.closed && origin < cells.count && cells.get(origin).retreats) origin++;
  const runs: Interval[] = [];
  for (let index = origin; index < origin + cells.count; index++) {
    if (!cells.get(index).retreats) continue;
    if (runs.at(-1)?.to === index) runs[runs.length - 1].to++;
    else runs.push({ from: index, to: index + 1 });
  }
  return runs;
}

const union = (a: Interval, b: Interval): Interval => ({ from: Math.min(a.from, b.from), to: Math.max(a.to, b.to) });

const shifted = ({ from, to }: Interval, by: number): Interval => ({ from: from + by, to: to + by });

/** The intervals to cut out, in order. Those of a closed lane may run past its seam. */
export function findCuts(cells: Cells, job: Job): Interval[] {
  const trimmer = new Trimmer(cells, job);
  const cuts: Cut[] = [];
  /** Cuts that overlap have left nothing between them, so they are one loop, with a crossing further out. */
  const add = (added: Cut): void => {
    let cut = added;
    for (let top = cuts.at(-1); top && top.to > cut.from; top = cuts.at(-1)) {
      cuts.pop();
      const core = union(top.core, cut.core);
      const whole = union(top, cut);
      const outer = [top, cut].find(({ from, to }) => from === whole.from && to === whole.to);
      cut = outer ? { ...outer, core } : trimmer.cutAround(core);
    }
    cuts.push(cut);
  };
  for (const run of findRetreats(cells)) {
    const top = cuts.at(-1);
    if (top && run.to <= top.to) top.core = union(top.core, run);
    else add(trimmer.cutAround(run));
  }
  while (cells.closed && cuts.length > 1 && cuts[cuts.length - 1].to > cuts[0].from + cells.count) {
    const [first] = cuts.splice(0, 1);
    add({ ...shifted(first, cells.count), core: shifted(first.core, cells.count) });
    job.spend();
  }
  return cuts;
}
