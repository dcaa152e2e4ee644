/** Resolves and loads baked imports. This is all that a build, or the build of a worker, needs. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isFileLoadingAllowed, normalizePath, type Plugin, type ResolvedConfig, type Rolldown } from 'vite';
import type { BakeResult } from '../baker/bake.js';
import { sourceBaseName } from '../node/bake-file.js';
import { tryBake } from '../node/try-bake.js';
import { printable } from '../printable.js';
import type { DevSession } from './dev-session.js';
import { SUPPORT_IMPORT, splinesModule, supportFile, toBase64, urlModule } from './modules.js';
import { toViteProblem } from './problems.js';
import { BAKE_QUERY, type BakeRequest, describeFile, MODULE_ID, moduleId } from './requests.js';

export interface ArcbakeOptions {
  /** The largest error in position, in source units, where a source gives none. Default: 0.001. */
  tolerance?: number;
  /** The largest relative error in speed, where a source gives none. Default: 0.001, that is 0.1%. */
  speedTolerance?: number;
  /** A build warns of a `?bake` import that puts more baked bytes than this in the bundle. Default: 100,000. */
  inlineWarningBytes?: number;
}

type Context = Rolldown.PluginContext;

export function importsPlugin(
  { tolerance, speedTolerance, inlineWarningBytes = 100_000 }: ArcbakeOptions,
  sessionOf: (config: ResolvedConfig) => DevSession | undefined = () => undefined,
): Plugin {
  const requests = new Map<string, BakeRequest>();

  async function resolveBake(context: Context, specifier: string, importer?: string): Promise<string | undefined> {
    const config = context.environment.getTopLevelConfig();
    const queryStart = specifier.lastIndexOf('?');
    const query = new URLSearchParams(specifier.slice(queryStart));
    if ([...query.keys()].some((key) => /tolerance/i.test(key))) {
      context.error(
        `${printable(specifier)}: Tolerances go in the source file or the plugin's options, not the query.`,
      );
    }
    const resolved = await context.resolve(specifier.slice(0, queryStart), importer);
    if (!resolved) return;
    const file = resolved.id.replace(/\?.*$/, '');

    // With no module to import it, this is a URL that anyone who reaches the dev server may ask for.
    const isDirect = !importer || normalizePath(importer) === normalizePath(join(config.root, 'index.html'));
    if (isDirect && sessionOf(config) && context.environment.config.consumer === 'client') {
      if (!isFileLoadingAllowed(context.environment.config, file)) return;
    }

    const request: BakeRequest = {
      source: describeFile(file, config.root),
      form: query.has('url') ? 'url' : 'splines',
    };
    requests.set(moduleId(request), request);
    return moduleId(request);
  }

  /** Leaves the watching to Vite, as `vite build --watch` and Vitest need. */
  async function bakeOnce(context: Context, path: string): Promise<BakeResult> {
    const config = context.environment.getTopLevelConfig();
    const { root, command } = config;
    const attempt = await tryBake(path, {
      tolerance,
      speedTolerance,
      // The dev server resolves watched files as it does imports, and would fail on a missing one.
      onDependency: (file) => (command === 'build' || existsSync(file)) && context.addWatchFile(normalizePath(file)),
    });
    sessionOf(config)?.preview.showImported(attempt);
    if (attempt.kind === 'failed') throw Object.assign(new Error(), toViteProblem(attempt.error, root));
    for (const warning of attempt.result.report.warnings) context.warn(toViteProblem(warning, root));
    return attempt.result;
  }

  async function load(context: Context, request: BakeRequest): Promise<string> {
    const config = context.environment.getTopLevelConfig();
    const session = sessionOf(config);
    if (session?.hot) return session.hot.load(request);

    const { source, form } = request;
    const { bytes } = await bakeOnce(context, source.path);
    if (form === 'url')
      return urlModule(session?.assets.offer(source, bytes) ?? emitAsset(context, source.path, bytes));
    if (!session && context.environment.config.consumer === 'client' && bytes.length > inlineWarningBytes) {
      const reason =
        `This puts ${Math.round(bytes.length / 1000)} kB of baked splines in the bundle. ` +
        'Import it with ?bake&url and call loadSplines to load it as an asset.';
      context.warn(toViteProblem({ reason, location: { file: source.path } }, config.root).message);
    }
    return splinesModule(bytes);
  }

  return {
    name: 'arcbake',
    // Ahead of Vite's own handling of .json and .svg files.
    enforce: 'pre',

    resolveId: {
      filter: { id: [BAKE_QUERY, SUPPORT_IMPORT] },
      handler(specifier, importer) {
        if (BAKE_QUERY.test(specifier)) return resolveBake(this, specifier, importer);
        const isHot = !!sessionOf(this.environment.getTopLevelConfig())?.hot;
        return this.resolve(normalizePath(supportFile(specifier, isHot)));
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

/** Gives a placeholder that Vite turns into the asset's URL, under whatever `base` the build has. */
function emitAsset(context: Context, path: string, bytes: Uint8Array): string {
  // A library cannot know where it will be served, so Vite inlines its assets.
  if (context.environment.config.build.lib) return `data:application/octet-stream;base64,${toBase64(bytes)}`;
  const reference = context.emitFile({ type: 'asset', name: `${sourceBaseName(path)}.arcb`, source: bytes });
  return `__VITE_ASSET__${reference}__`;
}
