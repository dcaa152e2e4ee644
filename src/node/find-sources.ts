/** From the files, folders and globs that a user gives to the files that may hold splines. */
import { type Stats, statSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { glob, isDynamicPattern } from 'tinyglobby';
import { BakeError } from '../errors.js';
import { isSourcePath } from './bake-file.js';

/** One argument, understood. */
export interface Input {
  /** The argument as it was given. */
  text: string;
  /** An absolute path: the file itself, or the folder to scan. */
  path: string;
  /** What to look for below `path`. A file has none. */
  pattern?: string;
}

export interface FoundSource {
  path: string;
  /** The folder whose tree an output folder mirrors. */
  base: string;
  /** Asked for by name, and so not to be passed over in silence. */
  named: boolean;
}

const WHOLE_FOLDER = '**/*';
const SEPARATOR = sep === '/' ? '/' : /[\\/]/;

/** `undefined` for a path that is missing or out of reach. */
export function tryStat(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Whether a scan stays out of a file or folder of this name. */
export function isSkippedName(name: string): boolean {
  return name.startsWith('.') || name === 'node_modules';
}

/** What exists is taken literally, so that the brackets of `level (1)/*.svg` are not read as part of the glob. */
export function parseInput(text: string): Input {
  const path = resolve(text);
  const stats = tryStat(path);
  if (stats?.isDirectory()) return { text, path, pattern: WHOLE_FOLDER };
  if (stats || !isDynamicPattern(text.split(SEPARATOR).join('/'))) return { text, path };

  const parts = text.split(SEPARATOR);
  const folder = (count: number): string => resolve(count ? `${parts.slice(0, count).join('/')}/` : '.');
  const isLiteral = (count: number): boolean => !isDynamicPattern(parts[count]) || !!tryStat(folder(count + 1));
  let literalParts = 0;
  while (literalParts < parts.length - 1 && isLiteral(literalParts)) literalParts++;
  return { text, path: folder(literalParts), pattern: parts.slice(literalParts).join('/') };
}

async function scan({ path, pattern }: Input): Promise<FoundSource[]> {
  if (pattern === undefined) return tryStat(path) ? [{ path, base: dirname(path), named: true }] : [];
  // A glob that matches folders, such as `levels/*`, means their contents too, as it does when a shell expands it.
  const matches = await glob(pattern, { cwd: path, ignore: ['**/node_modules/**'] });
  return matches
    .filter(isSourcePath)
    .sort()
    .map((match) => ({ path: join(path, match), base: path, named: false }));
}

/** Each source once, in a stable order, and an error for each missing file and each glob that matches nothing. */
export async function findSources(texts: string[]): Promise<{ sources: FoundSource[]; errors: BakeError[] }> {
  const sources = new Map<string, FoundSource>();
  const errors: BakeError[] = [];
  for (const input of texts.map(parseInput)) {
    const found = await scan(input);
    if (found.length === 0 && !tryStat(input.text)) {
      const reason = input.pattern ? 'No source file matches this.' : 'There is no such file or folder.';
      errors.push(new BakeError(reason, { file: input.text }));
    }
    for (const source of found) {
      const earlier = sources.get(source.path);
      if (earlier) earlier.named ||= source.named;
      else sources.set(source.path, source);
    }
  }
  return { sources: [...sources.values()], errors };
}
