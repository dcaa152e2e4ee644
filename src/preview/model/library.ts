/** The files that the server has told of, which spline is selected, and its study. */
import { readSplines, type Spline } from '../../../runtime/index.js';
import type { Report } from '../../baker/report/types.js';
import type { FileState, Message } from '../protocol.js';
import { type Study, studySpline } from './study.js';

/** With no name, the file's first spline. */
export interface Selection {
  path: string;
  name?: string;
}

interface LoadedBake {
  id: string;
  path: string;
  splines: Spline[];
  report: Report;
}

const byPath = new Intl.Collator('en', { numeric: true }).compare;

async function fetchBake(path: string, id: string): Promise<LoadedBake> {
  const [bytes, report] = await Promise.all([
    fetch(`baked/${id}.arcb`).then((response) => response.arrayBuffer()),
    fetch(`baked/${id}.json`).then((response) => response.json()),
  ]);
  return { id, path, splines: [...readSplines(bytes)], report };
}

export class Library {
  project = '';
  /** Outlasts its file, which comes back after a restart or a save by renaming. */
  selection?: Selection;
  /** Of the last good bake of the selection, if one has been loaded. */
  study?: Study;
  private readonly states = new Map<string, FileState>();
  private sorted?: FileState[];
  private loaded?: LoadedBake;
  /** Each load has its own, since the same bake may be asked for again while an earlier try is still failing. */
  private loading?: { id: string };
  /** The selection is of a spline that is still being drawn, so no other takes its place. */
  private isAwaited = false;

  constructor(private readonly onChange: () => void) {}

  get files(): FileState[] {
    this.sorted ??= [...this.states.values()].sort((a, b) => byPath(a.path, b.path));
    return this.sorted;
  }

  get file(): FileState | undefined {
    return this.selection && this.states.get(this.selection.path);
  }

  /** Those of the selected file's last good bake. */
  get splines(): readonly Spline[] {
    return this.loaded?.path === this.selection?.path ? (this.loaded?.splines ?? []) : [];
  }

  get isLoading(): boolean {
    return this.loading !== undefined;
  }

  receive(message: Message): void {
    if (message.kind === 'all') {
      this.project = message.project;
      this.states.clear();
      for (const file of message.files) this.states.set(file.path, file);
    } else if (message.kind === 'changed') this.states.set(message.file.path, message.file);
    else this.states.delete(message.path);
    this.sorted = undefined;
    this.selection ??= this.files[0] && { path: this.files[0].path };
    this.refresh();
  }

  select(selection: Selection | undefined, isAwaited = false): void {
    this.selection = selection;
    this.isAwaited = isAwaited;
    this.refresh();
  }

  private refresh(): void {
    const { file, loaded } = this;
    const isLoaded = loaded?.id === file?.bake?.id && loaded?.path === file?.path;
    if (file?.bake && !isLoaded) void this.load(file.path, file.bake.id);
    // What is on show stays there while the next bake loads, so that nothing flickers.
    else {
      this.loading = undefined;
      this.restudy();
    }
    this.onChange();
  }

  private async load(path: string, id: string): Promise<void> {
    if (this.loading?.id === id) return;
    const loading = { id };
    this.loading = loading;
    // A fetch fails if a newer save has replaced the bake or the server has gone. Either way a message will follow.
    const bake = await fetchBake(path, id).catch(() => undefined);
    if (this.loading !== loading) return;
    this.loading = undefined;
    if (bake) {
      this.followRename(bake);
      this.loaded = bake;
      this.refresh();
    } else {
      this.restudy();
      this.onChange();
    }
  }

  /** A name that has gone was most likely changed, so the spline now in its place takes over. */
  private followRename({ path, splines }: LoadedBake): void {
    const { selection, loaded } = this;
    if (selection?.path !== path || loaded?.path !== path || this.isAwaited) return;
    if (splines.some(({ name }) => name === selection.name)) return;
    const index = loaded.splines.findIndex(({ name }) => name === selection.name);
    this.selection = { path, name: splines[Math.min(index, splines.length - 1)]?.name };
  }

  private restudy(): void {
    const { selection, loaded } = this;
    this.isAwaited &&= !this.splines.some(({ name }) => name === selection?.name);
    if (!loaded || loaded.path !== selection?.path || this.isAwaited) {
      this.study = undefined;
      return;
    }
    const { path, splines, report } = loaded;
    const spline = splines.find(({ name }) => name === selection.name) ?? splines[0];
    this.selection = { path, name: spline.name };
    if (this.study?.spline !== spline)
      this.study = studySpline(spline, report.splines[splines.indexOf(spline)], splines);
  }
}
