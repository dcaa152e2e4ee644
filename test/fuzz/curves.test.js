import { bake } from 'arcbake';
import { closestDistance, curvatureAt, readSplines, rotationAt } from 'arcbake/runtime';
import { expect, test } from 'vitest';
import { findBreaches } from '../support/promise.js';
import { randomSource, seeded } from '../support/random-curves.js';
import { findFalseBounds } from '../support/true-table.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 400);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

function bakeAtRandomTolerance(source, random) {
  const { length } = bake(source, { tolerance: 1e9 }).report.splines[0];
  const tolerance = random() < 0.4 && length < 1e8 ? 1e-3 : (length || 1) * 10 ** (-1 - 8 * random());
  const speedTolerance = random() < 0.6 ? 1e-3 : 10 ** (-1 - 7 * random());
  try {
    return bake(source, { tolerance, speedTolerance });
  } catch (error) {
    // Only a tolerance within reach of the rounding of the coordinates, or of the parameter under extreme weights,
    // may be refused. The one offered must work.
    const offered = Number(/smallest that works is (\S+)\.$/.exec(error.message)?.[1]);
    const largest = Math.max(...(source.points ?? source.coefficients).flat().map(Math.abs));
    const weightRatio = source.weights ? Math.max(...source.weights) / Math.min(...source.weights) : 0;
    if (!(offered < 100 * Number.EPSILON * largest + Math.min(1e-15 * weightRatio, 1e-9) * length)) throw error;
    return bake(source, { tolerance: offered, speedTolerance });
  }
}

function findFaults(seed) {
  const random = seeded(seed);
  const source = randomSource(random);
  const { bytes, report } = bakeAtRandomTolerance(source, random);
  const spline = readSplines(bytes).get();
  const faults = [...findBreaches(source, spline, random), ...findFalseBounds(spline, report.splines[0], 10)];
  for (const share of [0, random(), 0.5, 1]) {
    const s = share * spline.length;
    const turn = Math.hypot(...Object.values(rotationAt(spline, s)));
    if (!(Math.abs(turn - 1) < 1e-9)) faults.push(`rotationAt(${s}) has size ${turn}`);
    if (!(curvatureAt(spline, s) < Infinity)) faults.push(`curvatureAt(${s}) is not finite`);
    const point = spline.pointsAt([s], []);
    const found = spline.pointsAt([closestDistance(spline, point)], []);
    const miss = Math.hypot(...found.map((x, axis) => x - point[axis]));
    if (!(miss <= 2 * spline.tolerance)) faults.push(`closestDistance misses the point at ${s} by ${miss}`);
  }
  return faults;
}

test(`${RUNS} random and degenerate curves keep the promise`, { timeout: 120_000 + 200 * RUNS }, () => {
  const failures = [];
  for (let seed = SEED; seed < SEED + RUNS; seed++) {
    try {
      const [fault] = findFaults(seed);
      if (fault) failures.push(`seed ${seed}: ${fault}`);
    } catch (error) {
      failures.push(`seed ${seed}: ${error.message}`);
    }
  }
  expect(failures).toEqual([]);
});
