/** Draws the control points, and the lines that show what they steer. */
import { mix } from '../../baker/curves/chain.js';
import type { Point } from '../../description.js';
import type { PointEntry } from '../source/entry.js';
import { isAnchor, isNurbs, strideOf, tangentTip } from '../source/points.js';
import type { Camera, Pixel } from '../stage/camera.js';
import type { Surface } from '../surface.js';
import type { Pin } from './pins.js';
import type { Space } from './space.js';

// In pixels.
const RADII = { start: 6, anchor: 4, arm: 3.25, flag: 3.5 };
/** From a marker's place up to its flag, as in the style sheet. */
const FLAG_HEIGHT = 24;
/** With more pins than this in view, they are drawn as small solid squares, which are also far quicker to draw. */
const MOST_LARGE_PINS = 120;
const SMALL_SIDES = { anchor: 5, arm: 3 };

/** The straight lines that tie points to what they steer. */
function armsOf(entry: PointEntry): [Point, Point][] {
  const { points, closed } = entry;
  const wraps = closed && points.length % strideOf(entry) === 0 && !entry.knots;
  const showsAll = isNurbs(entry) || strideOf(entry) > 3;
  return points.flatMap((point, i): [Point, Point][] => {
    const [next, tip] = [wraps ? (i + 1) % points.length : i + 1, tangentTip(entry, i)];
    if (tip) return [[mix(tip, point, 2), tip]];
    return points[next] && (showsAll || isAnchor(entry, i) !== isAnchor(entry, next)) ? [[point, points[next]]] : [];
  });
}

export function drawArms(surface: Surface, camera: Camera, entry: PointEntry, space: Space): void {
  const context = surface.pen('edit', 1, 0.7);
  for (const [from, to] of armsOf(entry))
    surface.line(...camera.project(space.toWorld(from)), ...camera.project(space.toWorld(to)));
  context.stroke();
}

/** A line down to the floor shows where over the ground a pin is. */
export function drawPost(surface: Surface, camera: Camera, { at }: Pin, floor: number): void {
  const context = surface.pen('edit', 1, 0.7);
  surface.line(...camera.project(at), ...camera.project([at[0], floor, at[2]]));
  context.stroke();
}

export function drawPins(surface: Surface, pins: readonly { pin: Pin; pixel: Pixel }[], picked: Pin | undefined): void {
  const poles = surface.pen('text', 1.25);
  for (const { pin, pixel } of pins) {
    if (pin.look !== 'flag') continue;
    surface.circle(...pixel, RADII.flag);
    surface.line(pixel[0], pixel[1] - RADII.flag, pixel[0], pixel[1] - FLAG_HEIGHT);
  }
  poles.stroke();

  const isDense = pins.length > MOST_LARGE_PINS;
  const paper = surface.pen('paper').fillStyle;
  const context = surface.pen('edit', 1.75);
  const ink = context.strokeStyle;
  const drawSmall = ([x, y]: Pixel, side: number): void =>
    context.fillRect(Math.round(x - side / 2), Math.round(y - side / 2), side, side);
  const drawLarge = ([x, y]: Pixel, look: Pin['look'], fill: typeof ink): void => {
    const radius = RADII[look];
    context.fillStyle = fill;
    context.beginPath();
    if (look === 'anchor') context.rect(x - radius, y - radius, 2 * radius, 2 * radius);
    else context.arc(x, y, radius, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  };
  for (const look of ['arm', 'anchor', 'start'] as const) {
    for (const { pixel } of pins.filter(({ pin }) => pin.look === look)) {
      if (isDense && look !== 'start') drawSmall(pixel, SMALL_SIDES[look]);
      else drawLarge(pixel, look, paper);
    }
  }
  for (const { pin, pixel } of pins) if (pin === picked && pin.look !== 'flag') drawLarge(pixel, pin.look, ink);
}
