/** Opens the preview in Chromium, and reads back what it shows. */
import { mkdtemp, realpath, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from '../support/tools.js';

/** Long enough for a busy machine. */
export const eventually = (read) => expect.poll(read, { timeout: 30_000 });

export async function makeProject(files) {
  const root = await realpath(await mkdtemp(join(tmpdir(), 'arcbake-preview-')));
  onTestFinished(() => rm(root, { recursive: true, force: true }));
  const save = (name, content) =>
    writeFile(join(root, name), typeof content === 'string' ? content : JSON.stringify(content));
  for (const [name, content] of Object.entries(files)) await save(name, content);
  return { root, save };
}

/** Gives a function that opens a paused page. A test fails if its page throws, breaks its policy or asks elsewhere. */
export function useBrowser(executable) {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium(executable);
  });
  afterAll(() => browser?.close());

  return async (url, options = {}) => {
    const page = await browser.newPage({ viewport: { width: 1000, height: 700 }, reducedMotion: 'reduce', ...options });
    const faults = [];
    page.on('pageerror', (error) => faults.push(error));
    page.on('console', (message) => /Policy|Trusted/.test(message.text()) && faults.push(message.text()));
    page.on('request', (request) => request.url().startsWith(url) || faults.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);

    const settle = () =>
      page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    const text = (selector) => page.locator(selector).innerText();
    return {
      page,
      text,
      shows: (selector, wanted) => eventually(() => text(selector)).toMatch(wanted),
      async press(...keys) {
        for (const key of keys) await page.keyboard.press(key);
        await settle();
      },
      /** The middle of a moving dot, in the page's pixels. */
      async dot(kind = 'steady') {
        await settle();
        const { x, y, width, height } = await page.locator(`#stage .runner.${kind}`).boundingBox();
        return { x: x + width / 2, y: y + height / 2 };
      },
      async picture(selector = '#curve') {
        await settle();
        return page.locator(selector).evaluate((canvas) => canvas.toDataURL());
      },
    };
  };
}
