/** Opens the preview in Chromium, and reads back what it shows. */
import { mkdtemp, readFile, realpath, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { createPreview, listenPreview } from '../../src/node/preview-server.js';
import { watchSources } from '../../src/node/watch-sources.js';
import { launchChromium } from '../support/tools.js';

/** Long enough for a busy machine. */
export const eventually = (read) => expect.poll(read, { timeout: 30_000 });

export async function makeProject(files) {
  const root = await realpath(await mkdtemp(join(tmpdir(), 'arcbake-preview-')));
  onTestFinished(() => rm(root, { recursive: true, force: true }));
  const save = (name, content) =>
    writeFile(
      join(root, name),
      typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content),
    );
  for (const [name, content] of Object.entries(files)) await save(name, content);
  return { root, save, read: (name) => readFile(join(root, name)) };
}

export async function serve(root, port = 0) {
  const preview = createPreview(root, {
    inputs: [root],
    bake: {},
    onSave: (path, result) => watcher.adopt(path, result),
  });
  const watcher = await watchSources([root], {}, preview.update);
  const server = await listenPreview(preview, port);
  const stop = async () => void (await Promise.all([watcher.close(), server.close()]));
  onTestFinished(stop);
  return { url: server.url, stop };
}

/** Gives a function that opens a paused page. A test fails if its page throws, breaks its policy or asks elsewhere. */
export function useBrowser(executablePath, { needsWebGL = false } = {}) {
  let browser: Browser;
  beforeAll(async () => {
    // A canvas is drawn many times faster with no GPU than with one that is emulated.
    browser = await (needsWebGL
      ? launchChromium(executablePath)
      : chromium.launch({ executablePath, args: ['--disable-gpu'] }));
  });
  afterAll(() => browser?.close());

  return async (url, options = {}, initScript = undefined) => {
    const page = await browser.newPage({ viewport: { width: 1000, height: 700 }, reducedMotion: 'reduce', ...options });
    const faults = [];
    page.on('pageerror', (error) => faults.push(error));
    page.on('console', (message) => /Policy|Trusted/.test(message.text()) && faults.push(message.text()));
    page.on('request', (request) => request.url().startsWith(url.split('#')[0]) || faults.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    if (initScript) await page.addInitScript(initScript);
    await page.goto(url);

    const settle = () =>
      page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    const text = (selector) => page.locator(selector).innerText();
    async function middleOf(locator) {
      await settle();
      const { x, y, width, height } = await locator.boundingBox();
      return { x: x + width / 2, y: y + height / 2 };
    }
    const named = (name) => page.getByLabel(name, { exact: true });
    return {
      page,
      named,
      /** The middle of a handle, in the page's pixels. */
      where: (name) => middleOf(named(name)),
      async type(name, value) {
        await named(name).fill(String(value));
        await page.keyboard.press('Enter');
        await settle();
      },
      /** Drags a handle by some pixels, and calls `midway` before it lets go. */
      async drag(name, dx, dy, midway = async () => {}) {
        const { x, y } = await middleOf(named(name));
        await page.mouse.move(x, y);
        await page.mouse.down();
        await page.mouse.move(x + dx, y + dy, { steps: 2 });
        await midway();
        await page.mouse.up();
      },
      text,
      shows: (selector, wanted) => eventually(() => text(selector)).toMatch(wanted),
      async press(...keys) {
        for (const key of keys) await page.keyboard.press(key);
        await settle();
      },
      /** The middle of a moving dot, in the page's pixels. */
      dot: (kind = 'steady') => middleOf(page.locator(`#stage .runner.${kind}`)),
      async picture(selector = '#curve') {
        await settle();
        return page.locator(selector).evaluate((canvas) => canvas.toDataURL());
      },
    };
  };
}
