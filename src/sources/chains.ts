/** Joins loose pieces into chains, in which each piece starts exactly where the last one ended. */
import type { Piece, Point } from '../description.js';

export interface Chain {
  pieces: Piece[];
  /** The last piece ends where the first starts. */
  closed: boolean;
}

/** Ends this near, relative to the pieces' coordinates, differ only by rounding in a sine or a sum. */
const ROUNDING = 1e-9;

export const endOf = ({ points }: Piece): Point => points[points.length - 1];

export const samePoint = (a: Point, b: Point): boolean => a.every((value, axis) => value === b[axis]);

function meets(before: Piece, after: Piece): boolean {
  const size = Math.max(...before.points.flat().map(Math.abs), ...after.points.flat().map(Math.abs));
  return endOf(before).every((value, axis) => Math.abs(value - after.points[0][axis]) <= ROUNDING * size);
}

const startingAt = (piece: Piece, start: Point): Piece => ({ ...piece, points: piece.points.with(0, start) });

/** A gap starts a new chain. Chains that never leave their first point are left out. */
export function chainsOf(pieces: readonly Piece[]): Chain[] {
  const runs: Piece[][] = [];
  for (const piece of pieces) {
    const run = runs.at(-1);
    const last = run?.at(-1);
    if (run && last && meets(last, piece)) run.push(startingAt(piece, endOf(last)));
    else runs.push([piece]);
  }
  return runs.filter((run) => run.some(hasExtent)).map(closeIfMeeting);
}

export function hasExtent({ points }: Piece): boolean {
  return points.some((point) => !samePoint(point, points[0]));
}

function closeIfMeeting(pieces: Piece[]): Chain {
  const [first, last] = [pieces[0], pieces[pieces.length - 1]];
  if (!meets(last, first)) return { pieces, closed: false };
  return { pieces: pieces.with(-1, { ...last, points: last.points.with(-1, first.points[0]) }), closed: true };
}

/** Leaves out each point that is the same as the one before. */
export const withoutRepeats = (points: readonly Point[]): Point[] =>
  points.filter((point, index) => index === 0 || !samePoint(point, points[index - 1]));
