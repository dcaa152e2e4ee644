import { bake } from 'arcbake';
import { distanceAt, exactParameterAt, exactPointAt, readSplines } from 'arcbake/runtime';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { track } from '../../bench/tracks.js';
import cases from '../fixtures/cases.json';
import { findBreaches } from '../support/promise.js';
import { seeded } from '../support/random-curves.js';
import { coordinates, expectNear, nextFloat, splineOf, steps } from '../support/splines.js';
import { trueCurve } from '../support/true-curve.js';
import { trueLength } from '../support/true-length.js';

const sourceNamed = (name) => cases.find((entry) => entry.name === name).source;

describe.each(cases)('$name', ({ source, length, samples }) => {
  const rounding = 4 * Number.EPSILON * Math.hypot(...samples[0].point);
  const exactly = 1e-10 * length + rounding;

  test("the tests' own integrator agrees with the reference", () => {
    expectNear(trueLength(trueCurve(source)).length, length, 1e-12 * length);
  });

  test.each([1, 1e-3, 1e-6 * length, 1e-9 * length])('keeps the promise at tolerance %d', (tolerance) => {
    const spline = splineOf(source, { tolerance });
    expectNear(spline.length, length, exactly);
    for (const { s, t, point } of samples) {
      expectNear(spline.pointsAt([s], []), point, tolerance);
      expectNear(spline.pointAt(s), point.slice(0, 3), tolerance);
      expectNear(exactPointAt(spline, s), point.slice(0, 3), exactly);
      expectNear(distanceAt(spline, t), s, exactly);
      expectNear(distanceAt(spline, exactParameterAt(spline, s)), s, exactly);
    }
    expect(findBreaches(source, spline, seeded(1), 100)).toEqual([]);
  });

  test.each([0.1, 1e-5, 1e-8])('keeps a speed tolerance of %d', (speedTolerance) => {
    expect(findBreaches(source, splineOf(source, { tolerance: 1, speedTolerance }), seeded(2), 100)).toEqual([]);
  });

  test('has a parameter that never falls between neighbouring floats', () => {
    const spline = splineOf(source);
    const joints = trueLength(trueCurve(source)).dips.map(({ distance }) => distance);
    const falls = [...steps(length, 40), ...joints]
      .filter((start) => start > 0)
      .flatMap((start) => Array.from({ length: 200 }, (_, i) => nextFloat(start, i - 100)))
      .filter((s) => s < spline.length && spline.parameterAt(nextFloat(s)) < spline.parameterAt(s));
    expect(falls).toEqual([]);
  });
});

test('any cubic on a coarse grid, where cusps and repeats abound, keeps the promise', () => {
  const point = fc.array(fc.integer({ min: -2, max: 2 }), { minLength: 2, maxLength: 2 });
  const property = fc.property(
    fc.array(point, { minLength: 7, maxLength: 7 }),
    fc.constantFrom(0, 1e7),
    (grid, offset) => {
      const source = { type: 'bezier', points: grid.map((xy) => xy.map((x) => 25 * x + offset)) };
      expect(findBreaches(source, splineOf(source), seeded(3))).toEqual([]);
    },
  );
  fc.assert(property, { seed: 20261, numRuns: 150 });
});

test('the check finds a table that is coarser than it claims', () => {
  const source = sourceNamed('loop');
  const coarse = splineOf(source, { tolerance: 1, speedTolerance: 0.05 });
  const breaches = findBreaches(source, Object.assign(coarse, { tolerance: 1e-3, speedTolerance: 1e-3 }), seeded(4));
  expect(breaches.join()).toMatch(/pointAt.*the speed at/);
});

test('the default tolerance holds on a spline 1e8 units long', () => {
  const points = sourceNamed('near-cusp').points.map((point) => point.map((x) => x * 546_000));
  const source = { type: 'bezier', points };
  const spline = splineOf(source);
  expect(spline.length).toBeGreaterThan(0.99e8);
  expect(findBreaches(source, spline, seeded(5), 200)).toEqual([]);
});

test.each(['loop', 'far-from-origin'])('too fine a tolerance on %s is refused with one that works', (name) => {
  const source = sourceNamed(name);
  const refusal = /smallest that works is (\S+)\.$/;
  expect(() => bake(source, { tolerance: 1e-300 })).toThrow(refusal);
  try {
    bake(source, { tolerance: 1e-14 });
  } catch (error) {
    const tolerance = Number(refusal.exec(error.message)[1]);
    expect(splineOf(source, { tolerance }).tolerance).toBe(tolerance);
    expect(() => bake(source, { tolerance: 0.8 * tolerance })).toThrow(refusal);
  }
  expect.assertions(3);
});

describe.each(['smooth', 'stalls'])('on a %s track', (kind) => {
  test("the report's errors are those that a dense independent scan finds", () => {
    const source = track({ segments: 12, kind });
    const { bytes, report } = bake(source);
    const spline = readSplines(bytes).get();
    const truth = trueLength(trueCurve(source));
    const distances = steps(spline.length, 30_000);
    const errors = distances.map((s) => truth.at(spline.parameterAt(s)).distance - s);
    const worst = (values) => Math.max(...values.map(Math.abs));
    const speedErrors = errors.slice(1).map((error, i) => (error - errors[i]) / distances[1]);
    const [reported] = report.splines;
    expect(reported).toMatchObject({ name: 'spline', segments: 12, length: spline.length });
    expectNear(reported.distanceError / worst(errors), 1, 0.1);
    expectNear(reported.speedError / worst(speedErrors), 1, 0.2);
    // All but the file's header belongs to its one spline.
    expectNear(reported.bytes, bytes.length - 50, 50);
  });

  test('a 3D file takes at most 256 bytes a segment', () => {
    expect(bake(track({ segments: 1000, kind })).bytes.length / 1000).toBeLessThanOrEqual(256);
  });

  test('the far end of 3,000 segments is as good as the start', () => {
    const source = track({ segments: 3000, kind });
    const spline = splineOf(source);
    const tail = { type: 'bezier', points: source.points.slice(-7) };
    const curve = trueCurve(tail);
    const truth = trueLength(curve);
    for (const parameter of steps(2, 100)) {
      const { distance, point } = truth.at(parameter);
      const found = coordinates(spline.pointAt(spline.length - truth.length + distance));
      expectNear(
        found,
        point.map((x, axis) => x + curve.origin[axis]),
        1e-3,
      );
    }
  });
});

test('weights that crowd a long curve into its last few parameters are refused with a tolerance that works', () => {
  const source = {
    type: 'nurbs',
    points: [
      [0, 0],
      [1e7, 0],
      [2e7, 1e7],
      [0, 2e7],
    ],
    weights: [1, 1e6, 1e6, 1],
  };
  // The end is reached at 3 × 1e6 × |P3 - P2| a unit of parameter, and parameters there are 2^-53 apart.
  const halfStep = 3e6 * Math.hypot(2e7, 1e7) * 2 ** -54;
  expect(halfStep).toBeGreaterThan(1e-3);
  expect(() => bake(source)).toThrow(/smallest that works is 0\.00[4-7]/);
  expect(findBreaches(source, splineOf(source, { tolerance: 1.6 * halfStep }), seeded(6))).toEqual([]);
});
