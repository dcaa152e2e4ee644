import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, createServer, preview } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { findChromium, launchChromium } from '../support/tools.js';
import { checkout, createUserProject, typeErrors } from './user-project.js';

const chromium = findChromium();
const LOOPBACK = { host: '127.0.0.1', port: 0 };
let root: string;

beforeAll(() => {
  root = createUserProject(['pixi.js']);
  cpSync(checkout('examples/tower-defence'), root, { recursive: true });
  writeFileSync(join(root, 'package.json'), '{ "type": "module" }');
});
afterAll(() => rmSync(root, { recursive: true }));

/** Runs in the page. Takes over the game's clock, and looks into it by Pixi's hook for devtools. */
function instrument() {
  globalThis.__PIXI_APP_INIT__ = (app) => {
    let now = 0;
    globalThis.play = (seconds) => {
      app.ticker.stop();
      app.ticker.remove(app.render, app);
      for (let frame = 0; frame < 10 * seconds; frame++) {
        now = Math.max(now, app.ticker.lastTime) + 100;
        app.ticker.update(now);
      }
      app.render();
      const [, horde, , towers] = app.stage.children[0].children;
      const figure = (id) => Number(document.getElementById(id).textContent.replace(',', ''));
      return {
        enemies: horde.particleChildren.map(({ x, y }) => [x, y]),
        towers: towers.children.length,
        stopped: figure('stopped'),
        escaped: figure('escaped'),
      };
    };
  };
}

async function open(server) {
  onTestFinished(() => server.close());
  const browser = await launchChromium(chromium);
  onTestFinished(() => browser.close());
  // Half the size of the map.
  const page = await browser.newPage({ viewport: { width: 640, height: 352 } });
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  await page.addInitScript(instrument);
  await page.goto(server.resolvedUrls.local[0]);
  await page.waitForFunction('document.getElementById("enemies").textContent === "5,000"');
  return { page, problems, play: (seconds) => page.evaluate((time) => play(time), seconds) };
}

const within = (enemies, [left, top, right, bottom]) =>
  enemies.filter(([x, y]) => x > left && x < right && y > top && y < bottom);

test('the tower defence compiles against the public typings', () => {
  expect(typeErrors(root)).toBe('');
});

test.skipIf(!chromium)('5,000 enemies spread across both roads, cut their corners, and fall to towers', async () => {
  await build({ root, logLevel: 'silent' });
  const { page, problems, play } = await open(await preview({ root, logLevel: 'silent', preview: LOOPBACK }));
  const { enemies, towers, stopped, escaped } = await play(20);
  expect([enemies.length, towers]).toEqual([5000, 4]);
  expect(Math.min(stopped, escaped)).toBeGreaterThan(100);
  // On a straight of each road, at y = 128 and y = 608, they are up to 22 either side of its middle.
  for (const y of [128, 608]) {
    const offsets = within(enemies, [480, y - 60, 520, y + 60]).map((enemy) => enemy[1] - y);
    expect(Math.max(...offsets.map(Math.abs))).toBeLessThanOrEqual(22.001);
    expect(Math.max(...offsets) - Math.min(...offsets)).toBeGreaterThan(30);
  }
  // The corner at (192, 160) is rounded about (136, 216).
  const radii = within(enemies, [136, 100, 260, 216]).map(([x, y]) => Math.hypot(x - 136, y - 216));
  expect(radii.length).toBeGreaterThan(50);
  expect(Math.max(...radii.map((radius) => Math.abs(radius - 56)))).toBeLessThanOrEqual(22.001);

  await page.mouse.click(50, 80);
  expect((await play(0.1)).towers).toBe(4);
  await page.mouse.click(150, 150);
  expect((await play(0.1)).towers).toBe(5);
  expect(problems).toEqual([]);
});

test.skipIf(!chromium)('its enemies follow a save of the map', async () => {
  const server = await createServer({ root, logLevel: 'silent', server: LOOPBACK });
  const { problems, play } = await open(await server.listen());
  const lowRoad = async () => within((await play(0.1)).enemies, [420, 640, 500, 704]).length;
  expect(await lowRoad()).toBe(0);
  const map = join(root, 'level.tmx');
  writeFileSync(map, readFileSync(map, 'utf8').replace('64,224 288,224', '64,288 288,288'));
  await vi.waitFor(async () => expect(await lowRoad()).toBeGreaterThan(10), { timeout: 30_000, interval: 100 });
  expect(problems).toEqual([]);
});
