// The size of files and of bundles.
import { readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { bake } from 'arcbake';
import arcbake from 'arcbake/vite';
import { build } from 'vite';
import { bundle, bundleRuntime, CORE, specifier, WITH_EXACT } from './bundle.js';
import { inScratchFolder } from './scratch.js';
import { figure, printTable } from './tables.js';
import { target } from './targets.js';
import { track } from './tracks.js';

const [SPLINES, SEGMENTS] = [100, 16];

/** Coordinates have two decimals, as editors write them. */
function sourceOf(type, dimension) {
  const splines = Array.from({ length: SPLINES }, (_, i) => {
    const { points } = track({ segments: SEGMENTS, dimension, seed: 1 + 7919 * i });
    const kept = points.filter((_, index) => type === 'bezier' || index % 3 === 0);
    return { type, points: kept.map((point) => point.map((x) => Number(x.toFixed(2)))) };
  });
  return { splines };
}

export function benchFileSizes() {
  const kinds = [
    ['2D cubics', 'bezier', 2, [190, 105]],
    ['2D polylines', 'polyline', 2, [85, 22]],
    ['3D cubics', 'bezier', 3],
  ];
  const rows = kinds.map(([name, type, dimension, ceilings]) => {
    const { bytes, report } = bake(sourceOf(type, dimension));
    const spans = report.splines.reduce((sum, spline) => sum + spline.spans, 0);
    const each = [bytes.length, gzipSync(bytes, { level: 9 }).length, spans].map((size) => size / (SPLINES * SEGMENTS));
    ceilings?.forEach((atMost, i) => {
      target(`Bytes a segment, ${name}, ${i ? 'gzipped' : 'raw'}`, each[i], { atMost });
    });
    return [name, ...each.map((size) => figure(size))];
  });
  printTable(
    'File size',
    [`${SPLINES} splines of ${SEGMENTS} segments`, 'Bytes a segment', 'Gzipped', 'Spans a segment'],
    rows,
  );
}

/** The gzipped size of the README's own code and source, built with the plugin. */
function measureReadme() {
  const blocks = [
    ...readFileSync(new URL('../README.md', import.meta.url), 'utf8').matchAll(/^```js(?:onc)?\n(.*?)^```/gms),
  ];
  const [, source, code] = blocks.map((match) => match[1]);
  return inScratchFolder(async (root) => {
    await writeFile(join(root, 'patrol.spline.json'), source);
    await writeFile(join(root, 'game.js'), `${code}\nglobalThis.move = move;`);
    const options = { write: false, modulePreload: false, rolldownOptions: { input: join(root, 'game.js') } };
    const { output } = await build({
      root,
      configFile: false,
      logLevel: 'error',
      plugins: [arcbake()],
      build: options,
    });
    return gzipSync(output[0].code, { level: 9 }).length;
  });
}

export async function benchBundleSizes() {
  const extras = [
    [[], 3 * 1024],
    [['rotationAt', 'Follower'], 7 * 1024],
    [['angleAt', 'Follower']],
    [['Crowd']],
    [WITH_EXACT.slice(CORE.length)],
    [['closestDistance']],
    [['sweep']],
  ];
  const rows = [];
  for (const [names, atMost] of extras) {
    const label = names.length ? `With \`${names.join('`, `')}\`` : `The core: \`${CORE.join('`, `')}\``;
    const { gzipped } = await bundleRuntime([...CORE, ...names]);
    if (atMost) target(`${label}, bytes`, gzipped, { atMost });
    rows.push([label, figure(gzipped, 5)]);
  }
  rows.push(['Every export', figure((await bundleRuntime(Object.keys(await import('arcbake/runtime')))).gzipped, 5)]);
  rows.push(["The README's example, with its path", figure(await measureReadme(), 5)]);
  const others = [
    ['`bake`, to make paths in play', 'bake', 'src/index.js'],
    ['`packSplines`, `splineGlsl`', 'packSplines, splineGlsl', 'runtime/gpu/index.js'],
    ['`packSegment`, `segmentGlsl`', 'packSegment, segmentGlsl', 'runtime/gpu/index.js'],
  ];
  for (const [label, names, path] of others) {
    const code = await bundle(
      `import { ${names} } from ${specifier(`../dist/${path}`)}; globalThis.kept = [${names}];`,
    );
    rows.push([label, figure(gzipSync(code, { level: 9 }).length, 5)]);
  }
  printTable('Bundle size', ['Imports', 'Bytes, minified and gzipped'], rows);
}
