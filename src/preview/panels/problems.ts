/** The selected file's error and warnings, over the curve. */
import type { Warning } from '../../errors.js';
import { element, find } from '../dom.js';
import type { OpenFile } from '../editor/open-file.js';
import type { Failure } from '../editor/server.js';
import type { Library } from '../model/library.js';
import { counted } from '../numbers.js';
import { STATUS } from '../protocol.js';

const MOST_WARNINGS = 100;

let shown = '';

function describe({ reason, location: { file, line, column, field, excerpt } }: Warning): HTMLElement {
  const place = [file, line, column].filter((part) => part !== undefined).join(':');
  const problem = element('div', 'problem', element('p', '', reason));
  problem.append(element('code', '', [place, line === undefined && field].filter(Boolean).join(' · ')));
  if (excerpt) problem.append(element('pre', '', ...excerpt.split('\n').map((text) => element('div', '', text))));
  return problem;
}

function listWarnings(warnings: Warning[], open: boolean): HTMLElement {
  const summary = element(
    'summary',
    '',
    element('b', '', counted(warnings.length, 'warning')),
    element('span', '', warnings[0].reason),
  );
  const card = element('details', 'card warning', summary, ...warnings.slice(0, MOST_WARNINGS).map(describe));
  if (warnings.length > MOST_WARNINGS) card.append(element('p', '', `And ${warnings.length - MOST_WARNINGS} more.`));
  card.open = open;
  return card;
}

function describeUnsaved({ status, problem }: Failure, file: OpenFile): HTMLElement {
  const title =
    status === STATUS.unbakeable ? 'This edit would not bake, so it is not saved.' : 'This edit is not saved.';
  const button = (text: string, onclick: () => void): HTMLElement =>
    Object.assign(element('button', 'plain', text), { onclick });
  // In this file the lines are those of a text that is not on disk, so only the field is of use.
  const { location } = problem;
  const place = location.file === file.path ? { field: location.field } : location;
  const card = element('div', 'card error', element('b', '', title), describe({ ...problem, location: place }));
  if (status !== STATUS.unbakeable && status !== STATUS.changed) card.append(button('Try again', () => file.refresh()));
  card.append(button('Discard the edit', () => file.discard()));
  return card;
}

export function showProblems({ file, study }: Library, open: OpenFile | undefined): void {
  const error = file?.error;
  // After a broken save, the old warnings point at lines that may have moved.
  const warnings = (!error && file?.bake?.warnings) || [];
  const hasCurve = !!study;
  const isGone = hasCurve && !file;
  // Saves of other files must not close or scroll what is being read.
  const content = JSON.stringify([
    error,
    error && hasCurve,
    warnings,
    isGone,
    open?.failure && [open.path, open.failure],
  ]);
  if (content === shown) return;
  shown = content;

  const cards: HTMLElement[] = [];
  const holder = find('#problems');
  if (open?.failure) cards.push(describeUnsaved(open.failure, open));
  if (error) {
    const title = hasCurve ? 'This save did not bake. Showing the last good curve.' : 'This file does not bake.';
    cards.push(element('div', 'card error', element('b', '', title), describe(error)));
  }
  if (warnings.length) cards.push(listWarnings(warnings, !!holder.querySelector('details')?.open));
  if (isGone) cards.push(element('div', 'card', 'This file is no longer watched. Showing its last curve.'));
  holder.replaceChildren(...cards);
}
