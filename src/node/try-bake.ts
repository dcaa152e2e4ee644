import type { BakeOptions, BakeResult } from '../baker/bake.js';
import { BakeError } from '../errors.js';
import { bakeFile } from './bake-file.js';

/** What came of baking the source at an absolute path. */
export type Attempt =
  { kind: 'baked'; path: string; result: BakeResult } | { kind: 'failed'; path: string; error: BakeError };

/** Never throws, not even for a bug in the baker: one file must not stop the others, nor a watcher. */
export async function tryBake(
  path: string,
  options: BakeOptions & { onDependency?(path: string): void },
): Promise<Attempt> {
  try {
    return { kind: 'baked', path, result: await bakeFile(path, options) };
  } catch (cause) {
    const error =
      cause instanceof BakeError ? cause : new BakeError(`This file met a bug in arcbake: ${cause}`, { file: path });
    return { kind: 'failed', path, error };
  }
}
