/** Draws subpaths out of lines, Béziers and elliptical arcs, in absolute coordinates. */

import { dot } from '../../../runtime/vec3.js';
import type { Piece, Point } from '../../description.js';
import { arcBetween } from '../arcs.js';
import { endOf, hasExtent, samePoint } from '../chains.js';
import { endTangent, startTangent } from '../space.js';

export interface Subpath {
  pieces: readonly Piece[];
  closed: boolean;
}

export interface ArcChoice {
  radiusX: number;
  radiusY: number;
  /** In radians. */
  rotation: number;
  large: boolean;
  /** Whether the angle grows along the arc. */
  positive: boolean;
}

/** A gap this small beside the coordinates was left by adding up relative moves, not by the designer. */
const ROUNDING_GAP = 1e-13;

/**
 * Editors round each relative move, so the last curve of a loop misses its start by up to this share of the loop's size.
 * A line across that gap would point anywhere, and make two sharp corners in a smooth loop.
 */
const EDITOR_GAP = 1e-5;

/** However few decimals are written, a gap of more than this share of the loop's size was drawn. */
const WIDEST_ROUNDED_GAP = 5e-3;

/** A loop whose ends point within 10° of each other was drawn to run smoothly through its start. */
const SMOOTH_COSINE = Math.cos(Math.PI / 18);

/** The centre of a near half turn moves by the square root of any rounding, so such an arc is taken as exactly one. */
const HALF_TURN_SLACK = 4 * Number.EPSILON;

const apart = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

export function hasLength(pieces: readonly Piece[]): boolean {
  return pieces.some(hasExtent);
}

export class Pen {
  readonly subpaths: Subpath[] = [];
  position: Point = [0, 0];
  segments = 0;
  private start: Point = this.position;
  private pieces: Piece[] = [];
  /** The largest coordinate that the subpath has reached. */
  private reach = 0;
  /** The furthest that the subpath has been from its start. */
  private size = 0;

  moveTo(point: Point): this {
    this.finish();
    this.position = this.start = point;
    return this;
  }

  /** A line for one point, and a Bézier for more. */
  drawTo(...points: Point[]): this {
    return this.add({ points: [this.position, ...points] });
  }

  arcTo(end: Point, { radiusX, radiusY, rotation, large, positive }: ArcChoice): this {
    const from = this.position;
    if (samePoint(from, end)) return this;
    if (radiusX === 0 || radiusY === 0) return this.drawTo(end);

    // Half the chord, in the plane where the ellipse is a unit circle.
    const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
    const [dx, dy] = [(end[0] - from[0]) / 2, (end[1] - from[1]) / 2];
    const x = (dx * cos + dy * sin) / Math.abs(radiusX);
    const y = (dy * cos - dx * sin) / Math.abs(radiusY);
    const halfChord = Math.hypot(x, y);
    const growth = Math.max(1, halfChord);

    const smallSweep = halfChord > 1 - HALF_TURN_SLACK ? Math.PI : 2 * Math.asin(halfChord);
    const turn = positive ? 1 : -1;
    const sweep = turn * (large ? 2 * Math.PI - smallSweep : smallSweep);
    // The middle of the arc lies a quarter turn behind the direction of the chord.
    const start = Math.atan2(y, x) - (turn * Math.PI) / 2 - sweep / 2;
    const arc = { radiusX: growth * Math.abs(radiusX), radiusY: growth * Math.abs(radiusY), rotation, start, sweep };
    for (const piece of arcBetween(from, end, arc)) this.add(piece);
    return this;
  }

  /**
   * Joins the end to the start, with a line only if there is a gap.
   * `lastDigit` gives the value of the last digit that the coordinates were written with, such as 0.01.
   */
  close(lastDigit = (): number => 0): this {
    const { start } = this;
    if (this.pieces.length === 0) return this;
    const count = this.countRoundedLoop(lastDigit);
    if (count > 0) this.pieces.length = count;
    const last = this.pieces[this.pieces.length - 1];
    const end = endOf(last);
    if (count === 0 && apart(end, start) > this.slackAfter(last)) this.drawTo(start);
    else last.points = last.points.map((point) => (samePoint(point, end) ? start : point));
    this.position = start;
    this.finish(true);
    return this;
  }

  /** Ends the subpath being drawn, and gives them all. */
  finish(closed = false): Subpath[] {
    if (this.pieces.length > 0) {
      this.subpaths.push({ pieces: this.pieces, closed });
      this.pieces = [];
    }
    this.reach = this.size = 0;
    return this.subpaths;
  }

  /** Editors leave a straight last side to `Z`, so a gap after a line is meant. */
  private slackAfter({ points }: Piece): number {
    return Math.max(ROUNDING_GAP * this.reach, points.length > 2 ? EDITOR_GAP * this.size : 0);
  }

  /**
   * The count of pieces that make a smooth loop, but for a gap that rounding explains; or 0 if there is no such gap.
   * Some editors draw a last tiny line across the gap, which is not counted.
   */
  private countRoundedLoop(lastDigit: () => number): number {
    const { pieces, start } = this;
    const widest = WIDEST_ROUNDED_GAP * this.size;
    if (apart(this.position, start) > widest) return 0;
    // The start and each move may be out by half a digit, along both axes.
    const slack = Math.min(((pieces.length + 1) * lastDigit() * Math.SQRT2) / 2, widest);
    const isBridge = ({ points }: Piece): boolean =>
      points.length === 2 && points.every((point) => apart(point, start) <= slack);
    const count = pieces.findLastIndex((piece) => !isBridge(piece)) + 1;
    if (count === 0) return 0;
    const last = pieces[count - 1];
    const gap = apart(endOf(last), start);
    if (gap > slack || gap <= this.slackAfter(last)) return 0;
    const [leaving, arriving] = [startTangent(pieces), endTangent([last])];
    return leaving && arriving && dot(leaving, arriving) > SMOOTH_COSINE ? count : 0;
  }

  private add(piece: Piece): this {
    this.pieces.push(piece);
    this.segments++;
    this.position = piece.points[piece.points.length - 1];
    this.reach = Math.max(this.reach, Math.abs(this.position[0]), Math.abs(this.position[1]));
    this.size = Math.max(this.size, apart(this.position, this.start));
    return this;
  }
}

/** A box with rounded corners. It starts where its top side does, and runs clockwise on the screen. */
export function roundedBox([left, top]: Point, [width, height]: Point, [radiusX, radiusY]: Point): Subpath[] {
  const [right, bottom] = [left + width, top + height];
  const pen = new Pen().moveTo([left + radiusX, top]);
  const side = (length: number, end: Point, cornerEnd: Point): void => {
    if (length > 0) pen.drawTo(end);
    pen.arcTo(cornerEnd, { radiusX, radiusY, rotation: 0, large: false, positive: true });
  };
  const [across, down] = [width - 2 * radiusX, height - 2 * radiusY];
  side(across, [right - radiusX, top], [right, top + radiusY]);
  side(down, [right, bottom - radiusY], [right - radiusX, bottom]);
  side(across, [left + radiusX, bottom], [left, bottom - radiusY]);
  side(down, [left, top + radiusY], [left + radiusX, top]);
  return pen.close().finish();
}
