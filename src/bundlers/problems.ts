import { isAbsolute, relative } from 'node:path';
import { describeProblem, type Warning } from '../errors.js';
import { withSlashes } from '../node/paths.js';
import { printable } from '../printable.js';

/** An error or warning in the shape that Rollup's logs, and Vite's overlay, take. */
export interface BundlerProblem {
  /** `file:line:column: reason`, with the file relative to the project's root. */
  message: string;
  /** Empty: the fault is in the source, and the baker's stack would only hide that. */
  stack: string;
  plugin: string;
  id?: string;
  frame?: string;
  loc?: { file?: string; line: number; column: number };
}

export function toBundlerProblem({ reason, location }: Warning, root: string): BundlerProblem {
  const { line, column = 1, excerpt } = location;
  const file = location.file && printable(withSlashes(location.file));
  const shortFile = file && isAbsolute(file) ? withSlashes(relative(root, file)) : file;
  return {
    message: printable(describeProblem({ reason, location: { ...location, file: shortFile } })),
    stack: '',
    plugin: 'arcbake',
    id: file,
    frame: excerpt,
    loc: line === undefined ? undefined : { file, line, column },
  };
}

export function toBundlerError(problem: Warning, root: string): Error & BundlerProblem {
  return Object.assign(new Error(), toBundlerProblem(problem, root));
}

/** The message and the lines around the place, for a log that takes only text. */
export function problemText(problem: Warning, root: string): string {
  const { message, frame } = toBundlerProblem(problem, root);
  return frame ? `${message}\n${frame}` : message;
}
