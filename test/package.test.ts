import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { start } from './support/cli.js';
import { CHECKOUT, createProject, eventually, line, type Project } from './support/project.js';
import { findChromium, launchChromium } from './support/tools.js';
import { buildProject, INDEX_HTML, openPage, startDevServer } from './support/vite.js';

const INSTALL_TIMEOUT_MS = 600_000;
const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund'];
const chromium = findChromium();

async function run(cwd: string, command: string, ...args: string[]) {
  const shell = process.platform === 'win32';
  const { status, stdout, stderr } = await start(command, args, { cwd, shell }).finished;
  expect(status, `${command} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** The sources as a fresh clone has them. Packing builds, which must not touch the dist/ that other tests run. */
function copyCheckout() {
  const copy = createProject();
  const left = ['.git', 'node_modules', 'dist'].map((name) => join(CHECKOUT, name));
  const filter = (path: string) => !left.includes(path) && !path.endsWith('node_modules');
  cpSync(CHECKOUT, copy.root, { recursive: true, filter });
  return copy;
}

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

test('installed from npm pack, it bakes a file, reads it back and serves Vite', {
  timeout: INSTALL_TIMEOUT_MS,
}, async () => {
  const copy = copyCheckout();
  symlinkSync(join(CHECKOUT, 'node_modules'), copy.path('node_modules'), 'junction');
  const packed = createProject();
  await run(copy.root, 'npm', 'pack', '--pack-destination', packed.root);
  await useThePlugin(await installAndUse(packed.path(packed.list()[0])));
});

test('installed from a git URL, it bakes a file and reads it back', { timeout: INSTALL_TIMEOUT_MS }, async () => {
  const { root } = copyCheckout();
  const settings = ['user.name=test', 'user.email=test@example.com', 'commit.gpgsign=false'].flatMap((setting) => [
    '-c',
    setting,
  ]);
  await run(root, 'git', 'init');
  await run(root, 'git', 'add', '.');
  await run(root, 'git', ...settings, 'commit', '--no-verify', '-m', 'Test');
  await installAndUse(`git+${pathToFileURL(root)}`);
});
