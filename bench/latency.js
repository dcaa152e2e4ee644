/** The time from saving a 100-segment source to its new output, and to the running game. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import arcbake from 'arcbake/vite';
import { createServer } from 'vite';
import { findChromium, launchChromium } from '../test/support/tools.js';
import { CLI, inScratchFolder, sourceText } from './scratch.js';

const SAVES = 30;
/** Long enough that saves are not merged as a burst. */
const PAUSE_MS = 200;
const GIVE_UP_MS = 30_000;

/** Each save ends when `effects` emits `seen`. No save is left out as a warm-up: a designer waits for the first too. */
async function timeSaves(path, effects) {
  const times = [];
  for (let save = 1; save <= SAVES; save++) {
    const content = sourceText(save);
    await sleep(PAUSE_MS);
    const seen = once(effects, 'seen', { signal: AbortSignal.timeout(GIVE_UP_MS) });
    const started = performance.now();
    writeFileSync(path, content);
    await seen;
    times.push(performance.now() - started);
  }
  times.sort((a, b) => a - b);
  return { median: times[SAVES >> 1], worst: times.at(-1) };
}

async function saveToOutput(folder) {
  const source = join(folder, 'track.spline.json');
  writeFileSync(source, sourceText(0));
  mkdirSync(join(folder, 'out'));
  const child = spawn(process.execPath, [CLI, 'watch', '.', '--out-dir', 'out'], {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const outputs = watch(join(folder, 'out'), (_, name) => name === 'track.arcb' && outputs.emit('seen'));
  try {
    await once(child.stdout, 'data', { signal: AbortSignal.timeout(GIVE_UP_MS) });
    return await timeSaves(source, outputs);
  } finally {
    outputs.close();
    if (child.kill()) await once(child, 'exit');
  }
}

/** Until the game's `onUpdate` listener has run, with the new curve in place, and has told this process. */
async function saveToBrowser(folder, executablePath) {
  const source = join(folder, 'track.spline.json');
  writeFileSync(source, sourceText(0));
  writeFileSync(join(folder, 'index.html'), '<script type="module" src="/main.js"></script>');
  writeFileSync(
    join(folder, 'main.js'),
    `import set, { onUpdate } from './track.spline.json?bake';
     const spline = set.get();
     let length = spline.length;
     onUpdate(() => {
       if (spline.length !== length) seen();
       length = spline.length;
     });`,
  );
  const server = await createServer({
    root: folder,
    configFile: false,
    logLevel: 'error',
    plugins: [arcbake()],
    server: { port: 0 },
  });
  let browser;
  try {
    await server.listen();
    browser = await launchChromium(executablePath);
    const page = await browser.newPage();
    const game = new EventTarget();
    await page.exposeFunction('seen', () => game.dispatchEvent(new Event('seen')));
    await page.goto(server.resolvedUrls.local[0], { waitUntil: 'networkidle' });
    return await timeSaves(source, game);
  } finally {
    await browser?.close();
    await server.close();
  }
}

/** Each figure is `{ median, worst }` in milliseconds. Without Chromium there is no `saveToBrowser`. */
export async function measureLatency() {
  const chromium = findChromium();
  return {
    saves: SAVES,
    saveToOutput: await inScratchFolder(saveToOutput),
    saveToBrowser: chromium && (await inScratchFolder((folder) => saveToBrowser(folder, chromium))),
  };
}
