import { closestDistance, distanceAt, exactPointAt } from 'arcbake/runtime';
import { expect, test } from 'vitest';
import { track } from '../../bench/tracks.js';
import { randomSource, seeded } from '../support/random-curves.js';
import { circle, coordinates, expectNear, line, splineOf, steps } from '../support/splines.js';
import { gap, minus, trueCurve } from '../support/true-curve.js';
import { findMinima } from '../support/true-length.js';

const EIGHT = {
  type: 'catmull-rom',
  closed: true,
  points: [
    [0, 0],
    [30, 20],
    [50, 0],
    [30, -20],
    [0, 0],
    [-30, 20],
    [-50, 0],
    [-30, -20],
  ],
};

function expectNearest(source, targets) {
  const spline = splineOf(source);
  const { origin, segments } = trueCurve(source);
  for (const target of targets(spline)) {
    const relative = minus(target, origin);
    const gaps = segments.flatMap((segment) => {
      const gapAt = (t) => gap(segment(t)[0], relative);
      return [0, ...findMinima(gapAt)].map(gapAt);
    });
    const found = coordinates(exactPointAt(spline, closestDistance(spline, target))).slice(0, spline.dimension);
    expect(gap(found, target)).toBeLessThan(Math.min(...gaps) + 1e-6);
  }
}

const scatter = (random, reach, count) => (spline) =>
  Array.from({ length: count }, () =>
    spline.pointsAt([random() * spline.length], []).map((x) => x + reach * (2 * random() - 1)),
  );

test('the nearest point is the global one, on a figure of eight and a long far-off track', () => {
  expectNearest(EIGHT, scatter(seeded(1), 30, 100));
  const { points } = track({ segments: 70, kind: 'stalls' });
  expectNearest(
    { type: 'bezier', points: points.map((point) => point.map((x) => x + 1e7)) },
    scatter(seeded(2), 60, 30),
  );
});

test('so it is on random and degenerate curves', () => {
  for (let seed = 1; seed <= 100; seed++) {
    const random = seeded(seed);
    expectNearest(randomSource(random, { scale: 50, dimension: 1 + (seed % 3), offset: 0 }), scatter(random, 40, 4));
  }
});

test('the distance matches closed forms', () => {
  const ring = splineOf(circle(10));
  for (const angle of steps(6, 25).slice(1)) {
    expectNear(closestDistance(ring, { x: 3 * Math.cos(angle), y: 3 * Math.sin(angle), z: 9 }), 10 * angle, 1e-9);
  }
  expect(closestDistance(ring, { x: 0, y: 0 })).toBeLessThanOrEqual(ring.length);
  const repeated = splineOf({
    type: 'polyline',
    points: [
      [0, 0],
      [0, 0],
      [4, 0],
      [4, 0],
      [4, 0],
      [4, 6],
      [4, 6],
    ],
  });
  expectNear(
    [
      [-3, 1],
      [1, 1],
      [9, -9],
      [5, 2],
      [4, 99],
    ].map((point) => closestDistance(repeated, point)),
    [0, 1, 4, 6, 10],
    1e-12,
  );
  expect(closestDistance(splineOf(line(0)), [3, 3], 5)).toBe(0);
});

test.each([1, -1])(
  'with near, it keeps its branch through a crossing and over the seam (direction %d)',
  (direction) => {
    const spline = splineOf(EIGHT);
    let near = 0;
    for (const s of steps(2 * direction * spline.length, 800)) {
      const [{ x, y }, tangent] = [exactPointAt(spline, s), spline.tangentAt(s)];
      near = closestDistance(spline, { x: x - 2 * tangent.y, y: y + 2 * tangent.x }, near);
      const laps = (near - s) / spline.length;
      expectNear(laps * spline.length, Math.round(laps) * spline.length, 1e-3);
    }
  },
);

test('with near, a stale guess still finds its own branch', () => {
  const spline = splineOf(EIGHT);
  const crossing = distanceAt(spline, 4);
  const onOtherBranch = spline.pointAt(1);
  expectNear(closestDistance(spline, onOtherBranch), 1, 1e-3);
  for (const near of [crossing - 35, crossing + 35])
    expectNear(closestDistance(spline, onOtherBranch, near), crossing, 1);
});

test('with near, it gets round the inside of a corner', () => {
  const spline = splineOf({
    type: 'polyline',
    points: [
      [0, 0],
      [10, 0],
      [10, 10],
    ],
  });
  expectNear(closestDistance(spline, [9, 1.2], 9), 11.2, 1e-12);
});

test('NaN gives NaN', () => {
  const spline = splineOf(track({ segments: 30, dimension: 2 }));
  const results = [
    closestDistance(spline, [NaN, 0]),
    closestDistance(spline, [NaN, 0], 3),
    closestDistance(spline, [0, 0], NaN),
  ];
  expect(results).toEqual([NaN, NaN, NaN]);
});
