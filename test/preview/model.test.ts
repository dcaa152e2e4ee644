import { bake } from 'arcbake';
import { readSplines } from 'arcbake/runtime';
import { expect, test } from 'vitest';
import { describeJunction, findJunctions } from '../../src/preview/model/junctions.js';
import { findKinks } from '../../src/preview/model/kinks.js';
import { runnersAt } from '../../src/preview/model/runners.js';
import { Series } from '../../src/preview/model/series.js';
import { waitsOf } from '../../src/preview/model/waits.js';
import { Camera } from '../../src/preview/stage/camera.js';
import { trace } from '../../src/preview/stage/trace.js';

const splineOf = (source) => readSplines(bake(source).bytes).get();
const svg = (d, rest = {}) => splineOf({ type: 'svg', d, ...rest });

test.each([
  ['a cubic that stops and turns back', 'M0 0 C240 180 0 180 240 0', [['cusp', 0.5]]],
  ['a line that doubles back', 'M0 0 H5 H2', [['cusp', 1]]],
  [
    'a closed triangle',
    'M0 0 H5 V5 Z',
    [
      ['corner', 0],
      ['corner', 1],
      ['corner', 2],
    ],
  ],
  ['a repeated point on a straight', 'M0 0 H5 H5 H9', []],
  ['zero-length handles that keep their direction', 'M0 0 C0 0 5 0 5 0 C5 0 9 0 9 4', []],
  ['a cubic that stops and carries on', 'M0 0 C1 0 0 0 1 0', []],
  ['a tight but smooth turn', 'M0 0 C220 180 20 180 240 0', []],
])('cusps and corners are found on %s', (_, d, expected) => {
  expect(findKinks(svg(d))).toEqual(expected.map(([kind, at]) => ({ kind, position: expect.closeTo(at, 6) })));
});

test('each dot moves by its own law', () => {
  // x = 8 t², and the profile brakes evenly to rest over 2 seconds.
  const spline = splineOf({
    type: 'polynomial',
    coefficients: [[0, 0, 8]],
    speed: {
      duration: 2,
      shape: [
        [0, 1],
        [1, 0],
      ],
    },
  });
  const near = (distance, speed) => ({ distance: expect.closeTo(distance, 2), speed: expect.closeTo(speed, 2) });
  expect(runnersAt(spline, 0.25)).toEqual({ steady: near(2, 4), raw: near(0.5, 2), profile: near(3.5, 6) });
});

test("the raw dot follows the author's times", () => {
  const spline = splineOf({ type: 'polyline', points: [[0], [10], [20]], times: [4, 5, 8], speed: 5 });
  expect(runnersAt(spline, 0.5).raw).toEqual({ distance: expect.closeTo(40 / 3), speed: expect.closeTo(10 / 3) });
});

test('junctions say where from and where to, once for each place', () => {
  const line = (name, d, next) => ({ name, type: 'svg', d, next });
  const splines = [
    line('in', 'M0 0H5', ['road']),
    line('road', 'M5 0H9', ['a', 'b']),
    line('a', 'M9 0V4', ['c']),
    line('b', 'M9 0V-4'),
    line('c', 'M9 4H0'),
  ];
  const set = readSplines(bake({ splines }).bytes);
  const found = findJunctions(
    set.get('road'),
    [...set].filter(({ name }) => name !== 'road'),
  );
  expect(found.map((junction) => [describeJunction(junction), junction.at])).toEqual([
    ['to a, b', [9, 0, 0]],
    ['from in', [5, 0, 0]],
    ['', [9, 4, 0]],
  ]);
});

test('waits are found in the speed profile, at either end too', () => {
  const markers = {
    a: { distance: 0, wait: 1 },
    b: { distance: 4, wait: 2.5 },
    c: { distance: 6 },
    d: { distance: 9, wait: 3 },
  };
  expect(waitsOf(svg('M0 0H9', { markers, speed: { max: 5, accelerate: 2, brake: 2 } }))).toEqual([
    { distance: 0, seconds: 1 },
    { distance: 4, seconds: 2.5 },
    { distance: 9, seconds: 3 },
  ]);
});

test('a series stays small and in order, and keeps lone peaks', () => {
  const series = new Series(100_000);
  for (let i = 0; i < 100_000; i++) series.add(i, { 5: NaN, 777: 3, 778: -9 }[i] ?? 0);
  const samples = series.samples();
  expect(samples.length).toBeLessThan(3000);
  expect(samples).toEqual(samples.toSorted((a, b) => a.x - b.x));
  expect(samples.map(({ y }) => y).filter((y) => y !== 0)).toEqual([3, -9]);
  expect(series.peak).toBe(9);
});

test.each([1, 1e3, 1e6])('a circle at 1e7 is traced within a pixel, in few lines, at %d pixels a unit', (scale) => {
  const circle = svg('M100 0 A100 100 0 0 1 -100 0 A100 100 0 0 1 100 0', { translate: [1e7, 1e7] });
  const camera = Object.assign(new Camera(false), { width: 800, height: 600, scale, centre: [1e7 + 60, 1e7 + 80, 0] });
  const runs = trace(circle, camera);
  const middles = runs.flatMap((run) => run.slice(1).map(({ x, y }, i) => [(x + run[i].x) / 2, (y + run[i].y) / 2]));
  expect(middles.length).toBeGreaterThan(3);
  expect(middles.length).toBeLessThan(200);
  for (const [x, y] of middles) {
    expect(Math.abs(Math.hypot(x - 400 + 60 * scale, y - 300 + 80 * scale) - 100 * scale)).toBeLessThan(0.5);
  }
});

test('from above, +X is to the right and +Z is down, as a flat source laid in the xz plane was drawn', () => {
  const camera = new Camera(true);
  expect(camera.direction([0, 1, 0])[1]).toBeLessThan(0);
  camera.toggleTop();
  expect(camera.direction([2, 5, 3])).toEqual([expect.closeTo(2), expect.closeTo(3)]);
});
