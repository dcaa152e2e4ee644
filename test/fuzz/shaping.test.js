import { BakeError, bake } from 'arcbake';
import { markerDistance, readSplines } from 'arcbake/runtime';
import { expect, test } from 'vitest';
import { randomSource, seeded } from '../support/random-curves.js';
import { coordinates, splineOf, steps } from '../support/splines.js';
import { gap, minus, trueCurve } from '../support/true-curve.js';
import { transportFinely } from '../support/true-frames.js';
import { findMinima, trueLength } from '../support/true-length.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 40);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

const pointsOf = (spline, count) => steps(spline.length, count).map((s) => coordinates(spline.pointAt(s)));

/** `findFault` gives a sentence, or nothing if all is well. */
function fuzz(name, findFault) {
  test(`${RUNS} ${name}`, { timeout: 120_000 + 1000 * RUNS }, () => {
    const failures = [];
    for (let seed = SEED; seed < SEED + RUNS; seed++) {
      try {
        const fault = findFault(seeded(seed));
        if (fault) failures.push(`seed ${seed}: ${fault}`);
      } catch (error) {
        failures.push(`seed ${seed}: ${error.message}`);
      }
    }
    expect(failures).toEqual([]);
  });
}

/** Without a `scan`, it is a fine one, which copes with extreme weights. */
function distanceTo(source, scan) {
  const { origin, segments } = trueCurve(source);
  return (point) => {
    const gaps = segments.flatMap((segment) => {
      const gapAt = (t) => gap(segment(t)[0], minus(point, origin));
      return [0, 1, ...findMinima(gapAt, scan)].map(gapAt);
    });
    return Math.min(...gaps);
  };
}

/** A curve that only ever moves towards +X, with corners, tight bends and zero-length handles. */
function randomGraph(random) {
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const type = pick('polyline', 'bezier', 'bezier', 'nurbs');
  const count = 2 + Math.floor(5 * random());
  const height = pick(3, 20, 60);
  const points = [[0, 0]];
  for (let i = 1; i <= (type === 'polyline' ? 2 : 3) * count; i++) {
    const [x, y] = points[i - 1];
    const isZeroHandle = type === 'bezier' && i % 3 !== 2 && random() < 0.4;
    points.push(isZeroHandle ? [x, y] : [x + 0.3 + 15 * random() ** 2, y + height * (random() - 0.5)]);
  }
  return { type, points, weights: type === 'nurbs' ? points.map(() => 0.3 + 2 * random()) : undefined };
}

// The lane of such a curve has no true crossings, so each of its points is exactly the offset from the curve.
fuzz('trimmed lanes keep their distance, and only move on', (random) => {
  const source = randomGraph(random);
  // Long straight ends keep the lane's own ends out of the loops.
  const [x, y] = source.points.at(-1);
  const ends = [
    [
      [-100, 0],
      [0, 0],
    ],
    [
      [x, y],
      [x + 100, y],
    ],
  ].map((points) => ({ type: 'polyline', points }));
  const offset = (random() < 0.5 ? -1 : 1) * 10 ** (2.3 * random() - 1);
  const tolerance = 10 ** (-2 - 3 * random());
  const lane = splineOf({ type: 'join', parts: [ends[0], source, ends[1]], offset, tolerance });
  const distances = [source, ...ends].map((part) => distanceTo(part, steps(1, 24)));
  const points = steps(lane.length - 150, 16).map((s) => coordinates(lane.pointAt(75 + s)));
  for (const point of points) {
    const error = Math.abs(Math.min(...distances.map((to) => to(point))) - Math.abs(offset));
    if (!(error <= tolerance)) return `[${point}] is ${error / tolerance} tolerances off`;
  }
  const back = steps(lane.length, 3000).find((s) => lane.tangentAt(s).x < -0.01);
  if (back !== undefined) return `the lane runs backwards at ${back}`;
});

fuzz('lanes in 3D follow the true frame', (random) => {
  const points = steps(4, 4).map((i) => [40 * i + 10 * random(), 40 * random(), 40 * random()]);
  const source = { type: random() < 0.5 ? 'bspline' : 'catmull-rom', points };
  const offset = 6 * random() - 3;
  const samples = transportFinely({ ...source, type: source.type.replace('bspline', 'nurbs') }, 3);
  const markers = Object.fromEntries(samples.map(({ distance }, i) => [i, { distance }]));
  const splines = [
    { ...source, name: 'road', markers, tolerance: 1e-4 },
    { type: 'import', select: 'road', offset },
  ];
  const [road, lane] = readSplines(bake({ splines }).bytes);
  for (const [i, { distance, tangent, up }] of samples.entries()) {
    const expected = tangent.clone().cross(up).multiplyScalar(offset).add(road.pointAt(distance));
    const error = expected.distanceTo(lane.pointAt(markerDistance(lane, `${i}`)));
    if (!(error <= 2e-4)) return `the lane is ${error} off at ${distance}`;
  }
});

