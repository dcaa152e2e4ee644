/** Refuses a source that is too big before any work is spent on baking it. */
import { fail, type Shape, type SplineDescription } from '../description.js';
import { MAX_SEGMENTS } from '../limits.js';
import { TOO_MANY_SEGMENTS } from './messages.js';

/** Imports repeat a spline's markers and keys as well as its segments. */
const MAX_KEYS = 4 * MAX_SEGMENTS;

export function checkSize(splines: readonly SplineDescription[]): void {
  let segments = 0;
  let keys = 0;
  for (const spline of splines) {
    segments += Math.max(1, countSegments(spline.shape));
    keys += countKeys(spline);
    if (segments > MAX_SEGMENTS) fail(spline, [], TOO_MANY_SEGMENTS);
    if (keys > MAX_KEYS) {
      fail(
        spline,
        [],
        `This source has more than ${MAX_KEYS.toLocaleString('en')} markers and keys, which is the limit.`,
      );
    }
  }
}

/** The count for an open spline. The baker has the last word, once it has closed the shape. */
function countSegments(shape: Shape): number {
  switch (shape.type) {
    case 'pieces':
      return shape.pieces.length;
    case 'polynomial':
      return 1;
    case 'bezier':
      return Math.floor((shape.points.length - 1) / Math.max(1, shape.degree ?? 3));
    case 'nurbs':
      // Repeated knots make fewer segments, but cost as much to read.
      return shape.points.length - Math.max(1, shape.degree ?? 3);
    default:
      return shape.points.length - 1;
  }
}

function countKeys({ markers, channels, tilts, speed }: SplineDescription): number {
  let count = (markers?.size ?? 0) + (tilts?.length ?? 0);
  for (const keys of channels?.values() ?? []) count += 1 + keys.length;
  if (typeof speed === 'object' && 'along' in speed) count += speed.along.length;
  if (typeof speed === 'object' && 'shape' in speed) count += speed.shape?.length ?? 0;
  return count;
}
