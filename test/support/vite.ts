import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser } from 'playwright-core';
import type { InlineConfig } from 'vite';
import { onTestFinished } from 'vitest';
import { installBeside } from './installs.js';
import { CHECKOUT, type Project } from './project.js';

/** Set for the runs of these tests under another Vite than the checkout's, with arcbake installed from its tarball. */
export const OTHER_VITE = process.env.ARCBAKE_VITE;
const install = OTHER_VITE && (await installBeside(`vite@${OTHER_VITE}`));

export const PACKAGE = install ? join(install, 'node_modules/arcbake') : CHECKOUT;
export const VITE = join(install || CHECKOUT, 'node_modules/vite');
export const VITE_URL = pathToFileURL(join(VITE, 'dist/node/index.js')).href;
const { build, createLogger, createServer, mergeConfig, preview }: typeof import('vite') = await import(VITE_URL);

/** The built plugin, which finds the built runtime beside itself. */
export const PLUGIN_URL = pathToFileURL(join(PACKAGE, 'dist/src/vite/index.js')).href;
export const { default: arcbakePlugin } = await import(PLUGIN_URL);

export const INDEX_HTML =
  '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/main.js"></script>';

function configure(project: Project, config: InlineConfig) {
  const logs: string[] = [];
  const log = (message: string) => void logs.push(message);
  const defaults: InlineConfig = {
    root: project.root,
    configFile: false,
    logLevel: 'warn',
    customLogger: { ...createLogger('silent'), info: log, warn: log, warnOnce: log, error: log },
    plugins: config.plugins ? [] : [arcbakePlugin()],
    // Vite 6 would refuse top-level await.
    build: { target: 'es2022' },
    server: { host: '127.0.0.1', port: 0 },
    preview: { host: '127.0.0.1', port: 0 },
  };
  return { config: mergeConfig(defaults, config), logs };
}

export async function buildProject(project: Project, overrides: InlineConfig = {}) {
  const { config, logs } = configure(project, overrides);
  const result = await build(config);
  return { result, logs };
}

/** Serves a finished build, and gives its URL. */
export async function serveBuild(project: Project, overrides: InlineConfig = {}) {
  const server = await preview(configure(project, overrides).config);
  onTestFinished(() => server.close());
  return server.resolvedUrls?.local[0] ?? '';
}

export async function startDevServer(project: Project, overrides: InlineConfig = {}) {
  const { config, logs } = configure(project, overrides);
  const server = await createServer(config);
  onTestFinished(() => server.close());
  await server.listen();
  return { server, logs, url: server.resolvedUrls?.local[0] ?? '' };
}

export async function openPage(browser: Browser, url: string) {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  let loads = 0;
  page.on('load', () => loads++);
  await page.goto(url);
  return {
    page,
    loads: () => loads,
    /** The text of Vite's error overlay, or `undefined` if there is none. */
    overlay: () =>
      page.evaluate(
        () => document.querySelector('vite-error-overlay')?.shadowRoot?.querySelector('.window')?.textContent,
      ),
  };
}
