/** The preview's editor on a spline of 200 segments: the cost of a frame of a drag, and from letting go to the game. */
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import arcbake from 'arcbake/vite';
import { chromium } from 'playwright-core';
import { createServer } from 'vite';
import { findChromium } from '../test/support/tools.js';
import { inScratchFolder } from './scratch.js';
import { figure, printTable } from './tables.js';
import { target } from './targets.js';
import { track } from './tracks.js';

const SEGMENTS = 200;
const FRAMES = 120;
const DRAGS = 30;
/** Long enough that the work of one save is over before the next. */
const PAUSE_MS = 300;
const GIVE_UP_MS = 30_000;
const HANDLE = 'Point 301';

/** Both pages tell the time by the same clock. */
const GAME = `
  import set, { onUpdate } from './track.spline.json?bake';
  const spline = set.get();
  let length = spline.length;
  onUpdate(() => {
    if (spline.length !== length) seen(performance.timeOrigin + performance.now());
    length = spline.length;
  });`;

const nextFrame = (page) => page.evaluate(() => new Promise(requestAnimationFrame));

async function grab(page) {
  const handle = page.getByLabel(HANDLE, { exact: true });
  await handle.focus();
  await nextFrame(page);
  const { x, y, width, height } = await handle.boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  return (dx, dy) => page.mouse.move(x + width / 2 + dx, y + height / 2 + dy);
}

/** The processor time of the page's main thread for each frame: script, layout and drawing the canvas. */
async function timeFrames(page) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
  async function busySeconds() {
    const { metrics } = await devtools.send('Performance.getMetrics');
    const seconds = (wanted) => metrics.find(({ name }) => name === wanted).value;
    // The second is the time spent answering this script.
    return seconds('TaskDuration') - seconds('DevToolsCommandDuration');
  }
  const moveBy = await grab(page);
  const times = [];
  for (let frame = 0; frame < FRAMES; frame++) {
    const before = await busySeconds();
    await moveBy(20 * Math.cos(frame / 5), 20 * Math.sin(frame / 5));
    await nextFrame(page);
    times.push(1000 * ((await busySeconds()) - before));
  }
  await page.keyboard.press('Escape');
  await page.mouse.up();
  return times;
}

/** From the pointer's release to the game's `onUpdate` listener, with the new curve in place. */
async function timeSaves(page, game) {
  await page.evaluate(() =>
    addEventListener('pointerup', ({ timeStamp }) =>
      Object.assign(window, { letGo: performance.timeOrigin + timeStamp }),
    ),
  );
  const times = [];
  for (let drag = 0; drag < DRAGS; drag++) {
    await (await grab(page))(drag % 2 ? -10 : 10, 0);
    await sleep(PAUSE_MS);
    const seen = once(game, 'seen', { signal: AbortSignal.timeout(GIVE_UP_MS) });
    await page.mouse.up();
    const [{ time }] = await seen;
    times.push(time - (await page.evaluate(() => window.letGo)));
  }
  return times;
}

async function measure(folder, executablePath) {
  writeFileSync(join(folder, 'track.spline.json'), JSON.stringify(track({ segments: SEGMENTS })));
  writeFileSync(join(folder, 'index.html'), '<script type="module" src="/main.js"></script>');
  writeFileSync(join(folder, 'main.js'), GAME);
  const config = { root: folder, configFile: false, logLevel: 'error', plugins: [arcbake()], server: { port: 0 } };
  const server = await createServer(config);
  let browser;
  try {
    await server.listen();
    const [url] = server.resolvedUrls.local;
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu'] });
    const [gamePage, editor] = [await browser.newPage(), await browser.newPage({ reducedMotion: 'reduce' })];
    const game = new EventTarget();
    await gamePage.exposeFunction('seen', (time) => game.dispatchEvent(Object.assign(new Event('seen'), { time })));
    await gamePage.goto(url, { waitUntil: 'networkidle' });
    await editor.goto(`${url}__arcbake/`);
    await editor.click('#edit');
    return { frames: await timeFrames(editor), saves: await timeSaves(editor, game) };
  } finally {
    await browser?.close();
    await server.close();
  }
}

/** Prints its table and notes its targets. Without Chromium it does nothing. */
export async function benchEditing() {
  const executablePath = findChromium();
  if (!executablePath) return;
  const { frames, saves } = await inScratchFolder((folder) => measure(folder, executablePath));
  const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];
  const row = (name, times) => [name, figure(median(times), 2), figure(Math.max(...times), 2)];
  target('A frame of a drag, ms', median(frames), { atMost: 1000 / 60 });
  target('Letting go to the game, ms', median(saves), { atMost: 100 });
  printTable(
    'Editing in the preview',
    [`${SEGMENTS} segments`, 'Median, ms', 'Worst, ms'],
    [row(`A frame of a drag (${FRAMES} frames)`, frames), row(`Letting go to the game (${DRAGS} drags)`, saves)],
  );
}
