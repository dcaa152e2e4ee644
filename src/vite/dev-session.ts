import type { ViteDevServer } from 'vite';
import type { BakeOptions } from '../baker/bake.js';
import { DevAssets } from './dev-assets.js';
import { DevPreview } from './dev-preview.js';
import { HotBakes } from './hot-bakes.js';

/** All that the plugin runs for one dev server. */
export class DevSession {
  readonly assets: DevAssets;
  readonly preview: DevPreview;
  /** None where the server has no watcher or no hot updates, as under Vitest. */
  readonly hot?: HotBakes;

  constructor(server: ViteDevServer, options: BakeOptions) {
    const { hmr, watch } = server.config.server;
    this.assets = new DevAssets(server);
    this.preview = new DevPreview(server, options);
    if (hmr === false || watch === null) return;
    this.hot = new HotBakes(server, this.assets, options, (attempt) => this.preview.showImported(attempt));
  }

  async close(): Promise<void> {
    await Promise.all([this.hot?.close(), this.preview.close()]);
  }
}
