import { BakeError, bake } from 'arcbake';
import { distanceAt, exactPointAt, readSplines } from 'arcbake/runtime';
import { CatmullRomCurve3, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { track } from '../../bench/tracks.js';
import { randomSource, seeded } from '../support/random-curves.js';
import { expectNear, line, splineOf, steps } from '../support/splines.js';

const SQUARE = [
  [0, 0],
  [4, 0],
  [4, 4],
  [0, 4],
];
const pointAtParameter = (spline, t) => exactPointAt(spline, distanceAt(spline, t));

test.each([
  ['centripetal', 0.5, false],
  ['chordal', 1, true],
  ['catmullrom', 0, true],
  ['catmullrom', 0, false],
])(
  'a %s Catmull-Rom (alpha %d, closed %s) is the curve of three.js, repeated points and all',
  (type, alpha, closed) => {
    const points = [
      [0, 0, 0],
      [5, 1, 2],
      [5, 1, 2],
      [9, -4, 3],
      [2, 8, -6],
    ];
    const three = new CatmullRomCurve3(
      points.map((point) => new Vector3(...point)),
      closed,
      type,
      0.3,
    );
    const spline = splineOf({ type: 'catmull-rom', points, alpha, closed, ...(alpha === 0 && { tension: 0.3 }) });
    for (const share of steps(1, 61)) {
      expectNear(pointAtParameter(spline, share * spline.segmentCount), three.getPoint(share).toArray(), 1e-8);
    }
  },
);

test('a closed Bézier spline wraps, or gains a line only if it leaves a gap', () => {
  const open = [
    [0, 0],
    [1, 0],
    [2, 0],
    [3, 0],
  ];
  expect(splineOf({ type: 'bezier', closed: true, points: open })).toMatchObject({ segmentCount: 2, length: 6 });
  expect(splineOf({ type: 'bezier', closed: true, points: open.slice(0, 3) }).segmentCount).toBe(1);
  expect(splineOf({ type: 'bezier', closed: true, points: [...open.slice(0, 3), [0, 0]] }).segmentCount).toBe(1);
});

test('a closed polynomial gains a line, one unit of parameter long', () => {
  const spline = splineOf({
    type: 'polynomial',
    coefficients: [
      [0, 3],
      [0, 4],
    ],
    domain: [2, 5],
    closed: true,
  });
  expect([spline.length, spline.parameterAt(0), spline.parameterAt(15), spline.parameterAt(30)]).toEqual([30, 2, 5, 6]);
});

test('a closed B-spline of degree 2 passes through the middle of each side', () => {
  const spline = splineOf({ type: 'bspline', degree: 2, closed: true, points: SQUARE });
  const middles = [
    [2, 0],
    [4, 2],
    [2, 4],
    [0, 2],
    [2, 0],
  ];
  for (const [t, middle] of middles.entries()) expectNear(pointAtParameter(spline, t), middle, 1e-12);
});

test('plane, scale and translate apply in that order, before measuring', () => {
  const spline = splineOf({
    type: 'polyline',
    points: [
      [1, 1],
      [2, 3],
    ],
    plane: 'xz',
    scale: [3, 9, 2],
    translate: [1, 5, 0],
  });
  expect([spline.length, spline.pointAt(0), spline.pointAt(5)]).toEqual([
    5,
    { x: 4, y: 5, z: 2 },
    { x: 7, y: 5, z: 6 },
  ]);
});

test('the nearest tolerance wins, and options replace only the default', () => {
  const splines = [line(1, { name: 'own', tolerance: 0.5 }), line(1, { name: 'inherits' })];
  const set = readSplines(bake({ tolerance: 0.25, splines }, { tolerance: 9, speedTolerance: 0.02 }).bytes);
  expect([...set].map(({ tolerance, speedTolerance }) => [tolerance, speedTolerance])).toEqual([
    [0.5, 0.02],
    [0.25, 0.02],
  ]);
});

test('the same source gives the same bytes, whatever was baked in between', () => {
  const source = track({ segments: 40, kind: 'stalls' });
  const first = bake(source).bytes;
  bake({ type: 'nurbs', points: SQUARE, weights: [1, 9, 2, 1] });
  expect(bake(source).bytes).toEqual(first);
});

test('a long bake reports rising progress', () => {
  const calls = [];
  bake(track({ segments: 2500 }), { onProgress: (done, total) => calls.push([done, total]) });
  expect(calls).toEqual([
    [1024, 2500],
    [2048, 2500],
  ]);
});

test.each([
  [{ type: 'bezier', points: [...SQUARE, [9, 9]] }, 'points', /such as 4 or 7.*has 5/],
  [{ type: 'bezier', degree: 17, points: SQUARE }, 'degree', /16/],
  [{ type: 'polyline', points: [[0, 0]] }, 'points', /at least 2/],
  [{ type: 'hermite', points: SQUARE, tangents: [[1, 0]] }, 'tangents', /needs 4/],
  [{ type: 'catmull-rom', points: SQUARE, alpha: 2 }, 'alpha', /0 to 1/],
  [{ type: 'nurbs', points: SQUARE, knots: [0, 1] }, 'knots', /needs 8/],
  [{ type: 'nurbs', points: SQUARE, knots: [0, 0, 0, 0, 2, 1, 2, 2] }, 'knots[5]', /1 follows 2/],
  [{ type: 'nurbs', degree: 1, points: SQUARE, knots: [0, 0, 1, 1, 2, 2] }, 'knots[3]', /breaks the curve/],
  [{ type: 'nurbs', points: SQUARE, weights: [1, 0, 1, 1] }, 'weights[1]', /above 0/],
  [{ type: 'nurbs', points: SQUARE, weights: [1, 1e9, 1, 1] }, 'weights[0]', /millionfold/],
  [{ type: 'polynomial', coefficients: [[0, 1]], domain: [1, 1] }, 'domain', /must rise/],
  [line(1, { times: [0, 1, 2] }), 'times', /needs 2/],
  [line(1, { times: [1, 1] }), 'times[1]', /must rise/],
  [line(1, { translate: [1, 2, 3] }), 'translate', /3 numbers.*2D/],
  [
    {
      type: 'polyline',
      points: [
        [0, 0, 0],
        [1, 1, 1],
      ],
      plane: 'xz',
    },
    'plane',
    /is 3D/,
  ],
  [line(1, { tolerance: 0 }), 'tolerance', /above 0/],
  [line(1, { speedTolerance: 1e-12 }), 'speedTolerance', /smallest that works is 1e-8/],
  [line(1, { markers: { late: { fraction: 2 } } }), 'markers.late.fraction', /0 to 1/],
])('fields that do not fit together are refused in place: %j', (source, field, cause) => {
  const location = expect.objectContaining({ field });
  expect(() => bake(source)).toThrow(expect.objectContaining({ location, reason: expect.stringMatching(cause) }));
});

test('coordinates that would overflow, and a bad option, are refused', () => {
  expect(() => bake(line(1e200))).toThrow(BakeError);
  expect(() => bake(line(1), { tolerance: NaN })).toThrow('The option "tolerance"');
});

test('a tension that has no effect is warned of', () => {
  const { warnings } = bake({ type: 'catmull-rom', points: SQUARE, tension: 0.1 }).report;
  expect(warnings.map(({ location }) => location.field)).toEqual(['tension']);
});

test('a periodic NURBS gains no closing line, however its seam rounds', () => {
  // With a weight a million times its neighbour's, the two ends of this one come out well apart in the last digits.
  const source = randomSource(seeded(29_138));
  expect(source).toMatchObject({ type: 'nurbs', closed: true });
  expect(splineOf(source).segmentCount).toBe(source.points.length);
});

test('a repeated last point takes no length, so the end keeps its direction', () => {
  const random = seeded(5);
  for (let run = 0; run < 300; run++) {
    const points = steps(1, 5).map(() => [random(), random()].map((x) => x * 10 ** (3 * random())));
    const [before, end] = points.slice(-2);
    const spline = splineOf({ type: 'polyline', points: [...points, end, end] });
    const size = Math.hypot(end[0] - before[0], end[1] - before[1]);
    expectNear(
      spline.tangentAt(spline.length),
      end.map((x, axis) => (x - before[axis]) / size),
      1e-9,
    );
  }
});
