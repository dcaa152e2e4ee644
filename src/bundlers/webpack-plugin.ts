/** The plugin for webpack and for Rspack, which has the same interface. */
import { fileURLToPath } from 'node:url';
import { RUNTIME, RUNTIME_FILE } from './modules.js';
import { type ArcbakeOptions, optionWarnings } from './options.js';
import { BAKE_QUERY } from './query.js';

/** What the plugin needs of either compiler, spelt out so that its types need neither to be installed. */
interface Compiler {
  options: { module: { rules?: unknown[] } };
  hooks: {
    afterEnvironment: { tap(name: string, listener: () => void): void };
    thisCompilation: { tap(name: string, listener: (compilation: { warnings: Error[] }) => void): void };
  };
}

export interface WebpackPlugin {
  apply(compiler: Compiler): void;
}

const LOADER = fileURLToPath(new URL('./webpack-loader.js', import.meta.url));

/**
 * The plugin for webpack and Rspack.
 *
 * @example
 * export default { entry: './src/main.js', plugins: [arcbake()] };
 */
export function webpackPlugin(options: ArcbakeOptions = {}): WebpackPlugin {
  return {
    apply(compiler) {
      // Rules of the game's own, for .svg or .json files, may match as well. The leftmost loader can skip all the
      // others, and the last rule decides a module's type.
      compiler.hooks.afterEnvironment.tap('arcbake', () => {
        const { module } = compiler.options;
        module.rules = [
          { resourceQuery: BAKE_QUERY, enforce: 'post', loader: LOADER, options },
          ...(module.rules ?? []),
          { resourceQuery: BAKE_QUERY, type: 'javascript/auto', resolve: { alias: { [RUNTIME]: RUNTIME_FILE } } },
        ];
      });
      compiler.hooks.thisCompilation.tap('arcbake', ({ warnings }) => {
        for (const warning of optionWarnings(options)) warnings.push(withoutStack(`[arcbake] ${warning}`));
      });
    },
  };
}

/** The fault is in the user's files, and a stack would only hide that. */
export function withoutStack(message: string): Error {
  return Object.assign(new Error(message), { stack: '', hideStack: true });
}
