import { createServer } from 'node:http';
import { bake } from 'arcbake';
import * as runtime from 'arcbake/runtime';
import { distanceAt, exactParameterAt, exactPointAt, loadSplines, readSplines, spacedPoints } from 'arcbake/runtime';
import { Vector3 } from 'three';
import { expect, onTestFinished, test } from 'vitest';
import { track } from '../../bench/tracks.js';
import extreme from '../fixtures/numerics/exact-extreme-weights.spline.json';
import { seeded } from '../support/random-curves.js';
import { circle, coordinates, expectNear, line, splineOf, steps } from '../support/splines.js';
import { trueCurve } from '../support/true-curve.js';
import { trueLength } from '../support/true-length.js';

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
    expect(
      readSplines(offset ? new DataView(buffer, offset, pair.length) : buffer)
        .get()
        .pointAt(2).x,
    ).toBe(2);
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
  const { readSplines: _, loadSplines: __, Follower, Crowd, ...functions } = runtime;
  const set = readSplines(pair);
  for (const use of [
    ...Object.values(functions),
    (given) => new Follower(given, { speed: 1 }),
    (given) => new Crowd().add(given),
  ]) {
    expect(() => use(set, 1, 1)).toThrow('To take one from a set, call its get().');
  }
});

test('so are a point with no coordinates, an unknown facing, and a name where there are none', () => {
  const spline = readSplines(pair).get();
  expect(() => runtime.closestDistance(spline, { position: [1, 2] })).toThrow('Expected a point');
  expect(() => runtime.rotationAt(spline, 1, undefined, '-Z')).toThrow('"-Z" was given');
  expect(() => runtime.markerDistance(spline, 'gate')).toThrow('among: none.');
});

test('exactPointAt holds where neighbouring parameters are farther apart than it promises', () => {
  const spline = splineOf(extreme);
  // On the same curve run backwards, those parameters are near 0, where float64 is fine.
  const backwards = trueCurve({
    ...extreme,
    points: extreme.points.toReversed(),
    weights: extreme.weights.toReversed(),
  });
  const truth = trueLength(backwards);
  for (const power of steps(6, 1000)) {
    const { distance, point } = truth.at(10 ** (power - 9));
    const expected = point.map((x, axis) => x + backwards.origin[axis]);
    expectNear(exactPointAt(spline, spline.length - distance), expected, 1e-10 * spline.length);
  }
});

test.each([
  ['an arc', circle(10)],
  ['a cubic', track({ segments: 3 })],
  ['a quintic', { type: 'bezier', degree: 5, points: track({ segments: 2 }).points.slice(0, 6) }],
])('on %s, a lookup from inside a setter or a getter disturbs no other', (_, source) => {
  const [spline, other] = [splineOf(source), splineOf(circle(500, { plane: 'yz' }))];
  const lookups = [
    (on, out) => on.pointAt(7, out),
    (on, out) => on.tangentAt(7, out),
    (on, out) => exactPointAt(on, 7, out),
    (on, out) => runtime.upAt(on, 7, out),
    (on, out) => runtime.rotationAt(on, 7, out),
    (on, out) => runtime.offsetPointAt(on, 7, on.length / 9, out),
    (on, out) => Object.assign(out, { x: runtime.closestDistance(on, out, 7) }),
    (on, out) => Object.assign(out, { x: runtime.closestDistance(on, out) }),
  ];
  const fresh = () => ({ x: 1, y: 2, z: 3, w: 4 });
  const meddle = () => lookups.map((lookup) => lookup(other, fresh()));
  for (const lookup of lookups) {
    const values = fresh();
    const meddler = new Proxy(values, {
      get: (_, key) => meddle() && values[key],
      set: (_, key, value) => meddle() && Reflect.set(values, key, value),
    });
    lookup(spline, meddler);
    expect(values).toEqual(lookup(spline, fresh()));
  }
});

test("the heading is that of the engine's own arctangent, all the way round", () => {
  for (const angle of [...steps(2 * Math.PI, 1000).slice(1), Math.PI - 1e-9].map((turn) => turn - Math.PI)) {
    const [x, y] = [3 * Math.cos(angle), 3 * Math.sin(angle)];
    expectNear(
      runtime.angleAt(
        splineOf({
          type: 'polyline',
          points: [
            [0, 0],
            [x, y],
          ],
        }),
        1,
      ),
      Math.atan2(y, x),
      1e-15,
    );
  }
});

test('any roll turns up by exactly that angle', () => {
  const spline = splineOf(
    line(1, {
      plane: 'xz',
      channels: {
        roll: [
          { t: 0, value: -20 },
          { t: 1, value: 20 },
        ],
      },
    }),
  );
  for (const s of steps(1, 1024))
    expectNear(runtime.upAt(spline, s), [0, Math.cos(40 * s - 20), Math.sin(40 * s - 20)], 1e-14);
});

test('offsetPointAt is to the right: with y down in 2D, and along tangent × up in 3D', () => {
  // This circle runs clockwise on a screen, so its centre is to the right.
  expectNear(runtime.offsetPointAt(splineOf(circle(10)), 10, 3), [7 * Math.cos(1), 7 * Math.sin(1)], 1e-3);
  const banked = splineOf(line(10, { plane: 'xz', channels: { roll: [{ t: 0, value: 0.5 }] } }));
  expectNear(runtime.offsetPointAt(banked, 4, 2), [4, -2 * Math.sin(0.5), 2 * Math.cos(0.5)], 1e-12);
});

test('distanceBetween is signed, and takes the shorter way round a closed spline', () => {
  const [open, ring] = [splineOf(line(10)), splineOf(line(5, { closed: true }))];
  const pairs = [
    [1, 4],
    [4, 1],
    [9, 1],
    [1, 9],
    [-5, 26],
  ];
  expect(pairs.map(([from, to]) => runtime.distanceBetween(open, from, to))).toEqual([3, -3, -8, 8, 10]);
  expect(pairs.map(([from, to]) => runtime.distanceBetween(ring, from, to))).toEqual([3, -3, 2, -2, 1]);
});

test('timeAtDistance gives the first time there', () => {
  // From rest at 2 units a second squared, the distance is t².
  const rising = splineOf(
    line(100, {
      speed: {
        duration: 10,
        shape: [
          [0, 0],
          [1, 1],
        ],
      },
    }),
  );
  expectNear(
    [-1, 0, 2, 49, 100, 200].map((s) => runtime.timeAtDistance(rising, s)),
    [0, 0, Math.SQRT2, 7, 10, 10],
    1e-9,
  );
  const shape = [
    [0.25, 1],
    [0.25, 0],
    [0.75, 0],
    [0.75, 1],
  ];
  const pausing = splineOf(line(8, { speed: { duration: 4, shape } }));
  expectNear(
    [4, 6].map((s) => runtime.timeAtDistance(pausing, s)),
    [1, 3.5],
    1e-9,
  );
  expect(runtime.timeAtDistance(rising, NaN)).toBeNaN();
});
