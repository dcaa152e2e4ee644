/** The selected spline's name and figures, or why there is none. */
import { element, find, setText } from '../dom.js';
import type { Library } from '../model/library.js';
import type { Setting, Study } from '../model/study.js';
import { counted, formatBound, formatBytes, formatError, formatNumber, formatPercent } from '../numbers.js';

function traitsOf({ spline: { dimension, closed }, kinks }: Study): string[] {
  const cusps = kinks.filter(({ kind }) => kind === 'cusp').length;
  return [
    dimension > 3 ? `${dimension}D, first three axes shown` : `${dimension}D`,
    closed ? 'closed' : 'open',
    ...(cusps > 0 ? [counted(cusps, 'cusp')] : []),
    ...(kinks.length > cusps ? [counted(kinks.length - cusps, 'corner')] : []),
  ];
}

function factsOf({ report: { length, duration, segments } }: Study): string[][] {
  return [
    ['Length', formatNumber(length, 6)],
    ...(duration === undefined ? [] : [['Duration', `${formatNumber(duration)} s`]]),
    ['Segments', formatNumber(segments)],
  ];
}

function accuracyOf({ report: { distanceBound, speedBound, spans, bytes } }: Study): string {
  const [distance, speed] = [formatBound(distanceBound, formatError), formatBound(speedBound, formatPercent)];
  return `proved within ${distance} in distance and ${speed} in speed · ${counted(spans, 'span')} · ${formatBytes(bytes)}`;
}

function explainEmpty({ file, selection }: Library): string {
  if (!selection) return 'No splines yet. Save a spline file and it will appear here.';
  if (!file) return 'This file is not being watched. Choose another from the list.';
  return file.bake ? 'Waiting for the server.' : 'The curve will appear once the file bakes.';
}

/** `setting` is what the stage shows, which may be an edit that the library has yet to hear of. */
export function showHeading(library: Library, setting: Setting | undefined): void {
  const { study, selection, files, project } = library;
  const name = setting?.name ?? selection?.path;
  const alarm = files.some(({ error }) => error) ? '⚠ ' : '';
  document.title = alarm + [name, project, 'arcbake'].filter(Boolean).join(' · ');
  setText(find('#name'), name ?? 'Preview');
  setText(find('#subtitle'), setting ? [selection?.path, ...(study ? traitsOf(study) : [])].join(' · ') : '');
  setText(find('#empty p'), setting ? '' : explainEmpty(library));
  setText(find('#accuracy summary span'), study ? accuracyOf(study) : '');
  find('#facts').replaceChildren(
    ...(study ? factsOf(study) : []).map(([term, value]) =>
      element('div', '', element('dt', '', term), element('dd', '', value)),
    ),
  );
  find('main').dataset.shows = !setting ? 'nothing' : setting.isSpatial ? '3d' : '2d';
  find('main').classList.toggle('unbaked', !study);
  find('main').classList.toggle('timed', study?.report.duration !== undefined);
}
