/** `offset`: a lane beside a centre line. The true lane is found and trimmed first, and only what is left is fitted. */
import { distanceBetween } from '../../../runtime/vec3.js';
import { findRoot } from '../solver/root.js';
import { Cells, cellsOf } from './cells.js';
import type { Interval } from './crossing.js';
import { fitStrand } from './fit.js';
import { type Job, requireAccuracy } from './job.js';
import { assemble, type Reshaped } from './patches.js';
import { type Centre, type Strand, strandsOf } from './strands.js';
import { findCuts } from './trim.js';

/** The share of its length that a lane's table can be held to, with a margin. */
const FINEST_SHARE = 3e-12;

/** The first place, from `place` towards `limit`, that is `distance` from it in a straight line; or the limit. */
function walk(cells: Cells, place: number, limit: number, distance: number): number {
  const indexAt = (x: number): number => (limit > place ? Math.floor(x) : Math.ceil(x) - 1);
  const origin = cells.at(indexAt(place), place).point;
  for (let reached = place; reached !== limit; ) {
    const index = indexAt(reached);
    const edge = limit > place ? Math.min(index + 1, limit) : Math.max(index, limit);
    const excess = (x: number): number => distanceBetween(cells.at(index, x).point, origin) - distance;
    if (excess(edge) >= 0) return findRoot(excess, reached, edge, distance / 100);
    reached = edge;
  }
  return limit;
}

/**
 * What the cuts leave. Where the two sides of a cut do not meet, as when one passes over the other on a slope, each is
 * drawn back by the gap, so that the line between them runs forwards.
 */
function keptBetween(cells: Cells, cuts: readonly Interval[], job: Job): Interval[] {
  const { count, closed } = cells;
  if (cuts.length === 0) return [{ from: 0, to: count }];
  const edges = closed
    ? [...cuts, { from: cuts[0].from + count, to: 0 }]
    : [{ from: 0, to: 0 }, ...cuts, { from: count, to: 0 }];
  const kept = edges
    .slice(1)
    .map(({ from }, i) => ({ from: edges[i].to, to: from }))
    .filter(({ from, to }) => from < to);
  const gaps = kept.map(({ to }, i) => {
    const next = kept[closed ? (i + 1) % kept.length : i + 1];
    if (!next) return 0;
    const gap = distanceBetween(
      cells.at(Math.ceil(to) - 1, to).point,
      cells.at(Math.floor(next.from), next.from).point,
    );
    return gap > 4 * job.slack ? gap : 0;
  });
  return kept.map(({ from, to }, i) => {
    const third = (to - from) / 3;
    const [before, after] = [gaps.at(i - 1) ?? 0, gaps[i]];
    return {
      from: before ? walk(cells, from, from + third, before) : from,
      to: after ? walk(cells, to, to - third, after) : to,
    };
  });
}

/** Puts the intervals of a closed lane within one lap, in order from its seam. */
function withinLap(kept: readonly Interval[], count: number): Interval[] {
  return kept
    .flatMap(({ from, to }) => {
      const lap = Math.floor(from / count) * count;
      const head = { from: from - lap, to: Math.min(to - lap, count) };
      return to - lap > count ? [head, { from: 0, to: to - lap - count }] : head;
    })
    .sort((a, b) => a.from - b.from);
}

/** The range of each strand that an interval covers. */
function rangesIn(cells: Cells, interval: Interval): (Interval & { strand: Strand })[] {
  const ranges: (Interval & { strand: Strand })[] = [];
  for (let index = Math.floor(interval.from); index < interval.to; index++) {
    const { strand } = cells.get(index);
    const to = cells.parameterAt(index, interval.to);
    const last = ranges.at(-1);
    if (last?.strand === strand) last.to = to;
    else ranges.push({ strand, from: cells.parameterAt(index, interval.from), to });
  }
  return ranges.filter(({ from, to }) => from < to);
}

export function offsetLane(centre: Centre, job: Job): Reshaped {
  const { curve } = centre;
  const strands = strandsOf(centre, job);
  if (strands.length === 0) job.fail(`${job.name} is a single point, so it has no right or left.`);
  const list = strands.flatMap((strand) => cellsOf(strand, job));
  const cells = new Cells(list, curve.closed);
  const length = list.reduce((sum, { start, end }) => sum + distanceBetween(start.point, end.point), job.slack);
  requireAccuracy(job, FINEST_SHARE * length);
  const size = { strands: strands.length, length };

  const patches = withinLap(keptBetween(cells, findCuts(cells, job), job), cells.count)
    .flatMap((interval) => rangesIn(cells, interval))
    .flatMap(({ strand, from, to }) => fitStrand(strand, from, to, size, job));
  return (
    assemble(patches, curve, job) ??
    job.fail(
      `An offset of ${job.amount} leaves no lane: ${job.name} bends too tightly to that side. Use a smaller one.`,
    )
  );
}
