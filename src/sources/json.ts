/** JSON with comments and trailing commas, and the way from a field to its place in the text. */
import { createScanner, printParseErrorCode, visit } from 'jsonc-parser';
import type { FieldPath } from '../description.js';
import type { SourceLocation } from '../errors.js';
import { MAX_DEPTH } from '../limits.js';
import { quote, TOO_DEEP } from './messages.js';
import { looksGarbled, type SourceText } from './text.js';

export interface JsonDocument {
  value: unknown;
  /** Where a field is (its key, if it has one), or failing that, the nearest thing that holds it. */
  locate(path: FieldPath): SourceLocation;
}

/** Throws a located `BakeError` at bad syntax, a repeated key, a number that overflows, or nesting past the limit. */
export function parseJson(source: SourceText): JsonDocument {
  return documentOf(source, parseValue(source));
}

/** For large files that only programs write. It is many times faster, and has no check on depth or on keys. */
export function parseExportedJson(source: SourceText): JsonDocument {
  try {
    return documentOf(source, JSON.parse(source.text));
  } catch {
    return parseJson(source);
  }
}

function documentOf(source: SourceText, value: unknown): JsonDocument {
  const offsetOf = fieldFinder(source.text);
  return { value, locate: (path) => ({ ...source.locate(offsetOf(path)), field: fieldName(path) }) };
}

/** A path as it would be written in JavaScript: `splines[2].points[7]`. */
export function fieldName(path: FieldPath): string | undefined {
  const steps = path.map((key) => {
    if (typeof key === 'number') return `[${key}]`;
    return /^[\w$]{1,80}$/.test(key) ? `.${key}` : `[${quote(key)}]`;
  });
  return steps.join('').replace(/^\./, '') || undefined;
}

function parseValue(source: SourceText): unknown {
  /** The members of every open array and object, outermost first. Those of an object alternate key and value. */
  const members: unknown[] = [];
  const open: { start: number; keys?: Set<string> }[] = [];
  const begin = (offset: number, keys?: Set<string>): void => {
    if (open.push({ start: members.length, keys }) > MAX_DEPTH) source.fail(offset, TOO_DEEP);
  };
  const end = (): unknown[] => members.splice(open.pop()?.start ?? 0);

  visit(
    source.text,
    {
      onArrayBegin: (offset) => begin(offset),
      onArrayEnd: () => members.push(end()),
      onObjectBegin: (offset) => begin(offset, new Set()),
      onObjectEnd: () => members.push(objectOf(end())),
      onObjectProperty(key, offset) {
        const { keys } = open[open.length - 1];
        if (keys?.has(key)) source.fail(offset, `The key ${quote(key)} is repeated. Keep only one.`);
        keys?.add(key);
        members.push(key);
      },
      onLiteralValue(value, offset) {
        if (typeof value === 'number' && !Number.isFinite(value)) source.fail(offset, 'This number is too large.');
        members.push(value);
      },
      onError(code, offset, length) {
        source.fail(offset, explain(printParseErrorCode(code), source.text, offset, length));
      },
    },
    { allowTrailingComma: true },
  );
  return members[0];
}

function objectOf(members: readonly unknown[]): object {
  const entries: [string, unknown][] = [];
  for (let index = 0; index < members.length; index += 2) entries.push([members[index] as string, members[index + 1]]);
  // Unlike assignment, this makes an ordinary key of `__proto__`.
  return Object.fromEntries(entries);
}

const SYNTAX_FAULTS: Record<string, string> = {
  PropertyNameExpected: 'Expected a key in double quotes.',
  ValueExpected: 'Expected a value.',
  ColonExpected: 'Expected a colon after the key.',
  CommaExpected: 'Expected a comma or a closing bracket before this.',
  EndOfFileExpected: 'Expected the end of the file.',
  UnexpectedEndOfComment: 'This comment is never closed.',
  UnexpectedEndOfString: 'This string is not closed on its line.',
  UnexpectedEndOfNumber: 'This number is not finished.',
  InvalidUnicode: 'This string has a bad \\u escape.',
  InvalidEscapeCharacter: 'This string has a bad escape. Write a backslash as \\\\, or use / in paths.',
  InvalidCharacter: 'This string holds a control character.',
};

function explain(fault: string, text: string, offset: number, length: number): string {
  if (offset >= text.length)
    return text.trim() ? 'The file ends too soon: a bracket is not closed.' : 'The file is empty.';
  const token = text.slice(offset, offset + length);
  // In `"scale": 1,5` the fault is at the 5, and in `[1,05]` it is after the 0.
  const whole = /^\d/.test(token) && /(-?\d+),(0*)$/.exec(text.slice(Math.max(0, offset - 24), offset));
  if (whole) return decimalComma(`${whole[0]}${token}`);
  // The second byte of a character in Shift JIS or GBK may be a backslash.
  if (fault === 'InvalidEscapeCharacter' && looksGarbled(token)) return 'This looks garbled. Save the file as UTF-8.';
  if (fault !== 'InvalidSymbol') return SYNTAX_FAULTS[fault] ?? `Unexpected ${quote(token)}.`;
  if (/^(NaN|Infinity|-)$/.test(token)) return 'Expected a finite number.';
  if (/^[\s\p{Cf}]/u.test(token)) return 'This is a special space, such as a no-break space. Use an ordinary one.';
  if (/^[-+]?\.\d|^[+−]\d/.test(text.slice(offset, offset + 3))) return 'Write numbers like 0.5 and -0.5.';
  return `Unexpected ${quote(token)}. Keys and text go in straight double quotes.`;
}

export function decimalComma(number: string): string {
  return `${quote(number)} seems to have a decimal comma. Write numbers with a point and no separators, like 1234.5.`;
}

/** Where a member starts, and where its value does. */
type Member = [start: number, value: number];

/** Scans only the arrays and objects on the way to a field, each once: a tree of the whole text would dwarf it. */
function fieldFinder(text: string): (path: FieldPath) => number {
  const scanner = createScanner(text, true);
  const scanned = new Map<number, Map<string | number, Member> | number[]>();
  const next = (): number => {
    scanner.scan();
    return scanner.getTokenOffset();
  };
  const skipValue = (start: number): void => {
    for (let at = start, depth = 0; ; at = next()) {
      if (text[at] === '[' || text[at] === '{') depth++;
      else if (text[at] === ']' || text[at] === '}') depth--;
      if (depth === 0) return;
    }
  };
  const scanMembers = (container: number): Map<string, Member> | number[] => {
    const members = text[container] === '[' ? ([] as number[]) : new Map<string, Member>();
    scanner.setPosition(container + 1);
    for (let at = next(); text[at] !== ']' && text[at] !== '}'; at = next()) {
      if (text[at] === ',') continue;
      let value = at;
      if (Array.isArray(members)) members.push(at);
      else {
        const key = scanner.getTokenValue();
        next();
        value = next();
        members.set(key, [at, value]);
      }
      skipValue(value);
    }
    return members;
  };
  const memberOf = (container: number, key: string | number): Member | undefined => {
    if (text[container] !== '[' && text[container] !== '{') return undefined;
    const members = scanned.get(container) ?? scanMembers(container);
    scanned.set(container, members);
    if (!Array.isArray(members)) return members.get(key);
    return typeof key === 'number' && key in members ? [members[key], members[key]] : undefined;
  };

  const root = next();
  return (path) => {
    let found: Member = [root, root];
    for (const key of path) {
      const member = memberOf(found[1], key);
      if (!member) break;
      found = member;
    }
    return found[0];
  };
}
