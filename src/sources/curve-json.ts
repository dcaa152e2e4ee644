/** What the JSON of Phaser and of three.js have in common. Phaser's curves descend from three.js's. */
import type { Piece, Point, SplineDescription } from '../description.js';
import { MAX_SEGMENTS } from '../limits.js';
import { ellipseArc } from './arcs.js';
import { chainsOf } from './chains.js';
import type { Field } from './field.js';
import { TOO_MANY_SEGMENTS } from './messages.js';
import { isFinitePiece } from './space.js';

export function numbersOf(field: Field, count?: number): number[] {
  const numbers = field.map((item) => item.number());
  if (count !== undefined && numbers.length !== count)
    field.fail(`Expected ${count} numbers, but found ${numbers.length}.`);
  return numbers;
}

export const numberOr = (field: Field, fallback: number): number => (field.isGiven ? field.number() : fallback);

export const isSet = (field: Field): boolean => field.isGiven && field.boolean();

export interface Ellipse {
  center: [number, number];
  radiusX: number;
  radiusY: number;
  rotation: number;
  start: number;
  end: number;
  /** The angle falls. */
  clockwise: boolean;
}

const TURN = 2 * Math.PI;

/** Never more than one turn. Angles that are equal give nothing, and angles whole turns apart give a whole turn. */
export function ellipsePieces({ end, clockwise, ...arc }: Ellipse): Piece[] {
  const difference = end - arc.start;
  if (Math.abs(difference) < Number.EPSILON) return [];
  const remainder = difference % TURN;
  const rising = remainder < 0 ? remainder + TURN : remainder;
  if (rising < Number.EPSILON || rising === TURN) return ellipseArc({ ...arc, sweep: clockwise ? -TURN : TURN });
  return ellipseArc({ ...arc, sweep: clockwise ? rising - TURN : rising });
}

/** A `SplineCurve` is a uniform Catmull-Rom spline that repeats its end points, where others mirror them. */
export function splineCurvePieces(points: readonly Point[]): Piece[] {
  const handle = (index: number, direction: number): Point => {
    const [before, after] = [points[index - 1] ?? points[index], points[index + 1] ?? points[index]];
    return points[index].map((value, axis) => value + (direction * (after[axis] - before[axis])) / 6);
  };
  return points
    .slice(1)
    .map((end, index) => ({ points: [points[index], handle(index, 1), handle(index + 1, -1), end] }));
}

/** Gathers a document's curves into splines, one for each unbroken run. */
export class SplineCollector {
  readonly splines: SplineDescription[] = [];
  private pending: Piece[] = [];
  private segments = 0;

  add(pieces: readonly Piece[], curve: Field): void {
    this.segments += pieces.length;
    if (this.segments > MAX_SEGMENTS) curve.fail(TOO_MANY_SEGMENTS);
    if (!pieces.every(isFinitePiece)) curve.fail("The curve's coordinates are too large to compute with.");
    const [earlier, now] = [this.pending, pieces].map((some) => some[0]?.points[0].length);
    if (earlier && now && earlier !== now) curve.fail(`This curve is ${now}D, but those before it are ${earlier}D.`);
    for (const piece of pieces) this.pending.push(piece);
  }

  /** Makes splines of the curves added since the last call. */
  finish(name: string, path: Field): void {
    for (const { pieces, closed } of chainsOf(this.pending)) {
      this.splines.push({ name, shape: { type: 'pieces', pieces }, closed, locate: () => path.locate() });
    }
    this.pending = [];
  }
}
