import { readFileSync } from 'node:fs';
import * as runtime from 'arcbake/runtime';
import { expect, test } from 'vitest';
import { inspectBytes } from '../../src/baker/report/inspect.js';
import { seeded } from '../support/random-curves.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 3000);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const DAMAGED = 'This arcbake file is truncated or damaged.';
const goldens = ['v1', 'v1-routes'].map(
  (name) => new Uint8Array(readFileSync(new URL(`../fixtures/golden/${name}.arcb`, import.meta.url))),
);
const [golden] = goldens;

test('every truncation is refused, whether or not the rest is still in the buffer', () => {
  for (let length = 0; length < golden.length; length++) {
    expect(() => runtime.readSplines(golden.subarray(0, length))).toThrow(DAMAGED);
    expect(() => runtime.readSplines(golden.slice(0, length).buffer)).toThrow(DAMAGED);
  }
});

test('another kind of file, and a newer version, each get their own sentence', () => {
  const page = new TextEncoder().encode('<!doctype html><h1>404</h1>');
  expect(() => runtime.readSplines(page)).toThrow('This is not an arcbake file.');
  const newer = golden.slice();
  const view = new DataView(newer.buffer);
  const root = view.getUint32(0, true);
  view.setInt32(root + view.getUint16(root - view.getInt32(root, true) + 4, true), 2, true);
  expect(() => runtime.readSplines(newer)).toThrow('This arcbake file is of a newer version.');
});

function corrupt(sound, random) {
  const bytes = sound.slice();
  const view = new DataView(bytes.buffer);
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const place = (size) => size * Math.floor((random() * bytes.length) / size);
  for (let count = pick(1, 1, 2, 8, 40); count > 0; count--) {
    pick(
      () => bytes.set([bytes[place(1)] ^ (1 << (8 * random()))], place(1)),
      () => view.setInt32(place(4), pick(0, 1, -1, 255, 2 ** 31 - 1, 2 ** 31, 2 ** 24, 300 * random()), true),
      () => view.setFloat64(place(8), pick(NaN, Infinity, -Infinity, 0, -1, 1e300, 1e-300, 1e9), true),
      () => bytes.fill(pick(0, 255), place(1)).set(sound.subarray(-64), bytes.length - 64),
    )();
  }
  return bytes;
}

const USES = [
  (spline, s) => [spline.parameterAt(s), spline.pointAt(s), spline.tangentAt(s), spline.pointsAt([s, 0], [])],
  (spline, s) => [runtime.exactPointAt(spline, s), runtime.distanceAt(spline, s)],
  (spline, s) => [runtime.rotationAt(spline, s), runtime.curvatureAt(spline, s), runtime.angleAt(spline, s)],
  (spline, s) => [runtime.closestDistance(spline, [s, 1, 2]), runtime.closestDistance(spline, [s, 1, 2], s)],
  (spline, s) => runtime.channelNames(spline).map((name) => runtime.channelAt(spline, name, s)),
  (spline, s) => [runtime.speedAtTime(spline, s), new runtime.Follower(spline, { onMarker() {} }).advance(s)],
  (spline, s) => new runtime.Follower(spline, { speed: 3, mode: 'ping-pong', onMarker() {} }).advance(s),
  (spline) => runtime.spacedPoints(spline, spline.length / 10),
  (spline, s) => [runtime.dataOf(spline), runtime.findRoute(spline, s, spline, 0), runtime.timeAtDistance(spline, s)],
  (spline, s) => {
    const crowd = new runtime.Crowd({ onFork: ([exit]) => exit });
    crowd.add(spline, { speed: 2, offset: 1 });
    crowd.advance(s);
    return [crowd.matrices([]), crowd.sprites([])];
  },
];

/** A damaged coordinate can make a curve so large that these draw for seconds, so they are tried less often. */
const DRAWINGS = [
  (spline) => runtime.flatten(spline, 1),
  (spline) =>
    runtime.sweep(
      spline,
      [
        [0, 0],
        [1, 0],
      ],
      { tolerance: 1 },
    ),
];

test(`${RUNS} corruptions each give a plain error or an answer`, { timeout: 120_000 + 20 * RUNS }, () => {
  const unclear = [];
  const outcomes = new Set();
  for (let seed = SEED; seed < SEED + RUNS; seed++) {
    const attempt = (use) => {
      try {
        return use();
      } catch (error) {
        outcomes.add('refused');
        if (!/arcbake file|has no "speed"|^The spacing|too many points/.test(error.message))
          unclear.push(`seed ${seed}: ${error.message}`);
      }
    };
    const random = seeded(seed);
    const bytes = corrupt(goldens[seed % 3 === 0 ? 1 : 0], random);
    if (seed % 10 === 0) attempt(() => inspectBytes(bytes));
    for (const spline of attempt(() => runtime.readSplines(bytes)) ?? []) {
      outcomes.add('read');
      for (const use of seed % 50 ? USES : DRAWINGS) attempt(() => use(spline, 70 * random()));
    }
  }
  expect(unclear).toEqual([]);
  expect(outcomes).toEqual(new Set(['read', 'refused']));
});
