import { packSegment, segmentGlsl } from 'arcbake/gpu';
import { exactPointAt } from 'arcbake/runtime';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { track } from '../../bench/tracks.js';
import cases from '../fixtures/cases.json';
import { snippets } from '../game/user-project.js';
import { findChromium, launchChromium } from '../support/tools.js';
import { gap, runShader, splineOf, xyz } from './webgl.js';

const chromium = findChromium();
const caseNamed = (wanted) => splineOf(cases.find(({ name }) => name === wanted).source);
const segmentsOf = (spline, options?) =>
  Array.from({ length: spline.segmentCount }, (_, segment) => packSegment(spline, segment, options));

describe('packSegment', () => {
  // x = 90 t², so t = sqrt(fraction). The first step is the worst: it lags by a quarter of itself and starts at rest.
  test('tabulates and measures a curve that has a closed form', () => {
    const points = [[-5], [-2.5], [0], [0], [90]];
    const packed = packSegment(splineOf({ type: 'bezier', degree: 2, times: [3, 4, 9], points }), 1);
    packed.table.forEach((t, step) => {
      expect(t).toBeCloseTo(Math.sqrt(step / 15), 6);
    });
    expect(packed.table).toHaveLength(16);
    expect([...packed.points]).toEqual([0, 0, 0, 1, 0, 0, 0, 1, 90, 0, 0, 1]);
    expect(packed.degree).toBe(2);
    expect(packed.start).toBeCloseTo(5, 9);
    expect(packed.length).toBeCloseTo(90, 9);
    expect(packed.distanceError).toBeCloseTo(90 / 15 / 4, 5);
    expect(packed.speedError).toBeCloseTo(1, 5);
  });

  test('finds no error in a line or an empty segment', () => {
    for (const packed of [packSegment(caseNamed('closed-polyline'), 2), packSegment(caseNamed('empty-segment'), 1)]) {
      expect(packed.table[5]).toBeCloseTo(1 / 3, 6);
      expect(packed.distanceError).toBeLessThan(1e-6);
      expect(packed.speedError).toBeLessThan(1e-5);
    }
  });

  test('sees the stop at a cusp', () => {
    expect(packSegment(caseNamed('cusp')).speedError).toBeGreaterThan(0.999999);
  });

  test.each([-1, 3, 0.5, NaN])('refuses segment %d of three', (segment) => {
    expect(() => packSegment(caseNamed('closed-polyline'), segment)).toThrow(`has segments 0 to 2, not ${segment}.`);
  });

  test('refuses a fourth dimension', () => {
    expect(() => packSegment(caseNamed('five-dimensions'))).toThrow('has 5 dimensions');
  });
});

describe.skipIf(!chromium)('the 16-sample table in WebGL2', () => {
  let browser: Browser;
  let page: Page;
  beforeAll(async () => {
    browser = await launchChromium(chromium);
    page = await browser.newPage();
  });
  afterAll(() => browser?.close());

  async function pointsAt({ table, points, degree }, fractions) {
    const glsl = `${degree === 3 ? '' : `#define ARCBAKE_DEGREE ${degree}`}${segmentGlsl}
      ${snippets('gpu.md', 'The 16-sample table', 'glsl')[0]}
      void run(vec2 query, out vec4 first, out vec4 second) {
        first = second = vec4(pointAt(query.x), 0.0);
      }`;
    const queries = fractions.map((fraction) => [fraction, 0]);
    return (await runShader(page, { glsl, queries, uniforms: { table, points } })).map(([first]) => first.slice(0, 3));
  }

  test.each(cases.filter(({ samples }) => samples[0].point.length <= 3))(
    'is within its measured error of the true points of $name',
    async ({ source, samples }) => {
      const spline = splineOf(source);
      const origin = spline.pointAt(0);
      const segments = segmentsOf(spline, { origin });
      for (const { s, point } of samples) {
        const packed = segments.findLast(({ start, length }) => start <= s && length > 0);
        const [found] = await pointsAt(packed, [(s - packed.start) / packed.length]);
        const placed = found.map((value, axis) => value + xyz(origin)[axis]);
        expect(gap(placed, point)).toBeLessThan(1.002 * packed.distanceError + 1e-6 * (s + packed.length));
      }
    },
  );

  test.each(['smooth', 'stalls'])('shows just the errors that were measured, on a %s track', async (kind) => {
    const spline = splineOf(track({ segments: 64, kind }));
    const CHECKS = 15 * 100;
    const fractions = Array.from({ length: CHECKS + 1 }, (_, i) => i / CHECKS);
    for (let segment = 0; segment < spline.segmentCount; segment++) {
      const { start } = packSegment(spline, segment);
      const origin = spline.pointAt(start);
      const packed = packSegment(spline, segment, { origin });
      const found = await pointsAt(packed, fractions);
      const errors = fractions.map((fraction, i) => {
        const truth = xyz(exactPointAt(spline, start + fraction * packed.length));
        return gap(
          found[i].map((value, axis) => value + xyz(origin)[axis]),
          truth,
        );
      });
      const speedErrors = found
        .slice(1)
        .map((point, i) => Math.abs((gap(point, found[i]) * CHECKS) / packed.length - 1));
      // A chord is shorter than its arc, and a difference smooths the peak of the speed.
      expect(Math.max(...errors)).toBeLessThan(1.002 * packed.distanceError + 2e-5);
      expect(Math.max(...errors)).toBeGreaterThan(0.95 * packed.distanceError - 2e-5);
      expect(Math.max(...speedErrors)).toBeLessThan(packed.speedError + 0.001);
      expect(Math.max(...speedErrors)).toBeGreaterThan(0.9 * packed.speedError - 0.001);
    }
    if (!process.env.ARCBAKE_FIGURES) return;
    for (const error of ['distanceError', 'speedError']) {
      const sorted = Float64Array.from(segmentsOf(spline), (packed) => packed[error]).sort();
      console.log(kind, error, { median: sorted[32], worst: sorted[63] });
    }
  });

  test('clamps the fraction', async () => {
    const [before, after] = await pointsAt(packSegment(caseNamed('cusp')), [-3, 7]);
    expect(gap(before, [0, 0])).toBeLessThan(1e-5);
    expect(gap(after, [100, 0])).toBeLessThan(1e-5);
  });
});
