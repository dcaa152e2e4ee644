// Both promises of compatibility, against the first release itself.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import * as baker from 'arcbake';
import * as gpu from 'arcbake/gpu';
import * as node from 'arcbake/node';
import * as runtime from 'arcbake/runtime';
import { describe, expect, onTestFinished, test } from 'vitest';
import { track } from '../../bench/tracks.js';
import { randomSource, seeded } from '../support/random-curves.js';
import { buildRelease } from '../support/released.js';
import { circle, expectNear, line, steps } from '../support/splines.js';

const folder = buildRelease();
const load = (path) => folder && import(pathToFileURL(join(folder, 'dist', path)).href);
const [oldBaker, oldGpu, oldNode, oldRuntime] = await Promise.all(
  ['src/index.js', 'src/gpu/index.js', 'src/node/index.js', 'runtime/index.js'].map(load),
);

const EXTRAS = {
  speed: {
    duration: 5,
    shape: [
      [0, 0],
      [0.4, 2],
      [1, 1],
    ],
  },
  markers: { gate: { fraction: 0.3 } },
  channels: {
    roll: [
      { fraction: 0.1, value: -0.5 },
      { fraction: 0.8, value: 2 },
    ],
  },
};
const SOURCES = [
  circle(7),
  track({ segments: 20, kind: 'stalls' }),
  ...Array.from({ length: 60 }, (_, i) =>
    randomSource(seeded(i + 1), { scale: 50, dimension: 1 + (i % 4), offset: 0 }),
  ),
].map((source) => ({ ...source, ...EXTRAS }));

function answers(api, bytes) {
  const spline = api.readSplines(bytes).get();
  const events = [];
  const follower = new api.Follower(spline, {
    mode: 'ping-pong',
    onMarker: () => events.push(1),
    onEnd: () => events.push(2),
  });
  const numbers = steps(0.977, 12).flatMap((step) => {
    const [share, s] = [step + 0.0113, (step + 0.0113) * spline.length];
    const [point, { x, y, z, w }] = [spline.pointsAt([s], []), api.rotationAt(spline, s)];
    return [
      ...point,
      ...[spline.tangentAt(s), api.upAt(spline, s), api.exactPointAt(spline, s)].flatMap(Object.values),
      // A quaternion and its negative are the same rotation.
      ...[x * x, x * y, y * z, z * w, Math.cos(api.angleAt(spline, s)), Math.sin(api.angleAt(spline, s))],
      ...[spline.parameterAt(s), api.distanceAt(spline, share), api.channelAt(spline, 'roll', s)],
      // Where a curve runs over itself, several distances are equally close.
      ...Object.values(api.exactPointAt(spline, api.closestDistance(spline, point))).slice(0, 3),
      ...[api.distanceAtTime(spline, 5 * share), api.speedAtTime(spline, 5 * share), follower.advance(1.37)],
    ];
  });
  return [...numbers, ...events];
}

describe.skipIf(!folder)('the first release', () => {
  test('exports nothing that has gone', () => {
    for (const [now, then] of [
      [baker, oldBaker],
      [gpu, oldGpu],
      [node, oldNode],
      [runtime, oldRuntime],
    ]) {
      expect(Object.keys(now)).toEqual(expect.arrayContaining(Object.keys(then)));
    }
  });

  test.each([
    ['its files give the same answers in the runtime of today', () => oldBaker],
    ['its runtime gives the same answers on the files of today', () => baker],
  ])('%s', (_, getBaker) => {
    for (const [index, source] of SOURCES.entries()) {
      const { bytes } = getBaker().bake(source);
      const [now, then] = [answers(runtime, bytes), answers(oldRuntime, bytes)];
      const differences = then
        .map((old, i) => [i, old, now[i]])
        .filter(([, old, value]) => !(Math.abs(value - old) < 1e-8));
      expect([now.length, differences], `source ${index}`).toEqual([then.length, []]);
    }
  });

  test('has sources that bake to the same curves today', async () => {
    const files = ['assets', 'examples', 'test/fixtures'].flatMap((part) =>
      readdirSync(join(folder, part), { recursive: true }).map((name) => join(folder, part, name)),
    );
    let compared = 0;
    for (const file of files) {
      const then = await oldNode.bakeFile(file).catch(() => undefined);
      if (!then) continue;
      const now = runtime.readSplines((await node.bakeFile(file)).bytes);
      expect(now.names, file).toEqual(oldRuntime.readSplines(then.bytes).names);
      for (const old of oldRuntime.readSplines(then.bytes)) {
        const spline = now.get(old.name);
        // This map's point lies on a path, which now makes it a marker.
        const markers = runtime
          .markerNames(spline)
          .filter((name) => !(name === 'spawn' && /level\.tm[xj]$/.test(file)));
        expect([spline.closed, markers], file).toEqual([old.closed, oldRuntime.markerNames(old)]);
        const distances = steps(old.length, 20);
        expectNear(spline.pointsAt(distances, []), old.pointsAt(distances, []), 10 * old.tolerance);
        compared++;
      }
    }
    expect(compared).toBeGreaterThan(100);
  });

  test('gives a line to a shader as a cubic, as packSegment does today', () => {
    const source = line(9);
    const then = oldGpu.packSegment(oldRuntime.readSplines(oldBaker.bake(source).bytes).get());
    const { table, points, degree } = gpu.packSegment(runtime.readSplines(baker.bake(source).bytes).get());
    expect({ table, points, degree }).toEqual({ table: then.table, points: then.points, degree: then.degree });
  });

  test('has no flag that has gone, and no field of a JSON report', () => {
    const out = mkdtempSync(join(tmpdir(), 'arcbake-released-'));
    onTestFinished(() => rmSync(out, { recursive: true }));
    const clis = [folder, fileURLToPath(new URL('../..', import.meta.url))].map((root) => {
      const { bin } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
      return (...words) => execFileSync(process.execPath, [join(root, bin.arcbake), ...words], { encoding: 'utf8' });
    });
    const source = join(folder, 'assets/circuit.spline.json');
    const flags = (run) =>
      ['bake', 'watch', 'inspect'].flatMap((name) =>
        run(name, '--help')
          .match(/--[a-z-]+/g)
          .map((flag) => name + flag),
      );
    const fields = (run) =>
      (run('bake', source, '--out-dir', out, '--json') + run('inspect', source, '--json')).match(/"\w+":/g);
    for (const list of [flags, fields]) expect(list(clis[1])).toEqual(expect.arrayContaining(list(clis[0])));
  });
});
