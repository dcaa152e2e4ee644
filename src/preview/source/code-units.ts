/**
 * A file's bytes as a string of one character for each code unit, and back with no loss. JSON's own marks are ASCII
 * in every encoding, so such a string can be parsed and spliced, and the bytes that are not spliced stay as they were.
 */
import { decodeText } from '../../sources/text.js';

export interface CodeUnits {
  text: string;
  /** The same, with blanks in place of a byte-order mark, which the parser would not take. */
  parsable: string;
  toBytes(text: string): Uint8Array;
  /** A JSON string in this file's encoding. */
  quote(value: string): string;
  /** The value of a JSON string in this file's encoding. */
  unquote(quoted: string): string;
}

const BYTE_ORDER_MARKS = /^(\xef\xbb\xbf|\ufeff)+/;

const wideDecoder = new TextDecoder('utf-16le');

// Widening each byte to two lets the decoder do the work, many times faster than a character at a time.
const narrowText = (bytes: Uint8Array): string => wideDecoder.decode(new Uint16Array(bytes));

function narrowBytes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

function isUtf8(bytes: Uint8Array): boolean {
  return !new TextDecoder().decode(bytes).includes('\ufffd');
}

function narrowUnits(bytes: Uint8Array): Omit<CodeUnits, 'parsable'> {
  return {
    text: narrowText(bytes),
    toBytes: narrowBytes,
    // A legacy code page may lack a letter, but an escape means the same in all of them.
    quote: (value) =>
      isUtf8(bytes)
        ? narrowText(new TextEncoder().encode(JSON.stringify(value)))
        : JSON.stringify(value).replace(/[^ -~]/g, escapeUnit),
    unquote: (quoted) => JSON.parse(decodeText({ path: '', bytes: narrowBytes(quoted) }).text),
  };
}

function wideUnits(bytes: Uint8Array, isLittleEndian: boolean): Omit<CodeUnits, 'parsable'> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const unitAt = (index: number): string => String.fromCharCode(view.getUint16(2 * index, isLittleEndian));
  return {
    text: Array.from({ length: bytes.length >> 1 }, (_, index) => unitAt(index)).join(''),
    toBytes(text) {
      const out = new DataView(new ArrayBuffer(2 * text.length));
      for (let i = 0; i < text.length; i++) out.setUint16(2 * i, text.charCodeAt(i), isLittleEndian);
      return new Uint8Array(out.buffer);
    },
    quote: (value) => JSON.stringify(value),
    unquote: (quoted) => JSON.parse(quoted),
  };
}

export function codeUnitsOf(bytes: Uint8Array): CodeUnits {
  // UTF-16 starts with its mark, or with an ASCII character, one of whose two bytes is zero.
  const isLittleEndian = bytes[0] === 0xff || bytes[1] === 0;
  const isBigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  const units = isLittleEndian || isBigEndian ? wideUnits(bytes, isLittleEndian) : narrowUnits(bytes);
  return { ...units, parsable: units.text.replace(BYTE_ORDER_MARKS, (marks) => ' '.repeat(marks.length)) };
}
