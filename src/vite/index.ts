/** `arcbake/vite`: import a spline source with `?bake` or `?bake&url`. */
import { type Plugin, version } from 'vite';
import { RUNTIME } from '../bundlers/modules.js';
import { optionWarnings } from '../bundlers/options.js';
import { DevSession } from './dev-session.js';
import { importsPlugin } from './imports-plugin.js';
import { type ArcbakeOptions, VITE_OPTIONS } from './options.js';

export type { ArcbakeOptions };

/** The first with environments, on which the plugin is built. */
const OLDEST_VITE = 6;

/**
 * The plugin for Vite. On the dev server, a saved source reaches the running game with no reload.
 *
 * @example
 * export default defineConfig({ plugins: [arcbake()] });
 */
export default function arcbake(options: ArcbakeOptions = {}): Plugin {
  if (Number.parseInt(version, 10) < OLDEST_VITE) {
    const sentence = `arcbake's plugin needs Vite ${OLDEST_VITE} or later, and this is Vite ${version}: upgrade it, or use "arcbake watch" instead.`;
    throw Object.assign(new Error(sentence), { stack: sentence });
  }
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

    configResolved({ logger }) {
      for (const warning of optionWarnings(options, VITE_OPTIONS)) logger.warnOnce(`[arcbake] ${warning}`);
    },

    configureServer(server) {
      sessions.set(server.config, new DevSession(server, options));
    },

    async closeBundle() {
      await sessions.get(this.environment.getTopLevelConfig())?.close();
    },
  };
}
