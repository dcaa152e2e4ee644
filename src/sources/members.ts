/** The optional members of the objects in editors' JSON files. */
import { type Field, isObject } from './field.js';

/** The objects in a list, which may be left out. */
export function itemsOf(list: Field): Field[] {
  return list.isGiven ? list.map((item) => (isObject(item.value) ? item : item.expected('an object'))) : [];
}

export function numberOf(object: Field, key: string): number | undefined {
  const field = object.get(key);
  return field.isGiven ? field.number() : undefined;
}

export function textOf(object: Field, key: string): string | undefined {
  const field = object.get(key);
  return field.isGiven ? field.text() : undefined;
}

/** Text that no path depends on, so that anything else in its place is passed over. */
export function labelOf(object: Field, key: string): string | undefined {
  const { value } = object.get(key);
  return typeof value === 'string' && value !== '' ? value : undefined;
}

/** A list of exactly `count` numbers. */
export function numbersOf(list: Field, count: number): number[] {
  const numbers = list.map((item) => item.number(), `a list of ${count} numbers`);
  return numbers.length === count ? numbers : list.fail(`Expected ${count} numbers, but found ${numbers.length}.`);
}
