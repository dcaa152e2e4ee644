/** Resolves and loads baked imports. This is all that a build, or the build of a worker, needs. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin, ResolvedConfig, Rolldown } from 'vite';
// Not by name, so that this loads under a Vite that is too old, and the plugin can say so.
import * as vite from 'vite';
import { bakeImport } from '../bundlers/bake-import.js';
import { toBase64 } from '../bundlers/modules.js';
import { toBundlerError, toBundlerProblem } from '../bundlers/problems.js';
import { BAKE_QUERY, parseImport } from '../bundlers/query.js';
import { sourceBaseName } from '../node/bake-file.js';
import { isInside, samePath, withSlashes } from '../node/paths.js';
import type { DevSession } from './dev-session.js';
import { SUPPORT_IMPORT, supportFile } from './modules.js';
import type { ArcbakeOptions } from './options.js';
import { type BakeRequest, describeFile, MODULE_ID, moduleId } from './requests.js';

type Context = Rolldown.PluginContext;

export function importsPlugin(
  options: ArcbakeOptions,
  sessionOf: (config: ResolvedConfig) => DevSession | undefined = () => undefined,
): Plugin {
  const requests = new Map<string, BakeRequest>();

  async function resolveBake(context: Context, specifier: string, importer?: string): Promise<string | undefined> {
    const config = context.environment.getTopLevelConfig();
    const { file: wanted, form } = parseImport(specifier);
    const file = publicFile(wanted, config) ?? (await context.resolve(wanted, importer))?.id.replace(/\?.*$/, '');
    if (!file) return;

    // With no module to import it, this is a URL that anyone who reaches the dev server may ask for.
    const isDirect = !importer || samePath(importer, join(config.root, 'index.html'));
    if (isDirect && sessionOf(config) && context.environment.config.consumer === 'client') {
      if (!vite.isFileLoadingAllowed(context.environment.config, withSlashes(file))) return;
    }

    const request: BakeRequest = { source: describeFile(file, config.root), form };
    requests.set(moduleId(request), request);
    return moduleId(request);
  }

  function load(context: Context, request: BakeRequest): Promise<string> {
    const config = context.environment.getTopLevelConfig();
    const session = sessionOf(config);
    if (session?.hot) return session.hot.load(request);

    // This leaves the watching to Vite, as `vite build --watch` and Vitest need.
    const { source, form } = request;
    return bakeImport(source.path, form, options, {
      isForBrowsers: !session && context.environment.config.consumer === 'client',
      // The dev server resolves watched files as it does imports, and would fail on a missing one.
      watch: (path) => (config.command === 'build' || existsSync(path)) && context.addWatchFile(withSlashes(path)),
      warn: (warning) => context.warn(toBundlerProblem(warning, config.root)),
      toError: (problem) => toBundlerError(problem, config.root),
      emit: (bytes) => JSON.stringify(session?.assets.offer(source, bytes) ?? emitAsset(context, source.path, bytes)),
      onAttempt: (attempt) => session?.preview.showImported(attempt),
    });
  }

  return {
    name: 'arcbake',
    // Ahead of Vite's own handling of .json and .svg files.
    enforce: 'pre',

    // The filters only save time. Vite before 6.3 ignores them.
    resolveId: {
      filter: { id: [BAKE_QUERY, SUPPORT_IMPORT] },
      handler(specifier, importer) {
        if (BAKE_QUERY.test(specifier)) return resolveBake(this, specifier, importer);
        if (!SUPPORT_IMPORT.test(specifier)) return;
        const isHot = !!sessionOf(this.environment.getTopLevelConfig())?.hot;
        return this.resolve(withSlashes(supportFile(specifier, isHot)));
      },
    },

    load: {
      filter: { id: MODULE_ID },
      async handler(id) {
        const request = requests.get(id);
        return request && { code: await load(this, request), map: { mappings: '' }, moduleType: 'js' };
      },
    },
  };
}

/** Vite has `/level.svg` stand for `public/level.svg`, but resolves it to a URL and not to the file. */
function publicFile(specifier: string, { publicDir }: ResolvedConfig): string | undefined {
  if (!publicDir || !specifier.startsWith('/')) return undefined;
  const path = join(publicDir, specifier);
  return isInside(publicDir, path) && existsSync(path) ? path : undefined;
}

/** Gives a placeholder that Vite turns into the asset's URL, under whatever `base` the build has. */
function emitAsset(context: Context, path: string, bytes: Uint8Array): string {
  // A library cannot know where it will be served, so Vite inlines its assets.
  if (context.environment.config.build.lib) return `data:application/octet-stream;base64,${toBase64(bytes)}`;
  const reference = context.emitFile({ type: 'asset', name: `${sourceBaseName(path)}.arcb`, source: bytes });
  return `__VITE_ASSET__${reference}__`;
}