fuzz('tangled lanes are as long in a level plane as in 2D', (random) => {
  const source = {
    type: random() < 0.5 ? 'polyline' : 'catmull-rom',
    points: steps(6, 6).map(() => [100 * random(), 100 * random()]),
    closed: random() < 0.4,
    round: random() < 0.3 ? 8 * random() : 0,
    offset: 10 * random() - 5,
  };
  const lengthOf = (fields) => {
    try {
      return splineOf({ ...source, ...fields }).length;
    } catch (error) {
      if (/leaves no lane/.test(error.message)) return 0;
      throw error;
    }
  };
  const [flat, level] = [lengthOf({}), lengthOf({ plane: 'xz', frame: random() < 0.5 ? 'upright' : 'transport' })];
  if (!(Math.abs(flat - level) <= 1e-3)) return `it is ${flat} long in 2D, and ${level} in 3D`;
});

fuzz('rounded curves have no corners left', (random) => {
  const dimension = random() < 0.5 ? 2 : 3;
  const degree = random() < 0.4 ? 1 : 3;
  const closed = random() < 0.5;
  const corners = steps(4, 4).map(() => steps(1, dimension - 1).map(() => 100 * random()));
  const points = corners.slice(0, closed ? 5 : 4).flatMap((from, i) => {
    const to = corners[(i + 1) % 5];
    const handle = (share) => from.map((x, axis) => x + (share + 0.3 * (random() - 0.5)) * (to[axis] - x));
    return degree === 1 ? [from] : [from, random() < 0.3 ? from : handle(1 / 3), handle(2 / 3)];
  });
  const source = { type: 'bezier', degree, closed, points: closed ? points : [...points, corners[4]] };
  const spline = splineOf({ ...source, round: 10 ** (3 * random() - 1), reverse: random() < 0.5 });
  const { length } = trueLength(trueCurve(source));
  if (!(spline.length <= length && spline.length > 0.1 * length)) return `the length is ${spline.length} of ${length}`;
  const kink = findKink(spline);
  if (kink > 0.018) return `a joint turns by ${kink}`;
});

/** The largest change of direction at a joint, from the control points. */
function findKink({ points, degree, dimension, segmentCount, closed }) {
  const count = segmentCount * degree;
  const at = (index) => [...points.subarray(index * dimension, (index + 1) * dimension)];
  const heading = (joint, step) => {
    let other = joint + step;
    while (gap(at(other), at(joint)) === 0) other += step;
    return minus(at(other), at(joint)).map((x) => (step * x) / gap(at(other), at(joint)));
  };
  const joints = steps(segmentCount, segmentCount)
    .slice(1, closed ? undefined : -1)
    .map((i) => Math.round(i) * degree);
  return Math.max(0, ...joints.map((joint) => gap(heading(joint, -1), heading(joint % count, 1))));
}

const FAIR_REFUSALS = /leaves no lane|is a single point|finer than float64|"upright" frame does that/;

fuzz('random and degenerate curves take any shaping, or say why not', (random) => {
  const scale = 10 ** (6 * random() - 3);
  const source = randomSource(random, { scale, dimension: random() < 0.6 ? 2 : 3 });
  const amount = () => scale * 10 ** (0.5 - 3.5 * random());
  const maybe = (value) => (random() < 0.6 ? value : undefined);
  const shaping = {
    reverse: random() < 0.3,
    round: maybe(amount()),
    offset: maybe(amount() * (random() < 0.5 ? -1 : 1)),
    frame: random() < 0.3 ? 'upright' : undefined,
    channels: maybe({
      roll: {
        blend: ['linear', 'smooth', 'step'][Math.floor(3 * random())],
        keys: [0, 1].map(() => ({ fraction: random(), value: random() })),
      },
    }),
    markers: { middle: { fraction: 0.5 } },
    tolerance: scale * 10 ** (-2 - 3 * random()),
  };
  let spline;
  try {
    spline = splineOf({ ...source, ...shaping });
  } catch (error) {
    const isUnfair = /upright/.test(error.message) && shaping.frame !== 'upright';
    if (error instanceof BakeError && FAIR_REFUSALS.test(error.message) && !isUnfair) return;
    throw error;
  }
  const points = pointsOf(spline, 12);
  if (![spline.length, ...points.flat()].every(Number.isFinite)) return 'it is not finite';
  if (shaping.round) return;
  const distance = distanceTo(source);
  // In 3D, the line between the two sides of a cut may be three offsets long, so its middle is further out.
  const reach = (spline.dimension === 3 ? 2.5 : 1.01) * Math.abs(shaping.offset ?? 0);
  const stray = points.find((point) => distance(point) > reach + 1e-2 * scale);
  if (stray) return `[${stray}] is ${distance(stray)} from the curve, with an offset of ${shaping.offset}`;
});
