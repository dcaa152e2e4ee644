/** The pieces and the tilt of one of Blender's splines, in its object's own coordinates. */
import { MAX_DEGREE } from '../../../runtime/file/format.js';
import { pointOn } from '../../../runtime/internal.js';
import { chainOfPieces } from '../../baker/curves/chain.js';
import type { Piece } from '../../description.js';
import { chainsOf } from '../chains.js';
import { anchoredPieces } from '../space.js';
import type { BezierSpline, BlendSpline, NurbsSpline } from './data.js';
import { blenderNurbsPieces, matchesBlender } from './nurbs.js';

export interface Outline {
  pieces: readonly Piece[];
  /** The tilt at `t` of the way through a piece. */
  tiltAt(piece: number, t: number): number;
}

export interface Complaints {
  warn(reason: string): void;
  fail(reason: string): never;
}

const MAX_ORDER = MAX_DEGREE + 1;
const TILT = 3;

/** Gives nothing for a lone point. */
export function outlineOf(spline: BlendSpline, complaints: Complaints): Outline | undefined {
  const { points } = spline;
  if (points.length < 2) return undefined;
  if (spline.type === 'bezier') return bezierOutline(spline);
  if (spline.type === 'poly') return polyOutline(spline);
  if (spline.roughLength > 0 && spline.order <= points.length) return nurbsOutline(spline, complaints);
  complaints.warn("A NURBS spline's point count does not suit its order and knots, so its points are joined by lines.");
  return polyOutline(spline);
}

function polyOutline({ points, cyclic }: BlendSpline): Outline {
  const corners = (cyclic ? [...points, points[0]] : points).map((point) => point.slice(0, TILT + 1));
  return splitTilt(corners.slice(1).map((end, index) => ({ points: [corners[index], end] })));
}

/** From pieces that carry the tilt as a fourth coordinate. */
function splitTilt(tilted: readonly Piece[]): Outline {
  const chain = chainOfPieces(tilted);
  return {
    pieces: tilted.map((piece) => ({ ...piece, points: piece.points.map((point) => point.slice(0, TILT)) })),
    tiltAt: (piece, t) => pointOn(chain, piece, t)[TILT],
  };
}

function nurbsOutline(spline: NurbsSpline, { warn, fail }: Complaints): Outline | undefined {
  if (spline.order > MAX_ORDER) fail(`A NURBS spline has order ${spline.order}, but the most is ${MAX_ORDER}.`);
  if (spline.points.some(([, , , , weight]) => weight <= 0))
    fail('A NURBS point has a weight (W) that is not positive.');
  const pieces = blenderNurbsPieces(spline);
  const chains = chainsOf(pieces);
  if (chains.length === 0) return undefined;
  if (!matchesBlender(pieces, spline)) {
    warn("A NURBS spline's knots are not those of its settings, so the baked curve differs from Blender's.");
  }
  if (chains.length > 1) fail('A NURBS spline falls apart, because its point count does not suit its Bézier mode.');
  return splitTilt(chains[0].pieces);
}

/** The tension of Blender's cardinal interpolation. */
const CARDINAL = 0.71;

/** The Bézier control values of the tilt between `b` and `c`, whose neighbours are `a` and `d`. */
const EASINGS: Record<BezierSpline['easing'], (a: number, b: number, c: number, d: number) => number[]> = {
  LINEAR: (_, b, c) => [b, c],
  EASE: (_, b, c) => [b, b, c, c],
  CARDINAL: (a, b, c, d) => [b, b + (CARDINAL * (c - a)) / 3, c - (CARDINAL * (d - b)) / 3, c],
  BSPLINE: (a, b, c, d) => [(a + 4 * b + c) / 6, (2 * b + c) / 3, (b + 2 * c) / 3, (b + 4 * c + d) / 6],
};

function bezierOutline({ points, cyclic, easing }: BezierSpline): Outline {
  const anchors = points.map((row) => ({ point: row.slice(0, 3), before: row.slice(4, 7), after: row.slice(7, 10) }));
  const { length } = points;
  const tilt = (index: number): number =>
    points[cyclic ? (index + length) % length : Math.min(Math.max(index, 0), length - 1)][TILT];
  return {
    pieces: anchoredPieces(anchors, cyclic),
    tiltAt(piece, t) {
      const values = EASINGS[easing](tilt(piece - 1), tilt(piece), tilt(piece + 1), tilt(piece + 2));
      return pointOn(chainOfPieces([{ points: values.map((value) => [value]) }]), 0, t)[0];
    },
  };
}
