/** What `--exclude`, and the Vite plugin's `exclude`, leave out of a scan. */
import { isAbsolute, relative, resolve } from 'node:path';
import picomatch from 'picomatch';
import { isInside, withSlashes } from './paths.js';

/** Takes the absolute path of a file or folder. */
export type Exclusion = (path: string) => boolean;

export const EXCLUDE_NOTHING: Exclusion = () => false;

/**
 * A glob may start from any of `folders`. One with no slash matches a name at any depth, and one that matches a
 * folder matches all that is in it. Each is also taken literally, for names such as `level (1)`.
 */
export function exclusionOf(globs: readonly string[], folders: readonly string[]): Exclusion {
  if (globs.length === 0) return EXCLUDE_NOTHING;
  const literals = folders.flatMap((folder) => globs.map((glob) => resolve(folder, glob)));
  const patterns = globs.map((glob) => withSlashes(glob).replace(/(?<=.)\/+$/, ''));
  const names = new Set(patterns.map((pattern) => pattern.toLowerCase()));
  const matchesAbsolute = matcherOf(patterns.filter((pattern) => isAbsolute(pattern)));
  const matchesRelative = matcherOf(patterns.map((pattern) => (pattern.includes('/') ? pattern : `**/${pattern}`)));
  const matchesFrom = (folder: string, path: string): boolean => {
    const route = withSlashes(relative(folder, path));
    const hasName = isInside(folder, path) && route.split('/').some((name) => names.has(name.toLowerCase()));
    return hasName || matchesRelative(route);
  };

  return (path) =>
    literals.some((literal) => isInside(literal, path)) ||
    matchesAbsolute(withSlashes(path)) ||
    folders.some((folder) => matchesFrom(folder, path));
}

function matcherOf(patterns: string[]): (path: string) => boolean {
  const withContents = patterns.flatMap((pattern) => [pattern, `${pattern}/**`]);
  return picomatch(withContents, { dot: true, nocase: true, nonegate: true });
}
