import { bake } from 'arcbake';
import { packSplines, splineGlsl } from 'arcbake/gpu';
import { distanceAt, exactPointAt, readSplines } from 'arcbake/runtime';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { random, track } from '../../bench/tracks.js';
import cases from '../fixtures/cases.json';
import { findChromium, launchChromium } from '../support/tools.js';
import { gap, runShader, splineOf, xyz } from './webgl.js';

const chromium = findChromium();
const drawable = cases.filter(({ samples }) => samples[0].point.length <= 3);
const ZERO = { x: 0, y: 0, z: 0 };

/** The formula of docs/gpu.md. */
const rounding = (spline, s, point) => 2 ** -22 * (spline.length + Math.abs(s) + Math.hypot(...point));

const evenly = (from, to, count) => Array.from({ length: count + 1 }, (_, i) => from + ((to - from) * i) / count);

/** Joints, ends and cusps at t = 0.5, each with the float32 distances to either side. */
function awkwardDistances(spline) {
  const domain = [spline.parameterAt(0), spline.parameterAt(spline.length)];
  const joints = evenly(...domain, 2 * Math.min(spline.segmentCount, 100)).map((t) => distanceAt(spline, t));
  return joints.flatMap((s) => [0, 1e-7, -1e-7, 1e-5, -1e-5].map((share) => s + share * (s || spline.length)));
}

