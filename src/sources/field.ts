/** A value in a parsed document that knows its way from the root, so that a fault in it can be located. */
import type { FieldPath } from '../description.js';
import { BakeError, type SourceLocation } from '../errors.js';
import { decimalComma, type JsonDocument } from './json.js';
import { quote } from './messages.js';

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

export const isDecimal = (text: string): boolean => /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text);

export class Field {
  static rootOf(document: JsonDocument): Field {
    return new Field(document, document.value);
  }

  private constructor(
    private readonly document: JsonDocument,
    readonly value: unknown,
    private readonly parent?: Field,
    private readonly key: string | number = '',
  ) {}

  /** Serialisers write `null` for what is not set, so it counts as left out. */
  get isGiven(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  get path(): FieldPath {
    return this.parent ? [...this.parent.path, this.key] : [];
  }

  get root(): Field {
    return Field.rootOf(this.document);
  }

  get(key: string | number): Field {
    const holder = this.value as Record<string | number, unknown> | undefined;
    return new Field(this.document, typeof holder === 'object' ? holder?.[key] : undefined, this, key);
  }

  locate(): SourceLocation {
    return this.document.locate(this.path);
  }

  fail(reason: string): never {
    throw new BakeError(reason, this.locate());
  }

  expected(what: string): never {
    return this.fail(`Expected ${what}, but found ${describeValue(this.value)}.`);
  }

  /** A finite number, which may be in quotes. */
  number(): number {
    const { value } = this;
    if (Number.isFinite(value)) return value as number;
    if (typeof value === 'string') {
      const text = value.trim().replace('−', '-');
      if (isDecimal(text) && Number.isFinite(Number(text))) return Number(text);
      if (/^[-+]?[\d. ]*,\d[\d,.]*$/.test(text)) this.fail(decimalComma(value));
    }
    return this.expected('a number');
  }

  boolean(): boolean {
    const word = typeof this.value === 'string' ? this.value.trim().toLowerCase() : this.value;
    if (word === true || word === 'true') return true;
    if (word === false || word === 'false') return false;
    return this.expected('true or false');
  }

  text(): string {
    return typeof this.value === 'string' ? this.value : this.expected('text in quotes');
  }

  /** The items of an array or a typed array, each read by `read`. */
  map<T>(read: (item: Field, index: number) => T, what = 'an array'): T[] {
    if (!Array.isArray(this.value) && !ArrayBuffer.isView(this.value)) this.expected(what);
    return Array.from(this.value as ArrayLike<unknown>, (_, index) => read(this.get(index), index));
  }

  keys(what = 'an object'): string[] {
    return isObject(this.value) ? Object.keys(this.value) : this.expected(what);
  }
}

function describeValue(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return 'a BigInt';
  if (typeof value !== 'object' || value === null) return String(value);
  return isObject(value) ? 'an object' : 'an array';
}
