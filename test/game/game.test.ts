import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { build, createServer, preview } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { findChromium, launchChromium } from '../support/tools.js';
import { instrument } from './instrument.js';
import { checkout, createUserProject, typeErrors } from './user-project.js';

const chromium = findChromium();
const LOOPBACK = { host: '127.0.0.1', port: 0 };
let root: string;

beforeAll(() => {
  root = createUserProject(['three', '@types/three']);
  cpSync(checkout('examples/game'), root, { recursive: true });
  writeFileSync(join(root, 'package.json'), '{ "type": "module" }');
});
afterAll(() => rmSync(root, { recursive: true }));

test('the example game compiles against the public typings', () => {
  expect(typeErrors(root)).toBe('');
});

describe.skipIf(!chromium)('the example game', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium(chromium);
    await build({ root, logLevel: 'silent' });
  });
  afterAll(() => browser?.close());

  async function open(server) {
    onTestFinished(() => server.close());
    const page = await browser.newPage({ viewport: { width: 320, height: 180 } });
    const problems = [];
    let loads = 0;
    page.on('load', () => loads++);
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => {
      // Reading pixels back, as only this test does, draws a note on performance.
      const isProblem = ['error', 'warning'].includes(message.type()) && !message.text().includes('ReadPixels');
      if (isProblem) problems.push(message.text());
    });
    onTestFinished(() => page.close());
    await page.addInitScript(instrument);
    await page.goto(server.resolvedUrls.local[0]);
    const play = (seconds) => page.evaluate((time) => game.play(time), seconds);
    return { page, problems, play, loads: () => loads };
  }
  const openBuild = async () => open(await preview({ root, logLevel: 'silent', preview: LOOPBACK }));
  const apart = (a, b) => Math.hypot(...a.map((value, axis) => value - b[axis]));

  test('moves the cars, both cameras and the crowd in a build', async () => {
    const { page, problems, play } = await openBuild();
    const [before, after] = [(await play(0.1)).at(-1), (await play(1)).at(-1)];
    expect(after.cars).toHaveLength(16);
    after.cars.slice(1).forEach((car, index) => {
      // A second at the speed of its lane, give or take the bends.
      expect(apart(car, before.cars[index + 1]) / [11, 14, 17][index % 3]).toBeCloseTo(1, 0.6);
    });
    expect(apart(after.cars[0], before.cars[0])).toBeGreaterThan(5);
    expect(apart(after.camera, after.cars[0])).toBeLessThan(15);

    const crowdPixels = () => page.evaluate(() => game.crowdPixels());
    const [first, again] = [await crowdPixels(), await crowdPixels()];
    expect(first.length).toBeGreaterThan(500);
    expect(again).toEqual(first);
    // With the camera held still, only the shader can change the picture.
    await page.evaluate(() => game.crowd().advance(1));
    expect(await crowdPixels()).not.toEqual(first);

    await page.keyboard.press('c');
    const flight = await play(1);
    expect(flight[0].camera[1]).toBeGreaterThan(30);
    expect(apart(flight[0].camera, flight.at(-1).camera)).toBeGreaterThan(10);
    expect(problems).toEqual([]);
  });

  test('punishes a player who never steers', async () => {
    const frames = await (await openBuild()).play(20);
    expect(frames.map(({ news }) => news)).toContain('Bump!');
    expect(frames.at(-1).streak).toBe(0);
  });

  test('lets a player steer, pass traffic, brake for banked corners and set a lap time', async () => {
    const { page, problems, play } = await openBuild();
    await page.keyboard.press('ArrowLeft');
    expect((await play(0.6)).at(-1).offset).toBeCloseTo(-3.4, 1);
    await page.mouse.click(300, 90);
    expect((await play(0.6)).at(-1).offset).toBeCloseTo(0, 1);

    // Off the road's side there is no traffic to meet.
    await page.evaluate(() => Object.assign(game.player(), { lane: -2 }));
    const frames = await play(30);
    const gates = new Set(frames.map(({ news }) => news.replace(/ [\d.]+ s$/, '')));
    expect([...gates].slice(0, 5)).toEqual(['', 'East bank', 'Bridge', 'West bank', 'Best lap']);
    expect(Number.parseFloat(frames.at(-1).best)).toBeGreaterThan(15);
    expect([frames[0].lap, frames.at(-1).lap]).toEqual(['1', '2']);
    expect(frames.at(-1).streak).toBeGreaterThan(5);

    const mean = (some) => some.reduce((sum, { speed }) => sum + speed, 0) / some.length;
    const underWay = frames.slice(60);
    const banked = underWay.filter(({ lean }) => Math.abs(lean) > 0.3);
    expect(mean(banked)).toBeLessThan(0.9 * mean(underWay.filter(({ lean }) => Math.abs(lean) < 0.1)));
    // The east loop turns left and the west loop right, and the inner side of each is the lower.
    expect(banked.every(({ lean, cars }) => Math.sign(lean) === -Math.sign(cars[0][0]))).toBe(true);
    expect(problems).toEqual([]);
  });

  test('follows edits on the dev server, with no reload', async () => {
    const server = await createServer({ root, logLevel: 'silent', server: LOOPBACK });
    const { page, problems, play, loads } = await open(await server.listen());
    const edit = (file, from, to) => {
      const path = join(root, 'paths', file);
      writeFileSync(path, readFileSync(path, 'utf8').replaceAll(from, to));
    };
    const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 100 });
    const survey = () => page.evaluate(() => game.survey());
    const before = (await play(1)).at(-1);
    const { roadTop, objects } = await survey();

    edit('race.spline.json', '"frame": "upright",', '"frame": "upright", "translate": [0, 20, 0],');
    await eventually(async () => expect((await survey()).roadTop).toBeCloseTo(roadTop + 20, 2));
    const [after] = await play(0.05);
    for (const [index, car] of [...after.cars, after.camera].entries()) {
      const [x, y, z] = [...before.cars, before.camera][index];
      expect(apart(car, [x, y + 20, z])).toBeLessThan(3);
    }
    expect((await survey()).objects).toBe(objects);

    const crowdPixels = () => page.evaluate(() => game.crowdPixels());
    expect((await crowdPixels()).length).toBeGreaterThan(100);
    edit('crowd.spline.json', '"plane": "xz",', '"plane": "xz", "translate": [0, 5000, 0],');
    await eventually(async () => expect(await crowdPixels()).toEqual([]));
    expect(loads()).toBe(1);
    expect(problems).toEqual([]);
  });
});
