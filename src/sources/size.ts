/** Refuses a source that is too big before any work is spent on baking it. */
import { fail, type Shape, type SplineDescription } from '../description.js';
import { MAX_FILE_BYTES, MAX_SEGMENTS } from '../limits.js';
import { TOO_MANY_SEGMENTS } from './messages.js';

/** Every subpath and every copy of a shape repeats its name. */
const MAX_NAME_LENGTH = 1000;
const MAX_NAMES_LENGTH = MAX_FILE_BYTES;

/** Imports repeat a spline's markers and keys as well as its segments. */
const MAX_KEYS = 4 * MAX_SEGMENTS;

export function checkSize(splines: readonly SplineDescription[]): void {
  let segments = 0;
  let keys = 0;
  let namesLength = 0;
  for (const spline of splines) {
    segments += Math.max(1, countSegments(spline.shape));
    keys += countKeys(spline);
    namesLength += spline.name.length;
    if (spline.name.length > MAX_NAME_LENGTH) {
      fail(spline, ['name'], `This name is longer than ${MAX_NAME_LENGTH} characters, which is the limit.`);
    }
    if (namesLength > MAX_NAMES_LENGTH) fail(spline, ['name'], 'The names in this source are too long in all.');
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
export function countSegments(shape: Shape): number {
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
