import { isAbsolute, relative } from 'node:path';
import { normalizePath } from 'vite';
import { describeProblem, type Warning } from '../errors.js';
import { printable } from '../printable.js';

/** An error or warning in the shape that Vite's overlay and logs take. */
export interface ViteProblem {
  message: string;
  /** Empty: the fault is in the source, and the baker's stack would only hide that. */
  stack: string;
  plugin: string;
  id?: string;
  frame?: string;
  loc?: { file?: string; line: number; column: number };
}

export function toViteProblem({ reason, location }: Warning, root: string): ViteProblem {
  const { line, column = 1, excerpt } = location;
  const file = location.file && printable(normalizePath(location.file));
  const shortFile = file && isAbsolute(file) ? normalizePath(relative(root, file)) : file;
  return {
    message: printable(describeProblem({ reason, location: { ...location, file: shortFile } })),
    stack: '',
    plugin: 'arcbake',
    id: file,
    frame: excerpt,
    loc: line === undefined ? undefined : { file, line, column },
  };
}
