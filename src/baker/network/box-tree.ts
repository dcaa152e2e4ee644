/** A tree of boxes, for finding the few items that are near a point. Only the first three axes are used. */
import type { Point } from '../../description.js';

const AXES = 3;
const LEAF_SIZE = 4;

interface Box {
  low: number[];
  high: number[];
}

interface Boxed<Item> extends Box {
  item: Item;
  middle: number[];
}

type Node<Item> = Box & ({ leaves: Boxed<Item>[] } | { halves: Node<Item>[] });

function boxAround(boxes: readonly Box[]): Box {
  const [low, high] = [Array(AXES).fill(Infinity), Array(AXES).fill(-Infinity)];
  for (const box of boxes) {
    for (let axis = 0; axis < AXES; axis++) {
      low[axis] = Math.min(low[axis], box.low[axis] ?? 0);
      high[axis] = Math.max(high[axis], box.high[axis] ?? 0);
    }
  }
  return { low, high };
}

/** Splits at the median along the axis in which the boxes' middles are most spread out. */
function grow<Item>(leaves: Boxed<Item>[]): Node<Item> {
  const { low, high } = boxAround(leaves);
  if (leaves.length <= LEAF_SIZE) return { low, high, leaves };
  const middles = boxAround(leaves.map(({ middle }) => ({ low: middle, high: middle })));
  const spreads = middles.high.map((x, axis) => x - middles.low[axis]);
  const axis = spreads.indexOf(Math.max(...spreads));
  leaves.sort((a, b) => a.middle[axis] - b.middle[axis]);
  const half = leaves.length >> 1;
  return { low, high, halves: [grow(leaves.slice(0, half)), grow(leaves.slice(half))] };
}

function gapTo({ low, high }: Box, point: Point): number {
  let square = 0;
  for (let axis = 0; axis < AXES && axis < point.length; axis++) {
    square += Math.max(low[axis] - point[axis], point[axis] - high[axis], 0) ** 2;
  }
  return Math.sqrt(square);
}

export class BoxTree<Item> {
  private readonly root: Node<Item>;

  constructor(
    items: readonly Item[],
    pointsOf: (item: Item) => readonly Point[],
    private readonly spend: () => void,
  ) {
    const boxOf = (item: Item): Box => boxAround(pointsOf(item).map((point) => ({ low: point, high: point }) as Box));
    const leafOf = (item: Item): Boxed<Item> => {
      const { low, high } = boxOf(item);
      return { item, low, high, middle: low.map((x, axis) => (x + high[axis]) / 2) };
    };
    this.root = grow(items.map(leafOf));
  }

  /** Calls `visit` with each item whose box is within reach. It gives back the reach to go on with, which may shrink. */
  visitNear(point: Point, firstReach: number, visit: (item: Item) => number): void {
    let reach = firstReach;
    const search = (node: Node<Item>): void => {
      this.spend();
      if (gapTo(node, point) > reach) return;
      if ('halves' in node) node.halves.forEach(search);
      else for (const leaf of node.leaves) if (gapTo(leaf, point) <= reach) reach = visit(leaf.item);
    };
    search(this.root);
  }
}
