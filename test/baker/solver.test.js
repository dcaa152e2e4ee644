import { createSolver } from 'arcbake';
import { describe, expect, test } from 'vitest';
import cases from '../fixtures/cases.json';
import { expectNear, steps } from '../support/splines.js';
import { trueCurve } from '../support/true-curve.js';

const quintic = { domain: [-1, 1], velocity: (t) => [3 * t ** 2, 5 * t ** 4] };

describe.each(['hybrid', 'bisection'])('the %s method', (method) => {
  test('gives t = √s on (cos t², sin t²)', () => {
    const velocity = (t) => [-2 * t * Math.sin(t * t), 2 * t * Math.cos(t * t)];
    const solver = createSolver({ domain: [0, Math.sqrt(2 * Math.PI)], velocity });
    expectNear(solver.length, 2 * Math.PI, 1e-14);
    for (const s of [1e-12, ...steps(6.28, 50)]) expectNear(solver.solve(s, { method }).t, Math.sqrt(s), 1e-14);
  });

  test("reproduces the polynomial of Eberly's listing 3", () => {
    const solver = createSolver(quintic);
    expectNear(solver.length, 2.9053418626487355, 3e-15);
    expectNear(solver.solve(0.123, { method }).t, -0.9780902230890393, 5e-16);
    // Here the speed is zero to second order, so the distance pins t only to its cube root.
    const middle = solver.solve(solver.length / 2, { method });
    expectNear(middle.t, 0, 1e-4);
    expectNear(middle.residual, 0, 1e-15);
  });

  test("reproduces the Bézier curve of Eberly's listing 3", () => {
    const [segment] = trueCurve(cases.find(({ name }) => name === 'eberly-bezier-8').source).segments;
    const solver = createSolver({ domain: [0, 1], velocity: (t) => segment(t)[1] });
    expectNear(solver.length, 4.707299708304355, 1e-14);
    expectNear(solver.solve(0.75 * solver.length, { method }).t, 0.9355411518229049, 1e-15);
  });

  test.each(cases)('solves $name as contiguous segments with their own ranges', ({ source, length, samples }) => {
    const { segments, knots } = trueCurve(source);
    const solver = createSolver(
      segments.map((segment, i) => {
        const width = knots[i + 1] - knots[i];
        return {
          domain: [knots[i], knots[i + 1]],
          velocity: (t) => segment((t - knots[i]) / width)[1].map((x) => x / width),
        };
      }),
    );
    expectNear(solver.length, length, 1e-12 * length);
    for (const { s, t } of samples) {
      expectNear(solver.distanceAt(t), s, 1e-12 * length);
      expectNear(solver.distanceAt(solver.solve(s, { method }).t), s, 1e-12 * length);
    }
  });
});

test('the hybrid takes a handful of steps where bisection takes dozens', () => {
  const solver = createSolver(quintic);
  expect(solver.solve(0.123).iterations).toBeLessThanOrEqual(7);
  expect(solver.solve(0.123, { method: 'bisection' }).iterations).toBeGreaterThan(40);
});

test('a jump in speed, a kink and a long rest are all integrated', () => {
  expectNear(createSolver({ domain: [0, 1], velocity: (t) => [t < 0.3 ? 1 : 5] }).length, 3.8, 1e-13);
  expectNear(createSolver({ domain: [0, 100 * Math.PI], velocity: (t) => [Math.sin(t)] }).length, 200, 1e-11);
  const resting = createSolver({ domain: [0, 3], velocity: (t) => [Math.max(t - 2, 0)] });
  expectNear(resting.solve(0.125).t, 2.5, 1e-13);
});

test.each([2, 3, 5])('an ease-in-out velocity of power %d has its closed form at every parameter', (power) => {
  const easeIn = (x) => 2 ** (power - 1) * x ** power;
  const area = (x) => (x * easeIn(x)) / (power + 1);
  const solver = createSolver({ domain: [0, 1], velocity: (x) => [x < 0.5 ? easeIn(x) : 1 - easeIn(1 - x)] });
  for (const x of steps(1, 97)) expectNear(solver.distanceAt(x), x < 0.5 ? area(x) : x - 0.5 + area(1 - x), 1e-14);
});

test('a jump or a pair of kinks that is symmetric about the middle is integrated', () => {
  const jump = createSolver({ domain: [-1, 1], velocity: (t) => [2 + Math.sign(t)] });
  const ramp = createSolver({ domain: [-1, 1], velocity: (t) => [1 + Math.min(Math.max(t, -0.3), 0.3)] });
  expectNear([jump.distanceAt(0.5), ramp.distanceAt(0.5)], [1 + 1.5, 0.7 * 0.7 + 0.6 + 0.2 * 1.3], 1e-13);
});

test('distances and parameters outside the curve are clamped, and NaN gives NaN', () => {
  const solver = createSolver(quintic);
  expect([-1, 9, NaN].map((s) => solver.solve(s).t)).toEqual([-1, 1, NaN]);
  expect([-2, 2, NaN].map(solver.distanceAt)).toEqual([0, solver.length, NaN]);
  expect(createSolver({ domain: [2, 5], velocity: () => [0, 0] }).solve(0).t).toBe(2);
});

test('a curve that cannot be measured is refused with the cause', () => {
  expect(() => createSolver({ ...quintic, domain: [1, 0] })).toThrow('[1, 0]');
  expect(() => createSolver({ domain: [0, 1], velocity: (t) => [1 / t] })).toThrow('at t = 0');
  expect(() => createSolver({ domain: [0, 1], velocity: (t) => [(1e13 * t) % 0.7] })).toThrow('too rough');
  expect(() => createSolver([quintic, { ...quintic, domain: [2, 3] }])).toThrow('starts at 2');
  expect(() => createSolver(quintic).solve(1, { method: 'newton' })).toThrow('"newton"');
});
