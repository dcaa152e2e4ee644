import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { start } from '../support/cli.js';
import { copyCheckout, INSTALL, INSTALL_TIMEOUT_MS, installBeside, run, tarball } from '../support/installs.js';
import { CHECKOUT, createProject, eventually, line, type Project, svgLine } from '../support/project.js';
import { findChromium, launchChromium } from '../support/tools.js';
import { buildProject, INDEX_HTML, openPage, startDevServer } from '../support/vite.js';

vi.setConfig({ testTimeout: INSTALL_TIMEOUT_MS });
const chromium = findChromium();

async function installAndUse(specifier: string) {
  const game = createProject({
    'package.json': '{ "name": "game", "type": "module" }',
    'track.svg': '<svg xmlns="http://www.w3.org/2000/svg"><path d="M0 0L30 40"/></svg>',
    'read.js': `
      import { readFileSync } from 'node:fs';
      import { bake } from 'arcbake';
      import { bakeFile } from 'arcbake/node';
      import { readSplines } from 'arcbake/runtime';
      const all = [readFileSync('track.arcb'), (await bakeFile('track.svg')).bytes, bake({ type: 'polyline', points: [[0, 0], [30, 40]] }).bytes];
      console.log(JSON.stringify(all.map((bytes) => readSplines(bytes).get().pointAt(25))));`,
  });
  await run(game.root, 'npm', ...INSTALL, specifier);
  await run(game.root, 'npm', 'exec', '--no', '--', 'arcbake', 'bake', 'track.svg');
  const middle = { x: expect.closeTo(15, 3), y: expect.closeTo(20, 3) };
  expect(JSON.parse(await run(game.root, 'node', 'read.js'))).toMatchObject([middle, middle, middle]);
  return game;
}

/** In node_modules Vite pre-bundles and versions files, which it does not do for a checkout. */
async function useThePlugin(game: Project) {
  symlinkSync(join(CHECKOUT, 'node_modules/vite'), game.path('node_modules/vite'), 'junction');
  game.write('vite.config.js', "import arcbake from 'arcbake/vite'; export default { plugins: [arcbake()] };");
  game.write('index.html', INDEX_HTML);
  game.write('a.spline.json', line(1));
  game.write(
    'main.js',
    `import { exactPointAt, loadSplines } from 'arcbake/runtime';
     import set from './a.spline.json?bake';
     import url from './a.spline.json?bake&url';
     const held = [set.get(), (await loadSplines(url)).get()];
     window.ends = () => held.map((spline) => Math.round(exactPointAt(spline, 100).x));`,
  );
  const config = { configFile: game.path('vite.config.js'), plugins: [] };
  await buildProject(game, config);
  expect(game.list('dist')).toContainEqual(expect.stringMatching(/\.arcb$/));
  if (!chromium) return;

  const browser = await launchChromium(chromium);
  onTestFinished(() => browser.close());
  const { page, loads } = await openPage(browser, (await startDevServer(game, config)).url);
  await eventually(async () => expect(await page.evaluate('ends()')).toEqual([1, 1]));
  game.write('a.spline.json', line(2));
  await eventually(async () => expect(await page.evaluate('ends()')).toEqual([2, 2]));
  expect(loads()).toBe(1);
}

test('installed from npm pack, it brings no bundler, bakes a file, reads it back and serves Vite', async () => {
  const game = await installAndUse(await tarball());
  expect(game.has('node_modules/vite')).toBe(false);
  await useThePlugin(game);
});

test('beside Vite 5 the command line works, and the plugin stops with one sentence', async () => {
  const game = createProject({
    'vite.config.mjs': "import arcbake from 'arcbake/vite'; export default { plugins: [arcbake()] };",
    'a.svg': svgLine(4),
  });
  symlinkSync(join(await installBeside('vite@5'), 'node_modules'), game.path('node_modules'), 'junction');
  await run(game.root, 'npm', 'exec', '--no', '--', 'arcbake', 'bake', 'a.svg');
  expect(game.length('a.arcb')).toBe(4);

  const { status, stderr } = await start('node', ['node_modules/vite/bin/vite.js', 'build'], { cwd: game.root })
    .finished;
  expect(status).toBe(1);
  expect(stderr).toMatch(/^arcbake's plugin needs Vite 6 or later, and this is Vite 5\..*instead\.\S*\s*$/m);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('the types of every entry resolve under node10, node16 and bundler', async () => {
  const attw = join(CHECKOUT, 'node_modules/@arethetypeswrong/cli/dist/index.js');
  expect(await run(CHECKOUT, 'node', attw, await tarball())).toContain('No problems found');
});

test('installed from a git URL, it bakes a file and reads it back', async () => {
  const { root } = createProject();
  copyCheckout(root);
  const settings = ['user.name=test', 'user.email=test@example.com', 'commit.gpgsign=false'].flatMap((setting) => [
    '-c',
    setting,
  ]);
  await run(root, 'git', 'init');
  await run(root, 'git', 'add', '.');
  await run(root, 'git', ...settings, 'commit', '--no-verify', '-m', 'Test');
  await installAndUse(`git+${pathToFileURL(root)}`);
});
