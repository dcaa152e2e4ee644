import { readFileSync } from 'node:fs';
import { bake } from 'arcbake';
import { readSplines } from 'arcbake/runtime';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { track } from '../../bench/tracks.js';
import { packSpans, readSpan } from '../../runtime/file/format.js';
import * as twistFitter from '../../src/baker/frames/twist-fitter.js';
import { proveLength } from '../../src/baker/proof/length.js';
import { Segment } from '../../src/baker/proof/segment.js';
import { proveTable } from '../../src/baker/proof/table.js';
import { inspectBytes } from '../../src/baker/report/inspect.js';
import { Hodograph } from '../../src/baker/solver/hodograph.js';
import * as sextic from '../../src/baker/solver/sextic.js';
import { roundUp } from '../../src/cli/format.js';
import cases from '../fixtures/cases.json';
import nearStall from '../fixtures/numerics/near-stall-speed.spline.json';
import { findBreaches } from '../support/promise.js';
import { seeded } from '../support/random-curves.js';
import { circle, splineOf } from '../support/splines.js';
import { findFalseBounds, tableScanner } from '../support/true-table.js';

const sourceNamed = (name) => cases.find((entry) => entry.name === name).source;
const recordsOf = ({ spans }) => Array.from({ length: spans.count }, (_, i) => readSpan(spans, i));

/** The spline with other spans, as the proof reads it. */
function withSpans(spline, records) {
  const { degree, dimension, points, weights, knots, segmentCount, tolerance, speedTolerance } = spline;
  const curve = { degree, dimension, points, weights, knots, segmentCount, tolerance, speedTolerance };
  return { ...curve, spans: packSpans(records), length: records.at(-1).distance };
}

describe.each(cases)('$name', ({ source, length }) => {
  test.each([
    [1e-3, 1e-3],
    [1e-9 * length, 1e-3],
    [length, 0.1],
    [1e-3, 1e-8],
  ])('has bounds between its errors and tolerances of %d and %d', (tolerance, speedTolerance) => {
    const { bytes, report } = bake(source, { tolerance, speedTolerance });
    expect(findFalseBounds(readSplines(bytes).get(), report.splines[0])).toEqual([]);
  });

  test('has the same bounds when they are proved again from its bytes', () => {
    const { bytes, report } = bake(source);
    expect(inspectBytes(bytes)).toEqual(report);
  });
});

test.each([
  ['a quarter of a circle', circle(10), 5 * Math.PI],
  [
    'a parabola',
    {
      type: 'bezier',
      degree: 2,
      points: [
        [0, 0],
        [0.5, 0],
        [1, 1],
      ],
    },
    Math.sqrt(5) / 2 + Math.asinh(2) / 4,
  ],
  [
    'a cusp',
    {
      type: 'bezier',
      points: [
        [0, 0],
        [1, 1],
        [0, 1],
        [1, 0],
      ],
    },
    2 * Math.SQRT2 - 1,
  ],
  [
    'a cubic that starts at rest',
    {
      type: 'bezier',
      points: [
        [0, 0],
        [0, 0],
        [1, 0],
        [3, 2],
      ],
    },
    4 * Math.SQRT2 - 2,
  ],
])('the length of %s is proved to 2e-14', (_, source, exact) => {
  const { length, error } = proveLength(new Segment(new Hodograph(splineOf(source)), 0, 1, 1), 0, 1);
  expect(error).toBeLessThan(2e-14 * exact);
  expect(Math.abs(length - exact)).toBeLessThanOrEqual(error + 8 * Number.EPSILON * exact);
});

test('the bounds of a smooth track are within 10% of its errors', () => {
  const { bytes, report } = bake(track({ segments: 30 }));
  const { distance, speed } = tableScanner(readSplines(bytes).get())();
  expect(report.splines[0].distanceBound / distance).toBeLessThan(1.1);
  expect(report.splines[0].speedBound / speed).toBeLessThan(1.1);
});

test('a file baked before there was a proof is proved too', () => {
  const bytes = readFileSync(new URL('../fixtures/golden/v1.arcb', import.meta.url));
  const { splines } = inspectBytes(bytes);
  expect([...readSplines(bytes)].flatMap((spline, i) => findFalseBounds(spline, splines[i]))).toEqual([]);
});

