/** All that the commands print passes through here. Results go to stdout, and problems to stderr. */
import { styleText } from 'node:util';
import { describeProblem, type SourceLocation, type Warning } from '../errors.js';
import { displayPath } from '../node/paths.js';
import { printable } from '../printable.js';

export type Severity = 'error' | 'warning';
export type Style = 'bold' | 'dim' | 'red' | 'green' | 'yellow';

/** Colours text only for a terminal that wants it: NO_COLOR and FORCE_COLOR are honoured. */
export function paint(style: Style, text: string, stream: NodeJS.WriteStream = process.stdout): string {
  const { FORCE_COLOR } = process.env;
  const wanted = FORCE_COLOR ? !['0', 'false'].includes(FORCE_COLOR) : stream.isTTY && stream.hasColors();
  return wanted ? styleText(style, text, { validateStream: false }) : text;
}

let hasStatus = false;

/** Replaces the one line, on stderr, that the next print will wipe. With no text, only wipes it. */
export function showStatus(text = ''): void {
  if (hasStatus || text) process.stderr.write(`\r${text}\x1b[K`);
  hasStatus = text !== '';
}

/** Users' text in `text` must have been through `printable`. */
export function print(text: string, stream: NodeJS.WriteStream = process.stdout): void {
  showStatus();
  stream.write(`${text}\n`);
}

export function showPath(path: string): string {
  return printable(displayPath(path));
}

/** JSON escapes only some of the characters that can drive a terminal. */
export function toJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, null, indent).split('\n').map(printable).join('\n');
}

/** An error or warning as plain data, with its file as messages show it. */
export function plainProblem({ reason, location }: Warning): { reason: string; location: SourceLocation } {
  return { reason, location: { ...location, file: location.file && displayPath(location.file) } };
}

/** `file:line:column: error: reason`, which editors and CI logs turn into a link, and then the excerpt. */
export function printProblem(severity: Severity, problem: Warning): void {
  const { reason, location } = plainProblem(problem);
  const place = printable(describeProblem({ reason: '', location }));
  const label = paint(severity === 'error' ? 'red' : 'yellow', severity, process.stderr);
  const heading = [place && paint('bold', place, process.stderr), label, printable(reason)].filter(Boolean).join(': ');
  const excerpt = location.excerpt?.split('\n').map(printable) ?? [];
  print([heading, ...excerpt].join('\n'), process.stderr);
}
