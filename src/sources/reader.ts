/** What a reader of one file format is given, and what it gives back. */
import type { SplineDescription } from '../description.js';
import { BakeError, type Warning } from '../errors.js';

/** A file's content, and the path to show in messages. */
export interface SourceFile {
  path: string;
  /** Empty if the file is `large`. */
  bytes: Uint8Array;
  /** A large model, buffer or LDtk project stays on disk, where its reader takes the parts that it needs. */
  large?: Bytes;
}

/** Bytes that may be too many to hold at once. */
export interface Bytes {
  size: number;
  /** Gives fewer than `length` at the end. */
  read(offset: number, length: number): Promise<Uint8Array>;
}

export function bytesOf({ bytes, large }: SourceFile): Bytes {
  return large ?? { size: bytes.length, read: async (offset, length) => bytes.subarray(offset, offset + length) };
}

/**
 * Says why a file shows no sign of a path, be it sound or broken. A scan of a folder passes over such a file, but
 * to bake or import it by name is an error.
 */
export class PathlessError extends BakeError {}

/** Reads a file of a format that is mostly used without paths. Unless `hasPaths`, a fault in it fails no scan. */
export async function pathlessUnless<Result>(hasPaths: () => boolean, read: () => Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof BakeError && !hasPaths() ? new PathlessError(error.reason, error.location) : error;
  }
}

/** All that a reader may do to the world outside its file. */
export interface ReadContext {
  /**
   * Reads a file that the source refers to, by a path that is absolute or relative to the folder of `from`.
   * Gives `undefined` if there is none. Either way the path becomes a dependency, and is watched.
   */
  open(path: string, from: SourceFile): Promise<SourceFile | undefined>;
  /** Reports something unsupported that would change the geometry. */
  warn(warning: Warning): void;
}

/**
 * Gives the splines of a file in document order, none if it holds none, or throws a located `BakeError`.
 * Names may be empty or repeated: they are made unique after reading.
 */
export type Reader = (file: SourceFile, context: ReadContext) => SplineDescription[] | Promise<SplineDescription[]>;
