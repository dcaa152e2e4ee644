/** The page as users reach it: through the built command, and through the built Vite plugin. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { readSplines } from 'arcbake/runtime';
import { createServer } from 'vite';
import { describe, expect, onTestFinished, test } from 'vitest';
import arcbake from '../../dist/src/vite/index.js';
import { findChromium } from '../support/tools.js';
import { eventually, makeProject, useBrowser } from './browser.js';

const chromium = findChromium();
const command = fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url));
const line = (length) => ({ type: 'svg', d: `M0 0 H${length}` });
const LANE = '{ "type": "polyline", "points": [[0, 0], [12, 0]] }';

describe.skipIf(!chromium)('the preview page', () => {
  const openPage = useBrowser(chromium);

  async function watch(root, ...flags) {
    const child = spawn(process.execPath, [command, 'watch', '.', '--preview', ...flags], { cwd: root });
    onTestFinished(() => void child.kill('SIGKILL'));
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
    const address = /http:\/\/127\.0\.0\.1:\d+\//;
    await eventually(() => output).toMatch(address);
    return { child, url: address.exec(output)[0] };
  }

  async function startVite(root, options) {
    const config = { root, configFile: false, logLevel: 'silent', server: { host: '127.0.0.1' } };
    const server = await createServer({ ...config, plugins: [arcbake(options)] });
    onTestFinished(() => server.close());
    await server.listen();
    return { server, url: `${server.resolvedUrls.local[0]}__arcbake` };
  }

  test('follows saves under `arcbake watch --preview`, and does not hold up Ctrl-C', async () => {
    const { root, save } = await makeProject({ 'lane.spline.json': line(12) });
    const { child, url } = await watch(root);
    const { shows } = await openPage(url);
    await shows('#facts', /Length\s+12\s/);
    await save('lane.spline.json', '{ "type": 7 }');
    await shows('#problems code', /^lane\.spline\.json:1:/);
    await save('lane.spline.json', line(34));
    await shows('#facts', /Length\s+34\s/);

    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([0, null]);
    await shows('#status', 'Reconnecting');
  });

  test('follows saves at /__arcbake on the Vite dev server, through a restart', async () => {
    const { root, save } = await makeProject({ 'lane.spline.json': line(12) });
    const { server, url } = await startVite(root);
    const { shows } = await openPage(url);
    await shows('#facts', /Length\s+12\s/);
    await server.restart();
    await save('lane.spline.json', line(34));
    await shows('#facts', /Length\s+34\s/);
  });

  test('an edit under `arcbake watch --preview` reaches the baked file', async () => {
    const { root, read } = await makeProject({ 'lane.spline.json': LANE });
    const { page, named, type } = await openPage((await watch(root)).url);
    await page.click('#edit');
    await named('Point 2').click();
    await type('X', 34);
    await eventually(async () => readSplines(await read('lane.arcb')).get().length).toBe(34);
  });

  test.each([
    ['--no-edit', (root) => watch(root, '--no-edit')],
    ['edit: false', (root) => startVite(root, { edit: false })],
  ])('offers no editing, and takes no save, with %s', async (_, start) => {
    const { root } = await makeProject({ 'lane.spline.json': LANE });
    const { page, shows, press } = await openPage((await start(root)).url);
    await shows('#facts', 'Length');
    await press('e', 'n');
    expect(await page.locator('#edit, #add, #new, .handle').filter({ visible: true }).count()).toBe(0);
    const answer = await page.evaluate(async () =>
      (await fetch('source?path=a.spline.json', { method: 'PUT' })).text(),
    );
    expect(answer).toBe('Editing is turned off.\n');
  });
});
