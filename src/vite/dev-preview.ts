import { relative, resolve, sep } from 'node:path';
import { styleText } from 'node:util';
import type { Connect, ViteDevServer } from 'vite';
import type { BakeOptions } from '../baker/bake.js';
import { isSkippedName } from '../node/find-sources.js';
import { isInside } from '../node/paths.js';
import { createPreview, type Preview } from '../node/preview-server.js';
import type { Attempt } from '../node/try-bake.js';
import { type SourceWatcher, watchSources } from '../node/watch-sources.js';
import { printable } from '../printable.js';

const MOUNT = '__arcbake';

/** The preview page on a dev server. It reads, watches and bakes nothing until it is first asked for. */
export class DevPreview {
  readonly #stop = new AbortController();
  /** The latest bake of each imported source that a scan of the root does not find. */
  readonly #imported = new Map<string, Attempt>();
  #preview?: Preview;
  #watching?: Promise<SourceWatcher>;

  constructor(
    private readonly server: ViteDevServer,
    private readonly options: BakeOptions,
  ) {
    const handle: Connect.SimpleHandleFunction = (request, response) => {
      this.#preview ??= createPreview(server.config.root);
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
    if (isInside(root, attempt.path) && !relative(root, attempt.path).split(sep).some(isSkippedName)) return;
    this.#imported.set(attempt.path, attempt);
    this.#preview?.update(attempt);
  }

  async close(): Promise<void> {
    this.#stop.abort();
    this.#preview?.close();
    await (await this.#watching)?.close();
  }

  #watch(preview: Preview): Promise<SourceWatcher> {
    const { root, build, logger, server } = this.server.config;
    for (const attempt of this.#imported.values()) preview.update(attempt);
    // A build copies `public` there, which would show those sources twice.
    const outDir = resolve(root, build.outDir);
    const isBuilt = (path: string): boolean => isInside(outDir, path) && !isInside(outDir, root);
    return watchSources(
      [root],
      {
        ...this.options,
        signal: this.#stop.signal,
        usePolling: server.watch?.usePolling,
        onError: (error) => logger.error(`[arcbake] ${printable(String(error))}`),
      },
      (event) => (isBuilt(event.path) ? undefined : preview.update(event)),
    );
  }
}
