import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * The path of an outside program, from a setting or the PATH. Without it the tests that need it skip,
 * unless ARCBAKE_NO_SKIP is set. The quick tests run as if there were none.
 */
export function findTool(setting, ...names) {
  if (process.env.ARCBAKE_QUICK) return undefined;
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  const path = process.env[setting] || onPath;
  if (path) return path;
  const missing = `${names[0]} was not found: put it on the PATH or set ${setting}.`;
  if (process.env.ARCBAKE_NO_SKIP) throw new Error(missing);
  process.stderr.write(`${missing} Skipping what needs it.\n`);
}

export const findChromium = () => findTool('CHROMIUM', 'chromium', 'chromium-browser', 'google-chrome', 'chrome');

/** Headless, with WebGL2 in software. */
export async function launchChromium(executablePath = findChromium()) {
  // Playwright is slow to load, which tests that skip should not pay for.
  const { chromium } = await import('playwright-core');
  return chromium.launch({ executablePath, args: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'] });
}

/**
 * Bun, which runs JavaScriptCore, Safari's engine. It is a dev dependency: the program comes in a package for this
 * platform, from where Bun's install script, if it ran, has moved it.
 */
export function findBun() {
  const modules = fileURLToPath(new URL('../../node_modules', import.meta.url));
  const scope = join(modules, '@oven');
  const platforms = existsSync(scope) ? readdirSync(scope) : [];
  const unmoved = platforms.flatMap((platform) => ['bun', 'bun.exe'].map((name) => join(scope, platform, 'bin', name)));
  return process.env.BUN || [...unmoved, join(modules, 'bun/bin/bun.exe')].find(existsSync);
}
