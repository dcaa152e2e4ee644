/** From a drag in the preview to the running example game, on one dev server. */
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createServer } from 'vite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { instrument } from '../game/instrument.js';
import { checkout, createUserProject } from '../game/user-project.js';
import { findChromium } from '../support/tools.js';
import { eventually, useBrowser } from './browser.js';

const chromium = findChromium();
const SOURCE = 'paths/race.spline.json';

describe.skipIf(!chromium)('the example game', () => {
  const openPage = useBrowser(chromium, { needsWebGL: true });

  test('raises its road when a point is dragged up in the preview, and lowers it on undo, with no reload', async () => {
    const root = createUserProject(['three']);
    onTestFinished(() => rmSync(root, { recursive: true }));
    cpSync(checkout('examples/game'), root, { recursive: true });
    writeFileSync(join(root, 'package.json'), '{ "type": "module" }');
    const source = () => readFileSync(join(root, SOURCE), 'utf8');
    const original = source();
    const server = await createServer({ root, logLevel: 'silent', server: { host: '127.0.0.1', port: 0 } });
    onTestFinished(() => server.close());
    await server.listen();
    const [url] = server.resolvedUrls.local;

    const { page: gamePage } = await openPage(url, { viewport: { width: 160, height: 90 } }, instrument);
    let reloads = 0;
    gamePage.on('load', () => reloads++);
    await gamePage.evaluate(() => void game.play(0.1));
    const roadTop = () => gamePage.evaluate(() => game.survey().roadTop);
    const before = await roadTop();

    const { page, named, drag, press, shows } = await openPage(`${url}__arcbake/#file=${SOURCE}&spline=circuit`);
    await shows('#name', 'circuit');
    await press('e');
    await page.keyboard.down('Shift');
    await drag('Point 2', 0, -80);
    await page.keyboard.up('Shift');
    await eventually(roadTop).toBeGreaterThan(before + 10);
    const height = Number(await named('Y').inputValue());
    expect(Math.abs((await roadTop()) - height)).toBeLessThan(5);
    const [was, now] = [original, source()].map((text) => text.split(/([\s,[\]]+)/));
    expect(now.filter((word, index) => word !== was[index])).toEqual([String(height)]);

    await press('Control+z');
    await eventually(roadTop).toBe(before);
    expect(source()).toBe(original);
    expect(reloads).toBe(0);
  });
});
