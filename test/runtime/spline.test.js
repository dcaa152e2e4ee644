import { createServer } from 'node:http';
import { bake } from 'arcbake';
import * as runtime from 'arcbake/runtime';
import { distanceAt, exactParameterAt, exactPointAt, loadSplines, readSplines, spacedPoints } from 'arcbake/runtime';
import { Vector3 } from 'three';
import { expect, onTestFinished, test } from 'vitest';
import { track } from '../../bench/tracks.js';
import { seeded } from '../support/random-curves.js';
import { circle, coordinates, expectNear, line, splineOf, steps } from '../support/splines.js';

const pair = bake({ splines: [line(3, { name: 'näher 道 🚗' }), line(5, { name: '__proto__' })] }).bytes;

test('a set gives its splines by name, by index and in order', () => {
  const set = readSplines(pair);
  expect(set.names).toEqual(['näher 道 🚗', '__proto__']);
  expect([set.get(), set.get(1), set.get('__proto__'), ...set].map(({ length }) => length)).toEqual([3, 5, 5, 3, 5]);
  expect(() => set.get('far')).toThrow('There is no spline "far" among: näher 道 🚗, __proto__.');
  expect(() => set.get(2)).toThrow('no spline "2"');
});

test('aligned bytes are viewed, and others are copied', () => {
  for (const offset of [0, 3, 4, 8]) {
    const buffer = new ArrayBuffer(pair.length + 16);
    new Uint8Array(buffer).set(pair, offset);
    const spline = readSplines(offset ? new DataView(buffer, offset, pair.length) : buffer).get();
    expect(spline.pointAt(2).x).toBe(2);
    new Uint8Array(buffer).fill(0);
    expect(spline.pointAt(2).x === 2).toBe(offset % 8 !== 0);
  }
});

