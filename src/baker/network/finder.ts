/** Finds the nearest point on any of many curves, through a tree of boxes round their segments. */
import { pointOn } from '../../../runtime/internal.js';
import type { Point } from '../../description.js';
import type { Curve } from '../curves/build.js';
import { gapBetween, pieceAt } from '../curves/chain.js';
import { findMinimum } from '../solver/minimum.js';
import { BoxTree } from './box-tree.js';

/** A place on one of the curves, and how far it is from the point that was asked about. */
export interface Nearest {
  index: number;
  position: number;
  gap: number;
}

const SAMPLES_PER_DEGREE = 6;

/** The parameters at which a segment may be nearest to a point. */
function candidates(curve: Curve, segment: number, point: Point): number[] {
  if (curve.degree === 1 && curve.weights.length === 0) {
    const [from, to] = pieceAt(curve, segment).points;
    const along = from.reduce((sum, x, axis) => sum + (point[axis] - x) * (to[axis] - x), 0);
    return [Math.min(Math.max(along / gapBetween(from, to) ** 2 || 0, 0), 1)];
  }
  const gapAt = (t: number): number => gapBetween(pointOn(curve, segment, t), point);
  const count = SAMPLES_PER_DEGREE * curve.degree;
  const gaps = Array.from({ length: count + 1 }, (_, i) => gapAt(i / count));
  const dips = gaps.flatMap((gap, i) =>
    gap > gaps[i - 1] || gap >= gaps[i + 1]
      ? []
      : findMinimum(gapAt, Math.max(i - 1, 0) / count, Math.min(i + 1, count) / count, 56),
  );
  return [0, 1, ...dips];
}

export class Finder {
  private readonly tree: BoxTree<{ index: number; segment: number }>;

  /** The curves have one dimension. `spend` counts a step of work. */
  constructor(
    private readonly curves: readonly Curve[],
    spend: () => void,
  ) {
    const segments = curves.flatMap(({ segmentCount }, index) =>
      Array.from({ length: segmentCount }, (_, segment) => ({ index, segment })),
    );
    this.tree = new BoxTree(segments, ({ index, segment }) => pieceAt(curves[index], segment).points, spend);
  }

  /** The nearest place within `reach` on a curve that is wanted. Of two that are as near, it is the earlier. */
  nearest(point: Point, reach: number, isWanted: (index: number) => boolean): Nearest | undefined {
    let best: Nearest | undefined;
    this.tree.visitNear(point, reach, ({ index, segment }) => {
      for (const place of isWanted(index) ? this.placesOn(index, segment, point) : []) {
        const { gap } = place;
        if (best ? gap < best.gap || (gap === best.gap && index < best.index) : gap <= reach) best = place;
      }
      return best?.gap ?? reach;
    });
    return best;
  }

  /** The nearest place on each curve that is wanted and comes within `reach`. */
  nearestOnEach(point: Point, reach: number, isWanted: (index: number) => boolean): Nearest[] {
    const best = new Map<number, Nearest>();
    this.tree.visitNear(point, reach, ({ index, segment }) => {
      for (const place of isWanted(index) ? this.placesOn(index, segment, point) : []) {
        if (place.gap <= (best.get(index)?.gap ?? reach)) best.set(index, place);
      }
      return reach;
    });
    return [...best.values()];
  }

  private placesOn(index: number, segment: number, point: Point): Nearest[] {
    const curve = this.curves[index];
    return candidates(curve, segment, point).map((t) => ({
      index,
      position: curve.closed ? (segment + t) % curve.segmentCount : segment + t,
      gap: gapBetween(pointOn(curve, segment, t), point),
    }));
  }
}
