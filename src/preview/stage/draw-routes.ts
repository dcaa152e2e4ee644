/** What shows how a spline is travelled: its lanes, its junctions and its waits. */
import { describeJunction } from '../model/junctions.js';
import { waitsOf } from '../model/waits.js';
import type { Surface } from '../surface.js';
import type { Camera } from './camera.js';
import { type Labels, MOST_MARKS, pixelAt, type Scene } from './draw-marks.js';
import { strokeRuns, type Traceable, trace } from './trace.js';

// In pixels.
const JUNCTION_RADIUS = 7;
const FAR_JUNCTION_RADIUS = 4;
const WAIT_RADIUS = 9;

/** Splines that run beside the selected one: its lanes, or the line that it is a lane of. */
export function drawLanes(surface: Surface, camera: Camera, lanes: readonly Traceable[]): void {
  const context = surface.pen('mark', 1.25, 0.9);
  context.setLineDash([6, 5]);
  strokeRuns(
    context,
    lanes.flatMap((lane) => trace(lane, camera)),
  );
  context.setLineDash([]);
}

/** Gives false if there are too many in view to draw. */
export function drawJunctions({ surface, camera, figure }: Scene, labels: Labels, withOthers: boolean): boolean {
  const inView = figure.junctions
    .map((junction) => ({ text: describeJunction(junction), pixel: camera.project(junction.at) }))
    .filter(({ text, pixel }) => (text || withOthers) && camera.shows(pixel));
  if (inView.length > MOST_MARKS) return false;
  const context = surface.pen('mark');
  for (const {
    text,
    pixel: [x, y],
  } of inView) {
    const radius = text ? JUNCTION_RADIUS : FAR_JUNCTION_RADIUS;
    context.moveTo(x + radius, y);
    context.lineTo(x, y + radius);
    context.lineTo(x - radius, y);
    context.lineTo(x, y - radius);
  }
  context.fill();
  for (const { text, pixel } of inView) if (text) labels.add(text, pixel, 'mark', 'below');
  return true;
}

/** A frame of the same shape and colour as the dot that stops in it. */
export function drawWaits(scene: Scene): void {
  const waits = waitsOf(scene.figure.spline);
  const context = scene.surface.pen('profile', 2);
  for (const { distance } of waits.length > MOST_MARKS ? [] : waits) {
    const [x, y] = pixelAt(scene, distance);
    context.roundRect(x - WAIT_RADIUS, y - WAIT_RADIUS, 2 * WAIT_RADIUS, 2 * WAIT_RADIUS, WAIT_RADIUS / 2);
  }
  context.stroke();
}
