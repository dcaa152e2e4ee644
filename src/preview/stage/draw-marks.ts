/** What is drawn along the selected spline. */
import { spanDistance, spanPosition } from '../../../runtime/file/format.js';
import { type Spline, upAt } from '../../../runtime/index.js';
import { markersOf, spanAtPosition } from '../../../runtime/internal.js';
import { distanceAtPosition } from '../../baker/curves/positions.js';
import { printable } from '../../printable.js';
import { pointAtPosition, toVec3, type Vec3 } from '../model/positions.js';
import type { Figure } from '../model/study.js';
import { nameWithWait, waitAt } from '../model/waits.js';
import { roundStep } from '../numbers.js';
import type { Colour, Surface } from '../surface.js';
import type { Camera, Pixel } from './camera.js';
import type { Run } from './trace.js';

export interface Scene {
  surface: Surface;
  camera: Camera;
  figure: Figure;
  runs: Run[];
}

/** More marks of one kind than this hide the curve and slow the view. */
export const MOST_MARKS = 1500;
const MOST_LABELS = 60;
const LONGEST_LABEL = 32;
// In pixels.
const DOT_GAP = 20;
const FRAME_ARM = 9;
const FRAME_MAST = 15;

const pointAt = (spline: Spline, distance: number): Vec3 => toVec3(spline.pointAt(distance));
export const pixelAt = ({ camera, figure }: Scene, distance: number): Pixel =>
  camera.project(pointAt(figure.spline, distance));

/** The unit direction of travel on the screen. */
function headingAt({ camera, figure }: Scene, distance: number): Pixel {
  const [x, y] = camera.direction(toVec3(figure.spline.tangentAt(distance)));
  const size = Math.hypot(x, y) || 1;
  return [x / size, y / size];
}

/** The multiples of a round spacing that are in view. */
export function spaceEvenly({ camera, figure: { spline }, runs }: Scene): { spacing: number; distances: number[] } {
  const ranges = runs.map((run) =>
    [run[0], run[run.length - 1]].map((end) => distanceAtPosition(spline, end.position)),
  );
  const lengthInView = ranges.reduce((sum, [from, to]) => sum + to - from, 0);
  const spacing = roundStep(Math.max(DOT_GAP / camera.scale, lengthInView / MOST_MARKS));
  const distances = ranges.flatMap(([from, to]) => {
    const first = Math.ceil(from / spacing);
    return Array.from({ length: Math.floor(to / spacing) - first + 1 }, (_, i) => (first + i) * spacing);
  });
  return { spacing, distances };
}

/** Lines down to the floor, which show height. */
export function drawPosts({ surface, camera, figure }: Scene, distances: number[]): void {
  const context = surface.pen('faint', 1, 0.25);
  for (const distance of distances) {
    const [x, y, z] = pointAt(figure.spline, distance);
    const [left, top] = camera.project([x, y, z]);
    const [, bottom] = camera.project([x, figure.box.min[1], z]);
    // The camera never rolls, so a post is upright on the screen, and a rectangle is far quicker to draw than a line.
    context.fillRect(Math.floor(left), top, 1, bottom - top);
  }
}

export function drawDots(scene: Scene, distances: number[]): void {
  const context = scene.surface.pen('steady');
  // One by one, as a single path of many overlapping circles is slow to fill.
  for (const distance of distances) {
    context.beginPath();
    scene.surface.circle(...pixelAt(scene, distance), distances.length > MOST_MARKS / 3 ? 1.75 : 2.5);
    context.fill();
  }
}

/** A sleeper across the path with a mast for up, which together show the bank. */
export function drawFrames(scene: Scene, distances: number[]): void {
  const { surface, camera, figure } = scene;
  const context = surface.pen('steady', 1, 0.6);
  for (const distance of distances) {
    const [x, y] = pixelAt(scene, distance);
    const [tx, ty, tz] = toVec3(figure.spline.tangentAt(distance));
    const [ux, uy, uz] = toVec3(upAt(figure.spline, distance));
    const [sideX, sideY] = camera.direction([ty * uz - tz * uy, tz * ux - tx * uz, tx * uy - ty * ux]);
    const [upX, upY] = camera.direction([ux, uy, uz]);
    surface.line(x - FRAME_ARM * sideX, y - FRAME_ARM * sideY, x + FRAME_ARM * sideX, y + FRAME_ARM * sideY);
    surface.line(x, y, x + FRAME_MAST * upX, y + FRAME_MAST * upY);
  }
  context.stroke();
}

