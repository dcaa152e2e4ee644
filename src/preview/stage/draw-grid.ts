/** What gives the picture its scale and bearings. */
import type { Box } from '../model/positions.js';
import { roundStep, roundTo } from '../numbers.js';
import type { Surface } from '../surface.js';
import type { Camera } from './camera.js';

/** The least pixels between lines. */
const CELL = 44;
/** The same for a grid of the user's own size, which should show wherever it can. */
const SMALLEST_CELL = 16;
/** The most lines of the floor on each side of the view's centre. */
const FLOOR_REACH = 60;

function multiples(step: number, from: number, to: number): number[] {
  const first = Math.ceil(from / step - 1e-6);
  const count = Math.floor(to / step + 1e-6) - first + 1;
  return Array.from({ length: Math.min(count, 4 * FLOOR_REACH) }, (_, i) => (first + i) * step);
}

function drawPaper(surface: Surface, camera: Camera, step: number): void {
  const { width, height, scale, centre } = camera;
  const inView = (axis: number, pixels: number, every: number): number[] =>
    multiples(every, centre[axis] - pixels / 2 / scale, centre[axis] + pixels / 2 / scale);
  const xOf = (x: number): number => Math.round(camera.project([x, 0, 0])[0]) + 0.5;
  const yOf = (y: number): number => Math.round(camera.project([0, y, 0])[1]) + 0.5;

  const context = surface.pen('grid');
  for (const x of inView(0, width, step)) surface.line(xOf(x), 0, xOf(x), height);
  for (const y of inView(1, height, step)) surface.line(0, yOf(y), width, yOf(y));
  context.stroke();

  const labelOf = (value: number): string => String(roundTo(value, step / 1000));
  const atLeast = (pixels: number): number => step * Math.ceil(pixels / (step * scale));
  const labelWidth = context.measureText(labelOf(step * Math.round(centre[0] / step))).width;
  for (const x of inView(0, width - 120, atLeast(labelWidth + 50))) {
    surface.label(labelOf(x), xOf(x), height - 10, 'faint', 'center');
  }
  for (const y of inView(1, height - 110, atLeast(CELL))) surface.label(labelOf(y), 8, yOf(y), 'faint');
}

function drawFloor(surface: Surface, camera: Camera, step: number, { min, max }: Box): void {
  const [xs, zs] = [0, 2].map((axis) =>
    multiples(
      step,
      Math.max(min[axis] - 1.5 * step, camera.centre[axis] - FLOOR_REACH * step),
      Math.min(max[axis] + 1.5 * step, camera.centre[axis] + FLOOR_REACH * step),
    ),
  );
  const at = (x: number, z: number): [number, number] => camera.project([x, min[1], z]);
  const context = surface.pen('grid');
  for (const x of xs) surface.line(...at(x, zs[0]), ...at(x, zs[zs.length - 1]));
  for (const z of zs) surface.line(...at(xs[0], z), ...at(xs[xs.length - 1], z));
  context.stroke();
}

function drawAxes(surface: Surface, camera: Camera): void {
  const [x, y] = [44, camera.height - 44];
  ['X', 'Y', 'Z'].forEach((name, axis) => {
    const [dx, dy] = camera.axis(axis);
    if (Math.hypot(dx, dy) < 0.2) return;
    const context = surface.pen('faint', 1.25);
    surface.line(x, y, x + 20 * dx, y + 20 * dy);
    context.stroke();
    surface.label(name, x + 30 * dx, y + 30 * dy, 'faint', 'center');
  });
}

/** The distance between the grid's lines: a round number, or `unit` doubled until the lines are far enough apart. */
export function gridStep({ scale }: Camera, unit: number): number {
  return unit ? unit * 2 ** Math.max(Math.ceil(Math.log2(SMALLEST_CELL / (unit * scale))), 0) : roundStep(CELL / scale);
}

/** In 3D the grid is a floor under `box`. One that `isEndless` fills the view, so that there is ground to draw on. */
export function drawGrid(surface: Surface, camera: Camera, box: Box, step: number, isEndless = false): void {
  if (camera.isSpatial) {
    const endless: Box = { min: [-Infinity, box.min[1], -Infinity], max: [Infinity, box.max[1], Infinity] };
    drawFloor(surface, camera, step, isEndless ? endless : box);
    drawAxes(surface, camera);
  } else drawPaper(surface, camera, step);
}
