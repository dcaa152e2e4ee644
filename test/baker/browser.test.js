import { readFileSync } from 'node:fs';
import { bake } from 'arcbake';
import { parse } from 'jsonc-parser';
import { expect, onTestFinished, test } from 'vitest';
import { bundle, specifier } from '../../bench/bundle.js';
import { track } from '../../bench/tracks.js';
import cases from '../fixtures/cases.json';
import { findChromium, launchChromium } from '../support/tools.js';

const chromium = findChromium();

// Engines differ in the last bit of sin, cos and pow. If that reached the bytes, `--check` would fail after an upgrade.
test.skipIf(!chromium)('bake runs in a browser, and gives the same bytes there', async () => {
  const asset = (name) => parse(readFileSync(new URL(`../../assets/${name}.spline.json`, import.meta.url), 'utf8'));
  const { points } = track({ segments: 100 });
  const sources = [
    ...cases.map(({ source }) => source),
    ...['circuit', 'patrol', 'shapes'].map(asset),
    track({ segments: 300, kind: 'stalls' }),
    { type: 'catmull-rom', closed: true, points },
  ];
  const browser = await launchChromium(chromium);
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const content = await bundle(`import { bake } from ${specifier('../dist/src/index.js')}; globalThis.bake = bake;`);
  await page.addScriptTag({ type: 'module', content });
  await page.waitForFunction('globalThis.bake !== undefined');
  const baked = await page.evaluate((all) => all.map((source) => globalThis.bake(source).bytes.join()), sources);
  expect(sources.flatMap((source, i) => (bake(source).bytes.join() === baked[i] ? [] : [i]))).toEqual([]);
});
