/** What is being edited, and the one way from an edit to its file. */
import type { Library, Selection } from '../model/library.js';
import type { Box } from '../model/positions.js';
import { companionsOf, figureOf, isSpatial, type Setting } from '../model/study.js';
import { isEditablePath, type Message } from '../protocol.js';
import { bakeDraft, hasSlowLanes } from '../source/draft.js';
import { type Entry, hasPoints, ImpossibleEdit, isLaneOf, type PointEntry } from '../source/entry.js';
import { Source } from '../source/source.js';
import { OpenFile } from './open-file.js';
import { Server } from './server.js';
import { Space } from './space.js';

export type Tool = 'move' | 'draw' | 'marker';

/** A tangent is that of a Hermite spline's point. */
export interface PickedPoint {
  kind: 'point' | 'tangent';
  index: number;
}

/** A thing with a handle. */
export type Picked = PickedPoint | { kind: 'marker'; name: string };

/** A new spline with too few points to bake, which is not in its file yet. */
interface Sketch {
  entry: PointEntry;
  dimension: number;
  /** Where to go back to if it is given up. */
  cameFrom?: Selection;
}

/** What an empty stage shows: a small screen in pixels, or a patch of ground in metres. */
const BLANK_SCREEN: Box = { min: [0, 0, 0], max: [800, 600, 0] };
const BLANK_GROUND: Box = { min: [-20, 0, -20], max: [20, 0, 20] };

/** Lanes that are slow to bake catch up with a drag once it has rested this long. */
const REST_MS = 150;

export class Editor {
  readonly server = new Server();
  tool: Tool = 'move';
  picked?: Picked;
  /** The picked thing has just been made or chosen, and its handle should take the focus. */
  wantsFocus = false;
  /** The anchor whose handles the user has set free, though they are still in line. */
  brokenAnchor?: number;
  /** Why the last thing asked for was not done. */
  notice = '';
  /** A pointer is down on a handle. */
  isDragging = false;
  private isWanted = false;
  private readonly files = new Map<string, OpenFile>();
  private subject?: Selection;
  private sketch?: Sketch;
  /** The spline as a drag has it so far. */
  private dragged?: Entry;
  /** Set until the pointer of a drag has rested for a moment. */
  private restTimer?: number;
  private draft?: { entry: Entry; setting?: Setting };

  constructor(
    readonly library: Library,
    readonly onChange: () => void,
  ) {}

  get isOn(): boolean {
    return this.isWanted && !!this.server.offer;
  }

  get isSketching(): boolean {
    return !!this.sketch;
  }

  get hasUnsavedEdits(): boolean {
    return [...this.files.values()].some(({ isSaved }) => !isSaved);
  }

  /** The files whose last edit could not be saved. */
  get failedPaths(): string[] {
    return [...this.files.values()].flatMap(({ path, failure }) => (failure ? path : []));
  }

  get file(): OpenFile | undefined {
    return this.subject && this.files.get(this.subject.path);
  }

  /** The selected spline's place among its file's entries, or -1. */
  get index(): number {
    const names = this.library.splines.map(({ name }) => name);
    return this.file?.source?.indexOf(this.subject?.name, names) ?? -1;
  }

  get entry(): Entry | undefined {
    return this.dragged ?? this.sketch?.entry ?? this.file?.source?.entries[this.index];
  }

  /** The entries of this file that are lanes of the selected spline, each with the name that it bakes to. */
  get lanes(): Entry[] {
    return (this.file?.source?.entries ?? []).flatMap((entry, index) =>
      isLaneOf(entry, this.subject?.name) ? { ...entry, name: entry.name ?? `spline-${index + 1}` } : [],
    );
  }

  spaceOf(entry: PointEntry): Space {
    return new Space(entry, entry.points[0]?.length ?? this.sketch?.dimension ?? 2);
  }

  receive(message: Message): void {
    if (message.kind === 'all') this.server.offer = message.editing;
    const path = message.kind === 'changed' ? message.file.path : message.kind === 'removed' && message.path;
    for (const file of this.files.values()) if (!path || file.path === path) file.refresh();
  }

  /** Takes up the library's selection. */
  follow(): void {
    const { selection } = this.library;
    if (selection?.path !== this.subject?.path || selection?.name !== this.subject?.name) {
      this.cancelDrag();
      this.sketch = this.picked = this.draft = undefined;
      this.tool = 'move';
      this.notice = '';
    }
    this.subject = selection;
    if (selection && this.server.offer && isEditablePath(selection.path)) this.open(selection.path);
  }

  toggle(): void {
    this.cancelDrag();
    this.cancel();
    this.isWanted = !this.isWanted;
    this.picked = undefined;
    this.setTool('move');
  }

  setTool(tool: Tool): void {
    this.tool = tool;
    this.notice = '';
    this.onChange();
  }

  pick(picked: Picked | undefined, wantsFocus = true): void {
    if (JSON.stringify(picked) !== JSON.stringify(this.picked)) this.notice = '';
    this.picked = picked;
    this.wantsFocus = wantsFocus && !!picked;
    this.onChange();
  }

