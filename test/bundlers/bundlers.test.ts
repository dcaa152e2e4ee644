import { once } from 'node:events';
import { mkdirSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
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
import { DRIVERS, type Outcome } from './drivers.js';

const chromium = findChromium();
let browser: Browser;
beforeAll(async () => {
  if (chromium) browser = await launchChromium(chromium);
});
afterAll(() => browser?.close());

const CLEAN = { errors: [], warnings: [] };

/** A game with arcbake in its node_modules. */
function gameOf(files: Record<string, string>, ...packages: string[]) {
  const project = createProject({ 'package.json': '{ "type": "module" }', ...files });
  mkdirSync(project.path('node_modules'));
  symlinkSync(CHECKOUT, project.path('node_modules/arcbake'), 'junction');
  for (const name of packages)
    symlinkSync(join(CHECKOUT, 'node_modules', name), project.path(`node_modules/${name}`), 'junction');
  return project;
}

/** Serves the project with its page in another folder than its bundle. */
async function serve(project: Project) {
  const server = createServer(({ url = '' }, response) => {
    const name = decodeURIComponent(url);
    if (name === '/')
      response.setHeader('Content-Type', 'text/html').end('<script type="module" src="/dist/main.js"></script>');
    else if (!project.has(name)) response.writeHead(404).end();
    else response.setHeader('Content-Type', 'text/javascript').end(project.read(name));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}

describe.each(Object.entries(DRIVERS))('%s', (_, drive) => {
  const build = (project: Project, options?: object) =>
    new Promise<Outcome>((resolve, reject) => drive(project, { options }, resolve).catch(reject));

  test.skipIf(!chromium)('builds every kind of import into a game that runs in a browser', async () => {
    const project = gameOf({
      'art/a.spline.json': line(1),
      'art/b [x] (é).svg': svgLine(2),
      'art/spoilt.svg': svgLine(3),
      'art/d.spline.json': line(4),
      'other/d.spline.json': line(5),
      'main.js': `
        import { exactPointAt, loadSplines } from 'arcbake/runtime';
        import a, { onUpdate } from './art/a.spline.json?bake';
        import b from './art/b [x] (é).svg?bake&url';
        import c from '@art/spoilt.svg?bake';
        import d from './art/d.spline.json?url&bake';
        import e from './other/d.spline.json?bake&url';
        onUpdate(() => {});
        const lazy = import('./art/d.spline.json?bake').then((module) => module.default);
        window.result = Promise.all([a, loadSplines(b), c, loadSplines(d), loadSplines(e), lazy]).then((sets) => [
          sets.map((set) => Math.round(exactPointAt(set.get(), 100).x)),
          new Set(sets.map((set) => set.get().constructor)).size,
        ]);`,
    });
    expect(await build(project)).toEqual(CLEAN);
    expect(project.list('dist')).toContainEqual(expect.stringMatching(/\bd-[\w-]{8,}\.arcb$/));
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    await page.goto(await serve(project));
    expect(await page.evaluate('window.result')).toEqual([[1, 2, 3, 4, 5, 4], 1]);
  });

  test('bundles the runtime and not the baker, with the tolerances of its options, wherever the project lies', async () => {
    const project = gameOf({
      'a.svg': svgLine(7),
      'main.js':
        "import a from './a.svg?bake'; const { length, tolerance } = a.get(); console.log(Math.round(length), tolerance);",
    });
    expect(await build(project, { tolerance: 0.5 })).toEqual(CLEAN);
    expect((await start(process.execPath, ['dist/main.js'], { cwd: project.root }).finished).stdout).toBe('7 0.5\n');
    const bundle = String(project.read('dist/main.js'));
    expect(bundle).not.toContain('BakeError');
    expect(bundle).not.toContain(project.root);
  });

  test.each([
    ['./a.spline.json?bake', /a\.spline\.json:3:3: .*pionts.*points/],
    ['./outer.spline.json?bake&url', /a\.spline\.json:3:3: .*pionts/],
    ['./empty.svg?bake', /empty\.svg: .*no splines/],
    ['./missing.svg?bake', /missing\.svg/],
    ['./empty.svg?bake&tolerance=1', /Tolerances go in the source file/],
  ])('fails on %s, with the place and the cause', async (specifier, message) => {
    const project = gameOf({
      'a.spline.json': BROKEN,
      'outer.spline.json': importOf('a.spline.json'),
      'empty.svg': svg(''),
      'main.js': `import x from '${specifier}'; console.log(x);`,
    });
    expect((await build(project)).errors).toEqual([expect.stringMatching(message)]);
  });

  test('shows the line at fault', async () => {
    const project = gameOf({
      'a.spline.json': BROKEN,
      'main.js': "import x from './a.spline.json?bake'; console.log(x);",
    });
    expect((await build(project)).errors[0]).toContain('  "pionts": [[0, 0], [1, 0]]');
  });

  test('warns of a doubtful source, a large one in the bundle and a misspelt option', async () => {
    const project = gameOf({
      'a.svg': svg('<path d="M0 0H5"/>\n<use href="other.svg#x"/>'),
      'big.spline.json': wave(100),
      'main.js': "import a from './a.svg?bake'; import b from './big.spline.json?bake'; console.log(a, b);",
    });
    const { errors, warnings } = await build(project, { inlineWarningBytes: 5000, speedTolerence: 0.1 });
    expect([errors, warnings.length]).toEqual([[], 3]);
    for (const pattern of [/a\.svg:2:\d+: /, /big\.spline\.json: .*\?bake&url/, /"speedTolerence".*"speedTolerance"/]) {
      expect(warnings).toContainEqual(expect.stringMatching(pattern));
    }
  });

  test('rebuilds when a source, or a file that it reads or misses, changes', async () => {
    const project = gameOf({
      'a.spline.json': line(1),
      'art/b.svg': svgLine(2),
      'main.js': "import url from './a.spline.json?bake&url'; console.log(url);",
    });
    let last: Outcome | undefined;
    await drive(project, { watch: true }, (outcome) => {
      last = outcome;
    });
    const bakedLength = () => {
      expect(last).toEqual(CLEAN);
      return project.length(`dist/${/[\w/-]+\.arcb(?=['"])/.exec(String(project.read('dist/main.js')))}`);
    };
    /** Bundlers start to watch a moment after they report a build, so a save that goes unseen is made again. */
    const save = (name: string, content: string, check: () => void) =>
      eventually(async () => {
        project.write(name, content);
        await expect.poll(() => check() ?? true, { timeout: 3000 }).toBe(true);
      });
    const hasLength = (length: number) => () => void expect(bakedLength()).toBe(length);
    const hasError = (pattern: RegExp) => () => void expect(last?.errors.join()).toMatch(pattern);

    await eventually(hasLength(1));
    await save('a.spline.json', importOf('art/b.svg'), hasLength(2));
    await save('art/b.svg', svgLine(3), hasLength(3));
    await save('art/b.svg', '<svg', hasError(/b\.svg:1:/));
    await save('art/b.svg', svgLine(4), hasLength(4));
    await save('a.spline.json', importOf('art/c.svg'), hasError(/c\.svg/));
    await save('art/c.svg', svgLine(5), hasLength(5));
  });
});

test("each plugin has the type that its bundler's config wants", async () => {
  const files = {
    'tsconfig.json':
      '{ "compilerOptions": { "strict": true, "noEmit": true, "module": "nodenext", "skipLibCheck": true } }',
    'configs.ts': `
      import forEsbuild from 'arcbake/esbuild';
      import forRollup from 'arcbake/rollup';
      import forRspack from 'arcbake/rspack';
      import forWebpack, { type ArcbakeOptions } from 'arcbake/webpack';
      const options: ArcbakeOptions = { tolerance: 0.1 };
      export const webpack: import('webpack').Configuration = { plugins: [forWebpack(options)] };
      export const rspack: import('@rspack/core').Configuration = { plugins: [forRspack(options)] };
      export const rollup: import('rollup').RollupOptions = { plugins: [forRollup(options)] };
      export const esbuild: import('esbuild').BuildOptions = { plugins: [forEsbuild(options)] };
      // @ts-expect-error: there is no such option
      forWebpack({ tolerence: 1 });`,
  };
  const project = gameOf({ ...files, 'configs.cts': files['configs.ts'] }, 'webpack', '@rspack', 'rollup', 'esbuild');
  const tsc = join(CHECKOUT, 'node_modules/typescript/bin/tsc');
  expect(await start(process.execPath, [tsc], { cwd: project.root }).finished).toMatchObject({ status: 0, stdout: '' });
});
