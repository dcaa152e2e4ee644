/** The selected spline's name and figures, or why there is none. */
import { exitsOf } from '../../../runtime/index.js';
import { element, find, setText } from '../dom.js';
import type { Editor } from '../editor/editor.js';
import type { Library } from '../model/library.js';
import type { Setting, Study } from '../model/study.js';
import { waitsOf } from '../model/waits.js';
import { counted, formatBound, formatBytes, formatError, formatNumber, formatPercent } from '../numbers.js';

const countedIfAny = (count: number, noun: string): string[] => (count > 0 ? [counted(count, noun)] : []);

function laneTraitsOf({ entry, lanes }: Editor): string[] {
  const { offset = 0, type, select } = entry ?? {};
  const side = `${formatNumber(Math.abs(offset))} to the ${offset < 0 ? 'left' : 'right'}`;
  const own = offset
    ? [type === 'import' && select && select !== '*' ? `a lane ${side} of ${select}` : `a lane ${side}`]
    : [];
  return [...own, ...countedIfAny(lanes.length, 'lane')];
}

function traitsOf({ spline, kinks }: Study): string[] {
  const { dimension, closed } = spline;
  const cusps = kinks.filter(({ kind }) => kind === 'cusp').length;
  return [
    dimension > 3 ? `${dimension}D, first three axes shown` : `${dimension}D`,
    closed ? 'closed' : 'open',
    ...countedIfAny(cusps, 'cusp'),
    ...countedIfAny(kinks.length - cusps, 'corner'),
    ...countedIfAny(exitsOf(spline).length, 'exit'),
    ...countedIfAny(waitsOf(spline).length, 'wait'),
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
export function showHeading(editor: Editor, setting: Setting | undefined): void {
  const { library } = editor;
  const { study, selection, files, project } = library;
  const name = setting?.name ?? selection?.path;
  const alarm = files.some(({ error }) => error) ? '⚠ ' : '';
  document.title = alarm + [name, project, 'arcbake'].filter(Boolean).join(' · ');
  setText(find('#name'), name ?? 'Preview');
  setText(
    find('#subtitle'),
    setting ? [selection?.path, ...(study ? [...traitsOf(study), ...laneTraitsOf(editor)] : [])].join(' · ') : '',
  );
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
