/** The selected spline's name and figures, or why there is none. */
import { element, find, setText } from '../dom.js';
import type { Library } from '../model/library.js';
import type { Study } from '../model/study.js';
import { counted, formatBytes, formatNumber } from '../numbers.js';

function traitsOf({ spline: { dimension, closed }, kinks }: Study): string[] {
  const cusps = kinks.filter(({ kind }) => kind === 'cusp').length;
  return [
    dimension > 3 ? `${dimension}D, first three axes shown` : `${dimension}D`,
    closed ? 'closed' : 'open',
    ...(cusps > 0 ? [counted(cusps, 'cusp')] : []),
    ...(kinks.length > cusps ? [counted(kinks.length - cusps, 'corner')] : []),
  ];
}

function factsOf({ report: { length, duration, segments, spans, bytes } }: Study): string[][] {
  return [
    ['Length', formatNumber(length, 6)],
    ...(duration === undefined ? [] : [['Duration', `${formatNumber(duration)} s`]]),
    ['Segments', formatNumber(segments)],
    ['Spans', formatNumber(spans)],
    ['Size', formatBytes(bytes)],
  ];
}

function explainEmpty({ study, file, selection }: Library): string {
  if (study) return '';
  if (!selection) return 'No splines yet. Save a spline file and it will appear here.';
  if (!file) return 'This file is not being watched. Choose another from the list.';
  return file.bake ? 'Waiting for the server.' : 'The curve will appear once the file bakes.';
}

export function showHeading(library: Library): void {
  const { study, selection, files, project } = library;
  const name = study?.spline.name ?? selection?.path;
  const alarm = files.some(({ error }) => error) ? '⚠ ' : '';
  document.title = alarm + [name, project, 'arcbake'].filter(Boolean).join(' · ');
  setText(find('#name'), name ?? 'Preview');
  setText(find('#subtitle'), study ? [selection?.path, ...traitsOf(study)].join(' · ') : '');
  setText(find('#empty'), explainEmpty(library));
  find('#facts').replaceChildren(
    ...(study ? factsOf(study) : []).map(([term, value]) =>
      element('div', '', element('dt', '', term), element('dd', '', value)),
    ),
  );
  find('main').dataset.shows = !study ? 'nothing' : study.spline.dimension > 2 ? '3d' : '2d';
}
