/** `arcbake/rollup`: import a spline source with `?bake` or `?bake&url`. */
import type { Plugin } from 'rollup';
import { canonicalPath } from '../node/paths.js';
import { bakeImport } from './bake-import.js';
import { RUNTIME, RUNTIME_FILE, urlSafeName } from './modules.js';
import { type ArcbakeOptions, optionWarnings } from './options.js';
import { toBundlerError, toBundlerProblem } from './problems.js';
import { BAKE_QUERY, parseImport } from './query.js';

export type { ArcbakeOptions };

/** By Rollup's convention, the zero keeps other plugins, such as those for JSON and images, away from a module. */
const ID_PREFIX = '\0arcbake:';

/**
 * The plugin for Rollup.
 *
 * @example
 * export default { input: 'src/main.js', output: { dir: 'dist' }, plugins: [arcbake()] };
 */
export default function arcbake(options: ArcbakeOptions = {}): Plugin {
  return {
    name: 'arcbake',

    buildStart() {
      for (const warning of optionWarnings(options)) this.warn(warning);
    },

    resolveId: {
      // Ahead of plugins that would resolve the file and keep the query.
      order: 'pre',
      async handler(specifier, importer) {
        // Rollup by itself finds no packages.
        if (specifier === RUNTIME) return RUNTIME_FILE;
        if (!BAKE_QUERY.test(specifier)) return;
        const { file, form } = parseImport(specifier);
        const resolved = await this.resolve(file, importer);
        return resolved && `${ID_PREFIX}${canonicalPath(resolved.id)}?bake${form === 'url' ? '&url' : ''}`;
      },
    },

    load(id) {
      if (!id.startsWith(ID_PREFIX)) return;
      const { file, form } = parseImport(id.slice(ID_PREFIX.length));
      const name = `${urlSafeName(file)}.arcb`;
      return bakeImport(file, form, options, {
        isForBrowsers: true,
        watch: (path) => this.addWatchFile(path),
        warn: (warning) => this.warn(toBundlerProblem(warning, process.cwd())),
        toError: (problem) => toBundlerError(problem, process.cwd()),
        emit: (source) => `import.meta.ROLLUP_FILE_URL_${this.emitFile({ type: 'asset', name, source })}`,
      });
    },
  };
}
