/** Points, and lists of them. */
import { MAX_DIMENSION } from '../../../runtime/file/format.js';
import type { Point } from '../../description.js';
import { type Field, isObject } from '../field.js';
import { number, object, type Rule, type Schema } from './rules.js';

// Not in the order x, y, z: that literal would share V8's layout of plain vectors, and make them all box numbers.
const namedAxes = object('a point', { z: number, y: number, x: number }, ['x', 'y']);

export const pointSchema: Schema = {
  description: `1 to ${MAX_DIMENSION} numbers, or an object with x, y and perhaps z.`,
  anyOf: [{ type: 'array', items: number.schema, minItems: 1, maxItems: MAX_DIMENSION }, namedAxes.schema],
};

export const point: Rule<Point> = { schema: { allOf: [{ $ref: '#/definitions/point' }] }, read: readPoint };

/** Points of one dimension. A clean list, which may be long, is checked where it lies and not copied. */
export const points: Rule<readonly Point[]> = {
  schema: { type: 'array', items: { $ref: '#/definitions/point' } },
  read(field) {
    if (isClean(field.value)) return field.value;
    const read = field.map(readPoint, 'an array of points');
    const odd = read.findIndex(({ length }) => length !== read[0].length);
    if (odd < 0) return read;
    const mixed = `Mixed dimensions: this point has ${read[odd].length} coordinates, but the first has ${read[0].length}.`;
    return field.get(odd).fail(`${mixed} If a number has a decimal comma, write it with a point.`);
  },
};

function isCleanPoint(value: unknown): value is Point {
  if (!Array.isArray(value) || value.length < 1 || value.length > MAX_DIMENSION) return false;
  for (let axis = 0; axis < value.length; axis++) if (!Number.isFinite(value[axis])) return false;
  return true;
}

function isClean(value: unknown): value is readonly Point[] {
  if (!Array.isArray(value)) return false;
  for (let index = 0; index < value.length; index++) {
    if (!isCleanPoint(value[index]) || value[index].length !== value[0].length) return false;
  }
  return true;
}

function readPoint(field: Field): Point {
  if (isCleanPoint(field.value)) return field.value;
  if (isObject(field.value)) {
    const { x, y, z } = field.value;
    // An engine's vector has private members too, and may keep its axes behind getters.
    const isVector = Number.isFinite(x) && Number.isFinite(y) && field.value.constructor !== Object;
    if (isVector) return (z === undefined ? [x, y] : [x, y, field.get('z').number()]) as Point;
    const axes = namedAxes.read(field);
    return axes.z === undefined ? [axes.x, axes.y] : [axes.x, axes.y, axes.z];
  }
  const coordinates = field.map(number.read, 'a point, such as [0, 1] or { "x": 0, "y": 1 }');
  if (coordinates.length < 1 || coordinates.length > MAX_DIMENSION) {
    field.fail(`A point has 1 to ${MAX_DIMENSION} coordinates, but this has ${coordinates.length}.`);
  }
  return coordinates;
}
