/** Refuses a source that is too big before any work is spent on baking it. */
import { fail, type SplineDescription, splinesIn } from '../description.js';
import { MAX_DEPTH, MAX_FILE_BYTES, MAX_SEGMENTS } from '../limits.js';
import { TOO_DEEP, TOO_MANY_SEGMENTS } from './messages.js';

/** Every subpath and every copy of a shape repeats its name. */
const MAX_NAME_LENGTH = 1000;
const MAX_TEXT_LENGTH = MAX_FILE_BYTES;

/** Imports repeat a spline's markers and keys as well as its segments. */
const MAX_NUMBERS = 4 * MAX_SEGMENTS;

/** A spline that is made of others is built after them, so its segments are handled once for each level. */
const MAX_NESTED_SEGMENTS = 8 * MAX_SEGMENTS;

/** What a spline holds, with all that it is made of. */
interface Size {
  segments: number;
  nestedSegments: number;
  /** Markers, exits, keys of speeds, and the numbers in channels. */
  numbers: number;
  /** Characters in the names of markers and channels. */
  text: number;
  depth: number;
}

export function checkSize(splines: readonly SplineDescription[]): void {
  const sizes = new Map<SplineDescription, Size>();
  const dataLengths = new Map<unknown, number>();
  const total = { segments: 0, nestedSegments: 0, numbers: 0, text: 0, data: 0 };
  for (const spline of splines) {
    const { name, data } = spline;
    const size = measure(spline, sizes, 0);
    if (!dataLengths.has(data)) dataLengths.set(data, JSON.stringify(data)?.length ?? 0);
    total.segments += size.segments;
    total.nestedSegments += size.nestedSegments;
    total.numbers += size.numbers;
    total.text += size.text + name.length;
    total.data += dataLengths.get(data) ?? 0;
    if (name.length > MAX_NAME_LENGTH) {
      fail(spline, ['name'], `This name is longer than ${MAX_NAME_LENGTH} characters, which is the limit.`);
    }
    if (total.text > MAX_TEXT_LENGTH) fail(spline, ['name'], 'The names in this source are too long in all.');
    if (total.data > MAX_TEXT_LENGTH)
      fail(spline, ['data'], 'This source has more than 64 MB of data, which is the limit.');
    if (total.segments > MAX_SEGMENTS) fail(spline, [], TOO_MANY_SEGMENTS);
    if (total.nestedSegments > MAX_NESTED_SEGMENTS)
      fail(spline, [], tooMany(MAX_NESTED_SEGMENTS, 'segments nested in joins and imports'));
    if (total.numbers > MAX_NUMBERS) fail(spline, [], tooMany(MAX_NUMBERS, 'markers, keys and numbers in channels'));
  }
}

const tooMany = (limit: number, what: string): string =>
  `This source has more than ${limit.toLocaleString('en')} ${what}, which is the limit.`;

/** Each spline is measured once, since joins of joins can name it an astronomical number of times. */
function measure(spline: SplineDescription, sizes: Map<SplineDescription, Size>, level: number): Size {
  const known = sizes.get(spline);
  if (level + (known?.depth ?? 0) > MAX_DEPTH) fail(spline, [], TOO_DEEP);
  if (known) return known;
  const size = { segments: 0, nestedSegments: 0, numbers: countNumbers(spline), text: countText(spline), depth: 0 };
  for (const inner of splinesIn(spline.shape)) {
    const { segments, nestedSegments, numbers, text, depth } = measure(inner, sizes, level + 1);
    size.segments += segments;
    size.nestedSegments += nestedSegments + segments + numbers;
    size.numbers += numbers;
    size.text += text;
    size.depth = Math.max(size.depth, depth + 1);
  }
  size.segments ||= Math.max(1, countSegments(spline.shape));
  sizes.set(spline, size);
  return size;
}

/** The count for an open spline, without any that it is made of. The baker has the last word. */
export function countSegments(shape: SplineDescription['shape']): number {
  switch (shape.type) {
    case 'join':
    case 'copy':
      return 0;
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

function countNumbers({ markers, channels, tilts, speed, next }: SplineDescription): number {
  let count = (markers?.size ?? 0) + (tilts?.length ?? 0) + (next?.length ?? 0);
  for (const { keys } of channels?.values() ?? []) {
    count += keys.reduce((sum, { value }) => sum + (typeof value === 'number' ? 1 : value.length || 1), 1);
  }
  if (typeof speed === 'object' && 'along' in speed) count += speed.along.length;
  if (typeof speed === 'object' && 'shape' in speed) count += speed.shape?.length ?? 0;
  return count;
}

function countText({ markers, channels }: SplineDescription): number {
  return [...(markers?.keys() ?? []), ...(channels?.keys() ?? [])].reduce((sum, name) => sum + name.length, 0);
}