test('loadSplines fetches a file, and says what came instead', async () => {
  const server = createServer(({ url }, response) => {
    response.statusCode = url === '/missing' ? 404 : 200;
    response.end(url === '/pair' ? pair : '<!doctype html><title>Not found</title>');
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close());
  const base = `http://127.0.0.1:${server.address().port}`;
  expect((await loadSplines(new URL('/pair', base))).get(1).length).toBe(5);
  await expect(loadSplines(`${base}/missing`)).rejects.toThrow(
    `${base}/missing (status 404): This is not an arcbake file.`,
  );
  await expect(loadSplines(`${base}/fallback`)).rejects.toThrow(
    `${base}/fallback (status 200): This is not an arcbake file.`,
  );
});

test('an open spline clamps, and a closed one wraps', () => {
  const open = splineOf(line(10));
  expect([-Infinity, -1, 11, Infinity].map((s) => open.pointAt(s).x)).toEqual([0, 0, 10, 10]);
  const ring = splineOf(circle(2));
  for (const s of [-100, -1, 0, ring.length, 13, 1e6]) {
    const expected = [2 * Math.cos(s / 2), 2 * Math.sin(s / 2)];
    expectNear(ring.pointAt(s), expected, 1e-3);
    expectNear(exactPointAt(ring, s), expected, 1e-9);
    expectNear(ring.tangentAt(s), [-Math.sin(s / 2), Math.cos(s / 2)], 1e-3);
  }
  expect([ring.parameterAt(0), ring.parameterAt(ring.length)]).toEqual([0, 4]);
});

test.each([line(1), circle(1), track({ segments: 2 })])('NaN gives NaN on a $type', (source) => {
  const spline = splineOf(source);
  const vectors = [spline.pointAt(NaN), spline.tangentAt(NaN), exactPointAt(spline, NaN), spline.pointsAt([NaN], [])];
  const numbers = [spline.parameterAt(NaN), exactParameterAt(spline, NaN), distanceAt(spline, NaN)];
  expect(new Set([...vectors.flatMap(coordinates), ...numbers])).toEqual(new Set([NaN]));
});

test.each([false, true])('a spline of length zero gives its one point (closed: %s)', (closed) => {
  const spline = splineOf({
    type: 'catmull-rom',
    closed,
    points: [
      [3, 4],
      [3, 4],
      [3, 4],
    ],
  });
  expect(spline.length).toBe(0);
  for (const s of [-1, 0, 5]) {
    expect([spline.pointAt(s), exactPointAt(spline, s)]).toEqual([
      { x: 3, y: 4 },
      { x: 3, y: 4 },
    ]);
    expect([spline.tangentAt(s), spline.parameterAt(s), distanceAt(spline, s)]).toEqual([{ x: 1, y: 0 }, 0, 0]);
  }
  expect([...spacedPoints(spline, 1)]).toEqual([3, 4]);
});

test('empty segments at the ends keep the ends of the domain and the direction', () => {
  const spline = splineOf({
    type: 'polyline',
    points: [
      [0, 0],
      [0, 0],
      [0, 2],
      [0, 2],
    ],
    times: [0.1, 0.2, 0.3, 0.7],
  });
  expect([0, 1, 2].map((s) => spline.parameterAt(s))).toEqual([0.1, 0.25, 0.7]);
  expect([spline.tangentAt(0), spline.tangentAt(2)]).toEqual([
    { x: 0, y: 1 },
    { x: 0, y: 1 },
  ]);
});

test('the tangent at a stall is the limit direction', () => {
  const handles = splineOf({
    type: 'bezier',
    points: [
      [0, 0],
      [0, 0],
      [3, 4],
      [3, 9],
    ],
  });
  expectNear(handles.tangentAt(0), [0.6, 0.8], 1e-8);
  const triple = splineOf({
    type: 'bezier',
    points: [
      [1e7, 0],
      [1e7 + 8, 6],
      [1e7 + 8, 6],
      [1e7 + 8, 6],
    ],
  });
  expectNear(triple.tangentAt(triple.length), [0.8, 0.6], 1e-12);
  const cusp = splineOf({
    type: 'bezier',
    points: [
      [0, 0],
      [100, 100],
      [0, 100],
      [100, 0],
    ],
  });
  expectNear(cusp.tangentAt(distanceAt(cusp, 0.5)), [0, 1], 1e-6);
  const quintic = splineOf({
    type: 'polynomial',
    coefficients: [
      [0, 0, 0, 1],
      [0, 0, 0, 0, 0, 1],
    ],
    domain: [-1, 1],
  });
  expectNear(quintic.tangentAt(quintic.length / 2), [1, 0], 1e-5);
});

test("a lookup writes into the caller's vector, and leaves z alone in 2D", () => {
  const out = new Vector3(9, 9, 9);
  expect(splineOf(line(4)).pointAt(1, out)).toBe(out);
  expect(out.toArray()).toEqual([1, 0, 9]);
  expect(
    splineOf({ type: 'polyline', points: [[5], [1]] })
      .pointAt(1, out)
      .toArray(),
  ).toEqual([4, 0, 9]);
});

test.each([2, 3])('pointsAt agrees with pointAt to the bit in %dD, in any order', (dimension) => {
  const spline = splineOf({ ...track({ segments: 20, kind: 'stalls', dimension }), closed: dimension === 2 });
  const random = seeded(1);
  const joints = steps(20, 20).map((t) => distanceAt(spline, t));
  const scattered = Array.from({ length: 300 }, () => (3 * random() - 1) * spline.length);
  const distances = [...steps(spline.length, 2000), NaN, ...joints, ...joints.toReversed(), ...scattered];
  expect(spline.pointsAt(distances, [])).toEqual(distances.flatMap((s) => coordinates(spline.pointAt(s))));
});

test('spacedPoints starts at 0, and reaches the end only if the spacing divides the length', () => {
  const xs = (length, spacing) => [...spacedPoints(splineOf(line(length)), spacing)].filter((_, i) => i % 2 === 0);
  expectNear(xs(10, 4), [0, 4, 8], 1e-12);
  expectNear(xs(0.3, 0.1), [0, 0.1, 0.2, 0.3], 1e-12);
  for (const spacing of [0, -1, NaN, 1e-12]) expect(() => xs(10, spacing)).toThrow(`but is ${spacing}.`);
});

test('more spans than a bucket can count, crowded at one end, are all found', () => {
  const crowd = Array.from({ length: 140_001 }, (_, i) => [i / 1024, 0]);
  const spline = splineOf({ type: 'polyline', points: [[0, 0], ...crowd, [1e6, 0]] });
  const distances = [0, ...steps(140_000 / 1024, 9973), 5e5, 1e6];
  expectNear(
    distances.map((s) => spline.pointAt(s).x),
    distances,
    1e-6,
  );
  expect(spline.parameterAt(0)).toBe(0);
  expectNear(spline.parameterAt(100 + 1 / 2048), 102_401.5, 1e-9);
});

test('a set given in place of a spline is named as the slip, by every function', () => {
  const { readSplines: _, loadSplines: __, Follower, ...functions } = runtime;
  const set = readSplines(pair);
  for (const use of [...Object.values(functions), (given) => new Follower(given, { speed: 1 })]) {
    expect(() => use(set, 1, 1)).toThrow('To take one from a set, call its get().');
  }
});

test('so are a point with no coordinates, an unknown facing, and a name where there are none', () => {
  const spline = readSplines(pair).get();
  expect(() => runtime.closestDistance(spline, { position: [1, 2] })).toThrow('Expected a point');
  expect(() => runtime.rotationAt(spline, 1, undefined, '-Z')).toThrow('"-Z" was given');
  expect(() => runtime.markerDistance(spline, 'gate')).toThrow('among: none.');
});
