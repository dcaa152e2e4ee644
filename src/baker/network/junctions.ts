/** Finds what `connect` joins: which starts and ends meet, and where. */
import type { Point } from '../../description.js';
import type { Curve } from '../curves/build.js';
import { gapBetween } from '../curves/chain.js';
import { polygonLength } from '../proof/rounding.js';
import { BoxTree } from './box-tree.js';
import { Finder, type Nearest } from './finder.js';
import { type Tip, tipPoint } from './tips.js';

/** A position on one of the curves. */
export interface Stop {
  index: number;
  position: number;
}

/** Tips that are moved to one place. That is either one of them, or a place on another curve, which runs `through`. */
export interface Junction {
  tips: Tip[];
  at: Stop;
  through: boolean;
}

export interface Miss {
  tip: Tip;
  nearest: Nearest;
}

/** A tip that is out of reach, but within this many times the reach, was probably meant to connect. */
const NEAR_MISS = 2;

/** Where very many curves start together, only the first few are tried as the trunk, which keeps the work linear. */
const MOST_TRUNKS = 16;

interface PlacedTip extends Tip {
  point: Point;
}

/** Each tip in turn gathers the free ones within reach of it. A short curve gives only its nearer tip to a group. */
function gather(curves: readonly Curve[], reach: number, spend: () => void): PlacedTip[][] {
  const tips = curves.flatMap((curve, index) =>
    curve.closed ? [] : [false, true].map((isEnd) => ({ index, isEnd, point: tipPoint(curve, isEnd) })),
  );
  const isShort = curves.map((curve) => polygonLength(curve, 0, curve.segmentCount) <= 4 * reach);
  const tree = new BoxTree(tips, ({ point }) => [point], spend);
  const free = new Set(tips);
  const groups: PlacedTip[][] = [];
  for (const first of free) {
    const gapOf = ({ point }: PlacedTip): number => gapBetween(point, first.point);
    const near: PlacedTip[] = [];
    tree.visitNear(first.point, reach, (tip) => {
      if (tip !== first && free.has(tip) && gapOf(tip) <= reach) near.push(tip);
      return reach;
    });
    const seen = new Set<number>();
    const group = [first, ...near.sort((a, b) => gapOf(a) - gapOf(b))].filter(({ index }) => {
      const isRepeat = seen.has(index);
      seen.add(index);
      return !(isRepeat && isShort[index]);
    });
    for (const tip of group) free.delete(tip);
    groups.push(group.sort((a, b) => a.index - b.index));
  }
  return groups;
}

export const stopOf = (curves: readonly Curve[], { index, isEnd }: Tip): Stop => ({
  index,
  position: isEnd ? curves[index].segmentCount : 0,
});

/**
 * Starts alone, or ends alone, are branches of one of their own curves. That is the one whose tip sticks out furthest
 * from the others, and failing that the earliest.
 */
function branchesOf(
  curves: readonly Curve[],
  group: readonly PlacedTip[],
  reach: number,
  spend: () => void,
): Junction[] {
  const rivals = group.slice(0, MOST_TRUNKS);
  const finder = new Finder(
    rivals.map(({ index }) => curves[index]),
    spend,
  );
  const gaps = rivals.map(({ point }, i) => finder.nearest(point, 2 * reach, (other) => other !== i)?.gap ?? 0);
  const trunk = gaps.reduce((best, gap, i) => (gap > gaps[best] * (1 + 1e-6) ? i : best), 0);
  return group.flatMap((tip, i) => {
    const at = i === trunk ? undefined : finder.nearest(tip.point, 2 * reach, (other) => other === trunk);
    return at ? { tips: [tip], at: { index: group[trunk].index, position: at.position }, through: true } : [];
  });
}

/** `spend` counts a step of work. */
export function findJunctions(
  curves: readonly Curve[],
  reach: number,
  spend: () => void,
): { junctions: Junction[]; misses: Miss[] } {
  const finder = new Finder(curves, spend);
  const misses: Miss[] = [];
  const junctions = gather(curves, reach, spend).flatMap((tips): Junction[] => {
    const members = new Set(tips.map(({ index }) => index));
    const isOther = (index: number): boolean => !members.has(index);
    const found = tips.slice(0, 2).flatMap(({ point }) => finder.nearest(point, NEAR_MISS * reach, isOther) ?? []);
    const [nearest] = found.sort((a, b) => a.gap - b.gap);
    if (nearest?.gap <= reach) return [{ tips, at: nearest, through: true }];
    if (members.size === 1) {
      if (nearest) misses.push({ tip: tips[0], nearest });
      return [];
    }
    if (tips.every(({ isEnd }) => isEnd === tips[0].isEnd)) return branchesOf(curves, tips, reach, spend);
    return [{ tips, at: stopOf(curves, tips[0]), through: false }];
  });
  // A tip that sticks out a little past a branch of its own curve has not missed that branch.
  const branches = new Set(
    junctions.flatMap(({ tips, at, through }) => (through ? tips.map(({ index }) => `${at.index} ${index}`) : [])),
  );
  const isPastBranch = ({ tip, nearest }: Miss): boolean =>
    branches.has(`${tip.index} ${nearest.index}`) &&
    [false, true].some(
      (isEnd) =>
        gapBetween(tipPoint(curves[nearest.index], isEnd), tipPoint(curves[tip.index], tip.isEnd)) <=
        (NEAR_MISS + 1) * reach,
    );
  return { junctions, misses: misses.filter((miss) => !isPastBranch(miss)) };
}
