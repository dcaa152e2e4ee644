import { mkdirSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser } from 'playwright-core';
import type { Rolldown } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { start } from '../support/cli.js';
import {
  BROKEN,
  CHECKOUT,
  createProject,
  eventually,
  importOf,
  line,
  type Project,
  svg,
  svgLine,
  wave,
} from '../support/project.js';
import { findChromium, launchChromium } from '../support/tools.js';
import {
  arcbakePlugin,
  buildProject,
  INDEX_HTML,
  OTHER_VITE,
  openPage,
  PACKAGE,
  PLUGIN_URL,
  serveBuild,
  startDevServer,
  VITE,
} from '../support/vite.js';

const chromium = findChromium();

/** Imports a source in every way there is. The length of each says which it is. */
const EVERY_IMPORT = {
  'index.html': INDEX_HTML,
  'art/a.spline.json': line(1),
  'art/b [x] (é).svg': svgLine(2),
  'art/c.spline.json': line(3),
  'art/d.spline.json': line(4),
  'levels/e.spline.json': line(5),
  'levels/f.svg': svgLine(6),
  'art/g.spline.json': line(7),
  'public/h.svg': svgLine(8),
  'worker.js': `
    import g from './art/g.spline.json?bake';
    import url from './art/g.spline.json?bake&url';
    import { loadSplines } from 'arcbake/runtime';
    loadSplines(url).then((set) => postMessage([g.get().length, set.get().length]));`,
  'main.js': `
    import { exactPointAt, loadSplines } from 'arcbake/runtime';
    import a from './art/a.spline.json?bake';
    import b from './art/b [x] (é).svg?bake&url';
    import c from '@art/c.spline.json?bake';
    import h from '/h.svg?url&bake';
    import plain from './art/a.spline.json';
    const d = await import('./art/d.spline.json?bake');
    const eager = import.meta.glob('./levels/*', { query: '?bake', eager: true, import: 'default' });
    const lazy = import.meta.glob('./levels/*', { query: '?bake&url', import: 'default' });
    const loaded = await Promise.all(Object.values(lazy).map(async (load) => loadSplines(await load())));
    const sets = [a, await loadSplines(b), c, d.default, ...Object.values(eager), ...loaded, await loadSplines(h)];
    const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
    const fromWorker = await new Promise((resolve) => (worker.onmessage = (event) => resolve(event.data)));
    const numbers = [...sets.map((set) => set.get().length), ...fromWorker, exactPointAt(c.get(), 2.5).x];
    window.result = [...numbers.map((number) => +number.toFixed(6)), plain.type];`,
};
const EVERY_RESULT = [1, 2, 3, 4, 5, 6, 5, 6, 8, 7, 7, 2.5, 'polyline'];

const aliasOf = (project: Project) => ({ alias: { '@art': project.path('art') } });
const bundleOf = (project: Project) =>
  project
    .list('dist')
    .filter((name) => name.endsWith('js'))
    .map((name) => project.read(`dist/${name}`))
    .join('\n');
const gameOf = (main: string, files = {}) => createProject({ 'index.html': INDEX_HTML, 'main.js': main, ...files });

describe.skipIf(!chromium)('every kind of import, in a browser', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium(chromium);
  });
  afterAll(() => browser.close());

  async function expectResult(url: string) {
    const { page } = await openPage(browser, url);
    await eventually(async () => expect(await page.evaluate('window.result')).toEqual(EVERY_RESULT));
  }

  test.each(['/', '/games/kart/', './'])('works on the dev server under the base %s', async (base) => {
    const project = createProject(EVERY_IMPORT);
    await expectResult((await startDevServer(project, { base, resolve: aliasOf(project) })).url);
  });

  test('works on a dev server without hot updates', async () => {
    const project = createProject(EVERY_IMPORT);
    await expectResult((await startDevServer(project, { resolve: aliasOf(project), server: { hmr: false } })).url);
  });

  test.each([
    ['/', '/'],
    ['/games/kart/', '/games/kart/'],
    ['./', '/any/where/'],
  ])('works in a build with the base %s, served at %s', async (base, servedAt) => {
    const project = createProject(EVERY_IMPORT);
    await buildProject(project, { base, resolve: aliasOf(project) });
    expect(project.list('dist')).toContainEqual(expect.stringMatching(/^assets\/e-[\w-]{8}\.arcb$/));
    await expectResult(await serveBuild(project, { base: servedAt }));
  });
});