  /** Runs something that the user asked for, and tells them if it cannot be done. */
  attempt(action: () => void): void {
    this.notice = '';
    try {
      action();
    } catch (error) {
      if (!(error instanceof ImpossibleEdit)) throw error;
      this.notice = error.message;
    }
    this.onChange();
  }

  /** Says whether a field holds typing that has not been entered yet. */
  setTyping(isTyping: boolean): void {
    for (const file of this.files.values()) file.hold('typing', isTyping && file === this.file);
  }

  beginDrag(): void {
    this.isDragging = true;
    this.file?.hold('drag', true);
  }

  /** Shows an edit, and does not save it yet. */
  drag(entry: Entry): void {
    this.dragged = entry;
    clearTimeout(this.restTimer);
    this.restTimer = window.setTimeout(() => {
      this.restTimer = this.draft = undefined;
      this.onChange();
    }, REST_MS);
    this.onChange();
  }

  endDrag(): void {
    const { dragged, draft } = this;
    if (dragged) this.commit(dragged);
    else this.cancelDrag();
    // The file's entry is now a copy of the one that was drafted, and needs no bake of its own.
    if (draft && draft.entry === dragged) draft.entry = this.entry ?? draft.entry;
  }

  cancelDrag(): void {
    this.isDragging = false;
    this.dragged = undefined;
    this.file?.hold('drag', false);
    this.onChange();
  }

  /** Saves an edit of the selected spline. One that `continues` the last is undone with it. */
  commit(entry: Entry, continues = false): void {
    const { file, sketch, index } = this;
    if (sketch && hasPoints(entry) && entry.points.length < 2) sketch.entry = entry;
    else if (sketch) {
      this.sketch = undefined;
      this.add(file, entry);
    } else if (file?.source && index >= 0) file.commit(file.source.withEntry(index, entry), continues);
    this.cancelDrag();
  }

  /** Adds a spline to a file, which may be new, and selects it. One with no points waits until they are drawn. */
  create(path: string, entry: Entry, dimension = 2): void {
    const cameFrom = this.sketch ? this.sketch.cameFrom : this.subject;
    this.library.select({ path, name: entry.name }, true);
    this.isWanted = true;
    if (hasPoints(entry)) {
      this.sketch = { entry, dimension, cameFrom };
      this.setTool('draw');
    } else this.add(this.file, entry);
  }

  /** Gives up a drag, or else a spline that has no curve yet. */
  cancel(): void {
    if (this.isDragging) this.cancelDrag();
    else if (this.sketch) this.library.select(this.sketch.cameFrom);
  }

  /**
   * What to show in place of the last bake, while an edit is ahead of it. `tolerance` is how far off its dots may be.
   */
  draftSetting(tolerance: number): Setting | undefined {
    const { entry, library, subject } = this;
    const isAhead = this.dragged || this.sketch || this.file?.isSaved === false || (!library.study && this.isOn);
    if (!isAhead || !entry || !subject) return undefined;
    if (this.draft?.entry !== entry)
      this.draft = { entry, setting: this.bakeSetting(entry, subject.name ?? 'spline', tolerance) };
    return this.draft.setting;
  }

  private bakeSetting(entry: Entry, name: string, tolerance: number): Setting | undefined {
    const { study, splines } = this.library;
    const blank = (spatial: boolean): Setting | undefined =>
      study
        ? undefined
        : {
            name,
            isSpatial: spatial,
            others: companionsOf(name, spatial, splines),
            box: spatial ? BLANK_GROUND : BLANK_SCREEN,
          };
    if (!hasPoints(entry)) {
      const followed = splines.find((spline) => spline.name === entry.select);
      return followed && blank(isSpatial(followed));
    }
    const skipsLanes = this.isDragging && this.restTimer !== undefined && hasSlowLanes(entry, this.lanes);
    const drafted = { ...entry, name, offset: skipsLanes ? undefined : entry.offset };
    const [spline, ...lanes] = bakeDraft(drafted, skipsLanes ? [] : this.lanes, tolerance) ?? [];
    if (!spline) return blank(this.spaceOf(entry).hasHeight || !!entry.plane);
    const file = splines.map((other) => lanes.find((lane) => lane.name === other.name) ?? other);
    // The box places the floor, which must not rise and fall with a drag.
    return figureOf(spline, file, study?.box);
  }

  private add(file: OpenFile | undefined, entry: Entry): void {
    file?.commit(file.source?.withNewEntry(entry) ?? Source.create(file.path, entry));
  }

  private open(path: string): void {
    if (this.files.has(path)) return;
    const file = new OpenFile(path, this.server, {
      onChange: this.onChange,
      // The server's own message may come later, and the draft must not give way to the bake before.
      onSaved: (state) => {
        this.library.receive({ kind: 'changed', file: state });
        // A new file's folder may have been typed in another case than the disk has.
        if (state.path !== path && this.subject?.path === path)
          this.library.select({ ...this.subject, path: state.path });
      },
    });
    this.files.set(path, file);
    file.refresh();
  }
}
