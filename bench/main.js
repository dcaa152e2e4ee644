// npm run bench [-- section... --plot]: prints each section's figures as Markdown. With no section, all of them.
import { writeFile } from 'node:fs/promises';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { bake } from 'arcbake';
import { findBun, findChromium } from '../test/support/tools.js';
import { benchEditing } from './editing.js';
import { benchFrames } from './frames.js';
import { measureLatency } from './latency.js';
import { benchAgainstRelease, benchCalls, benchPoints } from './lookups.js';
import { measureManyFiles } from './many-files.js';
import { measureNetwork } from './network.js';
import { plot } from './plot.js';
import { engineOf, NODE, openChromium, race } from './runners.js';
import { inScratchFolder } from './scratch.js';
import { benchBundleSizes, benchFileSizes } from './sizes.js';
import { figure, printTable } from './tables.js';
import { printTargets, target } from './targets.js';
import { track } from './tracks.js';

const { values, positionals } = parseArgs({ allowPositionals: true, options: { plot: { type: 'boolean' } } });

async function inTurn(items, measure) {
  const rows = [];
  for (const item of items) rows.push(await measure(item));
  return rows;
}

const SECTIONS = {
  async level() {
    const [chromium, bun] = [findChromium(), findBun()];
    const browser = chromium && (await openChromium(chromium));
    await benchFrames({
      Node: NODE,
      ...(browser && { [`Chromium ${browser.version.split('.')[0]}`]: browser.engine }),
      ...(bun && { JavaScriptCore: engineOf(bun) }),
    });
    await browser?.close();
  },

  async points() {
    const results = await benchPoints();
    if (values.plot) await writeFile(new URL('../docs/benchmarks.svg', import.meta.url), plot(results));
  },

  calls: benchCalls,
  release: benchAgainstRelease,

  async scaling() {
    const pointAt = new Map();
    const rows = await inTurn([64, 1000, 10_000, 100_000], async (segments) => {
      const entry = (job, dimension) => ['arcbake', { job, dimension, segments, kind: 'smooth' }];
      const times = await race(NODE, [entry('pointAt', 2), entry('pointAt', 3), entry('closest', 3)]);
      pointAt.set(segments, times[0].nanoseconds);
      return [figure(segments), ...times.map(({ nanoseconds }) => figure(nanoseconds))];
    });
    target('`pointAt` at 10,000 segments over 1,000', pointAt.get(10_000) / pointAt.get(1000), { atMost: 3 });
    printTable('Longer tracks', ['Segments', '`pointAt` 2D, ns', '`pointAt` 3D, ns', '`closestDistance` 3D, ns'], rows);
  },

  async bake() {
    const tracks = [
      [4, 'smooth', 3],
      [1000, 'smooth', 3],
      [10_000, 'smooth', 3],
      [100_000, 'smooth', 3],
      [10_000, 'stalls', 3],
      [10_000, 'smooth', 2],
    ];
    const rows = await inTurn(tracks, async ([segments, kind, dimension]) => {
      const entry = (id) => [id, { job: 'prepare', segments, kind, dimension }];
      const [ours, three] = await race(NODE, [entry('arcbake'), entry('three')]);
      if (segments === 10_000 && kind === 'smooth' && dimension === 3) {
        target('`bake` over three.js', ours.milliseconds / three.milliseconds, { atMost: 4 });
      }
      const pair = (key) => [figure(ours[key]), figure(three[key]), `${figure(ours[key] / three[key], 2)}×`];
      return [`${figure(segments)} ${kind}, ${dimension}D`, ...pair('milliseconds'), ...pair('firstMilliseconds')];
    });
    printTable(
      'Baking',
      ['Segments', '`bake`, ms', 'three.js tables, ms', 'Ratio', 'First `bake`', 'First three.js', 'Ratio'],
      rows,
    );
  },

  async load() {
    const options = { job: 'load', segments: 10_000, kind: 'smooth', dimension: 3 };
    const results = await inScratchFolder(async (folder) => {
      const file = join(folder, 'track.arcb');
      await writeFile(file, bake(track(options)).bytes);
      return race(NODE, [
        ['arcbake-runtime', { ...options, file }],
        ['three', options],
      ]);
    });
    const [ours, three] = results.map(({ milliseconds }) => milliseconds);
    target('three.js over load to first lookup', three / ours, { atLeast: 30 });
    const row = ['10,000, 3D', figure(ours), figure(three), `${figure(three / ours)}×`];
    printTable('Load to first lookup', ['Segments', 'arcbake, ms', 'three.js, ms', 'Ratio'], [row]);
  },

  async size() {
    benchFileSizes();
    await benchBundleSizes();
  },

  network() {
    const results = [1000, 10_000, 40_000].map(measureNetwork);
    for (const key of ['connected', 'route']) {
      const [some, many] = results.slice(1).map((result) => result[key] / result.streets);
      target(`Time a street at 40,000 over 10,000, ${key}`, many / some, { atMost: 2 });
    }
    const rows = results.map((result) => Object.values(result).map((value, i) => figure(value, i ? 3 : 6)));
    printTable('Networks', ['Splines', '`bake`, ms', '`bake` with `connect`, ms', '`findRoute`, ms'], rows);
  },

  async latency() {
    const { saves, saveToOutput, saveToBrowser } = await measureLatency();
    const rows = Object.entries({ 'Save to output': saveToOutput, 'Save to browser': saveToBrowser })
      .filter(([, times]) => times)
      .map(([name, { median, worst }]) => [name, figure(median, 2), figure(worst, 2)]);
    target('Save to output, ms', saveToOutput.median, { atMost: 100 });
    if (saveToBrowser) target('Save to browser, ms', saveToBrowser.median, { atMost: 200 });
    printTable('Saving a source', [`100 segments, ${saves} saves`, 'Median, ms', 'Worst, ms'], rows);
  },

  editing: benchEditing,

  async files() {
    const rows = await inTurn([1000, 10_000], async (count) => {
      const { seconds, peakMegabytes } = await measureManyFiles(count);
      return [figure(count), figure(seconds), figure(peakMegabytes)];
    });
    printTable('Many files by CLI', ['Files of 100 segments', 'Seconds', 'Peak memory, MB'], rows);
  },
};

const unknown = positionals.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`There is no section "${unknown}". The sections are: ${Object.keys(SECTIONS).join(', ')}.`);
  process.exit(2);
}
console.log(`${cpus()[0].model}, ${cpus().length} cores, ${process.platform}, Node ${process.version}`);
for (const name of positionals.length ? positionals : Object.keys(SECTIONS)) await SECTIONS[name]();
printTargets();
