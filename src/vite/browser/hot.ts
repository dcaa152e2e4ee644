/** Runs in the game, on the dev server only: brings the splines that it holds up to date, and tells it so. */
import { readSplines, type Spline, type SplineSet } from '../../../runtime/index.js';
import { updateSet } from './update-set.js';

/** A game may keep a spline and drop its set. The set must then live on, since edits reach the spline through it. */
const owners = new WeakMap<Spline, SplineSet>();

function keepWhileSplinesLive(set: SplineSet): void {
  for (const spline of set) owners.set(spline, set);
}

/** One import of one source. It outlives the generated module, which is evaluated again after each edit. */
class HotSource {
  /** Weak, so that a game that loads a level again and again can drop the old sets. */
  readonly #loaded = new Set<WeakRef<SplineSet>>();
  readonly #listeners = new Set<() => void>();
  #imported?: SplineSet;
  #url?: string;

  readonly onUpdate = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  };

  offerSplines(bytes: Uint8Array): SplineSet {
    if (this.#imported) {
      updateSet(this.#imported, readSplines(bytes));
      this.#notify();
    }
    this.#imported ??= readSplines(bytes);
    return this.#imported;
  }

  offerUrl(url: string): string {
    const isEdit = this.#url !== undefined;
    this.#url = url;
    if (isEdit) void this.#reload(url);
    return url;
  }

  async hold(load: () => Promise<SplineSet>): Promise<SplineSet> {
    const url = this.#url;
    const set = await load();
    // An edit during the load would otherwise be missed.
    if (url !== this.#url) return this.hold(load);
    keepWhileSplinesLive(set);
    this.#loaded.add(new WeakRef(set));
    return set;
  }

  async #reload(url: string): Promise<void> {
    const bytes = this.#loaded.size > 0 && (await (await fetch(url)).arrayBuffer());
    if (url !== this.#url) return;
    for (const reference of this.#loaded) {
      const set = reference.deref();
      if (!set) this.#loaded.delete(reference);
      else if (bytes) {
        updateSet(set, readSplines(bytes));
        keepWhileSplinesLive(set);
      }
    }
    this.#notify();
  }

  /** Each in a task of its own, so that a listener that throws is reported and stops nothing. */
  #notify(): void {
    for (const listener of this.#listeners) queueMicrotask(listener);
  }
}

const sources = new Map<string, HotSource>();

export function hotSource(key: string, form: 'splines' | 'url'): HotSource {
  const id = `${key}/${form}`;
  const source = sources.get(id) ?? new HotSource();
  sources.set(id, source);
  return source;
}
