import { relative, resolve, sep } from 'node:path';
import { styleText } from 'node:util';
import type { Connect, ViteDevServer } from 'vite';
import type { BakeOptions, BakeResult } from '../baker/bake.js';
import { problemText } from '../bundlers/problems.js';
import { type Exclusion, exclusionOf } from '../node/exclusion.js';
import { isSkippedName } from '../node/find-sources.js';
import { isInside } from '../node/paths.js';
import { createPreview, type Preview } from '../node/preview-server.js';
import type { Attempt } from '../node/try-bake.js';
import { type SourceWatcher, watchSources } from '../node/watch-sources.js';
import { printable } from '../printable.js';

const MOUNT = '__arcbake';

interface DevPreviewOptions {
  bake: BakeOptions;
  exclude: readonly string[];
  edit: boolean;
  onSave(path: string, result: BakeResult): void;
}

/** The preview page on a dev server. It reads, watches and bakes nothing until it is first asked for. */
export class DevPreview {
  readonly #stop = new AbortController();
  /** The latest bake of each imported source that a scan of the root does not find. */
  readonly #imported = new Map<string, Attempt>();
  readonly #isExcluded: Exclusion;
  #preview?: Preview;
  #watching?: Promise<SourceWatcher>;

  constructor(
    private readonly server: ViteDevServer,
    private readonly options: DevPreviewOptions,
  ) {
    const { root, build } = server.config;
    const isListed = exclusionOf(options.exclude, [root]);
    // A build copies `public` there, which would show those sources twice.
    const outDir = resolve(root, build.outDir);
    this.#isExcluded = (path) => isListed(path) || (isInside(outDir, path) && !isInside(outDir, root));

    const { bake, edit } = options;
    const onSave = (path: string, result: BakeResult): void => {
      options.onSave(path, result);
      void this.#watching?.then((watcher) => watcher.adopt(path, result));
    };
    const editing = edit ? { inputs: [root], isExcluded: this.#isExcluded, bake, onSave } : undefined;
    const handle: Connect.SimpleHandleFunction = (request, response) => {
      this.#preview ??= createPreview(root, editing);
      this.#preview.handle(request, response);
      // A request that was refused starts nothing.
      if (response.statusCode < 400) this.#watching ??= this.#watch(this.#preview);
    };
    for (const base of new Set(['/', server.config.base])) server.middlewares.use(base + MOUNT, handle);

    const { printUrls } = server;
    server.printUrls = () => {
      printUrls();
      const [local] = server.resolvedUrls?.local ?? [];
      const label = `${styleText('green', '➜')}  ${styleText('bold', 'Splines')}`;
      if (local) server.config.logger.info(`  ${label}: ${styleText('cyan', new URL(`${MOUNT}/`, local).href)}`);
    };
  }

  /** Hears of each bake of a source that the game imports. */
  showImported(attempt: Attempt): void {
    const { root } = this.server.config;
    const { path } = attempt;
    const isScanned = isInside(root, path) && !relative(root, path).split(sep).some(isSkippedName);
    if (isScanned && !this.#isExcluded(path)) return;
    this.#imported.set(path, attempt);
    this.#preview?.update(attempt);
  }

  async close(): Promise<void> {
    this.#stop.abort();
    this.#preview?.close();
    await (await this.#watching)?.close();
  }

  #watch(preview: Preview): Promise<SourceWatcher> {
    const { root, logger, server } = this.server.config;
    for (const attempt of this.#imported.values()) preview.update(attempt);
    return watchSources(
      [root],
      {
        ...this.options.bake,
        isExcluded: this.#isExcluded,
        signal: this.#stop.signal,
        usePolling: server.watch?.usePolling,
        onError: (error) => logger.error(`[arcbake] ${printable(String(error))}`),
        onWarning: (warning) => logger.warn(`[arcbake] ${problemText(warning, root)}`),
      },
      (event) => preview.update(event),
    );
  }
}
