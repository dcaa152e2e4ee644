/** The setting `smooth`: a curve through the points of a path of straight lines. */
import type { Piece, Point, SplineDescription } from '../../description.js';
import { endOf, samePoint } from '../chains.js';

const CENTRIPETAL = 0.5;

/** Editors of Bézier curves save a straight side as a curve whose handles have no length. */
const isLine = (piece: Piece): boolean =>
  piece.points.every((point) => samePoint(point, piece.points[0]) || samePoint(point, endOf(piece)));

function cornersOf(shape: SplineDescription['shape']): readonly Point[] | undefined {
  if (shape.type === 'polyline') return shape.points;
  if (shape.type !== 'pieces' || !shape.pieces.every(isLine)) return undefined;
  return [shape.pieces[0].points[0], ...shape.pieces.map(endOf)];
}

/**
 * The same path as a polyline with no point repeated, or nothing if it has curves of its own. A curve through a
 * repeated point would tie a small knot there, so that includes a loop's first point drawn again as its last.
 */
export function asPolyline(spline: SplineDescription): SplineDescription | undefined {
  const corners = cornersOf(spline.shape);
  if (!corners) return undefined;
  const points: Point[] = [];
  /** For each corner, the index of the point that stands for it. */
  const kept = corners.map((corner, index) => {
    if (index === 0 || !samePoint(corner, corners[index - 1])) points.push(corner);
    return points.length - 1;
  });
  if (points.length < 2) return undefined;
  if (spline.closed && samePoint(points[0], points[points.length - 1])) points.pop();

  const tilts = spline.tilts?.map(({ position, angle }) => {
    const side = Math.floor(position);
    const [from, to = from] = [kept[side], kept[side + 1]];
    return { position: from + (position - side) * (to - from), angle };
  });
  return { ...spline, shape: { type: 'polyline', points }, tilts };
}

/** A centripetal Catmull-Rom curve, with one segment for each side of the polyline. */
export function smoothed(polyline: SplineDescription): SplineDescription {
  const points = cornersOf(polyline.shape) ?? [];
  return { ...polyline, shape: { type: 'catmull-rom', points, alpha: CENTRIPETAL } };
}
