/** The panel of fields beside the stage. */
import type { Point } from '../../description.js';
import { composed, sourceBaseName } from '../../sources/names.js';
import { find } from '../dom.js';
import { clamp, roundStep } from '../numbers.js';
import { type Background, type Preferences, savePreferences } from '../preferences.js';
import { isEditablePath } from '../protocol.js';
import { type Entry, hasPoints, ImpossibleEdit, type PointEntry } from '../source/entry.js';
import { freeName, keysOf } from '../source/places.js';
import { anchorOf, handlesOf, isAnchor, isSmooth, parameterOf, withSmoothAnchor } from '../source/points.js';
import type { Stage } from '../stage/stage.js';
import type { Actions } from './actions.js';
import type { Backdrop } from './backdrop.js';
import type { Editor } from './editor.js';
import { button, Form, heading, note, numberField, optionalField, type Row } from './form.js';
import { labelOf } from './pins.js';
import { markerRows, rollRows, setRoll, speedRows, toDegrees, toRadians } from './rows-along.js';

/** A new lane is about this many pixels from its spline, so that it can be seen. */
const LANE_GAP = 16;

const axisName = (axis: number): string => 'XYZ'[axis] ?? `Axis ${axis + 1}`;

/** Where the points of a spline without any of its own are to be edited. */
function explainPoints({ type, file, select }: Entry): string {
  if (type !== 'import') return `A spline of type “${type}” has no points to drag. Change its shape in the file.`;
  const source = file ? `Its points are read-only here: edit ${file}.` : `It follows the points of “${select}”.`;
  return select === '*' ? `${source} These fields apply to every spline of that file.` : source;
}

export class Inspector {
  readonly form: Form;

  constructor(
    private readonly editor: Editor,
    private readonly actions: Actions,
    private readonly stage: Stage,
    private readonly backdrop: Backdrop,
    private readonly preferences: Preferences,
  ) {
    const panel = find('#inspector');
    this.form = new Form(
      panel,
      (action) => editor.attempt(action),
      (isTyping) => editor.setTyping(isTyping),
    );
    // What was typed must reach the spline that it was typed for, before a press elsewhere selects another.
    const settle = ({ target }: Event): void => {
      const { activeElement } = document;
      if (activeElement instanceof HTMLInputElement && activeElement !== target && panel.contains(activeElement)) {
        activeElement.blur();
        this.show();
      }
    };
    document.addEventListener('pointerdown', settle, { capture: true });
    panel.addEventListener('keydown', (event) => {
      const { key, target } = event;
      if (key !== 'Escape' || !(target instanceof HTMLElement)) return;
      event.stopPropagation();
      if (target instanceof HTMLInputElement) target.value = target.defaultValue;
      target.blur();
      editor.pick(editor.picked);
    });
  }

  show(): void {
    const { editor, actions } = this;
    const { entry } = editor;
    const { spline } = actions;
    if (!editor.isOn || !editor.library.selection) return void this.form.show([]);
    const along = [speedRows, markerRows, rollRows];
    this.form.show([
      ...(!entry
        ? this.readOnlyRows()
        : hasPoints(entry)
          ? this.pointRows(entry)
          : [[heading('Points')], note(explainPoints(entry))]),
      ...(entry && !editor.isSketching ? this.splineRows(entry) : []),
      ...(entry && spline ? along.flatMap((rowsOf) => rowsOf(actions, entry, spline)) : []),
      ...this.tracingRows(),
    ]);
  }

  private readOnlyRows(): Row[] {
    const { editor } = this;
    const { path = '', name } = editor.library.selection ?? {};
    if (isEditablePath(path)) {
      const { unreadable, source } = editor.file ?? {};
      const reason = unreadable?.reason ?? (source && 'The page cannot tell which entry makes this spline.');
      return reason ? [[heading('Read-only')], note(`${reason} The file is ${path}.`)] : [];
    }
    const rows = [[heading('Read-only')], note(`To move these points, edit ${path} in the editor that made it.`)];
    if (name === undefined || !editor.server.offer?.folders.some((folder) => path.startsWith(folder))) return rows;
    const folder = path.slice(0, path.lastIndexOf('/') + 1);
    const taken = editor.library.files.map((file) => folder + sourceBaseName(file.path));
    const stem = freeName(`${folder}${sourceBaseName(path)}-${name.replace(/[^\p{L}\p{N}_]+/gu, '-')}`, taken);
    const entry = { name, type: 'import', file: path.slice(folder.length), select: name };
    return [
      ...rows,
      note(`An import gives it a speed, markers or a lane from a new file, ${stem}.spline.json.`),
      [button('Make an import', () => editor.create(`${stem}.spline.json`, entry))],
    ];
  }

  private pointRows(entry: PointEntry): Row[] {
    const { editor, actions } = this;
    const { picked } = editor;
    const point = picked && picked.kind !== 'marker' && entry[`${picked.kind}s`]?.[picked.index];
    if (!point) return [[heading('Points')], note('Select a point to type where it goes.')];
    const { kind, index } = picked;
    const moveTo = (to: Point): void =>
      actions.change(() =>
        kind === 'point'
          ? actions.withMoved(entry, picked, to)
          : { ...entry, tangents: entry.tangents?.with(index, to) },
      );
    const fields = point.map((x, axis) => numberField(axisName(axis), x, (value) => moveTo(point.with(axis, value))));
    const edits = [
      button('Insert after', () => actions.insertAfterPicked()),
      button('Delete point', () => actions.deletePicked()),
    ];
    return [
      [heading(labelOf(picked))],
      fields.slice(0, 3),
      ...fields.slice(3).map((field) => [field]),
      ...(kind === 'point' ? [...this.smoothRows(entry, index), ...this.pointRollRows(entry, index), edits] : []),
    ];
  }

