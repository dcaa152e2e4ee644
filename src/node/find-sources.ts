/** From the files, folders and globs that a user gives to the files that may hold splines. */
import { type Dirent, readdir, type Stats, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { type FileSystemAdapter, glob, isDynamicPattern } from 'tinyglobby';
import { BakeError, type Warning } from '../errors.js';
import { isSourcePath } from './bake-file.js';
import { EXCLUDE_NOTHING, type Exclusion, exclusionOf } from './exclusion.js';
import { canonicalPath, withSlashes } from './paths.js';
import { systemCause } from './system-errors.js';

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

export interface Findings {
  /** Each source once, in a stable order. */
  sources: FoundSource[];
  /** One for each missing file, and each glob that matches nothing. */
  errors: BakeError[];
  /** One for each folder that cannot be read. */
  warnings: Warning[];
}

const WHOLE_FOLDER = '**/*';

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
  const path = canonicalPath(text);
  const stats = tryStat(path);
  if (stats?.isDirectory()) return { text, path, pattern: WHOLE_FOLDER };
  if (stats || !isDynamicPattern(withSlashes(text))) return { text, path };

  const parts = withSlashes(text).split('/');
  const folder = (count: number): string => resolve(count ? `${parts.slice(0, count).join('/')}/` : '.');
  const isLiteral = (count: number): boolean => !isDynamicPattern(parts[count]) || !!tryStat(folder(count + 1));
  let literalParts = 0;
  while (literalParts < parts.length - 1 && isLiteral(literalParts)) literalParts++;
  return { text, path: canonicalPath(folder(literalParts)), pattern: parts.slice(literalParts).join('/') };
}

/** The globs may start from the working folder, or from any folder that `texts` scan. */
export function excluding(globs: readonly string[], texts: string[]): Exclusion {
  const scanned = texts.map(parseInput).filter(({ pattern }) => pattern !== undefined);
  return exclusionOf(globs, [resolve(), ...scanned.map(({ path }) => path)]);
}

type ReadCallback = (error: Error | null, entries: Dirent[]) => void;

/** A file system for a glob, which by itself would pass in silence over a folder that it cannot read. */
function scanningFileSystem(isExcluded: Exclusion, unreadable: Map<string, Error>): FileSystemAdapter {
  function readFolder(path: string, options: { withFileTypes: true }, done: ReadCallback): void {
    const folder = resolve(path);
    if (isExcluded(folder)) queueMicrotask(() => done(null, []));
    else
      readdir(path, options, (error, entries) => {
        if (error && error.code !== 'ENOENT' && error.code !== 'ENOTDIR') unreadable.set(folder, error);
        done(error, entries);
      });
  }
  return { readdir: readFolder as typeof readdir };
}

async function scan({ path, pattern }: Input, fs: FileSystemAdapter): Promise<FoundSource[]> {
  if (pattern === undefined) return tryStat(path) ? [{ path, base: dirname(path), named: true }] : [];
  // A glob that matches folders, such as `levels/*`, means their contents too, as it does when a shell expands it.
  // Case is ignored on every system, so that a build server finds what the designer's machine does.
  const matches = await glob(pattern, { cwd: path, ignore: ['**/node_modules/**'], caseSensitiveMatch: false, fs });
  return matches
    .filter(isSourcePath)
    .sort()
    .map((match) => ({ path: join(path, match), base: path, named: false }));
}

export async function findSources(texts: string[], isExcluded: Exclusion = EXCLUDE_NOTHING): Promise<Findings> {
  const sources = new Map<string, FoundSource>();
  const errors: BakeError[] = [];
  const unreadable = new Map<string, Error>();
  const fs = scanningFileSystem(isExcluded, unreadable);
  for (const input of texts.map(parseInput)) {
    const found = await scan(input, fs);
    if (found.length === 0 && !tryStat(input.text)) {
      const reason = input.pattern ? 'No source file matches this.' : 'There is no such file or folder.';
      errors.push(new BakeError(reason, { file: input.text }));
    }
    for (const source of found.filter(({ path }) => !isExcluded(path))) {
      const earlier = sources.get(source.path);
      if (earlier) earlier.named ||= source.named;
      else sources.set(source.path, source);
    }
  }
  const warnings = [...unreadable.keys()].sort().map((folder) => ({
    reason: `This folder cannot be read, and is passed over: ${systemCause(unreadable.get(folder))}.`,
    location: { file: folder },
  }));
  return { sources: [...sources.values()], errors, warnings };
}
