/** Keeps a set of sources baked: each is baked again when it, or any file that it read or looked for, changes. */
import { type FSWatcher, watch } from 'chokidar';
import type { BakeOptions, BakeResult } from '../baker/bake.js';
import { tryStat } from './find-sources.js';
import { canonicalPath, pathKey, samePath } from './paths.js';
import { type Attempt, tryBake } from './try-bake.js';

/** The quiet time after a change, which merges the several events of one save. */
export const SETTLE_MS = 10;

/** How long a failure is held back, in case the file was read between two pieces of a save. */
const FAILURE_GRACE_MS = 200;

/** How long a source whose bake was handed over is left alone, so that baking it again does not hold up the game. */
const ADOPTED_MS = 150;

/** Enough that a slow Blender does not hold up the rest; few enough that switching branches opens few files. */
const MAX_CONCURRENT_BAKES = 4;

/**
 * Saves by rename are merged here and not by chokidar, whose `atomic` mode can lose track of a missing path
 * that appears and goes again quickly.
 */
export const WATCHER_OPTIONS = { ignoreInitial: true, atomic: false };

export interface LiveBakerOptions {
  bake: BakeOptions;
  /** Hears the result of each bake that a change caused. */
  onAttempt(attempt: Attempt): void;
  /** Hears of a fault in watching, such as the system's limit on watched files. */
  onError?(error: unknown): void;
  /** Whether the owner already watches a file, and will call `touch` for it. */
  isWatched?(path: string): boolean;
  usePolling?: boolean;
}

interface Entry {
  path: string;
  /** The `pathKey` of each. */
  dependencies: Set<string>;
  baking: boolean;
  /** Changed since the last bake began. */
  dirty: boolean;
  timer?: NodeJS.Timeout;
  /** A bake that was handed over, until the next one has checked it against the disk. */
  adopted?: { bytes: Uint8Array; restsUntil: number };
}

interface Dependency {
  readers: Set<Entry>;
  watcher?: FSWatcher;
}

export class LiveBaker {
  readonly #entries = new Map<string, Entry>();
  /** By `pathKey`, since a source may spell a file's name in any case. */
  readonly #dependencies = new Map<string, Dependency>();
  readonly #due = new Set<Entry>();
  #running = 0;

  constructor(private readonly options: LiveBakerOptions) {}

  /** Bakes a source that is not yet followed, and follows it from now on. */
  add(path: string): Promise<Attempt> {
    return this.#bake(this.#enter(path));
  }

  /** Follows a source that has just appeared, and may be half written. Its first bake counts as a change. */
  addSoon(path: string): void {
    this.#schedule(this.#enter(path));
  }

  remove(path: string): void {
    const entry = this.#entries.get(path);
    if (!entry) return;
    this.#entries.delete(path);
    this.#due.delete(entry);
    clearTimeout(entry.timer);
    for (const key of entry.dependencies) this.#release(entry, key);
  }

  /** Takes note that a file has changed, appeared or gone. */
  touch(path: string): void {
    for (const entry of this.#dependencies.get(pathKey(path))?.readers ?? []) this.#schedule(entry);
  }

  /** Takes the bake of a save that this process made, and reports it at once. Sources that import it bake as usual. */
  adopt(path: string, result: BakeResult): void {
    const entry = this.#entries.get(canonicalPath(path));
    // A bake of the save before may be under way. It must not have the last word, so then the next is waited for.
    if (entry && !entry.baking) {
      entry.adopted = { bytes: result.bytes, restsUntil: performance.now() + ADOPTED_MS };
      this.options.onAttempt({ kind: 'baked', path: entry.path, result });
    }
    this.touch(path);
  }

  async close(): Promise<void> {
    const closing = [...this.#dependencies.values()].map(({ watcher }) => watcher?.close());
    for (const path of this.#entries.keys()) this.remove(path);
    await Promise.all(closing);
  }

  #enter(path: string): Entry {
    const entry: Entry = { path, dependencies: new Set(), baking: false, dirty: false };
    this.#entries.set(path, entry);
    return entry;
  }

  #isFollowed(entry: Entry): boolean {
    return this.#entries.get(entry.path) === entry;
  }

  /** One source is never baked twice at once, so the last save is always the last result. */
  #schedule(entry: Entry): void {
    entry.dirty = true;
    if (entry.baking || this.#due.has(entry)) return;
    clearTimeout(entry.timer);
    const wait = Math.max(SETTLE_MS, (entry.adopted?.restsUntil ?? 0) - performance.now());
    entry.timer = setTimeout(() => {
      this.#due.add(entry);
      void this.#work();
    }, wait);
  }

  async #work(): Promise<void> {
    if (this.#running >= MAX_CONCURRENT_BAKES) return;
    this.#running++;
    for (const entry of this.#due) {
      this.#due.delete(entry);
      const attempt = await this.#bake(entry);
      const { adopted } = entry;
      entry.adopted = undefined;
      const isReported =
        adopted && attempt.kind === 'baked' && Buffer.compare(adopted.bytes, attempt.result.bytes) === 0;
      if (isReported || !this.#isFollowed(entry)) continue;
      if (attempt.kind === 'baked') this.options.onAttempt(attempt);
      else if (!entry.dirty) entry.timer = setTimeout(() => this.options.onAttempt(attempt), FAILURE_GRACE_MS);
    }
    this.#running--;
  }

  async #bake(entry: Entry): Promise<Attempt> {
    const unread = new Set(entry.dependencies);
    entry.baking = true;
    entry.dirty = false;
    const attempt = await tryBake(entry.path, {
      ...this.options.bake,
      onDependency: (path) => {
        unread.delete(pathKey(path));
        if (this.#isFollowed(entry)) this.#depend(entry, path);
      },
    });
    entry.baking = false;
    for (const key of unread) this.#release(entry, key);
    if (entry.dirty && this.#isFollowed(entry)) this.#schedule(entry);
    return attempt;
  }

  #depend(entry: Entry, path: string): void {
    const key = pathKey(path);
    const dependency = this.#dependencies.get(key) ?? { readers: new Set() };
    this.#dependencies.set(key, dependency);
    dependency.readers.add(entry);
    entry.dependencies.add(key);
    if (!this.options.isWatched?.(path)) dependency.watcher ??= this.#watch(path);
  }

  #release(entry: Entry, key: string): void {
    entry.dependencies.delete(key);
    const dependency = this.#dependencies.get(key);
    dependency?.readers.delete(entry);
    if (dependency?.readers.size !== 0) return;
    this.#dependencies.delete(key);
    void dependency.watcher?.close();
  }

  /** A watcher takes a moment to start, so a change in that moment is found by comparing. */
  #watch(path: string): FSWatcher {
    const before = fingerprint(path);
    const { usePolling } = this.options;
    return watch(canonicalPath(path), { ...WATCHER_OPTIONS, ignored: (other) => !samePath(other, path), usePolling })
      .on('all', (_, changed) => samePath(changed, path) && this.touch(path))
      .on('ready', () => fingerprint(path) !== before && this.touch(path))
      .on('error', (error) => this.options.onError?.(error));
  }
}

function fingerprint(path: string): string | undefined {
  const stats = tryStat(path);
  return stats && `${stats.ino} ${stats.size} ${stats.mtimeMs}`;
}
