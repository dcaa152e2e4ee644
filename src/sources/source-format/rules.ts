/**
 * The parts that the source format is defined with. A rule both reads a field and gives its JSON Schema, so the two
 * cannot drift apart. Reading forgives what has only one meaning, such as `"Points"`; the schema asks for clean files.
 */
import type { Field } from '../field.js';
import { fold, quote, suggest } from '../messages.js';
import { composed } from '../names.js';

export type Schema = Record<string, unknown>;

export interface Rule<T> {
  schema: Schema;
  read(field: Field): T;
}

type Rules = Record<string, Rule<unknown>>;
type Values<R extends Rules> = { [Key in keyof R]: R[Key] extends Rule<infer T> ? T : never };

/** What an object with these rules is read as. */
export type Given<R extends Rules, Needed extends keyof R> = Partial<Values<R>> & Pick<Values<R>, Needed>;

export const number: Rule<number> = { schema: { type: 'number' }, read: (field) => field.number() };
export const boolean: Rule<boolean> = { schema: { type: 'boolean' }, read: (field) => field.boolean() };
export const text: Rule<string> = { schema: { type: 'string' }, read: (field) => field.text() };

/** Adds a description, and any other hints for editors. Ranges among them are enforced by the baker. */
export function about<T>(rule: Rule<T>, description: string, hints: Schema = {}): Rule<T> {
  return { ...rule, schema: { ...rule.schema, ...hints, description } };
}

export function list<T>(item: Rule<T>): Rule<T[]> {
  return { schema: { type: 'array', items: item.schema }, read: (field) => field.map(item.read) };
}

export const numbers: Rule<readonly number[]> = list(number);

export function pair(what: string): Rule<readonly [number, number]> {
  return {
    schema: { ...numbers.schema, minItems: 2, maxItems: 2 },
    read(field) {
      const values = field.map(number.read, what);
      if (values.length !== 2) field.fail(`Expected two numbers, ${what}, but found ${values.length}.`);
      return [values[0], values[1]];
    },
  };
}

/** A lone number, or what `other` reads. */
export function numberOr<T>(other: Rule<T>): Rule<number | T> {
  return {
    schema: { anyOf: [number.schema, other.schema] },
    read: (field) => (typeof field.value === 'object' ? other.read(field) : field.number()),
  };
}

/** Finds the name that a word spells, in any case and with any separators. */
export function speller<Name extends string>(names: readonly Name[]): (word: string) => Name | undefined {
  const spellings = new Map<string, Name>(
    names.flatMap((name) => [[name, name] as const, [fold(name), name] as const]),
  );
  return (word) => spellings.get(word) ?? spellings.get(fold(word));
}

export function oneOf<const Name extends string>(what: string, names: readonly Name[]): Rule<Name> {
  const spell = speller(names);
  return {
    schema: { enum: names },
    read(field) {
      const word = field.text();
      return spell(word) ?? field.fail(`Unknown ${what} ${quote(word)}. ${suggest(word, names)}`);
    },
  };
}

/** An object whose keys are the user's own names, in which case and separators count. */
export function named<T>(value: Rule<T>): Rule<Map<string, T>> {
  return {
    schema: { type: 'object', additionalProperties: value.schema },
    read(field) {
      const values = new Map<string, T>();
      for (const key of field.keys('an object with a key for each name')) {
        const [name, member] = [composed(key), field.get(key)];
        if (values.has(name)) member.fail(`The name ${quote(name)} is repeated. Keep only one.`);
        if (member.isGiven) values.set(name, value.read(member));
      }
      return values;
    },
  };
}

/** An object with known keys. `explain` may say something better about a stray key than that it is unknown. */
export function object<R extends Rules, Needed extends keyof R & string = never>(
  what: string,
  rules: R,
  required: readonly Needed[] = [],
  explain?: (key: string) => string | undefined,
): Rule<Given<R, Needed>> {
  const names = Object.keys(rules);
  const spell = speller(names);
  const properties = Object.fromEntries(names.map((name) => [name, rules[name].schema]));
  return {
    schema: { type: 'object', properties, ...(required.length > 0 && { required }), additionalProperties: false },
    read(field) {
      const values: Record<string, unknown> = {};
      const spelt = new Map<string, string>();
      for (const key of field.keys(`${what} as an object`)) {
        const member = field.get(key);
        if (member.value === undefined) continue;
        const name = spell(key) ?? member.fail(explain?.(key) ?? `Unknown key ${quote(key)}. ${suggest(key, names)}`);
        const earlier = spelt.get(name);
        if (earlier !== undefined)
          member.fail(`The key ${quote(earlier)} is repeated as ${quote(key)}. Keep only one.`);
        spelt.set(name, key);
        if (member.isGiven) values[name] = rules[name].read(member);
      }
      for (const name of required) {
        if (values[name] === undefined) field.fail(`The key ${quote(name)} is missing: ${what} needs it.`);
      }
      return values as Values<R>;
    },
  };
}

/** A member of an object, under whatever spelling of `name` the object uses. */
export function member(field: Field, name: string): Field {
  const exact = field.get(name);
  if (exact.value !== undefined || typeof field.value !== 'object' || Array.isArray(field.value)) return exact;
  const folded = fold(name);
  return field.get(Object.keys(field.value ?? {}).find((key) => fold(key) === folded) ?? name);
}
