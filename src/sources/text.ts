/** The text of a source file, and the way from an offset in it to a location that a person can find. */
import { BakeError, type SourceLocation } from '../errors.js';
import type { SourceFile } from './reader.js';

export class SourceText {
  constructor(
    readonly path: string,
    readonly text: string,
  ) {}

  locate(offset: number): SourceLocation {
    const lines = this.text.slice(0, offset).split('\n');
    return { file: this.path, line: lines.length, column: lines[lines.length - 1].length + 1 };
  }

  fail(offset: number, reason: string): never {
    throw new BakeError(reason, this.locate(offset));
  }
}

export function decodeText(file: SourceFile): SourceText {
  return new SourceText(file.path, new TextDecoder().decode(file.bytes));
}
