/** `arcbake/esbuild`: import a spline source with `?bake` or `?bake&url`. */
import { dirname, relative, resolve } from 'node:path';
import type { BuildOptions, OnLoadResult, PartialMessage, Plugin } from 'esbuild';
import { BakeError, type Warning } from '../errors.js';
import { canonicalPath, withSlashes } from '../node/paths.js';
import { printable } from '../printable.js';
import { bakeImport } from './bake-import.js';
import { RUNTIME_FILE, urlSafeName } from './modules.js';
import { type ArcbakeOptions, optionWarnings } from './options.js';
import { toBundlerProblem } from './problems.js';
import { BAKE_QUERY, type Form, parseImport } from './query.js';

export type { ArcbakeOptions };

const MODULES = 'arcbake';

/** esbuild's plugins cannot emit files. A `?bake&url` module imports this, and gets its bytes through the `file` loader. */
const ASSET = 'arcbake-asset';

/**
 * The plugin for esbuild.
 *
 * @example
 * await esbuild.build({ entryPoints: ['src/main.js'], bundle: true, outdir: 'dist', plugins: [arcbake()] });
 */
export default function arcbake(options: ArcbakeOptions = {}): Plugin {
  return {
    name: 'arcbake',
    setup(build) {
      build.onStart(() => ({ warnings: optionWarnings(options).map((text) => ({ text })) }));
      const root = rootOf(build.initialOptions);

      build.onResolve({ filter: BAKE_QUERY }, async ({ path, kind, importer, resolveDir }) => {
        const { file, form } = parseImport(path);
        const resolved = await build.resolve(file, { kind, importer, resolveDir });
        // esbuild then reports the missing file itself, and watches for it.
        if (resolved.errors.length > 0) return;
        // The path shows in bundles, which should not depend on where the project lies.
        const shortPath = withSlashes(relative(root, canonicalPath(resolved.path)));
        return { namespace: MODULES, path: shortPath, suffix: `?${form}`, pluginData: form };
      });
      build.onLoad({ filter: /./, namespace: MODULES }, ({ path, pluginData: form }) =>
        load(resolve(root, path), form, options, build.initialOptions),
      );

      build.onResolve({ filter: new RegExp(`^${ASSET}$`), namespace: MODULES }, ({ importer, pluginData: bytes }) => {
        const source = importer.replace(/\?url$/, '');
        return { namespace: ASSET, path: `${source}/${urlSafeName(source)}.arcb`, pluginData: bytes };
      });
      build.onLoad({ filter: /./, namespace: ASSET }, ({ pluginData: contents }) => ({ contents, loader: 'file' }));
    },
  };
}

function rootOf({ absWorkingDir }: BuildOptions): string {
  return absWorkingDir ?? process.cwd();
}

async function load(path: string, form: Form, options: ArcbakeOptions, build: BuildOptions): Promise<OnLoadResult> {
  const root = rootOf(build);
  const watchFiles: string[] = [];
  const warnings: PartialMessage[] = [];
  let asset: Uint8Array | undefined;
  try {
    const code = await bakeImport(path, form, options, {
      isForBrowsers: build.platform !== 'node',
      watch: (file) => watchFiles.push(file),
      warn: (warning) => warnings.push(toMessage(warning, root)),
      toError: ({ reason, location }) => new BakeError(reason, location),
      emit(bytes) {
        asset = bytes;
        // With no `publicPath` the address is relative to the bundle, where `fetch` would start from the page.
        return build.format === 'esm' && !build.publicPath ? 'new URL(address, import.meta.url).href' : 'address';
      },
    });
    const contents = asset ? `import address from '${ASSET}';\n${code}` : code;
    // From inside this package, `arcbake/runtime` is the runtime that belongs to this baker.
    return { contents, resolveDir: dirname(RUNTIME_FILE), pluginData: asset, watchFiles, warnings };
  } catch (error) {
    if (!(error instanceof BakeError)) throw error;
    return { errors: [toMessage(error, root)], watchFiles, warnings };
  }
}

function toMessage(problem: Warning, root: string): PartialMessage {
  const { file, line, column = 1, excerpt = '' } = problem.location;
  if (line === undefined) return { text: toBundlerProblem(problem, root).message };
  // esbuild counts columns from 0.
  return {
    text: printable(problem.reason),
    location: { file, line, column: column - 1, lineText: lineOf(excerpt, column) },
  };
}

/** esbuild draws its own excerpt, from the line's text. Ours holds only the part round the place, after a gutter. */
function lineOf(excerpt: string, column: number): string {
  const [text, caret = '^'] = excerpt.split('\n').map((row) => row.replace(/^[^|]*\| /, ''));
  return ' '.repeat(Math.max(column - caret.length, 0)) + text;
}
