/** `arcbake/vite`: import a spline source with `?bake` or `?bake&url`. */
import type { Plugin } from 'vite';
import { DevSession } from './dev-session.js';
import { type ArcbakeOptions, importsPlugin } from './imports-plugin.js';
import { RUNTIME } from './modules.js';

export type { ArcbakeOptions };

/**
 * @example
 * export default defineConfig({ plugins: [arcbake()] });
 */
export default function arcbake(options: ArcbakeOptions = {}): Plugin {
  const { tolerance, speedTolerance } = options;
  // By configuration, because a restart makes the new server before it closes the old one.
  const sessions = new WeakMap<object, DevSession>();

  return {
    ...importsPlugin(options, (config) => sessions.get(config)),

    config: (_, { command }) => ({
      // A pre-bundled or external runtime would not pass through this plugin.
      optimizeDeps: { exclude: [RUNTIME] },
      resolve: command === 'serve' ? { noExternal: ['arcbake'] } : {},
      // Builds bundle each worker apart, with a plugin list of its own.
      worker: { plugins: () => [importsPlugin(options)] },
    }),

    configureServer(server) {
      sessions.set(server.config, new DevSession(server, { tolerance, speedTolerance }));
    },

    async closeBundle() {
      await sessions.get(this.environment.getTopLevelConfig())?.close();
    },
  };
}
