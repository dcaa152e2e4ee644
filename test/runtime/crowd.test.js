import { angleAt, Crowd, Follower, offsetPointAt, rotationAt } from 'arcbake/runtime';
import { Matrix4, Quaternion, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { track } from '../../bench/tracks.js';
import { replaceSpline } from '../../src/vite/browser/carry.js';
import { randomSource, seeded } from '../support/random-curves.js';
import { circle, expectNear, line, splineOf } from '../support/splines.js';

const each = (crowd, read) => Array.from({ length: crowd.count }, (_, index) => read(index));
const distances = (crowd) => each(crowd, (index) => crowd.getDistance(index));

test('members on a circle are where the closed form has them', () => {
  const crowd = new Crowd();
  const [flat, level] = [splineOf(circle(10)), splineOf(circle(10, { plane: 'xz' }))];
  expect([crowd.add(flat, { speed: 5, offset: 2 }), crowd.add(level, { speed: -5, distance: 30, offset: 2 })]).toEqual([
    0, 1,
  ]);
  crowd.advance(2);
  expectNear(crowd.sprites([]).slice(0, 3), [8 * Math.cos(1), 8 * Math.sin(1), 1 + Math.PI / 2], 1e-3);
  const [cos, sin] = [Math.cos(2), Math.sin(2)];
  expectNear(crowd.matrices([]).slice(16), [cos, 0, sin, 0, 0, 1, 0, 0, -sin, 0, cos, 0, 8 * cos, 0, 8 * sin, 1], 1e-3);
});

test('on splines of every kind, members are placed as the single lookups place them', () => {
  const random = seeded(1);
  const roll = [
    { fraction: 0.2, value: -1 },
    { fraction: 0.7, value: 5 },
  ];
  const splines = [
    ...Array.from({ length: 40 }, (_, i) => randomSource(random, { scale: 50, dimension: 1 + (i % 4), offset: 0 })),
    { ...track({ segments: 9, kind: 'stalls' }), closed: true, channels: { roll } },
    { ...track({ segments: 9 }), frame: 'upright' },
    {
      type: 'polyline',
      frame: 'upright',
      points: [
        [0, 0, 0],
        [0, 8, 0],
        [6, 8, 0],
        [6, 8, 4],
      ],
    },
    circle(9, { plane: 'yz', frame: 'upright' }),
    line(0),
  ].map((source) => splineOf(source));
  const crowd = new Crowd();
  for (let i = 0; i < 3 * splines.length; i++) {
    const spline = splines[i % splines.length];
    const speed = (spline.length * (random() - 0.3)) / 9;
    crowd.add(spline, { speed, mode: ['once', 'loop', 'ping-pong'][i % 3], offset: i % 2 ? 1.5 : 0 });
  }
  const [matrices, sprites] = [new Float64Array(16 * crowd.count), new Float64Array(3 * crowd.count)];
  for (let frame = 0; frame < 60; frame++) {
    crowd.matrices(matrices);
    crowd.sprites(sprites);
    for (let index = 0; index < crowd.count; index++) {
      const [spline, distance] = [crowd.getSpline(index), crowd.getDistance(index)];
      const point = offsetPointAt(spline, distance, crowd.getOffset(index), new Vector3());
      const matrix = new Matrix4().compose(point, rotationAt(spline, distance, new Quaternion()), new Vector3(1, 1, 1));
      expectNear([...matrices.subarray(16 * index, 16 * index + 16)], matrix.elements, 1e-9);
      expectNear([...sprites.subarray(3 * index, 3 * index + 3)], [point.x, point.y, angleAt(spline, distance)], 1e-9);
    }
    crowd.advance(0.5 * random());
    const index = Math.floor(random() * crowd.count);
    if (frame % 2) crowd.setSpline(index, splines[Math.floor(random() * splines.length)]);
    else crowd.remove(index);
  }
});

test("a member's spline, distance, speed and offset can be read and changed", () => {
  const [short, long] = [splineOf(line(10)), splineOf(line(50, { speed: 4 }))];
  const crowd = new Crowd();
  crowd.add(short, { speed: 3 });
  crowd.advance(9);
  crowd.advance(1);
  crowd.setSpline(0, long);
  crowd.advance(1);
  expect([crowd.getSpline(0), crowd.getDistance(0), crowd.getSpeed(0), crowd.getOffset(0)]).toEqual([long, 13, 3, 0]);
  crowd.setSpeed(0, undefined);
  crowd.setDistance(0, 20);
  crowd.setOffset(0, -2);
  crowd.advance(1);
  expectNear(crowd.sprites([]), [24, -2, 0], 1e-9);
  crowd.setSpeed(0, -1);
  expect(crowd.getDirection(0)).toBe(-1);
  crowd.setSpline(0, short, 4);
  expect(distances(crowd)).toEqual([4]);
});

test('removing a member gives its index to the last', () => {
  const crowd = new Crowd();
  const road = splineOf(line(100));
  for (let i = 0; i < 40; i++) crowd.add(road, { speed: i, distance: i, offset: i });
  crowd.advance(1);
  crowd.remove(3);
  crowd.remove(38);
  crowd.advance(0.5);
  expect([crowd.count, crowd.getDistance(3), crowd.getOffset(3), crowd.getDistance(37)]).toEqual([38, 97.5, 39, 92.5]);
});

test('callbacks may remove and add members, and each of the rest takes its step once', () => {
  const road = splineOf(line(10, { markers: { trap: { distance: 9.5 }, twin: { distance: 9.5 } } }));
  const ids = [];
  const log = [];
  const remove = (index) => {
    crowd.remove(index);
    ids[index] = ids.at(-1);
    ids.pop();
  };
  const crowd = new Crowd({
    onMarker(name, index) {
      log.push(`${ids[index]} ${name} ${crowd.getDistance(index)}`);
      if (ids[index] === 'trapped') remove(index);
    },
    onEnd(index) {
      log.push(`${ids[index]} end`);
      remove(index);
      if (ids.includes('victim')) remove(ids.indexOf('victim'));
      ids[crowd.add(road, { speed: 1 })] = 'new';
    },
  });
  for (const [id, distance] of Object.entries({ trapped: 9, slow: 1, first: 9.6, victim: 9.1, last: 9.2 })) {
    ids[crowd.add(road, { speed: 1, distance })] = id;
  }
  crowd.advance(2);
  expect(log).toEqual(['trapped trap 9.5', 'first end', 'last trap 9.5', 'last twin 9.5', 'last end']);
  expect(ids.map((id, index) => `${id} ${crowd.getDistance(index)}`).sort()).toEqual(['new 0', 'new 0', 'slow 3']);
});

test('a callback that throws leaves the crowd whole', () => {
  const crowd = new Crowd({ onEnd: () => expect.unreachable('thrown') });
  for (const distance of [9, 2]) crowd.add(splineOf(line(10)), { speed: 1, distance });
  crowd.advance(0.5);
  expect(() => crowd.advance(1)).toThrow('thrown');
  crowd.advance(1);
  expect(distances(crowd)).toEqual([10, 4.5]);
});

test('slips are named', () => {
  const crowd = new Crowd();
  const road = splineOf(line(10));
  expect(() => crowd.add(road)).toThrow('has no "speed"');
  expect(() => crowd.add(road, { speed: 1, mode: 'pingpong' })).toThrow('is "pingpong"');
  crowd.add(road, { speed: 1 });
  for (const index of [1, -1, 0.5, undefined])
    expect(() => crowd.remove(index)).toThrow(`no member ${index} in this crowd of 1`);
  expect(() => crowd.matrices(new Float32Array(15))).toThrow('need 16 numbers, but the array holds 15');
  for (const seconds of [NaN, -1, Infinity]) crowd.advance(seconds);
  expect(distances(crowd)).toEqual([0]);
});

const STAIRS = [
  [0, 0],
  [10, 0],
  [10, 10],
  [20, 10],
  [20, 20],
  [30, 20],
];

test.each([
  ['moves the last point', STAIRS.with(5, [70, 20]), [5, 25, 35, 65]],
  ['moves the first point', STAIRS.with(0, [-30, 0]), [20, 55, 65, 75]],
  ['adds a point before the start', [[0, -7], ...STAIRS], [12, 32, 42, 52]],
  ['adds a point on the path', STAIRS.toSpliced(3, 0, [12, 10]), [5, 25, 35, 45]],
  ['moves both ends', STAIRS.with(0, [-10, 0]).with(5, [25, 20]), [10, 35, 45, 52.5]],
  ['moves every point', STAIRS.map(([x, y]) => [2 * x + 1, 2 * y]), [10, 50, 70, 90]],
])('after a hot edit that %s, travellers on unchanged parts stay put', (_, points, expected) => {
  const spline = splineOf({ type: 'polyline', points: STAIRS });
  const crowd = new Crowd();
  const followers = [4, 24, 34, 44].map((distance) => {
    crowd.add(spline, { speed: 1, distance });
    return new Follower(spline, { speed: 1, distance });
  });
  for (const each of [crowd, ...followers]) each.advance(1);
  crowd.sprites([]);
  // Two saves may come between one frame and the next.
  replaceSpline(spline, splineOf(line(3)));
  replaceSpline(spline, splineOf({ type: 'polyline', points }));
  expectNear(
    crowd.sprites([]).filter((_, i) => i % 3 < 2),
    spline.pointsAt(expected, []),
    1e-9,
  );
  expectNear([...distances(crowd), ...followers.map(({ distance }) => distance)], [...expected, ...expected], 1e-9);
});
