/** Tells the source format from other JSON, in a file whose name does not say. */
import { Field, isObject } from '../field.js';
import type { JsonDocument } from '../json.js';
import { closest } from '../messages.js';
import { member, speller } from './rules.js';
import { SPLINE_TYPES, TYPE_NAMES } from './spline-types.js';

const spellType = speller(TYPE_NAMES);

/** Allows for a slip in a type or a key, so that the slip is reported and the file is not passed over. */
export function isSourceJson(document: JsonDocument): boolean {
  const root = Field.rootOf(document);
  const schema = root.get('$schema').value;
  if (typeof schema === 'string' && schema.endsWith('spline.schema.json')) return true;
  const splines = member(root, 'splines');
  return Array.isArray(splines.value) ? splines.value.some((_, index) => isSpline(splines.get(index))) : isSpline(root);
}

function isSpline(field: Field): boolean {
  const word = member(field, 'type').value;
  if (!isObject(field.value) || typeof word !== 'string') return false;
  const exact = spellType(word);
  const type = exact ?? closest(word, TYPE_NAMES);
  if (type === undefined) return false;
  const signs = type === 'import' ? ['file'] : SPLINE_TYPES[type].required;
  if (!exact) return member(field, signs[0]).isGiven;
  return field.keys().some((key) => closest(key, signs) !== undefined);
}
