/** Reads the numbers of SVG's small grammars, where `1-2` and `.6.5` are two numbers each. */
import { MAX_SEGMENTS } from '../../limits.js';
import { quote, TOO_MANY_SEGMENTS } from '../messages.js';

/** The longest list that is of any use: the points of a polyline. */
const MAX_NUMBERS = 2 * (MAX_SEGMENTS + 1);

const NUMBER = /[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?/y;
const SPACE = /\s*/y;
const SEPARATOR = /\s*(?:,\s*)?/y;

/** Stops at a place in the text being scanned. */
export type Fail = (index: number, reason: string) => never;

export class Scanner {
  index = 0;

  constructor(
    private readonly text: string,
    private readonly failAt: Fail,
  ) {
    this.skip(SPACE);
  }

  get done(): boolean {
    return this.index >= this.text.length;
  }

  get atNumber(): boolean {
    return !this.done && '0123456789.-+'.includes(this.text[this.index]);
  }

  /** Takes what a sticky pattern matches here, if it does, and the space after it. */
  take(pattern: RegExp): string | undefined {
    const token = this.token(pattern);
    this.skip(SPACE);
    return token;
  }

  number(): number {
    const start = this.index;
    const value = Number(this.token(NUMBER) ?? this.expected('a number'));
    if (!Number.isFinite(value)) this.failAt(start, 'This number is too large.');
    this.skip(SEPARATOR);
    return value;
  }

  /** A flag of an arc, which needs no separator after it. */
  flag(): boolean {
    const flag = this.token(/[01]/y) ?? this.expected('an arc flag, 0 or 1');
    this.skip(SEPARATOR);
    return flag === '1';
  }

  /** All the numbers that come next. */
  numbers(): number[] {
    const numbers: number[] = [];
    while (this.atNumber) if (numbers.push(this.number()) > MAX_NUMBERS) this.fail(TOO_MANY_SEGMENTS);
    return numbers;
  }

  fail(reason: string): never {
    return this.failAt(this.index, reason);
  }

  expected(what: string): never {
    const found = this.done ? 'the end of the value' : quote(this.text.slice(this.index, this.index + 12));
    return this.fail(`Expected ${what}, but found ${found}.`);
  }

  private token(pattern: RegExp): string | undefined {
    const start = this.index;
    return this.skip(pattern) ? this.text.slice(start, this.index) : undefined;
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.index;
    if (!pattern.test(this.text)) return false;
    this.index = pattern.lastIndex;
    return true;
  }
}
