/** The page as users reach it: through the built command, and through the built Vite plugin. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { createServer } from 'vite';
import { describe, expect, onTestFinished, test } from 'vitest';
import arcbake from '../../dist/src/vite/index.js';
import { findChromium } from '../support/tools.js';
import { eventually, makeProject, useBrowser } from './browser.js';

const chromium = findChromium();
const command = fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url));
const line = (length) => ({ type: 'svg', d: `M0 0 H${length}` });

describe.skipIf(!chromium)('the preview page', () => {
  const openPage = useBrowser(chromium);

  test('follows saves under `arcbake watch --preview`, and does not hold up Ctrl-C', async () => {
    const { root, save } = await makeProject({ 'lane.spline.json': line(12) });
    const child = spawn(process.execPath, [command, 'watch', '.', '--preview'], { cwd: root });
    onTestFinished(() => void child.kill('SIGKILL'));
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
    const address = /http:\/\/127\.0\.0\.1:\d+\//;
    await eventually(() => output).toMatch(address);

    const { shows } = await openPage(address.exec(output)[0]);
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
    const server = await createServer({
      root,
      configFile: false,
      logLevel: 'silent',
      server: { host: '127.0.0.1' },
      plugins: [arcbake()],
    });
    onTestFinished(() => server.close());
    await server.listen();

    const { shows } = await openPage(`${server.resolvedUrls.local[0]}__arcbake`);
    await shows('#facts', /Length\s+12\s/);
    await server.restart();
    await save('lane.spline.json', line(34));
    await shows('#facts', /Length\s+34\s/);
  });
});
