import { bake } from 'arcbake';
import { expect, test } from 'vitest';
import { expectNear, splineOf, steps } from '../support/splines.js';

const { PI } = Math;
const path = (d, fields) => ({ type: 'svg', d, ...fields });

/** Ends that miss their mark in every direction, by what rounding leaves. */
const SLIPS = [1e-6, 1e-4, 1e-2].flatMap((size) =>
  steps(2 * PI, 16)
    .slice(1)
    .map((angle) => [size * Math.cos(angle), size * Math.sin(angle), size]),
);

test.each([
  ['a lane inside', { offset: 5 }, 360],
  ['a lane outside', { offset: -5 }, 400 + 10 * PI],
  ['a lane in 3D', { offset: 5, plane: 'xz' }, 360],
  ['rounding', { round: 20 }, 240 + 40 * PI],
  ['a rounded lane', { round: 20, offset: 5 }, 240 + 30 * PI],
])('%s takes no notice of a square that just misses its start', (_, fields, length) => {
  for (const [x, y, size] of SLIPS) {
    const points = [
      [0, 0],
      [100, 0],
      [100, 100],
      [0, 100],
      [x, y],
    ];
    const spline = splineOf({ type: 'polyline', closed: true, points, ...fields });
    expect(Math.abs(spline.length - length), `${x}, ${y}`).toBeLessThan(4 * size + 1e-3);
    const inset = 20 - (20 - (fields.offset ?? 0)) * Math.SQRT1_2;
    if (fields.round) expectNear(spline.pointAt(0), [inset, inset], 4 * size + 1e-3);
  }
});

test.each([{ offset: 3 }, { offset: -3 }, { offset: 3, round: 5 }])(
  '%o runs straight past a slip in a straight join',
  (fields) => {
    for (const [x, y, size] of SLIPS) {
      const parts = [
        path('M0 0H100'),
        {
          type: 'polyline',
          points: [
            [100 + x, y],
            [200, y],
          ],
        },
      ];
      const { length } = splineOf({ type: 'join', parts, ...fields });
      expect(Math.abs(length - 200), `${x}, ${y}`).toBeLessThan(4 * size + 1e-3);
    }
  },
);

test('a short side is no speck, however large the radius', () => {
  // The two corners share the side of 2 between them, so each is a quarter circle of radius 1.
  expectNear(splineOf(path('M0 0H100V2H200', { round: 1000 })).length, 198 + PI, 1e-2);
});

test('rounding warns of a corner so sharp that much of the path goes, and errors name their spline', () => {
  const warningsOf = (d) => bake(path(d, { name: 'patrol', round: 4 })).report.warnings;
  expect(warningsOf('M0 0H200L0 8')).toMatchObject([
    {
      reason: expect.stringContaining('"patrol" at (200, 0) is so sharp that its arc begins 200 before'),
      location: { field: 'round' },
    },
  ]);
  expect(warningsOf('M0 0H200L0 200')).toEqual([]);
  expect(() => bake(path('M0 0H100V4H0', { name: 'hairpin', offset: 3 }))).toThrow('leaves no lane: "hairpin"');
});