describe.skipIf(!chromium)('the spline texture in WebGL2', () => {
  let browser: Browser;
  let page: Page;
  beforeAll(async () => {
    browser = await launchChromium(chromium);
    page = await browser.newPage();
  });
  afterAll(() => browser?.close());

  async function lookUp(texture, distances, indexOf = (_) => 0) {
    const glsl = `${splineGlsl}
      uniform highp sampler2D splines;
      void run(vec2 query, out vec4 first, out vec4 second) {
        int spline = int(query.x);
        first = vec4(arcbakePointAt(splines, spline, query.y), arcbakeLength(splines, spline));
        second = vec4(arcbakeTangentAt(splines, spline, query.y), 0.0);
      }`;
    const results = await runShader(page, { glsl, texture, queries: distances.map((s, i) => [indexOf(i), s]) });
    return results.map(([first, second]) => ({
      point: first.slice(0, 3),
      length: first[3],
      tangent: second.slice(0, 3),
    }));
  }

  /** Holds the shader to the stated accuracy against the runtime, and gives the worst that it saw. */
  async function compare(spline, { origin = ZERO, count = 2000, distances = evenly(0, spline.length, count) } = {}) {
    const all = [...distances, ...awkwardDistances(spline)];
    const results = await lookUp(packSplines(spline, { origin }), all);
    const worst = { error: 0, shareOfBound: 0, tangent: 0, fromTruth: 0 };
    all.forEach((s, i) => {
      const { point, tangent } = results[i];
      const placed = (vector) => xyz(vector).map((value, axis) => value - xyz(origin)[axis]);
      const expected = placed(spline.pointAt(s));
      const slip = rounding(spline, s, []);
      // The tangent may be that of any distance within rounding, which matters at corners and in tight turns.
      const here = xyz(spline.tangentAt(s));
      const joint = distanceAt(spline, Math.round(spline.parameterAt(s)));
      const nearby = [s - slip, s + slip, ...(Math.abs(joint - s) < slip ? [joint, joint * (1 + 1e-15)] : [])];
      const turn = Math.max(...nearby.map((near) => gap(xyz(spline.tangentAt(near)), here)));
      worst.error = Math.max(worst.error, gap(point, expected));
      worst.shareOfBound = Math.max(worst.shareOfBound, gap(point, expected) / rounding(spline, s, expected));
      worst.tangent = Math.max(worst.tangent, gap(tangent, here) - turn, Math.abs(Math.hypot(...tangent) - 1));
      worst.fromTruth = Math.max(worst.fromTruth, gap(point, placed(exactPointAt(spline, s))));
    });
    if (process.env.ARCBAKE_FIGURES) console.log(expect.getState().currentTestName, spline.length, worst);
    expect(worst.shareOfBound).toBeLessThan(1);
    expect(worst.tangent).toBeLessThan(1e-5);
    return worst;
  }

  test.each(drawable)('gives the true points of $name', async ({ source, samples, length }) => {
    const spline = splineOf(source);
    const results = await lookUp(
      packSplines(spline),
      samples.map(({ s }) => s),
    );
    samples.forEach(({ s, point }, i) => {
      expect(gap(results[i].point, point)).toBeLessThan(spline.tolerance + rounding(spline, s, point));
      expect(results[i].length).toBe(Math.fround(length));
    });
  });

  test.each(drawable)('agrees with the runtime all along $name', async ({ source }) => {
    await compare(splineOf(source));
  });

  test.each([
    { kind: 'smooth', segments: 64, dimension: 2 },
    { kind: 'smooth', segments: 64, dimension: 3 },
    { kind: 'stalls', segments: 64, dimension: 3 },
    { kind: 'smooth', segments: 1000, dimension: 3 },
    { kind: 'stalls', segments: 10_000, dimension: 3 },
  ])('agrees with the runtime on a $kind track of $segments segments in $dimension dimensions', async (shape) => {
    await compare(splineOf(track(shape)), { count: 20_000 });
  });

  test.each(evenly(1, 16, 15))('handles degree %i, with and without weights, at any scale', async (degree) => {
    const next = random(7919 * degree);
    for (const scale of [1e-6, 1, 1e6]) {
      const dimension = 1 + Math.floor(3 * next());
      const points = evenly(0, 1, degree).map(() => Array.from({ length: dimension }, () => scale * (next() - 0.5)));
      const weights = points.map(() => 1000 ** next());
      const options = { tolerance: 1e-4 * scale };
      await compare(splineOf({ type: 'bezier', degree, points }, options), { count: 300 });
      await compare(splineOf({ type: 'nurbs', degree, points, weights }, options), { count: 300 });
    }
  });

  test('follows a circle, and wraps any distance round it', async () => {
    const spline = splineOf({ ...cases.find(({ name }) => name === 'nurbs-circle').source, closed: true });
    const distances = evenly(-500, 500, 999);
    const results = await lookUp(packSplines(spline), distances);
    distances.forEach((s, i) => {
      const [cos, sin] = [Math.cos(s / 10), Math.sin(s / 10)];
      const allowed = spline.tolerance + rounding(spline, s, [10]);
      expect(gap(results[i].point, [10 * cos, 10 * sin])).toBeLessThan(allowed);
      expect(gap(results[i].tangent, [-sin, cos])).toBeLessThan(allowed / 10 + 1e-5);
    });
  });

  test('clamps distances to an open spline, and gives a corner to the side before it', async () => {
    const points = [
      [1, 2],
      [4, 2],
      [4, 6],
    ];
    const results = await lookUp(packSplines(splineOf({ type: 'polyline', points })), [-Infinity, -1, 3, 8, Infinity]);
    const expected = [0, 0, 1, 2, 2].map((corner) => points[corner]);
    results.forEach(({ point, tangent }, i) => {
      expect(gap(point, expected[i])).toBeLessThan(1e-6);
      expect(gap(tangent, i < 3 ? [1, 0] : [0, 1])).toBeLessThan(1e-6);
    });
  });

  test.each([2, 3, 8, 15])('gives the limit direction where %i control points coincide at each end', async (count) => {
    const [start, end] = [Array(count).fill([1, 1]), Array(count).fill([7, 13])];
    const points = [...start, [4, 5], [7, 5], [7, 9], ...end];
    const spline = splineOf({ type: 'bezier', degree: count + 1, points });
    const [first, last] = await lookUp(packSplines(spline), [0, 2 * spline.length]);
    expect(gap(first.tangent, [0.6, 0.8])).toBeLessThan(1e-5);
    // The last spans may be too short for float32, and the curve turns a little within them.
    const turn = gap(xyz(spline.tangentAt(spline.length - rounding(spline, 0, []))), [0, 1]);
    expect(gap(last.tangent, [0, 1])).toBeLessThan(turn + 1e-5);
  });

  test('turns straight back at a cusp', async () => {
    const { source, length } = cases.find(({ name }) => name === 'cusp');
    const distances = [-2e-5, 0, 2e-5].map((offset) => length / 2 + offset);
    const [before, on, after] = await lookUp(packSplines(splineOf(source)), distances);
    expect(gap(on.point, [50, 75])).toBeLessThan(1e-4);
    expect(gap(before.tangent, [0, 1])).toBeLessThan(0.002);
    expect(Math.abs(on.tangent[1])).toBeCloseTo(1, 5);
    expect(gap(after.tangent, [0, -1])).toBeLessThan(0.002);
  });

  test('steps over spans that have no length in float32', async () => {
    const wiggle = evenly(1, 30, 29).map((i) => [1e6 + i * 1e-3, (i % 2) * 1e-3]);
    const spline = splineOf({ type: 'polyline', points: [[0, 0], [0, 0], [1e6, 0], ...wiggle, [1e6, 50], [1e6, 50]] });
    expect(packSplines(spline).width).toBeLessThan(4 * 10);
    await compare(spline, { distances: evenly(1e6 - 1, 1e6 + 1, 64) });
  });

  test.each([false, true])('gives the one point of a spline of length zero (closed: %s)', async (closed) => {
    const spline = splineOf({ type: 'bezier', closed, points: Array(7).fill([3, 4, 5]) });
    const results = await lookUp(packSplines(spline), [-1, 0, 0.5, 9]);
    expect(results).toEqual(Array(4).fill({ point: [3, 4, 5], tangent: [1, 0, 0], length: 0 }));
  });

  test('keeps its accuracy far from zero, given an origin nearby', async () => {
    const spline = splineOf(cases.find(({ name }) => name === 'far-from-origin').source);
    expect((await compare(spline)).error).toBeGreaterThan(0.1);
    expect((await compare(spline, { origin: { x: 4e6, y: 0, z: -7e6 } })).error).toBeLessThan(1e-5);
  });

  test('holds a whole set, numbered in order, over several rows', async () => {
    const sources = Array(50).fill(drawable).flat();
    const set = readSplines(bake({ splines: sources.map(({ source }) => source) }).bytes);
    const texture = packSplines(set);
    expect(texture.width).toBe(2048);
    expect(texture.height).toBeGreaterThan(10);
    const samples = sources.map(({ samples }, i) => samples[i % samples.length]);
    const results = await lookUp(
      texture,
      samples.map(({ s }) => s),
      (i) => i,
    );
    samples.forEach(({ s, point }, i) => {
      expect(gap(results[i].point, point)).toBeLessThan(0.001 + rounding(set.get(i), s, point));
    });
  });
});

describe('packSplines', () => {
  test('refuses more than the largest texture that WebGL2 guarantees', () => {
    // 1,000 lines of four texels, and a header of two, 1,049 times, is just past 2048 × 2048.
    const spline = splineOf({ type: 'polyline', points: evenly(0, 1000, 1000).map((x) => [x, x % 2]) });
    expect(() => packSplines(Array(1049).fill(spline))).toThrow(
      'These splines need 4198098 texels, but WebGL2 only guarantees 2048 by 2048.',
    );
  });

  test('refuses a fourth dimension, and an empty list', () => {
    const { source } = cases.find(({ name }) => name === 'five-dimensions');
    expect(() => packSplines(splineOf({ ...source, name: 'pose' }))).toThrow('"pose" has 5 dimensions');
    expect(() => packSplines([])).toThrow('There are no splines to pack.');
  });
});