/** Arrowheads between the dots: a flat path's frame is only its heading. */
export function drawHeadings(scene: Scene, distances: number[], spacing: number): void {
  const context = scene.surface.pen('curve', 1.5);
  for (const dot of distances) {
    const distance = dot + spacing / 2;
    if (Math.round(dot / spacing) % 4 !== 1 || distance > scene.figure.spline.length) continue;
    const [x, y] = pixelAt(scene, distance);
    const [dx, dy] = headingAt(scene, distance);
    for (const side of [-4, 4])
      scene.surface.line(x + 2 * dx, y + 2 * dy, x - 3 * dx - side * dy, y - 3 * dy + side * dx);
  }
  context.stroke();
}

/** Gives false if there are too many in view to draw. */
export function drawBreakpoints(scene: Scene): boolean {
  const { spans, length } = scene.figure.spline;
  const distances: number[] = [];
  for (const run of length > 0 ? scene.runs : []) {
    for (let span = spanAtPosition(spans, run[0].position); span < spans.count; span++) {
      if (spanPosition(spans, span) > run[run.length - 1].position) break;
      if (distances.push(spanDistance(spans, span)) > MOST_MARKS) return false;
    }
  }
  const context = scene.surface.pen('mark', 1.5);
  for (const distance of distances) {
    const [x, y] = pixelAt(scene, distance);
    const [dx, dy] = headingAt(scene, distance);
    scene.surface.line(x - 6 * dy, y + 6 * dx, x + 6 * dy, y - 6 * dx);
  }
  context.stroke();
  return true;
}

/** Writes names beside their places, and leaves out any that would cover another. */
export class Labels {
  private readonly taken: { x: number; y: number; width: number }[] = [];

  constructor(private readonly surface: Surface) {}

  add(name: string, [x, y]: Pixel, colour: Colour, side: 'above' | 'below' = 'above'): void {
    if (this.taken.length >= MOST_LABELS) return;
    const letters = [...printable(name)];
    const text = letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL).join('')}…` : letters.join('');
    const width = this.surface.context.measureText(text).width + 12;
    const isFree = (row: number): boolean =>
      this.taken.every((other) => Math.abs(other.x - x) > (other.width + width) / 2 || Math.abs(other.y - row) > 19);
    const row = (side === 'above' ? [y - 32, y + 32] : [y + 32, y - 32]).find(isFree);
    if (row === undefined) return;
    this.taken.push({ x, y: row, width });
    const context = this.surface.pen(colour);
    this.surface.line(x, y + Math.sign(row - y) * 6, x, row);
    context.stroke();
    this.surface.pen(colour).roundRect(x - width / 2, row - 9, width, 18, 5);
    context.fill();
    context.textAlign = 'center';
    this.surface.pen('paper').fillText(text, x, row + 0.5);
  }
}

function drawRings(surface: Surface, pixels: Pixel[], colour: Colour, radius: number): void {
  const context = surface.pen(colour, 1.5);
  for (const pixel of pixels) surface.circle(...pixel, radius);
  context.stroke();
}

/** Gives false if there are too many in view to draw. */
export function drawKinks({ surface, camera, figure }: Scene, labels: Labels): boolean {
  const [cusps, corners] = ['cusp', 'corner'].map((wanted) =>
    figure.kinks
      .filter(({ kind }) => kind === wanted)
      .map(({ position }) => camera.project(pointAtPosition(figure.spline, position)))
      .filter((pixel) => camera.shows(pixel)),
  );
  if (corners.length <= MOST_MARKS) drawRings(surface, corners, 'bad', 4.5);
  if (cusps.length <= MOST_MARKS) drawRings(surface, cusps, 'bad', 7);
  if (cusps.length <= MOST_LABELS) for (const pixel of cusps) labels.add('cusp', pixel, 'bad');
  return Math.max(cusps.length, corners.length) <= MOST_MARKS;
}

/** Passes over those that are `drawnElsewhere`. Gives false if there are too many in view to draw. */
export function drawMarkers(scene: Scene, labels: Labels, drawnElsewhere: ReadonlySet<string>): boolean {
  const { names, distances } = markersOf(scene.figure.spline);
  const markers = names
    .map((name, i) => ({ name, distance: distances[i], pixel: pixelAt(scene, distances[i]) }))
    .filter(({ name, pixel }) => scene.camera.shows(pixel) && !drawnElsewhere.has(name));
  if (markers.length > MOST_MARKS) return false;
  drawRings(
    scene.surface,
    markers.map(({ pixel }) => pixel),
    'text',
    5.5,
  );
  for (const { name, distance, pixel } of markers)
    labels.add(nameWithWait(name, waitAt(scene.figure.spline, distance)), pixel, 'text');
  return true;
}
