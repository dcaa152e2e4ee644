/** The field `data`: any JSON, which the game reads back. */
import { MAX_DEPTH, MAX_FILE_BYTES } from '../../limits.js';
import { type Field, isObject } from '../field.js';
import { TOO_DEEP } from '../messages.js';
import type { Rule } from './rules.js';

/** An object given to `bake` may hold one value many times over, and so be far larger than any file. */
const MAX_VALUES = MAX_FILE_BYTES / 8;

/** Refuses what JSON would lose or change, such as `NaN`, a function or a `Map`. */
function readData(root: Field): unknown {
  let count = 0;
  const copy = (field: Field, depth: number): unknown => {
    const { value } = field;
    if (depth > MAX_DEPTH) root.fail(TOO_DEEP);
    if (++count > MAX_VALUES)
      root.fail(`This holds more than ${MAX_VALUES.toLocaleString('en')} values, which is the limit.`);
    if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value))
      return value;
    if (!isObject(value)) return field.map((item) => copy(item, depth + 1), 'a value that JSON can hold');
    if (Object.prototype.toString.call(value) !== '[object Object]')
      field.fail('JSON cannot hold this kind of object.');
    const keys = field.keys().filter((key) => value[key] !== undefined);
    return Object.fromEntries(keys.map((key) => [key, copy(field.get(key), depth + 1)]));
  };
  return copy(root, 0);
}

export const data: Rule<unknown> = { schema: {}, read: readData };
