/** Follows the sources in some files, folders and globs, and reports each bake. It writes nothing. */
import { relative, sep } from 'node:path';
import { type FSWatcher, watch } from 'chokidar';
import type { BakeOptions, BakeResult } from '../baker/bake.js';
import type { Warning } from '../errors.js';
import { isSourcePath, NoSplinesError } from './bake-file.js';
import { EXCLUDE_NOTHING, type Exclusion } from './exclusion.js';
import { type FoundSource, findSources, isSkippedName, parseInput } from './find-sources.js';
import { LiveBaker, SETTLE_MS, WATCHER_OPTIONS } from './live-baker.js';
import { canonicalPath, samePath } from './paths.js';
import type { Attempt } from './try-bake.js';

/** How long a source may be gone before it counts as deleted: some editors move the old file away, then write. */
const RETURN_MS = 100;

/** Paths are as `canonicalPath` spells them. */
export type SourceEvent = Attempt | { kind: 'removed'; path: string };

export interface WatchOptions extends BakeOptions {
  /** Hears of all the files that may hold splines whenever that list changes, ahead of any event about them. */
  onScan?(sources: FoundSource[]): void;
  /** Hears of an input that is missing at the start, of a fault in watching, and of what `onEvent` throws. */
  onError?(error: unknown): void;
  /** Hears once of each folder that cannot be read. */
  onWarning?(warning: Warning): void;
  isExcluded?: Exclusion;
  /** Stops the watch, even during its first bakes. */
  signal?: AbortSignal;
  usePolling?: boolean;
}

export interface SourceWatcher {
  /** Takes the bake of a save that this process made, without waiting for the file system to report it. */
  adopt(path: string, result: BakeResult): void;
  close(): Promise<void>;
}

/**
 * Resolves once every source has been baked and reported. `onEvent` hears one event at a time, in order.
 * A file without splines is passed over, unless it was named or held splines earlier.
 */
export async function watchSources(
  inputs: string[],
  { onScan, onError, onWarning, isExcluded = EXCLUDE_NOTHING, signal, usePolling, ...bake }: WatchOptions,
  onEvent: (event: SourceEvent) => void | Promise<void>,
): Promise<SourceWatcher> {
  let sources = new Map<string, FoundSource>();
  const reported = new Set<string>();
  const unreadable = new Set<string | undefined>();
  let closed = false;
  let rescanTimer: NodeJS.Timeout | undefined;
  let rescanAt = 0;

  let deliveries = Promise.resolve();
  function deliver(step: () => void | Promise<void>): Promise<void> {
    deliveries = deliveries.then(() => (closed ? undefined : step())).catch((error) => onError?.(error));
    return deliveries;
  }

  async function report(attempt: Attempt): Promise<void> {
    const { path } = attempt;
    const isEmpty = attempt.kind === 'failed' && attempt.error instanceof NoSplinesError;
    if (isEmpty && !sources.get(path)?.named && !reported.has(path)) return;
    reported.add(path);
    await deliver(() => onEvent(attempt));
  }

  const baker = new LiveBaker({ bake, onAttempt: report, onError, usePolling, isWatched: (path) => sources.has(path) });

  async function scan(isFirst: boolean): Promise<void> {
    const found = await findSources(inputs, isExcluded);
    if (closed) return;
    if (isFirst) for (const error of found.errors) onError?.(error);
    for (const warning of found.warnings) {
      if (!unreadable.has(warning.location.file)) onWarning?.(warning);
      unreadable.add(warning.location.file);
    }
    const previous = sources;
    sources = new Map(found.sources.map((source) => [source.path, source]));
    void deliver(() => onScan?.(found.sources));

    for (const path of previous.keys()) {
      if (sources.has(path)) continue;
      baker.remove(path);
      if (reported.delete(path)) void deliver(() => onEvent({ kind: 'removed', path }));
    }
    for (const path of sources.keys()) {
      if (closed || previous.has(path)) continue;
      if (isFirst) await report(await baker.add(path));
      else baker.addSoon(path);
    }
  }

  // Scanning again, where one might match each new path, keeps one definition of what a folder or glob holds.
  function rescanAfter(delay: number): void {
    rescanAt = Math.max(rescanAt, performance.now() + delay);
    clearTimeout(rescanTimer);
    rescanTimer = setTimeout(() => {
      scans = scans.then(() => scan(false)).catch((error) => onError?.(error));
    }, rescanAt - performance.now());
  }

  const watchers = inputs.map((input) =>
    watchInput(input, isExcluded, usePolling)
      .on('all', (event, path) => {
        baker.touch(path);
        if (event !== 'change' && isSourcePath(path)) rescanAfter(event === 'unlink' ? RETURN_MS : SETTLE_MS);
      })
      .on('error', (error) => onError?.(error)),
  );

  function adopt(path: string, result: BakeResult): void {
    baker.adopt(path, result);
    if (!sources.has(canonicalPath(path))) rescanAfter(0);
  }

  async function close(): Promise<void> {
    closed = true;
    clearTimeout(rescanTimer);
    await Promise.all([baker.close(), deliveries, ...watchers.map((watcher) => watcher.close())]);
  }

  // The watchers start before the first scan, so that no change falls between the two.
  let scans = new Promise((resolve) => {
    void Promise.all(watchers.map(whenReady)).then(resolve);
    signal?.addEventListener('abort', () => resolve(close()));
    if (signal?.aborted) resolve(close());
  }).then(() => scan(true));
  await scans;
  return { adopt, close };
}

function whenReady(watcher: FSWatcher): Promise<void> {
  return new Promise((resolve) => watcher.once('ready', resolve));
}

function watchInput(input: string, isExcluded: Exclusion, usePolling?: boolean): FSWatcher {
  const { path: root, pattern = '' } = parseInput(input);
  // A glob may spell out what a scan would skip, as `*/.drafts/*.svg` does.
  const wantsHidden = /(^|[/{,(|])\./.test(pattern);
  const isSkipped = (name: string): boolean => isSkippedName(name) && !(wantsHidden && name.startsWith('.'));
  return watch(root, {
    ...WATCHER_OPTIONS,
    ignorePermissionErrors: true,
    usePolling,
    ignored: (path, stats) =>
      !samePath(path, root) &&
      (relative(root, path).split(sep).some(isSkipped) ||
        isExcluded(path) ||
        (!!stats?.isFile() && !isSourcePath(path))),
  });
}
