/** The loader that the plugin for webpack and Rspack adds. */
import { existsSync } from 'node:fs';
import type { LoaderContext } from 'webpack';
import { bakeImport } from './bake-import.js';
import { shortHash, urlSafeName } from './modules.js';
import type { ArcbakeOptions } from './options.js';
import { problemText } from './problems.js';
import { parseImport } from './query.js';
import { withoutStack } from './webpack-plugin.js';

/** Answering in the pitch phase, before the file is read, skips the other loaders. The baker reads for itself. */
export async function pitch(this: LoaderContext<ArcbakeOptions>): Promise<string> {
  const { resourcePath, resourceQuery, rootContext } = this;
  const { form } = parseImport(resourcePath + resourceQuery);
  return bakeImport(resourcePath, form, this.getOptions(), {
    isForBrowsers: this.target !== 'node',
    watch: (path) => (existsSync(path) ? this.addDependency(path) : this.addMissingDependency(path)),
    warn: (warning) => this.emitWarning(withoutStack(problemText(warning, rootContext))),
    toError: (problem) => withoutStack(problemText(problem, rootContext)),
    emit: (bytes) => {
      const name = `${urlSafeName(resourcePath)}-${shortHash(bytes)}.arcb`;
      this.emitFile(name, Buffer.from(bytes), undefined, { immutable: true });
      return `__webpack_public_path__ + ${JSON.stringify(name)}`;
    },
  });
}
