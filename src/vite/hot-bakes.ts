/**
 * Follows the sources that a game imports, and tells its pages of each save.
 *
 * It has its own watcher because Vite's drops a change that comes within 50 ms of another, which loses the last
 * save of a burst and the last piece of a slow one.
 */
import type { DevEnvironment, EnvironmentModuleNode, ViteDevServer } from 'vite';
import type { BakeOptions, BakeResult } from '../baker/bake.js';
import { problemText, toBundlerError, toBundlerProblem } from '../bundlers/problems.js';
import type { BakeError } from '../errors.js';
import { LiveBaker } from '../node/live-baker.js';
import type { Attempt } from '../node/try-bake.js';
import { printable } from '../printable.js';
import type { DevAssets } from './dev-assets.js';
import { hotModule, LOADED_EVENT, type Loaded } from './modules.js';
import { type BakeRequest, moduleId, type Source } from './requests.js';

interface Followed {
  source: Source;
  firstBake: Promise<void>;
  latest?: Attempt;
  lastGood?: Uint8Array;
}

export class HotBakes {
  readonly #followed = new Map<string, Followed>();
  readonly #baker: LiveBaker;

  constructor(
    private readonly server: ViteDevServer,
    private readonly assets: DevAssets,
    bake: BakeOptions,
    private readonly onAttempt: (attempt: Attempt) => void,
  ) {
    this.#baker = new LiveBaker({
      bake,
      onAttempt: (attempt) => this.#announce(attempt),
      onError: (error) => server.config.logger.error(`[arcbake] ${printable(String(error))}`),
      usePolling: server.config.server.watch?.usePolling,
    });
    server.environments.client.hot.on(LOADED_EVENT, (loaded: Loaded) => this.#catchUp(loaded));
  }

  /** The module for the last good bake. Throws if there has been none. */
  async load(request: BakeRequest): Promise<string> {
    const { source } = request;
    let followed = this.#followed.get(source.path);
    if (!followed) {
      followed = { source, firstBake: this.#baker.add(source.path).then((attempt) => this.#record(attempt)) };
      this.#followed.set(source.path, followed);
    }
    await followed.firstBake;
    const error = errorOf(followed);
    if (followed.lastGood) return hotModule(request, followed.lastGood, this.assets.offer(source, followed.lastGood));
    throw error && toBundlerError(error, this.server.config.root);
  }

  /** Takes the bake of a save that this process made, without waiting for the file system to report it. */
  adopt(path: string, result: BakeResult): void {
    this.#baker.adopt(path, result);
  }

  close(): Promise<void> {
    return this.#baker.close();
  }

  /** Tells a page what it may have missed: a save while it was loading, or that it runs on the last good curve. */
  #catchUp({ key, url, isFirst }: Loaded): void {
    const followed = [...this.#followed.values()].find(({ source }) => source.key === key);
    if (!followed?.lastGood) return;
    const { client } = this.server.environments;
    if (isFirst && url !== this.assets.offer(followed.source, followed.lastGood)) {
      for (const module of modulesOf(followed.source, client)) void client.reloadModule(module);
    }
    this.#showOverlay([followed]);
  }

  #record(attempt: Attempt): void {
    const followed = this.#followed.get(attempt.path);
    if (!followed) return;
    followed.latest = attempt;
    this.onAttempt(attempt);
    if (attempt.kind === 'failed') return;
    followed.lastGood = attempt.result.bytes;
    this.assets.offer(followed.source, followed.lastGood);
    const { logger, root } = this.server.config;
    for (const warning of attempt.result.report.warnings) {
      logger.warn(`[arcbake] ${toBundlerProblem(warning, root).message}`, { timestamp: true });
    }
  }

  #announce(attempt: Attempt): void {
    const followed = this.#followed.get(attempt.path);
    if (!followed) return;
    const { latest: previous, lastGood } = followed;
    this.#record(attempt);

    if (attempt.kind === 'failed') {
      const { logger, root } = this.server.config;
      if (this.#isImported(followed)) logger.error(`[arcbake] ${problemText(attempt.error, root)}`);
      this.#showOverlay([followed]);
      return;
    }
    // One save may be reported twice, and many change no spline.
    if (previous?.kind === 'baked' && Buffer.compare(previous.result.bytes, attempt.result.bytes) === 0) return;
    for (const environment of Object.values(this.server.environments)) {
      const modules = modulesOf(followed.source, environment);
      for (const module of modules) void environment.reloadModule(module);
      // A page whose import failed has no objects to update: its game never started.
      if (!lastGood && modules.length > 0) environment.hot.send({ type: 'full-reload' });
    }
    // That update cleared the overlay, though another file may still be broken.
    this.#showOverlay([...this.#followed.values()]);
  }

  #isImported({ source }: Followed): boolean {
    return Object.values(this.server.environments).some((environment) =>
      modulesOf(source, environment).some(({ importers }) => importers.size > 0),
    );
  }

  #showOverlay(candidates: Followed[]): void {
    const broken = candidates.find((followed) => errorOf(followed) && this.#isImported(followed));
    const error = broken && errorOf(broken);
    if (!error) return;
    const { hot } = this.server.environments.client;
    // Vite reloads a page whose first update finds an overlay. An empty update beforehand keeps the game running.
    hot.send({ type: 'update', updates: [] });
    hot.send({ type: 'error', err: toBundlerProblem(error, this.server.config.root) });
  }
}

function errorOf({ latest }: Followed): BakeError | undefined {
  return latest?.kind === 'failed' ? latest.error : undefined;
}

function modulesOf(source: Source, { moduleGraph }: DevEnvironment): EnvironmentModuleNode[] {
  return (['splines', 'url'] as const).flatMap((form) => moduleGraph.getModuleById(moduleId({ source, form })) ?? []);
}
