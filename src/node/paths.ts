/**
 * One file has many spellings on Windows: `C:\art\Road.svg` to Node, `C:/art/Road.svg` to Vite and chokidar, and
 * perhaps `c:\Art\road.svg` in an import. A path from outside goes through `canonicalPath`, and two paths that may
 * have come by different ways are compared with `samePath`, or by their `pathKey`.
 */
import { realpathSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';

/** On these systems `Track.svg` and `track.svg` are, as a rule, one file. */
const IGNORES_CASE = process.platform === 'darwin' || process.platform === 'win32';

/** Absolute, with this system's separators, and in the case that the disk has. Links are not followed. */
export function canonicalPath(path: string): string {
  const absolute = resolve(path).replace(/^[a-z]:/, (drive) => drive.toUpperCase());
  if (!IGNORES_CASE) return absolute;
  try {
    const onDisk = realpathSync.native(absolute);
    return samePath(onDisk, absolute) ? onDisk : absolute;
  } catch {
    return absolute;
  }
}

/** The same for each spelling of a path, even if there is no such file yet. For keys, and not to show or open. */
export function pathKey(path: string): string {
  return IGNORES_CASE ? resolve(path).toLowerCase() : resolve(path);
}

export function samePath(a: string, b: string): boolean {
  return pathKey(a) === pathKey(b);
}

/** With `/` between the names, as globs, URLs and bundlers' ids have it. */
export function withSlashes(path: string): string {
  return path.replaceAll(sep, '/');
}

/** Whether `path` is `folder` or lies below it. */
export function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route !== '..' && !route.startsWith(`..${sep}`) && !isAbsolute(route);
}

/** A path as messages show it: relative if it is inside the working folder. */
export function displayPath(path: string): string {
  return isInside('.', path) ? relative('.', path) || '.' : path;
}
