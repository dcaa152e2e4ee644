// Follows docs/tutorial.md, with its code as it stands there.
import { appendFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { build, createServer } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { findChromium } from '../support/tools.js';
import { createUserProject, snippets } from './user-project.js';

const executablePath = findChromium();
const eventually = (read) => expect.poll(read, { timeout: 30_000 });

/** Runs in the page. Notes where the ship is drawn, and when. */
function watchShip() {
  globalThis.places = [];
  const request = requestAnimationFrame;
  let now;
  globalThis.requestAnimationFrame = (callback) =>
    request((time) => {
      now = time;
      callback(time);
    });
  const { translate } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.translate = function (x, y) {
    places.push({ x, y, now });
    translate.call(this, x, y);
  };
}

test.skipIf(!executablePath)('a newcomer gets from an empty project to a ship on a path of their own', async () => {
  const root = createUserProject([]);
  onTestFinished(() => rmSync(root, { recursive: true }));
  const code = (step, language) => snippets('tutorial.md', step, language)[0];
  writeFileSync(join(root, 'vite.config.mjs'), code('1.', 'js'));
  writeFileSync(join(root, 'index.html'), code('1.', 'html'));
  const server = await (
    await createServer({ root, logLevel: 'silent', server: { host: '127.0.0.1', port: 0 } })
  ).listen();
  onTestFinished(() => server.close());
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu'] });
  onTestFinished(() => browser.close());
  const [url] = server.resolvedUrls.local;

  const editor = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await editor.goto(`${url}__arcbake/`);
  await editor.getByText('Draw a path').click();
  await editor.locator('#new').getByLabel('Name').fill('patrol');
  await editor.getByText('Start drawing').click();
  await editor.getByText('Click where the path starts').waitFor();
  const stage = await editor.locator('#stage').boundingBox();
  for (const [across, down] of [
    [0.3, 0.3],
    [0.7, 0.3],
    [0.7, 0.7],
    [0.3, 0.7],
  ]) {
    await editor.mouse.click(stage.x + across * stage.width, stage.y + down * stage.height);
  }
  await editor.getByLabel('Point 1', { exact: true }).click();
  const saved = () => JSON.parse(readFileSync(join(root, 'patrol.spline.json'), 'utf8')).splines[0];
  await eventually(saved).toMatchObject({ name: 'patrol', closed: true, points: { length: 4 } });
  if (process.env.ARCBAKE_PICTURES) await editor.screenshot({ path: join(process.env.ARCBAKE_PICTURES, 'editor.png') });

  writeFileSync(join(root, 'main.js'), code('3.', 'js'));
  const game = await browser.newPage();
  const problems = [];
  game.on('pageerror', (error) => problems.push(error.message));
  await game.addInitScript(watchShip);
  await game.goto(url);
  const places = () => game.evaluate(() => places);
  await eventually(async () => (await places()).length).toBeGreaterThan(60);
  const flown = await places();
  expect(flown.filter(({ x, y }) => !(x > 0 && x < 800 && y > 0 && y < 600))).toEqual([]);
  const speeds = flown
    .slice(1)
    .map(({ x, y, now }, i) => Math.hypot(x - flown[i].x, y - flown[i].y) / (now - flown[i].now));
  expect(1000 * speeds.sort((a, b) => a - b)[speeds.length >> 1]).toBeCloseTo(150, -0.5);
  if (process.env.ARCBAKE_PICTURES) await game.screenshot({ path: join(process.env.ARCBAKE_PICTURES, 'game.png') });

  const before = saved().points[2];
  const corner = await editor.getByLabel('Point 3', { exact: true }).boundingBox();
  await editor.mouse.move(corner.x + corner.width / 2, corner.y + corner.height / 2);
  await editor.mouse.down();
  await editor.mouse.move(corner.x + 90, corner.y + 50, { steps: 2 });
  await editor.mouse.up();
  await eventually(() => saved().points[2]).not.toEqual(before);
  const [x, y] = saved().points[2];
  await eventually(async () => (await places()).some((place) => Math.hypot(place.x - x, place.y - y) < 20)).toBe(true);
  expect((await places())[0]).toEqual(flown[0]);

  await editor.getByRole('button', { name: 'Marker', exact: true }).click();
  const dot = await editor.locator('#stage .runner.steady').boundingBox();
  await editor.mouse.click(dot.x + dot.width / 2, dot.y + dot.height / 2);
  await editor.getByLabel('Marker 1 name').fill('buoy');
  await editor.keyboard.press('Enter');
  await eventually(() => Object.keys(saved().markers ?? {})).toEqual(['buoy']);
  appendFileSync(join(root, 'main.js'), code('5.', 'js'));
  await eventually(() => game.title().catch(() => '')).toMatch(/^Passed buoy on lap \d+$/);
  expect(problems).toEqual([]);

  await build({ root, logLevel: 'silent' });
  const [script] = readdirSync(join(root, 'dist/assets'));
  expect(readFileSync(join(root, 'dist/assets', script)).length).toBeLessThan(25_000);
});
