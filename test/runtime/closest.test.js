import { closestDistance, distanceAt, exactPointAt } from 'arcbake/runtime';
import { describe, expect, test } from 'vitest';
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

const polyline = (...points) => splineOf({ type: 'polyline', points });

/** The answers for each of some points in turn, each near the last. */
function follow(spline, points, start = 0) {
  let near = start;
  return points.map((point) => {
    near = closestDistance(spline, point, near);
    return near;
  });
}

test('with near, it follows a point round a sharp corner', () => {
  const road = polyline([0, 0], [100, 0], [6, 34]);
  const distances = steps(199, 199);
  expectNear(
    follow(
      road,
      distances.map((s) => exactPointAt(road, s)),
    ),
    distances,
    1e-6,
  );
});

describe.each([5, 12, 30, 75])('with near, at a corner of %d°', (degrees) => {
  const angle = (degrees * Math.PI) / 180;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const corner = [
    [200, 0],
    [0, 0],
    [200 * cos, 200 * sin],
  ];
  const dense = [
    ...steps(200, 80).map((x) => [200 - x, 0]),
    ...steps(200, 80)
      .slice(1)
      .map((x) => [x * cos, x * sin]),
  ];

  test.each([0, 0.3, 2, -0.3, -2])('it follows a point that is %d to the inside', (inside) => {
    // Inside, the two sides of the point's own way meet this far from the tip.
    const nearest = Math.max(inside, 0) / Math.tan(angle / 2);
    for (const points of [corner, dense]) {
      for (const stride of [0.4, 1, 7]) {
        const along = steps(199 - nearest, Math.round(199 / stride)).map((x) => x + nearest + 0.3);
        const way = [
          ...along.toReversed().map((x) => [200 - x, [x, inside]]),
          ...along.map((x) => [200 + x, [x * cos + inside * sin, x * sin - inside * cos]]),
        ];
        for (const run of [way, way.toReversed()]) {
          const found = follow(
            polyline(...points),
            run.map(([, point]) => point),
            run[0][0],
          );
          expectNear(
            found,
            run.map(([distance]) => distance),
            1e-6,
          );
        }
      }
    }
  });
});

test('with near, it never loses a point that runs along a random polyline', () => {
  for (let seed = 1; seed <= 150; seed++) {
    const random = seeded(seed);
    const points = [[0, 0]];
    for (let heading = 0; points.length < 9; heading += (2 * random() - 1) * Math.PI * (175 / 180)) {
      const length = 3 + 100 * random();
      points.push([points.at(-1)[0] + length * Math.cos(heading), points.at(-1)[1] + length * Math.sin(heading)]);
    }
    const road = polyline(...points);
    const distances = steps(road.length, Math.ceil(road.length));
    expectNear(
      follow(
        road,
        distances.map((s) => exactPointAt(road, s)),
      ),
      distances,
      1e-6,
    );
  }
});

test('with near, it follows a point round a corner between curves, and over the seam', () => {
  const leaf = splineOf({
    type: 'bezier',
    closed: true,
    points: [
      [0, 0],
      [30, 2],
      [70, 9],
      [100, 0],
      [70, 5],
      [30, -2],
    ],
  });
  const distances = steps(1.9 * leaf.length, 400).map((s) => s + 0.1);
  const found = follow(
    leaf,
    distances.map((s) => exactPointAt(leaf, s)),
  );
  expectNear(
    found,
    distances.map((s) => s % leaf.length),
    1e-6,
  );
});

test.each([20, 50, 90])('with near, it keeps to its side of a hairpin %d from the turn', (way) => {
  const hairpin = polyline([100, 0], [0, 0], [0, 4], [100, 4]);
  const drift = steps(6, 30).map((y) => [way, y]);
  expectNear(
    follow(hairpin, drift, 100 - way),
    drift.map(() => 100 - way),
    1e-9,
  );
});

test.each([10, 30, 90])('with near, it keeps its branch beside a crossing of %d° with a small loop', (degrees) => {
  const [x, y] = [Math.cos((degrees * Math.PI) / 360), Math.sin((degrees * Math.PI) / 360)];
  const ribbon = polyline([-60 * x, -60 * y], [30 * x, 30 * y], [30 * x, -30 * y], [-60 * x, 60 * y]);
  for (const side of [-2, 2]) {
    const distances = steps(70, 140);
    const beside = distances.map((s) => [(s - 60) * x - side * y, (s - 60) * y + side * x]);
    expectNear(follow(ribbon, beside), distances, 1e-9);
  }
});
