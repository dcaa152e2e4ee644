import { isAbsolute, relative, sep } from 'node:path';

/** Whether `path` is `folder` or lies below it. */
export function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route !== '..' && !route.startsWith(`..${sep}`) && !isAbsolute(route);
}

/** A path as messages show it: relative if it is inside the working folder. */
export function displayPath(path: string): string {
  return isInside('.', path) ? relative('.', path) || '.' : path;
}
