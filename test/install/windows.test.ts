import { mkdirSync, renameSync } from 'node:fs';
import { basename } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { arcbake } from '../support/cli.js';
import { INSTALL_TIMEOUT_MS } from '../support/installs.js';
import { BROKEN, eventually, importOf, line, svgLine, wave } from '../support/project.js';
import { bootWindows, CLI, wine } from './wine.js';

/** A program under Wine cannot connect to a socket, so this stands for the page: it prints what the dev server would send to it. */
const DEV_SERVER = `
  import { readSplines } from 'arcbake/runtime';
  import arcbake from 'arcbake/vite';
  import { createServer } from 'vite';
  const server = await createServer({
    configFile: false,
    // As a terminal in VS Code spells it.
    root: process.cwd().replace('C:', 'c:'),
    logLevel: 'silent',
    plugins: [arcbake()],
    optimizeDeps: { noDiscovery: true },
    server: { middlewareMode: true, ws: false },
  });
  const { client } = server.environments;
  async function show(label, url) {
    const { code } = await client.transformRequest(url.replace('/@id/__x00__', '\\0'));
    const bytes = Buffer.from(/decode\\("(.*?)"/.exec(code)[1], 'base64');
    console.log(label, Math.round(readSplines(bytes).get().length));
  }
  client.hot.send = (message) => {
    if (message.type === 'error') console.log('overlay', message.err.message);
    else if (message.type === 'update') for (const { path } of message.updates) void show('update', path);
    else console.log(message.type);
  };
  const { code } = await client.transformRequest('/main.js');
  await show('loaded', /from "(.*?)"/.exec(code)[1]);
  setInterval(() => {}, 1000);`;

const BUILDS = `
  import { resolve } from 'node:path';
  import forRollup from 'arcbake/rollup';
  import forVite from 'arcbake/vite';
  import forWebpack from 'arcbake/webpack';
  import { rollup } from 'rollup';
  import { build } from 'vite';
  import webpack from 'webpack';
  await build({ configFile: false, logLevel: 'warn', plugins: [forVite()], build: { ssr: 'main.js', ssrEmitAssets: true, target: 'esnext', outDir: 'vite' } });
  await (await rollup({ input: 'main.js', plugins: [forRollup()] })).write({ dir: 'rollup' });
  const config = { mode: 'none', entry: './main.js', output: { path: resolve('webpack'), publicPath: '/' }, plugins: [forWebpack()] };
  console.log(await new Promise((done) => webpack(config, (error, stats) => done(error ?? stats.toString('errors-warnings')))));
  for (const bundler of ['vite', 'rollup', 'webpack']) await import('./' + bundler + '/main.js');
  process.exit();`;

