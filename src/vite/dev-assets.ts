import type { ViteDevServer } from 'vite';
import { shortHash } from '../bundlers/modules.js';
import { ASSET_FOLDER, assetKey } from './browser/asset-url.js';
import type { Source } from './requests.js';

/** Serves the bytes of `?bake&url` imports from memory on the dev server, where nothing can be emitted. */
export class DevAssets {
  readonly #bytes = new Map<string, Uint8Array>();

  constructor(private readonly server: ViteDevServer) {
    server.middlewares.use((request, response, next) => {
      const bytes = this.#bytes.get(assetKey(request.url ?? '') ?? '');
      if (!bytes) return next();
      const headers = { 'Content-Type': 'application/octet-stream', 'Cache-Control': 'no-store' };
      response.writeHead(200, { ...server.config.server.headers, ...headers }).end(bytes);
    });
  }

  /** Gives a URL that changes with the bytes. An older one, which the game may still hold, gets the newest too. */
  offer({ key, name }: Source, bytes: Uint8Array): string {
    const { base, server } = this.server.config;
    this.#bytes.set(key, bytes);
    return `${server.origin ?? ''}${base}${ASSET_FOLDER}/${key}/${name}-${shortHash(bytes)}.arcb`;
  }
}
