/** The text of a source file, and the way from an offset in it to a location that a person can find. */
import { BakeError, type SourceLocation } from '../errors.js';
import { printable } from '../printable.js';
import { quote } from './messages.js';
import type { SourceFile } from './reader.js';

/** How much of a line an excerpt shows on each side of the place. */
const EXCERPT_REACH = 48;

const BLOCK_LENGTH = 0x10000;

export class SourceText {
  /** Built on first use, so that a clean file pays nothing and each of many warnings pays only for a search. */
  private lineStarts?: Uint32Array;

  /** Lines of `text` end in `\n` alone. */
  constructor(
    readonly path: string,
    readonly text: string,
  ) {}

  locate(offset: number): SourceLocation {
    const { text } = this;
    this.lineStarts ??= findLineStarts(text);
    const at = Math.max(0, Math.min(offset, text.length));
    const index = lastAtOrBefore(this.lineStarts, at);
    const start = this.lineStarts[index];
    const end = (this.lineStarts[index + 1] ?? text.length + 1) - 1;

    const from = Math.max(start, at - EXCERPT_REACH);
    const to = Math.min(end, Math.max(at + EXCERPT_REACH, from + 2 * EXCERPT_REACH));
    const before = (from > start ? '…' : '') + shown(text.slice(from, at));
    const after = shown(text.slice(at, to)) + (to < end ? '…' : '');
    const line = index + 1;
    const gutter = ' '.repeat(String(line).length);
    const excerpt = `${line} | ${before}${after}\n${gutter} | ${' '.repeat(columnsOf(before))}^`;
    return { file: this.path, line, column: at - start + 1, excerpt };
  }

  fail(offset: number, reason: string): never {
    throw new BakeError(reason, this.locate(offset));
  }
}

function findLineStarts(text: string): Uint32Array {
  let count = 1;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  const starts = new Uint32Array(count);
  for (let line = 1; line < count; line++) starts[line] = text.indexOf('\n', starts[line - 1]) + 1;
  return starts;
}

function lastAtOrBefore(sorted: Uint32Array, value: number): number {
  let low = 0;
  let high = sorted.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (sorted[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Cutting a line may split a surrogate pair, whose half is dropped. */
const shown = (part: string): string => printable(part.replaceAll('\t', ' ').replace(/\p{Cs}/gu, ''));

const WIDE = /[\p{sc=Han}\p{Emoji_Presentation}\u3000-\u30ff\uac00-\ud7a3\uff01-\uff60]/gu;

/** The width of text in a terminal, nearly enough to put a caret under it. */
const columnsOf = (text: string): number => [...text.replace(/\p{Mn}/gu, '').replace(WIDE, '  ')].length;

/**
 * Decodes a file by its byte-order mark, its pattern of zero bytes or its XML declaration. Without any of them it is
 * UTF-8 if most of it can be, and otherwise Windows-1252.
 */
export function decodeText(file: SourceFile): SourceText {
  refuseLfsPointer(file);
  const text = decode(file).replace(/^\ufeff+/, '');
  return new SourceText(file.path, text.includes('\r') ? withPlainLineEnds(text) : text);
}

/** A checkout made without Git LFS has a few lines of text in place of each file that LFS tracks. */
export function refuseLfsPointer({ path, bytes }: SourceFile): void {
  const start = String.fromCharCode(...bytes.subarray(0, 32));
  if (!start.startsWith('version https://git-lfs')) return;
  const reason = 'This is a Git LFS pointer. Run "git lfs pull" to get the file.';
  throw new BakeError(reason, { file: path, line: 1, column: 1 });
}

/** Works a block at a time, since replacing takes far more memory for each match than the text does. */
function withPlainLineEnds(text: string): string {
  const blocks: string[] = [];
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = start + BLOCK_LENGTH;
    if (text[end] === '\n') end++;
    blocks.push(text.slice(start, end).split(/\r\n?/).join('\n'));
  }
  return blocks.join('');
}

function decode(file: SourceFile): string {
  const { bytes } = file;
  const startsWith = (...mark: number[]): boolean => mark.every((byte, index) => bytes[index] === byte);
  if (startsWith(0xff, 0xfe, 0, 0) || startsWith(0, 0, 0xfe, 0xff)) {
    return new SourceText(file.path, '').fail(0, 'This file is in UTF-32. Save it as UTF-8.');
  }
  if (startsWith(0xef, 0xbb, 0xbf)) return new TextDecoder().decode(bytes);
  // Every format starts with an ASCII character, which in UTF-16 has one zero byte.
  if (startsWith(0xff, 0xfe) || (bytes[0] > 0 && bytes[1] === 0)) return new TextDecoder('utf-16le').decode(bytes);
  if (startsWith(0xfe, 0xff) || (bytes[0] === 0 && bytes[1] > 0)) return new TextDecoder('utf-16be').decode(bytes);

  const declared = declaredEncoding(file);
  if (declared === 'windows-1252') return decodeWindows1252(bytes);
  // A declaration that could be read a byte at a time is not in UTF-16, whatever it says.
  if (declared && !declared.startsWith('utf-')) return new TextDecoder(declared).decode(bytes);
  const text = new TextDecoder().decode(bytes);
  return isMostlyUtf8(text) ? text : decodeWindows1252(bytes);
}

/** One stray byte, pasted into a comment perhaps, should not garble every name in a file. */
function isMostlyUtf8(decoded: string): boolean {
  if (!decoded.includes('\ufffd')) return true;
  let balance = 0;
  for (let index = 0; index < decoded.length; index++) {
    const unit = decoded.charCodeAt(index);
    if (unit >= 0x80) balance += unit === 0xfffd ? -1 : 1;
  }
  return balance >= 0;
}

/** The standard name of the encoding in an XML declaration. */
function declaredEncoding({ path, bytes }: SourceFile): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  const match = /^(\s*<\?xml\s[^>]*?encoding\s*=\s*["'])([^"']+)["']/.exec(head);
  if (!match) return undefined;
  const [, lead, label] = match;
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return new SourceText(path, head).fail(lead.length, `Unknown encoding ${quote(label)}. Save the file as UTF-8.`);
  }
}

/** The characters of bytes 0x80 to 0x9f, which is where Windows-1252 differs from Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** A run of high bytes, two kana of Shift JIS, a byte that Windows-1252 lacks, or one that could not be decoded. */
const GARBLED = new RegExp(`[\\x80-\\xff${WINDOWS_1252}]{4}|(?:[‚ƒ].){2}|[\\x80-\\x9f\\ufffd]`);

/** Whether text looks like another code page read as Windows-1252, or like bytes that could not be decoded. */
export const looksGarbled = (text: string): boolean => GARBLED.test(text);

/** Some versions of Node decode this encoding as Latin-1, so `TextDecoder` is not trusted with it. */
function decodeWindows1252(bytes: Uint8Array): string {
  const units = new DataView(new ArrayBuffer(2 * bytes.length));
  bytes.forEach((byte, index) => {
    units.setUint16(2 * index, byte >= 0x80 && byte <= 0x9f ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte, true);
  });
  return new TextDecoder('utf-16le').decode(units);
}

/** Undoes the escapes of a URI, such as `%20`. Text with a stray `%` is left as it is. */
export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
