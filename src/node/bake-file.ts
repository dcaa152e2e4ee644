/** Bakes a source file of any supported format. */
import { fileURLToPath } from 'node:url';
import { type BakeOptions, type BakeResult, bakeSplines } from '../baker/bake.js';
import { BakeError } from '../errors.js';
import { PathlessError } from '../sources/reader.js';
import { SourceLoader } from './source-loader.js';

export { sourceBaseName } from '../sources/names.js';
export { isSourcePath } from './formats.js';

export interface BakeFileOptions extends BakeOptions {
  /** Hears of every file that is read or looked for, the source included, even if the bake then fails. */
  onDependency?(absolutePath: string): void;
}

/** A sound file with nothing in it to bake, such as a package.json. A scan of a folder passes over these. */
export class NoSplinesError extends BakeError {}

/**
 * Reads a source, with any files that it refers to, and bakes it. Nothing is written.
 * Every fault of the source, a missing file included, is a `BakeError`.
 *
 * @example
 * const { bytes, report } = await bakeFile('levels/track.svg', { tolerance: 0.01 });
 */
export async function bakeFile(path: string | URL, options: BakeFileOptions = {}): Promise<BakeResult> {
  const file = typeof path === 'string' ? path : fileURLToPath(path);
  return bakeWithLoader(new SourceLoader(options.onDependency), file, options);
}

export async function bakeWithLoader(loader: SourceLoader, file: string, options: BakeOptions): Promise<BakeResult> {
  const splines = await loader
    .loadPath(file, (reason) => {
      throw new BakeError(reason, { file });
    })
    .catch((error: unknown) => {
      // A source that imports a file without paths is at fault, and is not to be passed over.
      const isPathless = error instanceof PathlessError && error.location.file === file;
      throw isPathless ? new NoSplinesError(error.reason, error.location) : error;
    });
  for (const spline of splines.values()) spline.review?.(spline).forEach(loader.warn);
  const { warnings } = loader;
  if (splines.size === 0) {
    const hint = warnings.length > 0 ? ` ${warnings[0].reason}` : '';
    throw new NoSplinesError(`This file holds no splines.${hint}`, { file });
  }
  return bakeSplines([...splines.values()], options, warnings);
}