describe('builds', () => {
  test('hold the runtime, and nothing of the baker or of hot updates', async () => {
    const project = gameOf(
      `import a, { onUpdate } from './a.spline.json?bake';
       import url, { onUpdate as onUrlUpdate } from './a.spline.json?bake&url';
       import { loadSplines } from 'arcbake/runtime';
       onUpdate(() => console.log('rebuild the mesh'));
       onUrlUpdate(() => console.log('rebuild the world'));
       console.log(a.get().pointAt(1), await loadSplines(url));`,
      { 'a.spline.json': line(1) },
    );
    const { result } = await buildProject(project, { build: { minify: false } });
    const modules = (result as Rolldown.RolldownOutput).output.flatMap((file) =>
      file.type === 'chunk' ? file.moduleIds : [],
    );
    const ours = modules.filter((id) => id.startsWith(PACKAGE));
    expect(ours).toContainEqual(expect.stringContaining('dist/runtime/'));
    expect(ours.filter((id) => !id.includes('dist/runtime/'))).toEqual([]);
    expect(bundleOf(project)).not.toMatch(/rebuild the|onUpdate|import\.meta\.hot|WeakRef/);
  });

  test('hold the same code wherever the project lies', async () => {
    const bundles = [];
    for (const _ of [1, 2]) {
      const project = gameOf("import('./a.svg?bake').then(console.log);", { 'a.svg': svgLine(1) });
      await buildProject(project);
      bundles.push(bundleOf(project));
    }
    expect(bundles[0]).toEqual(bundles[1]);
  });

  test('fail on a broken source, with its file, line and cause', async () => {
    const project = gameOf("import './a.spline.json?bake';", { 'a.spline.json': BROKEN });
    await expect(buildProject(project)).rejects.toThrow(/a\.spline\.json:3:3: .*pionts.*points/);
  });

  test.each([
    ['./missing.svg?bake', /missing\.svg/],
    ['./empty.svg?bake', /empty\.svg: .*no splines/i],
    ['./empty.svg?bake&tolerance=1', /Tolerances go in the source file/],
  ])('fail on an import of %s', async (specifier, message) => {
    await expect(buildProject(gameOf(`import '${specifier}';`, { 'empty.svg': svg('') }))).rejects.toThrow(message);
  });

  test('warn, suggesting &url, only when a large file goes into the bundle', async () => {
    const warningsFor = async (specifier: string, options = {}) => {
      const files = { 'big.spline.json': wave(2000), 'small.spline.json': wave(5) };
      const project = gameOf(`import x from '${specifier}'; console.log(x);`, files);
      const { logs } = await buildProject(project, { plugins: [arcbakePlugin(options)] });
      return logs.filter((log) => log.includes('?bake&url'));
    };
    expect(await warningsFor('./big.spline.json?bake')).toEqual([expect.stringMatching(/big\.spline\.json: .*\d+ kB/)]);
    expect(await warningsFor('./big.spline.json?bake&url')).toEqual([]);
    expect(await warningsFor('./small.spline.json?bake')).toEqual([]);
    expect(await warningsFor('./big.spline.json?bake', { inlineWarningBytes: Infinity })).toEqual([]);
  });

  test('warn of a misspelt option', async () => {
    const plugins = [arcbakePlugin({ tolerence: 1, exclude: 'old' })];
    const { logs } = await buildProject(gameOf(''), { plugins });
    expect(logs.filter((log) => log.includes('option'))).toEqual([expect.stringMatching(/"tolerence".*"tolerance"/)]);
  });

  test("pass on a source's warnings", async () => {
    const project = gameOf("import './a.svg?bake';", { 'a.svg': svg('<path d="M0 0H5"/>\n<use href="other.svg#x"/>') });
    expect((await buildProject(project)).logs).toContainEqual(expect.stringMatching(/a\.svg:2:\d+: /));
  });

  test('with --watch follow the files that a source reads', async () => {
    const project = gameOf("import url from './a.spline.json?bake&url'; console.log(url);", {
      'a.spline.json': importOf('b.svg'),
      'b.svg': svgLine(1),
    });
    const { result } = await buildProject(project, {
      build: { watch: {}, rollupOptions: { output: { assetFileNames: '[name][extname]' } } },
    });
    onTestFinished(() => (result as Rolldown.RolldownWatcher).close());
    await eventually(() => expect(project.length('dist/a.arcb')).toBe(1));
    await eventually(async () => {
      // The bundler starts to watch a moment after it has written.
      if (project.length('dist/a.arcb') === 1) project.write('b.svg', svgLine(2));
      await expect.poll(() => project.length('dist/a.arcb')).toBe(2);
    });
  });
});

