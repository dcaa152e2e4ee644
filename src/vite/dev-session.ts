import type { ViteDevServer } from 'vite';
import { DevAssets } from './dev-assets.js';
import { DevPreview } from './dev-preview.js';
import { HotBakes } from './hot-bakes.js';
import type { ArcbakeOptions } from './options.js';

/** All that the plugin runs for one dev server. */
export class DevSession {
  readonly assets: DevAssets;
  readonly preview: DevPreview;
  /** None where the server has no watcher or no hot updates, as under Vitest. */
  readonly hot?: HotBakes;

  constructor(server: ViteDevServer, { tolerance, speedTolerance, exclude = [], edit = true }: ArcbakeOptions) {
    const bake = { tolerance, speedTolerance };
    const { hmr, watch } = server.config.server;
    this.assets = new DevAssets(server);
    this.preview = new DevPreview(server, {
      bake,
      exclude: [exclude].flat(),
      edit,
      onSave: (path, result) => this.hot?.adopt(path, result),
    });
    if (hmr === false || watch === null) return;
    this.hot = new HotBakes(server, this.assets, bake, (attempt) => this.preview.showImported(attempt));
  }

  async close(): Promise<void> {
    await Promise.all([this.hot?.close(), this.preview.close()]);
  }
}
