import { durationOf, markerDistance } from 'arcbake/runtime';
import { expect, test } from 'vitest';
import { randomSource, seeded } from '../support/random-curves.js';
import { splineOf } from '../support/splines.js';
import { cutCells, fastestTime, findJoints, measureUse, trueCells } from '../support/true-run.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 100);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

/** Limits up to a million times each other, with some left out, and a `max` from a crawl to out of reach. */
function randomLimits(random, scale) {
  const decades = random() < 0.5 ? 2 : 6;
  const rate = () => scale * 10 ** (decades * (random() - 0.5));
  const sometimes = (value) => (random() < 0.8 ? value : undefined);
  const max = scale * 10 ** (random() < 0.1 ? 6 : 3 * random() - 1.5);
  return { max, accelerate: sometimes(rate()), brake: sometimes(rate()), cornering: rate() };
}

function findFaults(seed) {
  const random = seeded(seed);
  const scale = 10 ** (8 * random() - 3);
  const source = randomSource(random, { scale, offset: random() < 0.8 ? 0 : 10 * scale });
  const limits = randomLimits(random, scale);
  const markers = random() < 0.25 ? { stop: { fraction: random(), wait: random() } } : {};
  const spline = splineOf({ ...source, markers, speed: limits }, { tolerance: 1e-4 * scale });
  if (spline.length === 0) return [];
  const waits = markers.stop ? [markerDistance(spline, 'stop')] : [];
  const cells = trueCells(source);
  // A speck that is all rounding has no curvature to measure.
  if (cells.length === 0) return [];
  const faults = Object.entries(measureUse(spline, cells, limits))
    .filter(([, use]) => !(use <= 1.01))
    .map(([limit, use]) => `${limit} is used ${use} times over`);

  // A gentle corner has its own rule, which is tested elsewhere. A gap may hide a cusp, so it may or may not be a stop.
  const joints = findJoints(cells, spline);
  const isSharp = ({ angle, gap }) => angle >= Math.PI / 2 && gap < 1e-9 * spline.length;
  const isStall = ({ angle, gap }) => angle < 1e-3 && gap > 0 && gap < 1e-9 * spline.length;
  const duration = durationOf(spline) - (markers.stop?.wait ?? 0);
  const ratioWith = (stops) =>
    duration /
    fastestTime(cutCells(cells, waits), spline.closed, limits, [...waits, ...stops.map(({ distance }) => distance)]);
  const least = ratioWith(joints.filter(isSharp));
  if (!(least >= 0.99)) faults.push(`the run takes only ${least} of the least possible time`);
  const isWhole = cells[0].from + spline.length - cells.at(-1).to < 1e-9 * spline.length;
  const most = isWhole && joints.every((joint) => isSharp(joint) || isStall(joint)) ? ratioWith(joints) : 1;
  if (!(most <= 1.01)) faults.push(`the run takes ${most} times as long as the fastest`);
  return faults.map((fault) => `seed ${seed}: ${fault}`);
}

test('random curves keep random limits to 1%, and are within 1% of the fastest run', () => {
  expect(Array.from({ length: RUNS }, (_, i) => findFaults(SEED + i)).flat()).toEqual([]);
}, 36_000_000);
