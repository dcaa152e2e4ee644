/**
 * Turns the part of a spline that is in view into lines on the screen. An orthographic view of a Bézier curve is the
 * Bézier curve of the projected points, so segments are halved until flat, and dropped once their points are out of
 * view. The curve is then smooth at any zoom, and costs little more than what is seen.
 */
import { MAX_DEGREE } from '../../../runtime/file/format.js';
import type { Geometry } from '../../../runtime/internal.js';
import type { Camera, Pixel } from './camera.js';

/** A baked spline, or a curve that has no tables yet. */
export type Traceable = Geometry & { readonly segmentCount: number };

export interface Vertex {
  x: number;
  y: number;
  position: number;
}

/** An unbroken stretch in view. */
export type Run = Vertex[];

// In pixels.
const FLATNESS = 0.2;
const MARGIN = 24;
/** Even straight pieces are halved down to this, so that a run ends soon after it leaves the view. */
const LONGEST_PIECE = 200;
const SHORTEST_PIECE = 0.5;

/** The cost of a stroke grows faster than its length, so long runs are drawn in parts. */
const VERTICES_PER_STROKE = 256;
/** Past this many vertices the curve is a tangle, which a hairline shows better and far sooner. */
const TANGLE = 5000;

const MAX_DEPTH = 40;
/** For each depth of halving, control points as (x w, y w, w). */
const STACK = Array.from({ length: MAX_DEPTH + 1 }, () => new Float64Array(3 * (MAX_DEGREE + 1)));

/** Writes the first half of `whole` to `half`, and leaves the second in `whole`. */
function halve(whole: Float64Array, half: Float64Array, degree: number): void {
  for (let level = 0; level <= degree; level++) {
    for (let part = 0; part < 3; part++) half[3 * level + part] = whole[part];
    for (let i = 0; i < 3 * (degree - level); i++) whole[i] = (whole[i] + whole[i + 3]) / 2;
  }
}

/** With a `floor`, traces the spline's shadow at that height. */
export function trace(spline: Traceable, camera: Camera, floor?: number): Run[] {
  const { degree, dimension, points, weights } = spline;
  const last = 3 * degree;
  const runs: Run[] = [];
  let run: Run = [];

  function addLine(x0: number, y0: number, from: number, x: number, y: number, position: number): void {
    if (run.at(-1)?.position !== from) {
      run = [{ x: x0, y: y0, position: from }];
      runs.push(run);
    }
    const before = run.at(-2);
    const end = run[run.length - 1];
    if (before && Math.abs(end.x - before.x) + Math.abs(end.y - before.y) < SHORTEST_PIECE) run.pop();
    run.push({ x, y, position });
  }

  function addPiece(depth: number, level: number, from: number, to: number): void {
    const piece = STACK[level];
    const x0 = piece[0] / piece[2];
    const y0 = piece[1] / piece[2];
    const x1 = piece[last] / piece[last + 2];
    const y1 = piece[last + 1] / piece[last + 2];
    let [left, right, top, bottom, bulge] = [x0, x0, y0, y0, 0];
    for (let i = 3; i <= last; i += 3) {
      const x = piece[i] / piece[i + 2];
      const y = piece[i + 1] / piece[i + 2];
      left = Math.min(left, x);
      right = Math.max(right, x);
      top = Math.min(top, y);
      bottom = Math.max(bottom, y);
      bulge = Math.max(bulge, Math.abs(x0 + ((x1 - x0) * i) / last - x), Math.abs(y0 + ((y1 - y0) * i) / last - y));
    }
    if (!(right > -MARGIN && left < camera.width + MARGIN && bottom > -MARGIN && top < camera.height + MARGIN)) return;
    if (depth === MAX_DEPTH || (bulge < FLATNESS && Math.max(right - left, bottom - top) < LONGEST_PIECE)) {
      addLine(x0, y0, from, x1, y1, to);
      return;
    }
    halve(piece, STACK[level + 1], degree);
    addPiece(depth + 1, level + 1, from, (from + to) / 2);
    addPiece(depth + 1, level, (from + to) / 2, to);
  }

  for (let segment = 0; segment < spline.segmentCount; segment++) {
    for (let i = 0; i <= degree; i++) {
      const at = (segment * degree + i) * dimension;
      const height = floor ?? (dimension > 1 ? points[at + 1] : 0);
      const [x, y] = camera.project([points[at], height, dimension > 2 ? points[at + 2] : 0]);
      const weight = weights.length ? weights[segment * (degree + 1) + i] : 1;
      STACK[0][3 * i] = x * weight;
      STACK[0][3 * i + 1] = y * weight;
      STACK[0][3 * i + 2] = weight;
    }
    addPiece(0, 0, segment, segment + 1);
  }
  return runs;
}

export function strokeRuns(context: CanvasRenderingContext2D, runs: readonly Run[]): void {
  if (runs.reduce((sum, run) => sum + run.length, 0) > TANGLE) context.lineWidth = 1 / devicePixelRatio;
  let pending = 0;
  for (const run of runs) {
    context.moveTo(run[0].x, run[0].y);
    for (const { x, y } of run) {
      context.lineTo(x, y);
      if (++pending % VERTICES_PER_STROKE) continue;
      context.stroke();
      context.beginPath();
      context.moveTo(x, y);
    }
  }
  context.stroke();
}

/** The position on some runs that is nearest a pixel, and how many pixels away it is. */
export function nearestOn(runs: readonly Run[], [x, y]: Pixel): { position: number; gap: number } {
  let nearest = { position: 0, gap: Infinity };
  for (const run of runs) {
    for (let i = 1; i < run.length; i++) {
      const from = run[i - 1];
      const dx = run[i].x - from.x;
      const dy = run[i].y - from.y;
      const share = Math.min(Math.max(((x - from.x) * dx + (y - from.y) * dy) / (dx * dx + dy * dy || 1), 0), 1);
      const gap = Math.hypot(from.x + share * dx - x, from.y + share * dy - y);
      if (gap < nearest.gap) nearest = { position: from.position + share * (run[i].position - from.position), gap };
    }
  }
  return nearest;
}
