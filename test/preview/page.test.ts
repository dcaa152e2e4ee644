import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { bake } from 'arcbake';
import { describe, expect, test } from 'vitest';
import { findChromium } from '../support/tools.js';
import { eventually, makeProject, serve, useBrowser } from './browser.js';

const chromium = findChromium();
const path = (name, d, rest = {}) => ({ name, type: 'svg', d, ...rest });
const level = (d = 'M0 0 L30 40', name = 'slope') => ({ splines: [path('flat', 'M0 50 H30'), path(name, d)] });
const near = ({ x, y }) => ({ x: expect.closeTo(x, 0), y: expect.closeTo(y, 0) });

describe.skipIf(!chromium)('the preview page', () => {
  const openPage = useBrowser(chromium);

  async function open(files, options) {
    const project = await makeProject(files);
    const server = await serve(project.root);
    const view = await openPage(server.url, options);
    await view.shows('#status', 'Live');
    if (Object.keys(files).length) await view.shows('#name', /^(?!Preview$)/);
    return { ...project, ...server, ...view };
  }

  test('keeps the selection, the view and the play position through a save, a rename and a reload', async () => {
    const { page, save, shows, press, dot } = await open({ 'level.spline.json': level() });
    await press('ArrowDown');
    await shows('#facts', /Length\s+50\s/);
    await press('-', 'a', 'Shift+ArrowRight', 'Shift+ArrowRight');
    await shows('#readout', 'distance 5.00');
    const before = await dot();

    // Longer at both ends, so that a tenth of the way along is still the point (3, 4).
    await save('level.spline.json', level('M-3 -4 L57 76'));
    await shows('#facts', /Length\s+100\s/);
    expect(await dot()).toEqual(near(before));

    await save('level.spline.json', level('M-3 -4 L57 76', 'hill'));
    await shows('#name', 'hill');
    expect(await dot()).toEqual(near(before));

    await page.waitForURL(/spline=hill/);
    await page.reload();
    await shows('#name', 'hill');
  });

  test('keeps the last good curve under the error of a broken save, until a good one', async () => {
    const { page, save, shows, text, picture } = await open({ 'level.spline.json': level() });
    const before = await picture();
    await save('level.spline.json', '{\n  "type": "polyline",\n  "pionts": []\n}');
    await shows('#problems', 'level.spline.json:3:3');
    expect(await text('#problems pre')).toBe('3 |   "pionts": []\n  |   ^');
    expect(await text('#list')).toContain('error');
    expect(await picture()).toBe(before);
    await page.reload();
    await shows('#problems', 'last good curve');
    expect(await picture()).toBe(before);

    await save('level.spline.json', level());
    await shows('#problems', /^$/);
  });

  test('follows a file that is new and broken, then mended with a warning, then removed', async () => {
    const { root, save, shows } = await open({});
    await shows('#empty', 'No splines yet');
    await save('a.svg', '<svg');
    await shows('#problems', 'This file does not bake');
    await save('a.svg', '<svg xmlns="http://www.w3.org/2000/svg"><path id="p" d="M0 0H9"/><use href="#lost"/></svg>');
    await shows('#problems', /1 warning.*#lost/s);
    await shows('#facts', /Length\s+9\s/);
    await rm(join(root, 'a.svg'));
    await shows('#problems', 'no longer watched');
    await shows('#list', /^$/);
  });

  test('reconnects after a restart, with what changed meanwhile and the same selection', async () => {
    const { root, url, stop, save, shows, press } = await open({ 'a.spline.json': level(), 'b.spline.json': level() });
    await press('PageDown', 'ArrowDown');
    await shows('#title', /slope\s+b\.spline/);
    await stop();
    await shows('#status', 'Reconnecting');
    await save('b.spline.json', level('M0 0 H77'));
    await serve(root, Number(new URL(url).port));
    await shows('#facts', /Length\s+77\s/);
    await shows('#status', 'Live');
  });

  test('shows markup in names and errors as text', async () => {
    const name = '<img onerror=document.body.remove() src=x>';
    const source = path(name, 'M0 0 H9', { markers: { [name]: { t: 0 } }, channels: { [name]: [{ t: 0, value: 1 }] } });
    const { page, save, shows } = await open({ 'a.spline.json': source });
    for (const selector of ['#name', '#list', '#readout']) await shows(selector, name);
    await save('a.spline.json', `{"type": "${name}"}`);
    await shows('#problems pre', name);
    expect(await page.locator('img').count()).toBe(1);
  });

  test('draws 2D with y down until flipped, and places the raw dot by the parameter', async () => {
    const { press, dot } = await open({ 'a.spline.json': { type: 'polynomial', coefficients: [[0], [0, 0, 8]] } });
    const start = await dot();
    await press('End');
    const height = (await dot()).y - start.y;
    expect(height).toBeGreaterThan(200);
    await press(...Array(10).fill('Shift+ArrowLeft'));
    expect(await dot()).toEqual(near({ x: start.x, y: start.y + height / 2 }));
    expect(await dot('raw')).toEqual(near({ x: start.x, y: start.y + height / 4 }));
    await press('y');
    expect((await dot('raw')).y - (await dot()).y).toBeCloseTo(height / 4, 0);
  });

  test('pans with a drag, zooms about the pointer, and seeks or selects with a click', async () => {
    const { page, shows, press, dot } = await open({ 'level.spline.json': level('M0 55 H30') });
    await press('-');
    const start = await dot();
    await page.mouse.move(600, 200);
    await page.mouse.down();
    await page.mouse.move(620, 170, { steps: 3 });
    await page.mouse.up();
    const moved = await dot();
    expect(moved).toEqual(near({ x: start.x + 20, y: start.y - 30 }));

    await press('End');
    const end = await dot();
    await page.mouse.move(moved.x, moved.y);
    await page.mouse.wheel(0, 200);
    await eventually(async () => (await dot()).x).toBeLessThan(end.x - 50);
    const width = (await dot()).x - moved.x;
    await page.mouse.click(moved.x + width / 2, moved.y + 3);
    await shows('#readout', /distance (14\.9|15\.0)/);
    await page.mouse.click(moved.x + width / 2, moved.y + width / 6);
    await shows('#name', 'slope');
  });

  test('orbits in 3D with +Y kept up', async () => {
    const { page, press, dot } = await open({
      'a.spline.json': {
        type: 'polyline',
        points: [
          [0, 0, 0],
          [0, 9, 0],
          [9, 9, 0],
        ],
      },
    });
    await press('-', '-');
    const before = await dot();
    await page.mouse.move(600, 200);
    await page.mouse.down();
    await page.mouse.move(800, 200);
    await page.mouse.up();
    const foot = await dot();
    expect(Math.abs(foot.x - before.x)).toBeGreaterThan(20);
    await press('Shift+ArrowRight');
    expect((await dot()).x).toBeCloseTo(foot.x, 0);
    expect((await dot()).y).toBeLessThan(foot.y - 5);
  });

  test('plays, pauses, and scrubs from a plot', async () => {
    const { page, shows, press, dot } = await open({ 'a.spline.json': path('a', 'M0 0 H100', { speed: 2 }) });
    await shows('#clock', '0.0 / 50.0 s');
    await page.click('#fit');
    await press('Space');
    await shows('#clock', /^(?!0\.0)/);
    await press('Space');
    const paused = await dot('profile');
    expect(await dot('profile')).toEqual(paused);
    await page.click('#speed canvas');
    await shows('#clock', /^2\d\.\d/);
  });

  test('draws each layer, and hides it on request', async () => {
    const cusp = path('a', 'M0 0 C240 180 0 180 240 0', { markers: { gate: { t: 0.2 } } });
    const splines = [{ ...cusp, next: ['b'] }, path('b', 'M240 0 V50 H0')];
    const { shows, press, picture } = await open({ 'a.spline.json': { splines } });
    await shows('#subtitle', '1 cusp · 1 exit');
    const pictures = new Set([await picture()]);
    for (const key of '1234567') {
      await press(key);
      pictures.add(await picture());
    }
    expect(pictures.size).toBe(8);
  });

  test('keeps the error plots and the breakpoints folded away until they are asked for', async () => {
    const { page, shows, picture } = await open({ 'a.spline.json': path('a', 'M0 0 C90 0 0 90 90 90') });
    const plain = await picture();
    expect(await page.isVisible('#distance-error')).toBe(false);
    await page.click('#accuracy summary');
    await shows('#distance-error', /measured 0\.000\d/);
    await page.getByText('Breakpoints').click();
    expect(await picture()).not.toBe(plain);
  });

  test("shows the report's proved bounds, rounded up", async () => {
    const source = path('a', 'M0 0 C90 0 0 90 90 90');
    const [{ distanceBound, speedBound }] = bake(source).report.splines;
    const { text } = await open({ 'a.spline.json': source });
    const [, distance, percent] = /within (\S+) in distance and (\S+)% in speed/.exec(await text('#accuracy summary'));
    for (const ratio of [distance / distanceBound, percent / 100 / speedBound]) {
      expect(ratio).toBeGreaterThanOrEqual(1);
      expect(ratio).toBeLessThan(1.1);
    }
  });

  test.each([
    [
      'no length',
      {
        type: 'polyline',
        points: [
          [3, 4],
          [3, 4],
        ],
        speed: 1,
      },
      '(3, 4)',
    ],
    ['one axis', { type: 'polyline', points: [[1], [11]] }, '(11.00)'],
    [
      'five axes',
      {
        type: 'polyline',
        points: [
          [0, 0, 0, 0, 0],
          [1, 2, 3, 4, 9],
        ],
      },
      '(1.00, 2.00, 3.00, 4.00, 9.00)',
    ],
    [
      'only a fourth axis',
      {
        type: 'polyline',
        points: [
          [0, 0, 0, 0],
          [0, 0, 0, 10],
        ],
      },
      '(0.00, 0.00, 0.00, 10.00)',
    ],
    ['coordinates of 1e7', path('a', 'M0 0 l6 8', { translate: [1e7, -1e7] }), '(10000006.00, -9999992.00)'],
    [
      '10,000 segments',
      { type: 'catmull-rom', points: Array.from({ length: 10_001 }, (_, i) => [i, i % 3]) },
      '(10000, 1)',
    ],
  ])('shows a spline with %s', async (_, source, end) => {
    const { page, shows, text, press } = await open({ 'a.spline.json': source });
    await press('End');
    await shows('#readout', end);
    expect(await page.isVisible('#stage .runner.steady')).toBe(true);
    expect(await text('main')).not.toMatch(/NaN|Infinity|∞|undefined/);
  });

  test('lists thousands of splines in a few rows, and finds one by name', async () => {
    const splines = Array.from({ length: 3000 }, (_, i) => path(`lane ${i}`, `M0 ${i} h${i + 1}`));
    const { page, shows, press } = await open({ 'a.spline.json': { splines } });
    expect(await page.getByRole('option').and(page.locator('#list *')).count()).toBeLessThan(50);
    await press('/', ...'e 2718', 'Enter');
    await shows('#facts', /Length\s+2,719\s/);
  });

  test('fits a narrow window, at the full density of its screen', async () => {
    const options = { viewport: { width: 360, height: 640 }, deviceScaleFactor: 3 };
    const { page, dot } = await open({ 'level.spline.json': level() }, options);
    await dot();
    const overflow = (selector) => page.locator(selector).evaluate((box) => box.scrollWidth - box.clientWidth);
    expect([await overflow('html'), await overflow('main')]).toEqual([0, 0]);
    expect(await page.locator('#curve').evaluate((canvas) => canvas.width / canvas.clientWidth)).toBeCloseTo(3, 1);
  });
});
