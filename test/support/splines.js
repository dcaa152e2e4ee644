import { bake } from 'arcbake';
import { readSplines } from 'arcbake/runtime';
import { expect } from 'vitest';
import { gap } from './true-curve.js';

/** Bakes a source and gives its first spline. */
export const splineOf = (source, options) => readSplines(bake(source, options).bytes).get();

export const line = (length, fields) => ({
  type: 'polyline',
  points: [
    [0, 0],
    [length, 0],
  ],
  ...fields,
});

/** An exact circle about the origin, from +X towards +Y. */
export function circle(radius, fields) {
  const corners = [
    [1, 0],
    [1, 1],
    [0, 1],
    [-1, 1],
    [-1, 0],
    [-1, -1],
    [0, -1],
    [1, -1],
    [1, 0],
  ];
  return {
    type: 'nurbs',
    degree: 2,
    closed: true,
    knots: [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4],
    weights: corners.map((_, i) => (i % 2 ? Math.SQRT1_2 : 1)),
    points: corners.map((corner) => corner.map((x) => x * radius)),
    ...fields,
  };
}

/** `count + 1` even steps from 0 to `end`. */
export const steps = (end, count) =>
  Array.from({ length: count + 1 }, (_, i) => (i === count ? end : (end * i) / count));

export const coordinates = (vector) => (Array.isArray(vector) ? vector : Object.values(vector));

export function expectNear(actual, expected, bound) {
  const [a, b] = [actual, expected].map((value) => (typeof value === 'number' ? [value] : coordinates(value)));
  expect(a).toHaveLength(b.length);
  if (!(gap(a, b) <= bound)) expect.fail(`[${a}] is ${gap(a, b)} from [${b}], more than ${bound}`);
}

/** The float64 that is `count` above a positive one. */
export function nextFloat(value, count = 1) {
  const float = Float64Array.of(value);
  new BigInt64Array(float.buffer)[0] += BigInt(count);
  return float[0];
}