describe('outside a browser', () => {
  const LIBRARY = {
    'package.json': '{ "name": "game", "type": "module" }',
    'a.spline.json': line(8),
    'entry.js': `
      import { exactPointAt } from 'arcbake/runtime';
      import a from './a.spline.json?bake';
      export { default as url } from './a.spline.json?bake&url';
      export const spline = a.get();
      export const x = exactPointAt(spline, 3).x;`,
  };
  const importFile = (path: string) => import(pathToFileURL(path).href);

  function link(project: Project, ...names: ('vite' | 'vitest')[]) {
    mkdirSync(project.path('node_modules'));
    const folders = { arcbake: PACKAGE, vite: VITE, vitest: join(CHECKOUT, 'node_modules/vitest') };
    for (const name of ['arcbake' as const, ...names])
      symlinkSync(folders[name], project.path(`node_modules/${name}`), 'junction');
  }

  test("an SSR build runs in Node, with the plugin's tolerances", async () => {
    const project = createProject(LIBRARY);
    const plugins = [arcbakePlugin({ tolerance: 0.5, speedTolerance: 0.02 })];
    await buildProject(project, { plugins, build: { ssr: 'entry.js' } });
    expect(await importFile(project.path('dist/entry.js'))).toMatchObject({
      x: expect.closeTo(3, 9),
      spline: { tolerance: 0.5, speedTolerance: 0.02 },
      url: expect.stringMatching(/^\/assets\/a-.*\.arcb$/),
    });
  });

  test('SSR on the dev server follows edits', async () => {
    const project = createProject(LIBRARY);
    link(project);
    const { server } = await startDevServer(project, { plugins: [arcbakePlugin({ tolerance: 0.5 })] });
    expect(await server.ssrLoadModule('/entry.js')).toMatchObject({
      x: expect.closeTo(3, 9),
      spline: { tolerance: 0.5 },
    });
    project.write('a.spline.json', line(2));
    await eventually(async () => expect((await server.ssrLoadModule('/entry.js')).x).toBeCloseTo(2, 9));
  });

  test('a library stands alone, as a module and as CommonJS', async () => {
    const project = createProject(LIBRARY);
    await buildProject(project, { build: { lib: { entry: 'entry.js', formats: ['es', 'cjs'], fileName: 'lib' } } });
    expect(project.list('dist')).toEqual(['lib.cjs', 'lib.js']);
    for (const library of [
      await importFile(project.path('dist/lib.js')),
      createRequire(import.meta.url)(project.path('dist/lib.cjs')),
    ]) {
      expect(library.x).toBeCloseTo(3, 9);
      project.write('fetched.arcb', new Uint8Array(await (await fetch(library.url)).arrayBuffer()));
      expect(project.length('fetched.arcb')).toBe(8);
    }
  });

  test('a library can leave the runtime to its users', async () => {
    const project = createProject(LIBRARY);
    const lib = { entry: 'entry.js', formats: ['es' as const] };
    await buildProject(project, { build: { lib, rollupOptions: { external: ['arcbake/runtime'] } } });
    expect(bundleOf(project)).toMatch(/import \{[^}]*readSplines[^}]*\} from "arcbake\/runtime"/);
  });

  test.skipIf(OTHER_VITE)('Vitest imports a source', async () => {
    const project = createProject({
      ...LIBRARY,
      'vite.config.js': `import arcbake from '${PLUGIN_URL}'; export default { plugins: [arcbake()] };`,
      'a.test.js': `import { expect, test } from 'vitest'; import { x } from './entry.js'; test('x', () => expect(x).toBeCloseTo(3));`,
    });
    link(project, 'vitest', 'vite');
    const vitest = join(CHECKOUT, 'node_modules/vitest/vitest.mjs');
    const { status, stdout, stderr } = await start(process.execPath, [vitest, 'run'], {
      cwd: project.root,
      env: { NO_COLOR: '1' },
    }).finished;
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(stdout).toMatch(/Tests +1 passed/);
  });

  test('arcbake/client types each import', async () => {
    const project = createProject({
      'tsconfig.json': JSON.stringify({
        compilerOptions: {
          strict: true,
          noEmit: true,
          module: 'preserve',
          types: ['vite/client', 'arcbake/client'],
          skipLibCheck: true,
        },
      }),
      'main.ts': `
        import { loadSplines } from 'arcbake/runtime';
        import paths, { onUpdate } from './level.svg?bake';
        import url from './world.spline.json?bake&url';
        import publicUrl, { onUpdate as onPublicUpdate } from '/level.svg?url&bake';
        onPublicUpdate(() => publicUrl.toUpperCase());
        // @ts-expect-error: a URL is no number
        export const notNumber: number = publicUrl;
        export const length: number = paths.get('road').length + (await loadSplines(url)).get().length;
        export const stop: () => void = onUpdate(() => {});
        // @ts-expect-error: a set is no string
        export const notText: string = paths;
        // @ts-expect-error: a URL is no set
        url.get();`,
    });
    link(project, 'vite');
    const tsc = join(CHECKOUT, 'node_modules/typescript/bin/tsc');
    expect(await start(process.execPath, [tsc], { cwd: project.root }).finished).toMatchObject({
      status: 0,
      stdout: '',
    });
  });
});

