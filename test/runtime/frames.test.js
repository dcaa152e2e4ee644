import { bake } from 'arcbake';
import { angleAt, curvatureAt, distanceAt, rotationAt, upAt } from 'arcbake/runtime';
import { Quaternion, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { track } from '../../bench/tracks.js';
import { randomSource, seeded } from '../support/random-curves.js';
import { circle, expectNear, line, splineOf, steps } from '../support/splines.js';
import { trueCurve } from '../support/true-curve.js';
import { transportFinely } from '../support/true-frames.js';
import { trueLength } from '../support/true-length.js';

const worstAngle = (spline, samples) =>
  samples.reduce((worst, { distance, up }) => Math.max(worst, upAt(spline, distance, new Vector3()).angleTo(up)), 0);

const HELIX = steps(6 * Math.PI, 24).map((angle) => [5 * Math.cos(angle), angle, 5 * Math.sin(angle)]);
const LOOP = [
  [0, 0, 0],
  [10, 0, 0],
  [16, 8, 1],
  [10, 16, 2],
  [4, 8, 3],
  [10, 0, 4],
  [24, 0, 4],
];

test.each([
  ['a smooth track', track({ segments: 300 })],
  ['a track with zero-length handles and corners', track({ segments: 300, kind: 'stalls' })],
  ['a helix', { type: 'catmull-rom', points: HELIX }],
  ['a vertical loop', { type: 'catmull-rom', points: LOOP }],
  ['a flat vertical loop', { type: 'catmull-rom', points: LOOP.map(([x, y]) => [x, y]) }],
  [
    'a tilted plane with an inflection',
    {
      type: 'bezier',
      points: [
        [0, 0, 0],
        [4, 5, 1],
        [6, 1, -5],
        [9, 9, 0],
      ],
    },
  ],
  [
    'a vertical start',
    {
      type: 'bezier',
      points: [
        [0, 0, 0],
        [0, 5, 0],
        [3, 9, 1],
        [4, 2, 8],
      ],
    },
  ],
  [
    'a tiny handle',
    {
      type: 'bezier',
      points: [
        [0, 0, 0],
        [1e-6, 2e-7, 1e-7],
        [9, 0, 0],
        [4, 7, 8],
      ],
    },
  ],
  [
    'a near-cusp',
    {
      type: 'bezier',
      points: [
        [0, 0, 0],
        [100, 100, 0],
        [0, 100, 0.1],
        [100, 0, 0],
        [90, 9, 50],
        [0, 0, 9],
        [7, 7, 7],
      ],
    },
  ],
  ['a polyline with a repeated point', { type: 'polyline', points: [...LOOP.slice(0, 3), ...LOOP.slice(2)] }],
  [
    'a heavy weight next to the start',
    { type: 'nurbs', degree: 5, points: LOOP.slice(0, 6), weights: [1, 1e6, 1e6, 1, 1e6, 1] },
  ],
  ['a rational curve', { type: 'nurbs', points: LOOP, weights: [1, 5, 0.3, 1, 9, 1, 2] }],
])('transported frames on %s are within 0.001 rad of a fine integration', (_, source) => {
  expect(worstAngle(splineOf(source), transportFinely(source))).toBeLessThan(1e-3);
});

test('so are they on random curves', () => {
  const runs = Number(process.env.FUZZ_RUNS ?? 150);
  let checked = 0;
  for (let seed = 1; seed <= runs; seed++) {
    const source = { ...randomSource(seeded(seed), { dimension: 3, offset: 0 }), closed: false };
    if (source.type === 'bezier' && (source.points.length - 1) % (source.degree ?? 3)) continue;
    // Through a reversal the smallest rotation is not defined, so no other method can be held to the same answer.
    const { dips, parts, length } = trueLength(trueCurve(source));
    const direction = (part, t) => new Vector3(...part.segment(t)[1]).normalize();
    const reverses = parts.some(
      (part, i) => i && direction(part, 1e-9).dot(direction(parts[i - 1], 1 - 1e-9)) < -0.9999,
    );
    if (reverses || dips.some(({ share }) => share < 1e-5)) continue;
    // Right beside a stall the path may turn sharply within the tolerance, and the frame is that of the point given.
    const isClear = ({ distance }) =>
      dips.every((dip) => dip.share > 1e-3 || Math.abs(dip.distance - distance) > Math.min(1e-3, 1e-3 * length));
    expect(
      worstAngle(
        splineOf(source, { tolerance: Math.max(1e-3, 1e-9 * length) }),
        transportFinely(source).filter(isClear),
      ),
      `seed ${seed}`,
    ).toBeLessThan(1e-3);
    checked++;
  }
  expect(checked).toBeGreaterThan(runs / 4);
}, 3_600_000);

test('a closed spline spreads its leftover twist evenly, and has no snap anywhere', () => {
  const source = { type: 'catmull-rom', closed: true, points: [...LOOP, [12, -9, 20]] };
  const spline = splineOf(source);
  const twistRates = transportFinely(source)
    .slice(20)
    .map(({ distance, up, tangent }) => {
      const baked = upAt(spline, distance, new Vector3());
      return Math.atan2(up.clone().cross(baked).dot(tangent), up.dot(baked)) / distance;
    });
  expect(Math.abs(twistRates[0])).toBeGreaterThan(1e-3);
  expect(Math.max(...twistRates) - Math.min(...twistRates)).toBeLessThan(1e-4);
  for (const s of [...steps(8, 64).map((t) => distanceAt(spline, t)), 0, spline.length]) {
    expectNear(upAt(spline, s - 1e-7), upAt(spline, s + 1e-7), 1e-5);
  }
});

test('a straight or level path stores nothing for its frames, and stays upright', () => {
  const level = { ...track({ segments: 50, kind: 'stalls', dimension: 2 }), plane: 'xz' };
  for (const source of [level, line(5)]) {
    expect(bake(source).bytes).toEqual(bake({ ...source, frame: 'upright' }).bytes);
    const spline = splineOf(source);
    for (const s of steps(spline.length, 50)) expectNear(upAt(spline, s), [0, 1, 0], 1e-12);
  }
});

test('an upright frame keeps up nearest +Y, and is the limit at a vertical end', () => {
  const spline = splineOf({ type: 'catmull-rom', points: HELIX, frame: 'upright' });
  for (const s of steps(spline.length, 50)) {
    const nearest = new Vector3(0, 1, 0).projectOnPlane(spline.tangentAt(s, new Vector3())).normalize();
    expectNear(upAt(spline, s), nearest.toArray(), 1e-12);
  }
  const ramp = splineOf({
    type: 'bezier',
    degree: 2,
    frame: 'upright',
    points: [
      [0, 0, 0],
      [0, 0, 5],
      [0, 5, 5],
    ],
  });
  expectNear(upAt(ramp, ramp.length), [0, 0, -1], 1e-9);
  expectNear(
    upAt(
      splineOf({
        type: 'polyline',
        frame: 'upright',
        points: [
          [0, 0, 0],
          [0, 5, 0],
        ],
      }),
      2,
    ),
    [1, 0, 0],
    0,
  );
});

test('roll turns up about the tangent, right-handed and past 180°', () => {
  const roll = [
    { fraction: 0, value: 0 },
    { fraction: 1, value: 3 * Math.PI },
  ];
  const spline = splineOf({
    type: 'polyline',
    points: [
      [0, 0, 0],
      [3 * Math.PI, 0, 0],
    ],
    channels: { roll },
  });
  for (const s of steps(spline.length, 20)) expectNear(upAt(spline, s), [0, Math.cos(s), Math.sin(s)], 1e-12);
});

test('rotationAt turns +Z, or -Z for a camera, to the tangent and +Y to up', () => {
  const roll = [
    { fraction: 0, value: 0 },
    { fraction: 1, value: 20 },
  ];
  const spline = splineOf({ type: 'catmull-rom', points: HELIX, channels: { roll } });
  for (const s of steps(spline.length, 200)) {
    for (const [facing, z] of [
      [undefined, 1],
      ['-z', -1],
    ]) {
      const rotation = rotationAt(spline, s, new Quaternion(), facing);
      expectNear(new Vector3(0, 0, z).applyQuaternion(rotation), spline.tangentAt(s), 1e-12);
      expectNear(new Vector3(0, 1, 0).applyQuaternion(rotation), upAt(spline, s), 1e-12);
    }
  }
});

test('angleAt is a sprite rotation in 2D and a turn about +Y in 3D', () => {
  expectNear(angleAt(splineOf(circle(1)), 1), 1 + Math.PI / 2, 1e-3);
  const spline = splineOf({
    type: 'polyline',
    points: [
      [0, 0, 0],
      [3, 7, 4],
    ],
  });
  expectNear(new Vector3(0, 0, 1).applyAxisAngle(new Vector3(0, 1, 0), angleAt(spline, 1)), [0.6, 0, 0.8], 1e-12);
});

test('curvatureAt matches closed forms, and is zero on any straight', () => {
  const ring = splineOf(circle(8, { plane: 'xz', translate: [1e6, 0, 0] }));
  for (const s of steps(ring.length, 30)) expectNear(curvatureAt(ring, s), 1 / 8, 1e-9);
  const twisted = splineOf({
    type: 'polynomial',
    coefficients: [
      [0, 1],
      [0, 0, 1],
      [0, 0, 0, 1],
    ],
    domain: [-1, 2],
  });
  for (const s of steps(twisted.length, 30)) {
    const t = twisted.parameterAt(s);
    expectNear(curvatureAt(twisted, s), Math.hypot(6 * t * t, 6 * t, 2) / Math.hypot(1, 2 * t, 3 * t * t) ** 3, 1e-9);
  }
  for (const source of [
    line(3),
    {
      type: 'bezier',
      points: [
        [0.1, 0.2],
        [0.1, 0.2],
        [7.3, 1.9],
        [7.3, 1.9],
      ],
    },
  ]) {
    const straight = splineOf(source);
    expect(new Set(steps(straight.length, 30).map((s) => curvatureAt(straight, s)))).toEqual(new Set([0]));
  }
});
