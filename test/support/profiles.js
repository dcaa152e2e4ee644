import { bake } from 'arcbake';
import { distanceAtTime, durationOf } from 'arcbake/runtime';
import { expect } from 'vitest';
import { nextFloat, steps } from './splines.js';

/** Exact at the ends, and never running back, even between neighbouring floats. */
export function expectSound(spline) {
  const duration = durationOf(spline);
  expect([-1, 0].map((time) => distanceAtTime(spline, time))).toEqual([0, 0]);
  expect([duration, duration + 1].map((time) => distanceAtTime(spline, time))).toEqual([spline.length, spline.length]);
  const times = steps(duration, 500)
    .slice(1)
    .flatMap((time) => [-4000, -2, -1, 0].map((count) => nextFloat(time, count)));
  const distances = times.map((time) => distanceAtTime(spline, time));
  expect(distances.filter((distance, i) => i && !(distance >= distances[i - 1]))).toEqual([]);
}

export function expectRefused(source, field, cause) {
  const location = expect.objectContaining({ field });
  expect(() => bake(source)).toThrow(expect.objectContaining({ location, reason: expect.stringMatching(cause) }));
}