  private smoothRows(entry: PointEntry, index: number): Row[] {
    const { editor, actions } = this;
    const anchor = anchorOf(entry, index);
    if (anchor === undefined || handlesOf(entry, anchor).length < 2) return [];
    const set = (smooth: boolean): void => {
      editor.brokenAnchor = smooth ? undefined : anchor;
      if (smooth && !isSmooth(entry, anchor)) actions.change(() => withSmoothAnchor(entry, anchor));
    };
    return [
      [
        {
          kind: 'check',
          label: 'Smooth handles',
          value: isSmooth(entry, anchor) && editor.brokenAnchor !== anchor,
          set,
        },
      ],
    ];
  }

  private pointRollRows(entry: PointEntry, index: number): Row[] {
    const t = isAnchor(entry, index) ? parameterOf(entry, index) : undefined;
    if (t === undefined || !this.stage.setting?.isSpatial) return [];
    const keys = keysOf(entry.channels?.roll);
    const at = keys.findIndex((key) => key.t === t);
    const set = (degrees: number | undefined): void => {
      const key = degrees === undefined ? [] : [{ t, value: toRadians(degrees) }];
      const next = keys.findIndex((each) => each.t !== undefined && each.t >= t);
      setRoll(this.actions, keys.toSpliced(at >= 0 ? at : next >= 0 ? next : keys.length, at >= 0 ? 1 : 0, ...key));
    };
    const degrees = at >= 0 ? toDegrees(keys[at].value) : undefined;
    return [[optionalField('Roll, degrees', degrees, set, { placeholder: 'no key here' })]];
  }

  private splineRows(entry: Entry): Row[] {
    const { editor, actions } = this;
    const { file, index, library } = editor;
    const { path = '', name = '' } = library.selection ?? {};
    const names = [...library.splines, ...(file?.source?.entries ?? [])].map((spline) => spline.name);
    const set = (fields: Partial<Entry>): void => actions.change((now) => ({ ...now, ...fields }));
    const rename = (text: string): void => {
      const to = composed(text.trim());
      if (to === '' || (to !== name && names.includes(to)))
        throw new ImpossibleEdit('A spline needs a name of its own.');
      if (file?.source) file.commit(file.source.withEntryRenamed(index, entry.name ?? name, to));
    };
    const addLane = (): void => {
      const offset = roundStep(LANE_GAP / this.stage.camera.scale) * (editor.lanes.length + 1);
      editor.create(path, { name: freeName(`${name}-lane`, names), type: 'import', select: name, offset });
    };
    const remove = (): void => file?.source && file.commit(file.source.withoutEntry(index, entry.name ?? name));
    const isClosed = entry.closed ?? (!hasPoints(entry) && !!actions.spline?.closed);
    const isMany = entry.select === '*';
    return [
      [heading('Spline')],
      isMany ? [] : [{ kind: 'text', label: 'Name', value: entry.name ?? name, set: rename }],
      [optionalField('Round corners', entry.round, (round) => set({ round }), { placeholder: 'radius' })],
      [optionalField('Offset', entry.offset, (offset) => set({ offset }), { placeholder: 'to the right' })],
      [
        { kind: 'check', label: 'Closed', value: isClosed, set: (closed) => actions.setClosed(closed) },
        { kind: 'check', label: 'Reversed', value: !!entry.reverse, set: (on) => set({ reverse: on || undefined }) },
      ],
      [
        button('Add a lane', addLane),
        ...(!isMany && (file?.source?.entries.length ?? 0) > 1 ? [button('Delete spline', remove)] : []),
      ],
    ];
  }

  private tracingRows(): Row[] {
    const { backdrop, preferences } = this;
    const { background } = backdrop;
    const setGrid = (size = 0): void => {
      preferences.gridSize = Math.abs(size);
      savePreferences(preferences);
      this.stage.redraw();
    };
    const set = (fields: Partial<Background>): void => {
      const chosen = { picture: '', x: 0, y: 0, scale: 1, opacity: 0.6, ...background, ...fields };
      if (!(chosen.scale > 0)) throw new ImpossibleEdit('The scale must be above 0.');
      backdrop.background = chosen.picture ? chosen : undefined;
    };
    const pictures = [...new Set([...backdrop.choices, ...(background ? [background.picture] : [])])];
    const options = [['', 'None'], ...pictures.map((path) => [path, path])] as [string, string][];
    const rows: Row[] = [
      [heading('Grid and background')],
      [optionalField('Grid size', preferences.gridSize || undefined, setGrid, { placeholder: 'follows the zoom' })],
      [
        {
          kind: 'choice',
          label: 'Picture',
          value: background?.picture ?? '',
          options,
          set: (picture) => set({ picture }),
        },
      ],
    ];
    if (!background) return rows;
    const second = this.stage.setting?.isSpatial ? 'Z' : 'Y';
    return [
      ...rows,
      ...(backdrop.isBroken ? [note('This picture cannot be read.')] : []),
      [
        numberField('Picture X', background.x, (x) => set({ x }), 'X'),
        numberField(`Picture ${second}`, background.y, (y) => set({ y }), second),
      ],
      [numberField('Units a pixel', background.scale, (scale) => set({ scale }))],
      [
        numberField('Opacity, %', Math.round(100 * background.opacity), (percent) =>
          set({ opacity: clamp(percent / 100, 0, 1) }),
        ),
      ],
    ];
  }
}
