/** What a reader of one file format is given, and what it gives back. */
import type { SplineDescription } from '../description.js';
import type { Warning } from '../errors.js';

/** A file's content, and the path to show in messages. */
export interface SourceFile {
  path: string;
  bytes: Uint8Array;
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
