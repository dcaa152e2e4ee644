/** Keeps the selection in the address, so that it survives a reload and can be bookmarked. */
import type { Selection } from './model/library.js';

/** Browsers refuse to change the address as fast as a held key repeats. */
const DELAY_MS = 200;

let timer: number | undefined;

export function readAddress(): Selection | undefined {
  const fields = new URLSearchParams(location.hash.slice(1));
  const path = fields.get('file');
  return path === null ? undefined : { path, name: fields.get('spline') ?? undefined };
}

export function writeAddress({ path, name }: Selection): void {
  const fields = new URLSearchParams({ file: path, ...(name !== undefined && { spline: name }) });
  clearTimeout(timer);
  timer = window.setTimeout(() => history.replaceState(null, '', `#${fields}`), DELAY_MS);
}