describe('the dev server', () => {
  test('serves a ?bake&url under base and server.origin, at a URL that changes with the bytes', async () => {
    const project = createProject({ 'a.svg': svgLine(1) });
    const { server, url } = await startDevServer(project, { base: '/g/', server: { origin: 'http://game.test' } });
    const assetUrl = async () => new URL((await server.ssrLoadModule('/a.svg?bake&url')).default);
    const first = await assetUrl();
    expect(first.href).toMatch(/^http:\/\/game\.test\/g\/.*\/a-\w+\.arcb$/);
    project.write('a.svg', svgLine(2));
    await eventually(async () => expect((await assetUrl()).href).not.toBe(first.href));
    project.write('fetched.arcb', new Uint8Array(await (await fetch(new URL(first.pathname, url))).arrayBuffer()));
    expect(project.length('fetched.arcb')).toBe(2);
  });

  test('bakes no file that server.fs keeps from a request', async () => {
    const project = createProject({
      'game/a.svg': svgLine(1),
      'private/b.spline.json': BROKEN,
      'private/c.svg': svgLine(1),
    });
    const { url, logs } = await startDevServer(project, {
      root: project.path('game'),
      server: { fs: { allow: [project.path('game')] } },
    });
    const get = async (file: string) =>
      (await fetch(`${url}@fs${pathToFileURL(project.path(file)).pathname}?import&bake`)).text();
    expect(await get('game/a.svg')).toContain('offerSplines');
    expect(await get('private/c.svg')).not.toContain('offerSplines');
    expect((await get('private/b.spline.json')) + logs).not.toContain('pionts');
  });
});
