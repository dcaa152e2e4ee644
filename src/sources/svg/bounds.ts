/** The box round what an element draws, which `transform-box: fill-box` makes its transform refer to. */
import { pointOn } from '../../../runtime/internal.js';
import { chainOfPieces } from '../../baker/curves/chain.js';
import { findMinimum } from '../../baker/solver/minimum.js';
import type { Piece, Point } from '../../description.js';
import { transformPoint } from '../affine.js';
import { endOf } from '../chains.js';
import type { Figure } from './drawing.js';
import type { Box } from './properties.js';

/** A segment turns back twice at most along an axis, so the best of these samples is beside its extreme. */
const SAMPLES = 32;
/** Narrows a sample's surroundings to about 1e-10. */
const REFINEMENTS = 42;

/** Each `use` of a group shares its list of children, so the group is measured once. */
const known = new WeakMap<object, Box>();

/** In the coordinates of the figure's parent. As in a browser, a group takes in the turned box of each child. */
export function boundsOf(figure: Figure): Box {
  return boxAround(cornersOf(figure));
}

function cornersOf({ subpaths, children, map }: Figure): Point[] {
  const content = children.length > 0 ? children : subpaths;
  const box =
    known.get(content) ??
    boxAround([...children.flatMap(cornersOf), ...subpaths.flatMap(({ pieces }) => pieces.flatMap(extremesOf))]);
  known.set(content, box);
  const { x, y, width, height } = box;
  return [x, x + width].flatMap((across) => [y, y + height].map((down) => transformPoint(map, [across, down])));
}

/** A piece's ends, and its furthest point in each direction in which a control point lies beyond them. */
function extremesOf(piece: Piece): Point[] {
  const ends = [piece.points[0], endOf(piece)];
  const extremes = [...ends];
  for (const axis of [0, 1]) {
    for (const sign of [1, -1]) {
      const reach = (point: Point): number => sign * point[axis];
      if (Math.min(...piece.points.map(reach)) >= Math.min(...ends.map(reach))) continue;
      const chain = chainOfPieces([piece]);
      extremes.push(
        pointOn(
          chain,
          0,
          leastOnSegment((t) => reach(pointOn(chain, 0, t))),
        ),
      );
    }
  }
  return extremes;
}

/** The parameter from 0 to 1 at which some measure of a segment is least. */
function leastOnSegment(valueAt: (t: number) => number): number {
  const values = Array.from({ length: SAMPLES + 1 }, (_, sample) => valueAt(sample / SAMPLES));
  const best = values.indexOf(Math.min(...values));
  return findMinimum(valueAt, Math.max(best - 1, 0) / SAMPLES, Math.min(best + 1, SAMPLES) / SAMPLES, REFINEMENTS);
}

function boxAround(points: readonly Point[]): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}
