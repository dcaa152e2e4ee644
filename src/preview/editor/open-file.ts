/** A file that the page has read: its edits, their history, and keeping the disk in step with them. */
import { BakeError, type Warning } from '../../errors.js';
import type { FileState } from '../protocol.js';
import { ImpossibleEdit } from '../source/entry.js';
import { Source } from '../source/source.js';
import type { Failure, Server } from './server.js';

export interface FileListener {
  onChange(): void;
  onSaved(file: FileState): void;
}

/** An edit that is under way. */
type Holder = 'drag' | 'typing';

const MOST_UNDOS = 500;

const isSameBytes = (a: Uint8Array, b: Uint8Array): boolean =>
  a.length === b.length && a.every((byte, index) => byte === b[index]);

export class OpenFile {
  /** With all edits, saved or not. */
  source?: Source;
  /** Why there is no source. */
  unreadable?: Warning;
  /** Why the last edit is not on disk. */
  failure?: Failure;
  /** What was on disk when the page last read or wrote it. */
  private saved?: { source: Source; version: string };
  private past: Source[] = [];
  private future: Source[] = [];
  private hasLostHistory = false;
  /** Counts the reasons to read again, so that one that comes during a read is not missed. */
  private changesHeard = 0;
  private changesRead = 0;
  private readonly holders = new Set<Holder>();
  private isBusy = false;

  constructor(
    readonly path: string,
    private readonly server: Server,
    private readonly listener: FileListener,
  ) {}

  get isSaved(): boolean {
    return this.source === this.saved?.source;
  }

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  /** The file, or the server, may have changed. A save that failed is tried again. */
  refresh(): void {
    this.changesHeard++;
    this.show(this.source);
  }

  /** While an edit lasts, the source stays the one that it began on. If the file changes, its save is then refused. */
  hold(holder: Holder, isHeld: boolean): void {
    if (isHeld) this.holders.add(holder);
    else this.holders.delete(holder);
    void this.synchronise();
  }

  /** An edit that `continues` the last, as a held key does, is undone with it. */
  commit(source: Source, continues = false): void {
    if (this.source && isSameBytes(source.bytes, this.source.bytes)) return;
    if (this.source && !(continues && this.canUndo)) this.past = [...this.past.slice(1 - MOST_UNDOS), this.source];
    this.future = [];
    this.show(source);
  }

  undo(): void {
    if (!this.canUndo && this.hasLostHistory) {
      throw new ImpossibleEdit('This file has changed on disk, and undoing further would overwrite that change.');
    }
    this.step(this.past, this.future);
  }

  redo(): void {
    this.step(this.future, this.past);
  }

  /** Gives up the edits that are not saved, for what is on disk. */
  discard(): void {
    const { saved } = this;
    if (saved) this.commit(saved.source);
    this.source = saved?.source;
    this.refresh();
  }

  private step(from: Source[], to: Source[]): void {
    const source = from.pop();
    if (!source || !this.source) return;
    to.push(this.source);
    this.show(source);
  }

  private show(source: Source | undefined): void {
    this.source = source;
    this.failure = undefined;
    this.listener.onChange();
    void this.synchronise();
  }

  /** One request at a time, so that each save knows the version before it. Edits made meanwhile go in the next. */
  private async synchronise(): Promise<void> {
    if (this.isBusy) return;
    this.isBusy = true;
    for (;;) {
      if (this.source && !this.isSaved && !this.failure) await this.write(this.source);
      else if (this.changesRead < this.changesHeard && this.mayFollowDisk) await this.read();
      else break;
      this.listener.onChange();
    }
    this.isBusy = false;
  }

  private get mayFollowDisk(): boolean {
    return this.isSaved && this.holders.size === 0;
  }

  private async write(source: Source): Promise<void> {
    const heard = this.changesHeard;
    const answer = await this.server.save(this.path, source.bytes, this.saved?.version);
    if ('file' in answer) {
      this.saved = { source, version: answer.version };
      this.listener.onSaved(answer.file);
    } else if (source === this.source && heard === this.changesHeard) this.failure = answer;
  }

  private async read(): Promise<void> {
    const heard = this.changesHeard;
    const answer = await this.server.read(this.path);
    if (!this.mayFollowDisk) return;
    this.changesRead = heard;
    // While the server is away, edits go on, and are saved when it is back.
    if ('problem' in answer ? answer.status === 0 : answer.version === this.saved?.version) return;
    this.hasLostHistory ||= this.canUndo;
    [this.past, this.future, this.saved, this.unreadable] = [[], [], undefined, undefined];
    if ('problem' in answer) this.unreadable = answer.problem;
    else {
      try {
        this.saved = { source: Source.read(this.path, answer.bytes), version: answer.version };
      } catch (error) {
        if (!(error instanceof BakeError)) throw error;
        this.unreadable = { reason: 'Mend the error in a text editor first.', location: {} };
      }
    }
    this.source = this.saved?.source;
  }
}
