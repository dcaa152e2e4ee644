/** Arcs of ellipses as exact conics: rational quadratic pieces of at most a quarter turn. */
import type { Piece, Point } from '../description.js';

/** Angles are in radians, and grow from +x towards +y. */
export interface Arc {
  radiusX: number;
  radiusY: number;
  /** Of the ellipse's own x axis. */
  rotation: number;
  /** The angle of the first point, on the circle that the ellipse is stretched from. */
  start: number;
  /** Negative to run the other way. The caller keeps it to a few turns. */
  sweep: number;
}

const QUARTER_TURN = Math.PI / 2;

/** Rounding must not cost a quarter turn a second piece, or leave a whole turn open. */
const ANGLE_SLACK = 1e-12;

/** Each piece starts exactly where the last ended, and a whole turn ends exactly where it began. */
export function ellipseArc({ center, ...arc }: Arc & { center: Point }): Piece[] {
  const first = stepFrom(center, arc, arc.start, 1);
  const isWhole = Math.abs(Math.abs(arc.sweep) - 2 * Math.PI) < ANGLE_SLACK;
  return arcBetween(first, isWhole ? first : stepFrom(center, arc, arc.start + arc.sweep, 1), arc);
}

/**
 * An arc whose ends are known. It is built along chords and tangents from its first point, so a nearly straight arc
 * loses no precision to its far-off centre.
 */
export function arcBetween(first: Point, last: Point, arc: Arc): Piece[] {
  const count = Math.max(1, Math.ceil(Math.abs(arc.sweep) / QUARTER_TURN - ANGLE_SLACK));
  const halfStep = arc.sweep / count / 2;
  const weights = [1, Math.cos(halfStep), 1];
  const pieces: Piece[] = [];
  for (let index = 0, from = first; index < count; index++) {
    const heading = arc.start + 2 * index * halfStep + QUARTER_TURN;
    const to = index === count - 1 ? last : stepFrom(from, arc, heading + halfStep, 2 * Math.sin(halfStep));
    pieces.push({ points: [from, stepFrom(from, arc, heading, Math.tan(halfStep)), to], weights });
    from = to;
  }
  return pieces;
}

/** Takes a step that is given in the plane where the ellipse is a unit circle. */
function stepFrom(point: Point, { radiusX, radiusY, rotation }: Arc, heading: number, length: number): Point {
  const x = radiusX * length * Math.cos(heading);
  const y = radiusY * length * Math.sin(heading);
  const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
  return [point[0] + (x * cos - y * sin), point[1] + (x * sin + y * cos)];
}