describe.skipIf(!wine)('on Windows, in a folder with spaces', () => {
  let windows: Awaited<ReturnType<typeof bootWindows>>;
  beforeAll(async () => {
    windows = await bootWindows();
  }, INSTALL_TIMEOUT_MS);
  afterAll(() => windows?.shutDown());

  test('bake takes any spelling of a path, and writes the bytes that it does here', async () => {
    const project = windows.createProject({
      'level art/Road é.SVG': svgLine(3),
      'level art/city (1)/wave.spline.json': wave(20),
      'level art/city (1)/lane.spline.json': importOf('..\\Road é.SVG'),
      'level art/old/broken.spline.json': BROKEN,
    });
    const spellings = ['LEVEL ART', 'level art\\*.svg', `c:/my games/${basename(project.root)}/level art/road é.svg`];
    const flags = ['--out-dir', 'out', '--exclude'];
    const { status, output } = await windows.node(
      project.root,
      CLI,
      'bake',
      ...spellings,
      ...flags,
      'Level Art\\old\\*',
    ).finished;
    expect(status, output).toBe(0);
    expect(output).toContain('3 sources: 3 written');
    expect(project.list('out')).toEqual(['Road é.arcb', 'city (1)/lane.arcb', 'city (1)/wave.arcb']);
    expect(await arcbake(project, 'bake', 'level art', ...flags, 'old', '--check')).toMatchObject({
      status: 0,
      stderr: '',
    });

    expect(await windows.node(project.root, CLI, 'bake', 'level art/old').finished).toEqual({
      status: 1,
      output: expect.stringContaining('level art\\old\\broken.spline.json:3:3: error: '),
    });
  });

  test('watch follows saves, imports in any case, and files that come and go', async () => {
    const project = windows.createProject({
      'my paths/a.spline.json': importOf('../RAW art/ROAD.svg'),
      'my paths/b.spline.json': importOf('C.SVG'),
      'my paths/c.svg': svgLine(1),
      'raw art/road.svg': svgLine(1),
      'named.svg': svgLine(1),
    });
    const expectLength = (output: string, length: number) =>
      eventually(() => expect(project.length(output)).toBe(length));
    const { output } = windows.node(project.root, CLI, 'watch', 'My Paths', 'named.svg');
    await eventually(() => expect(output()).toContain('Watching'));

    project.write('raw art/road.svg', svgLine(2));
    await expectLength('my paths/a.arcb', 2);
    project.write('raw art/road.tmp', svgLine(3));
    renameSync(project.path('raw art/road.tmp'), project.path('raw art/road.svg'));
    await expectLength('my paths/a.arcb', 3);
    project.write('my paths/c.svg', svgLine(4));
    await expectLength('my paths/b.arcb', 4);
    project.write('named.svg', svgLine(5));
    await expectLength('named.arcb', 5);
    mkdirSync(project.path('my paths/new'));
    project.write('my paths/new/d.svg', svgLine(6));
    await expectLength('my paths/new/d.arcb', 6);
    project.remove('my paths/new/d.svg');
    await eventually(() => expect(project.list('my paths/new')).toEqual([]));
    expect(output()).not.toContain('error');
  });

  test('the preview saves an edit, and the watch bakes it', async () => {
    const project = windows.createProject({ 'my paths/a.spline.json': line(1) });
    const { output } = windows.node(project.root, CLI, 'watch', 'My Paths', '--preview', '--port', '0');
    await eventually(() => expect(output()).toContain('Watching'));
    const { origin } = new URL(/http:\S+/.exec(output())?.[0] ?? '');
    let first = '';
    for await (const text of (await fetch(`${origin}/events`)).body.pipeThrough(new TextDecoderStream())) {
      first += text;
      if (first.includes('\n\n')) break;
    }
    const { files, editing } = JSON.parse(/^data: (.*)$/m.exec(first)?.[1] ?? '');
    expect(files).toMatchObject([{ path: 'my paths/a.spline.json' }]);

    const source = `${origin}/source?${new URLSearchParams({ path: files[0].path })}`;
    const headers = { origin, 'x-arcbake-token': editing.token };
    const version = (await fetch(source, { headers })).headers.get('etag');
    const saved = await fetch(source, { method: 'PUT', body: line(2), headers: { ...headers, 'if-match': version } });
    expect(saved.status, await saved.text()).toBe(200);
    await eventually(() => expect(project.length('my paths/a.arcb')).toBe(2));
  });

  test('an output that another program holds open is replaced once it lets go', async () => {
    const project = windows.createProject({
      'a.svg': svgLine(2),
      'a.arcb': 'old',
      // The first refusal, which is the system's own, closes the file.
      'hold.js': `
        import fs from 'node:fs';
        import { syncBuiltinESMExports } from 'node:module';
        const [held, rename] = [fs.openSync('a.arcb', 'r'), fs.renameSync];
        fs.renameSync = (...args) => {
          try { rename(...args); } catch (error) { console.log('refused', error.code); fs.closeSync(held); throw error; }
        };
        syncBuiltinESMExports();`,
    });
    const result = await windows.node(project.root, '--import', './hold.js', CLI, 'bake', 'a.svg').finished;
    expect(result).toEqual({ status: 0, output: expect.stringContaining('refused EPERM') });
    expect(project.length('a.arcb')).toBe(2);
  });

  test("on Vite's dev server, an edit reaches the game through an import", async () => {
    const project = windows.createProject({
      'serve.js': DEV_SERVER,
      'main.js': "import set from './My Paths/a.spline.json?bake'; window.set = set;",
      'my paths/a.spline.json': importOf('../raw art/Road.svg'),
      'raw art/road.svg': svgLine(1),
    });
    const { output } = windows.node(project.root, 'serve.js');
    const expectLine = (text: string) => eventually(() => expect(output()).toContain(text));
    await expectLine('loaded 1\n');
    project.write('raw art/road.svg', svgLine(2));
    await expectLine('update 2\n');
    project.write('my paths/a.spline.json', BROKEN);
    await expectLine('overlay my paths/a.spline.json:3:3: ');
    project.write('my paths/a.spline.json', line(3));
    await expectLine('update 3\n');
    expect(output()).not.toContain('full-reload');
  });

  test('Vite, Rollup and webpack build both kinds of import', async () => {
    const project = windows.createProject({
      'build.js': BUILDS,
      'main.js': `
        import set from './raw art/road.svg?bake';
        import url from './raw art/road.svg?bake&url';
        console.log(Math.round(set.get().length), /\\/road-[\\w-]+\\.arcb$/.test(url));`,
      'raw art/road.svg': svgLine(7),
    });
    expect(await windows.node(project.root, 'build.js').finished).toEqual({
      status: 0,
      output: `webpack compiled successfully\n${'7 true\n'.repeat(3)}`,
    });
    expect(
      project
        .list()
        .filter((name) => name.endsWith('.arcb'))
        .map(project.length),
    ).toEqual([7, 7, 7]);
  });
});
