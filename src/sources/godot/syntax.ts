/** Godot's text format: a list of `[sections]`, each with attributes and then `key = value` lines. */
import { MAX_DEPTH } from '../../limits.js';
import { isDecimal } from '../field.js';
import { quote, TOO_DEEP } from '../messages.js';
import type { SourceText } from '../text.js';

/** A value knows its file, because a scene's nodes take properties from the scenes that it instances. */
export interface Value {
  source: SourceText;
  offset: number;
  /** A `word` is a number or a constant. A `group` is an array, a dictionary or a constructor. */
  kind: 'word' | 'string' | 'group';
  /** The word, the string's content, or the constructor's name. */
  text: string;
  /** What is in a group; keys and values by turns in a dictionary. Packed arrays leave this to `packedNumbers`. */
  items: readonly Value[];
}

export interface Section {
  source: SourceText;
  offset: number;
  tag: string;
  attributes: Map<string, Value>;
  properties: Map<string, Value>;
}

const WORD = /[^\s,:;=()[\]{}"]+/y;
const KEY = /[^=\r\n]*/y;
const SPACE = /\s*/y;
const REST_OF_LINE = /[^\r\n]*/y;
const STRING_START = /[&^@]?"/y;
const STRING_RUN = /[^"\\]*/y;
const NUMBER_RUN = /[^()[\]{}";]*/y;
const CALL_START = /[ \t]*\(/y;
const PACKED_NUMBERS = /^(Packed|Pool)(?!String)\w+Array$/;
const ESCAPES: Record<string, string> = { b: '\b', t: '\t', n: '\n', f: '\f', r: '\r' };
const NO_ITEMS: readonly Value[] = [];

class Parser {
  constructor(
    private readonly source: SourceText,
    private at = 0,
  ) {}

  sections(): Section[] {
    const sections: Section[] = [];
    while (this.peek() !== undefined) {
      const section = sections.at(-1);
      if (this.peek() === '[') sections.push(this.header());
      else if (section)
        this.assignment(section.properties, this.peek() === '"' ? this.string() : this.take(KEY).trim());
      else this.expected('[gd_scene] or [gd_resource], with which a Godot text file starts');
    }
    return sections;
  }

  /** The items of the packed array that starts here. */
  packed<Item>(read: (item: Value) => Item): Item[] {
    const items: Item[] = [];
    const opening = this.at;
    this.take(WORD);
    this.take(CALL_START);
    this.list(opening, ')', () => items.push(read(this.value(1))));
    return items;
  }

  private header(): Section {
    const offset = this.at++;
    const attributes = new Map<string, Value>();
    const tag = this.word('the name of a section');
    while (this.peek() !== ']') this.assignment(attributes, this.word('an attribute or "]"'));
    this.at++;
    return { source: this.source, offset, tag, attributes, properties: new Map() };
  }

  private assignment(target: Map<string, Value>, key: string): void {
    const keyEnd = this.at;
    if (this.peek() !== '=') this.source.fail(keyEnd, `Expected "=" after ${quote(key)}.`);
    this.at++;
    target.set(key, this.value(0));
  }

  private value(depth: number): Value {
    const first = this.peek();
    const { source, at: offset } = this;
    if (depth > MAX_DEPTH) source.fail(offset, TOO_DEEP);
    if (this.sees(STRING_START)) return { source, offset, kind: 'string', text: this.string(), items: NO_ITEMS };
    if (first === '[' || first === '{') {
      this.at++;
      return { source, offset, kind: 'group', text: '', items: this.items(offset, first === '[' ? ']' : '}', depth) };
    }
    const text = this.word('a value');
    // The element types of `Array[Curve3D]([…])` say nothing that the elements do not.
    if ((text === 'Array' || text === 'Dictionary') && source.text[this.at] === '[') this.value(depth + 1);
    if (!this.take(CALL_START)) return { source, offset, kind: 'word', text, items: NO_ITEMS };
    // Meshes make up most of a large scene, so their numbers are passed over unread.
    if (PACKED_NUMBERS.test(text) && this.skipNumbers())
      return { source, offset, kind: 'group', text, items: NO_ITEMS };
    return { source, offset, kind: 'group', text, items: this.items(offset, ')', depth) };
  }

  private skipNumbers(): boolean {
    const end = this.at + this.sees(NUMBER_RUN);
    if (this.source.text[end] !== ')') return false;
    this.at = end + 1;
    return true;
  }

  private items(opening: number, closer: string, depth: number): Value[] {
    const items: Value[] = [];
    this.list(opening, closer, () => items.push(this.value(depth + 1)));
    return items;
  }

  private list(opening: number, closer: string, readItem: () => void): void {
    while (this.peek() !== closer) {
      if (this.peek() === undefined)
        this.source.fail(opening, `The file ends before this value's closing "${closer}".`);
      readItem();
      const next = this.peek();
      if (next === ',' || next === ':') this.at++;
      else if (next !== closer && next !== undefined) this.expected(`"," or "${closer}"`);
    }
    this.at++;
  }

  private string(): string {
    const { text } = this.source;
    const opening = this.at;
    this.take(STRING_START);
    const start = this.at;
    for (this.take(STRING_RUN); text[this.at] !== '"'; this.take(STRING_RUN)) {
      if (this.at >= text.length) this.source.fail(opening, 'This string has no closing quote.');
      this.at += 2;
    }
    return text.slice(start, this.at++).replace(/\\(u[\da-fA-F]{4}|U(?:0[\da-fA-F]|10)[\da-fA-F]{4}|.)/gs, unescaped);
  }

  private word(what: string): string {
    this.peek();
    return this.take(WORD) || this.expected(what);
  }

  private expected(what: string): never {
    const ends = this.at >= this.source.text.length;
    return this.source.fail(this.at, `Expected ${what}${ends ? ', but the file ends' : ''}.`);
  }

  /** Moves past space and comments, and gives the next character. */
  private peek(): string | undefined {
    for (this.take(SPACE); this.source.text[this.at] === ';'; this.take(SPACE)) this.take(REST_OF_LINE);
    return this.source.text[this.at];
  }

  /** How many characters match here. */
  private sees(pattern: RegExp): number {
    pattern.lastIndex = this.at;
    return pattern.test(this.source.text) ? pattern.lastIndex - this.at : 0;
  }

  private take(pattern: RegExp): string {
    const start = this.at;
    this.at += this.sees(pattern);
    return this.source.text.slice(start, this.at);
  }
}

function unescaped(_: string, code: string): string {
  return code.length > 1 ? String.fromCodePoint(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code);
}

export function parseSections(source: SourceText): Section[] {
  return new Parser(source).sections();
}

/** Anything that has a place in a file. */
export type Located = Pick<Value, 'source' | 'offset'>;

export function failAt({ source, offset }: Located, reason: string): never {
  return source.fail(offset, reason);
}

export function numberOf(value: Value): number {
  const number = value.kind === 'word' && isDecimal(value.text) ? Number(value.text) : Number.NaN;
  if (Number.isFinite(number)) return number;
  const found = value.kind === 'word' ? quote(value.text) : `a ${value.kind === 'group' ? 'list' : 'string'}`;
  return failAt(value, `Expected a finite number, but found ${found}.`);
}

export function booleanOf(value: Value | undefined, otherwise = false): boolean {
  if (!value) return otherwise;
  if (value.kind !== 'word' || !/^(true|false)$/.test(value.text)) failAt(value, 'Expected true or false.');
  return value.text === 'true';
}

/** The numbers of a constructor such as `Vector2(…)`. The first of `names` is Godot 4's. */
export function numbersOf(value: Value, count: number, ...names: string[]): number[] {
  if (value.kind !== 'group' || !names.includes(value.text)) failAt(value, `Expected ${names[0]}(…).`);
  const { length } = value.items;
  const hint = length > count ? ' Decimals take a point, not a comma.' : '';
  if (length !== count) failAt(value, `${value.text} takes ${count} numbers, but has ${length}.${hint}`);
  return value.items.map(numberOf);
}

/** The numbers of a packed array. The first of `names` is Godot 4's. */
export function packedNumbers(value: Value, ...names: string[]): number[] {
  if (value.kind !== 'group' || !names.includes(value.text)) failAt(value, `Expected ${names[0]}(…).`);
  return new Parser(value.source, value.offset).packed(numberOf);
}

/** What is in a group, be it packed or not, each read by `read`. */
export function mapItems<Item>(group: Value, read: (item: Value) => Item): Item[] {
  return PACKED_NUMBERS.test(group.text) ? new Parser(group.source, group.offset).packed(read) : group.items.map(read);
}

export function entryOf({ items }: Value, key: string): Value | undefined {
  return items.find((_, index) => index % 2 === 1 && items[index - 1].text === key);
}