describe.each([
  ['a cubic', sourceNamed('loop')],
  ['a rational curve', circle(10)],
  ['a curve of degree 8', sourceNamed('eberly-bezier-8')],
  ['a track with stalls', track({ segments: 2, kind: 'stalls' })],
  ['a near-cusp', sourceNamed('near-cusp')],
])('on %s', (_, source) => {
  test.each([
    ['distance', 'tolerance', { tolerance: 1e-4, speedTolerance: 0.05 }],
    ['speed', 'speedTolerance', { tolerance: 1e-4, speedTolerance: 1e-4 }],
  ])('the proof rejects a coefficient that is spoilt until the %s just breaks', (error, tolerance, options) => {
    const spline = splineOf(source, options);
    const scan = tableScanner(spline);
    const records = recordsOf(spline);
    const random = seeded(1);
    expect(proveTable(withSpans(spline, records))[`${error}Bound`]).toBeLessThanOrEqual(spline[tolerance]);
    // The longest spans, of which a stall's neighbours are some. A tiny one could not break the distance.
    const longest = records
      .slice(0, -1)
      .map((record, span) => ({ span, length: records[span + 1].distance - record.distance }))
      .sort((a, b) => b.length - a.length);
    for (let term = 0; term < 5; term++) {
      const { span } = longest[term % longest.length];
      const sign = random() < 0.5 ? -1 : 1;
      const spoilt = (size) => {
        const bend = records[span].bend.map((b, k) => (k === term ? b + sign * size : b));
        return records.with(span, { ...records[span], bend });
      };
      const errorOf = (size) => scan(packSpans(spoilt(size).slice(span, span + 2)))[error];
      let [holds, breaks] = [0, 0.1];
      for (let step = 0; step < 24; step++) {
        const middle = (holds + breaks) / 2;
        if (errorOf(middle) > spline[tolerance]) breaks = middle;
        else holds = middle;
      }
      expect(errorOf(breaks) / spline[tolerance]).toSatisfy((ratio) => ratio > 1 && ratio < 1.01);
      expect(proveTable(withSpans(spline, spoilt(breaks)))[`${error}Bound`]).toBeGreaterThan(spline[tolerance]);
    }
  });
});

test('lengths that are each a little long add up in the distance bound', () => {
  const spline = splineOf(track({ segments: 100 }));
  const stretched = recordsOf(spline).map((record, i) => ({ ...record, distance: record.distance + 1e-5 * i }));
  expect(proveTable(withSpans(spline, stretched)).distanceBound).toBeGreaterThan(1e-5 * (stretched.length - 1));
});

test.each([
  ['runs backwards', { bend: [-1.5, 0, 0, 0, 0] }],
  ['is warped where nothing stalls', { warp: 1 }],
  ['is not a number', { bend: [NaN, 0, 0, 0, 0] }],
  ['lies past the next', { position: 0.99 }],
])('a span that %s has no speed bound', (_, damage) => {
  const spline = splineOf(sourceNamed('loop'));
  const records = recordsOf(spline);
  expect(proveTable(withSpans(spline, records.with(1, { ...records[1], ...damage }))).speedBound).toBe(Infinity);
});

test('a dip in speed that is just too fast to be a stall is not exempt', () => {
  const { bytes, report } = bake(nearStall);
  const spline = readSplines(bytes).get();
  expect(findFalseBounds(spline, report.splines[0])).toEqual([]);
  expect(findBreaches(nearStall, spline, seeded(1))).toEqual([]);
});

test.each([
  [
    'a zero-length handle beside a huge weight',
    {
      type: 'nurbs',
      points: [
        [0, 0],
        [50, 60],
        [90, 10],
        [90, 10],
      ],
      weights: [1, 1e6, 1e6, 1],
    },
  ],
  [
    'a stall of high order in mid-segment',
    {
      type: 'polynomial',
      coefficients: [
        [0, 0, 0, 0, 0, 3, 4],
        [0, 0, 0, 0, 0, 14, -12],
      ],
      domain: [-1, 0.8],
    },
  ],
])('the finest speed tolerance is proved at %s', (_, source) => {
  const { bytes, report } = bake(source, { tolerance: 1e-6, speedTolerance: 1e-8 });
  expect(findFalseBounds(readSplines(bytes).get(), report.splines[0], 8)).toEqual([]);
});

test('a span that no splitting can prove is a located error, and never a result', () => {
  const careless = vi.spyOn(sextic, 'fitBend').mockReturnValue([0.1, 0, 0, 0, 0]);
  onTestFinished(() => careless.mockRestore());
  expect(() => bake({ splines: [sourceNamed('loop')] })).toThrow(
    /splines\[0\].*Segment 1 of this spline cannot be proved/,
  );
});

test('a frame that no number of keys can follow is a located error', () => {
  const { fitTwist } = twistFitter;
  const fussy = vi.spyOn(twistFitter, 'fitTwist').mockImplementation((...args) => ({ ...fitTwist(...args), error: 9 }));
  onTestFinished(() => fussy.mockRestore());
  expect(() => bake({ splines: [track({ segments: 2 })] })).toThrow(/splines\[0\].*Segment 1 .* too erratically/);
});

test('a bound is rounded up when it is shown', () => {
  expect([0.00091001, 0.00091, 0.0996, 12345, 0].map((x) => roundUp(x, 2))).toEqual([0.00092, 0.00091, 0.1, 13000, 0]);
});
