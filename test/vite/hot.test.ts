import { renameSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser } from 'playwright-core';
import type { InlineConfig } from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { BROKEN, createProject, eventually, importOf, line, lines, svgLine } from '../support/project.js';
import { findChromium, launchChromium } from '../support/tools.js';
import { INDEX_HTML, openPage, startDevServer } from '../support/vite.js';

const chromium = findChromium();

const HOLD = `
  window.set = set;
  window.held = [...set];
  window.told = [];
  window.stop = onUpdate(() => told.push(Math.round(held[0].length)));
  window.follower = new Follower(held[0], { speed: 1 });`;

const GAMES = {
  '?bake': `import { Follower } from 'arcbake/runtime';
    import set, { onUpdate } from './a.spline.json?bake'; ${HOLD}`,
  '?bake&url': `import { Follower, loadSplines } from 'arcbake/runtime';
    import url, { onUpdate } from './a.spline.json?bake&url';
    const set = await loadSplines(url); ${HOLD}`,
};

describe.skipIf(!chromium)('hot updates', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium(chromium);
  });
  afterAll(() => browser.close());

  async function play(main: string, files: Record<string, string>, config: InlineConfig = {}) {
    const project = createProject({ 'game/index.html': INDEX_HTML, 'game/main.js': main });
    const save = (name: string, content: string) => project.write(`game/${name}`, content);
    for (const [name, content] of Object.entries(files)) save(name, content);
    const dev = await startDevServer(project, { root: project.path('game'), ...config });
    const { page, loads, overlay } = await openPage(browser, dev.url);
    const expectValue = (code: string, value: unknown) =>
      eventually(async () => expect(await page.evaluate(code)).toEqual(value));
    return {
      ...dev,
      project,
      page,
      save,
      loads,
      expectValue,
      expectHeld: (...lengths: number[]) => expectValue('held.map((spline) => Math.round(spline.length))', lengths),
      expectOverlay: (text: RegExp) => eventually(async () => expect(await overlay()).toMatch(text)),
      expectNoOverlay: () => eventually(async () => expect(await overlay()).toBeUndefined()),
    };
  }

  describe.each(Object.entries(GAMES))('of %s', (_, main) => {
    test('an edit updates the objects that the game holds, then tells it, with no reload', async () => {
      const game = await play(main, { 'a.spline.json': line(10) }, { base: '/kart/' });
      await game.expectHeld(10);
      for (const length of [20, 30]) {
        game.save('a.spline.json', line(length));
        await game.expectHeld(length);
      }
      await game.expectValue('[told, set.get() === held[0], Math.round(held[0].pointAt(25).x)]', [[20, 30], true, 25]);
      await game.expectValue('(follower.advance(100), Math.round(follower.distance))', 30);

      await game.page.evaluate('stop()');
      game.save('a.spline.json', line(40));
      await game.expectHeld(40);
      await game.expectValue('told', [20, 30]);
      expect(game.loads()).toBe(1);
    });

    test('a broken save shows the overlay over the last good curve, and the next good one clears it', async () => {
      const game = await play(main, { 'a.spline.json': line(10) });
      await game.expectHeld(10);
      let length = 10;
      // The second repair is an undo, which gives the same bytes as before.
      for (const next of [20, 20]) {
        game.save('a.spline.json', BROKEN);
        await game.expectOverlay(/a\.spline\.json:3:3: .*pionts.*points.*"pionts": \[\[0, 0\]/s);
        await game.expectHeld(length);
        length = next;
        game.save('a.spline.json', line(length));
        await game.expectNoOverlay();
        await game.expectHeld(length);
      }
      expect(game.loads()).toBe(1);
      expect(game.logs).toContainEqual(expect.stringContaining('a.spline.json:3:3: '));
    });

    test('a file that is broken at the start recovers', async () => {
      const game = await play(main, { 'a.spline.json': BROKEN });
      await game.expectOverlay(/a\.spline\.json:3:3: .*pionts/);
      await game.page.keyboard.press('Escape');
      game.save('a.spline.json', line(10));
      await game.expectHeld(10);
      await game.expectNoOverlay();
      game.save('a.spline.json', line(20));
      await game.expectHeld(20);
    });
  });

  test('splines follow their names through reordering, removal, return and renaming', async () => {
    const game = await play(GAMES['?bake'], { 'a.spline.json': lines({ a: 1, b: 2 }) });
    await game.expectHeld(1, 2);
    const expectSet = (names: string[], heldAt: number[]) =>
      game.expectValue('[set.names, [...set].map((spline) => held.indexOf(spline))]', [names, heldAt]);

    game.save('a.spline.json', lines({ added: 9, b: 4, a: 3 }));
    await expectSet(['added', 'b', 'a'], [-1, 1, 0]);
    await game.expectHeld(3, 4);
    game.save('a.spline.json', lines({ b: 5 }));
    await expectSet(['b'], [1]);
    await game.expectHeld(3, 5);
    game.save('a.spline.json', lines({ renamed: 7, a: 6 }));
    await expectSet(['renamed', 'a'], [1, 0]);
    await game.expectHeld(6, 7);
  });

  test('a spline follows edits after the game has dropped its set, and sets that it keeps nothing of are freed', async () => {
    const main = `import { loadSplines } from 'arcbake/runtime';
      import url from './a.spline.json?bake&url';
      window.dropped = new WeakRef(await loadSplines(url));
      window.held = await loadSplines(url).then((set) => [set.get()]);`;
    const game = await play(main, { 'a.spline.json': line(1) });
    await game.expectHeld(1);
    await eventually(async () => {
      await game.page.requestGC();
      expect(await game.page.evaluate('dropped.deref() === undefined')).toBe(true);
    });
    game.save('a.spline.json', line(2));
    await game.expectHeld(2);
  });

  test('the last save of a burst wins, and so does a save by rename', async () => {
    const game = await play(GAMES['?bake'], { 'a.spline.json': line(1) });
    await game.expectHeld(1);
    for (let length = 2; length <= 12; length++) {
      game.save('a.spline.json', length % 4 === 3 ? BROKEN : line(length));
      await sleep(20);
    }
    await game.expectHeld(12);
    game.save('a.tmp', line(13));
    renameSync(game.project.path('game/a.tmp'), game.project.path('game/a.spline.json'));
    await game.expectHeld(13);
    await game.expectNoOverlay();
    expect(game.loads()).toBe(1);
  });

  test('a save that comes while the page is loading still reaches it', async () => {
    const game = await play(GAMES['?bake'], { 'a.spline.json': line(1) });
    await game.expectHeld(1);
    // The page gets its bake, but cannot run it until the save has been announced.
    const { environments } = game.server;
    const [baked] = [...environments.client.moduleGraph.idToModuleMap.values()].filter(({ transformResult }) =>
      transformResult?.code.includes('offerSplines(decode'),
    );
    let isFirst = true;
    await game.page.route('**/*', async (route) => {
      // A document that the test itself served would not be allowed a socket to the server.
      if (route.request().isNavigationRequest()) return route.continue();
      const response = await route.fetch();
      if (isFirst && (await response.text()).includes('offerSplines(decode')) {
        isFirst = false;
        const before = baked.lastHMRTimestamp;
        game.save('a.spline.json', line(2));
        await eventually(() => expect(baked.lastHMRTimestamp).not.toBe(before));
        await sleep(200);
      }
      await route.fulfill({ response });
    });
    await game.page.reload();
    await game.expectHeld(2);
    expect(game.loads()).toBe(2);
    await game.page.unrouteAll({ behavior: 'ignoreErrors' });
  });

  test('follows an import outside the root, through its absence', async () => {
    const game = await play(GAMES['?bake'], { 'a.spline.json': importOf('../art/b.svg') });
    await game.expectOverlay(/b\.svg/);
    game.save('../art/b.svg', svgLine(1));
    await game.expectHeld(1);
    game.project.remove('art/b.svg');
    await game.expectOverlay(/b\.svg/);
    game.save('../art/b.svg', svgLine(2));
    await game.expectHeld(2);
    await game.expectNoOverlay();
  });

  test('the overlay stays while another file is broken, and shows again after a reload', async () => {
    const main = `${GAMES['?bake']} import './b.spline.json?bake';`;
    const game = await play(main, { 'a.spline.json': line(1), 'b.spline.json': line(1) });
    await game.expectHeld(1);
    game.save('b.spline.json', BROKEN);
    await game.expectOverlay(/b\.spline\.json/);
    game.save('a.spline.json', line(2));
    await game.expectHeld(2);
    await game.expectOverlay(/b\.spline\.json/);
    await game.page.reload();
    await game.expectOverlay(/b\.spline\.json/);
    await game.expectHeld(2);
  });

  test('a file that leaves a glob leaves no overlay', async () => {
    const main = "window.names = Object.keys(import.meta.glob('./levels/*', { query: '?bake', eager: true }));";
    const game = await play(main, { 'levels/a.svg': svgLine(1), 'levels/b.svg': svgLine(2) });
    await game.expectValue('names.length', 2);
    game.project.remove('game/levels/b.svg');
    await game.expectValue('names.length', 1);
    await sleep(600);
    await game.expectNoOverlay();
  });

  test('a worker follows edits', async () => {
    const game = await play(
      "new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }).onmessage = ({ data }) => (window.seen = data);",
      {
        'a.spline.json': line(1),
        'worker.js': `import set from './a.spline.json?bake';
        const spline = set.get();
        setInterval(() => postMessage(Math.round(spline.length)), 10);`,
      },
    );
    await game.expectValue('seen', 1);
    game.save('a.spline.json', line(2));
    await game.expectValue('seen', 2);
    expect(game.loads()).toBe(1);
  });

  test('carries on after the server restarts', async () => {
    const game = await play(GAMES['?bake&url'], { 'a.spline.json': line(1) });
    await game.expectHeld(1);
    await game.server.restart();
    await eventually(() => expect(game.loads()).toBe(2));
    await game.expectHeld(1);
    game.save('a.spline.json', line(2));
    await game.expectHeld(2);
  });
});
