import { bake } from 'arcbake';
import {
  channelAt,
  curvatureAt,
  dataOf,
  distanceAt,
  durationOf,
  markerDistance,
  markerNames,
  offsetPointAt,
  readSplines,
  upAt,
} from 'arcbake/runtime';
import { describe, expect, test } from 'vitest';
import { circle, coordinates, expectNear, line, splineOf, steps } from '../support/splines.js';
import { gap } from '../support/true-curve.js';

const { PI, SQRT2, hypot, sin, cos, tan } = Math;
const polyline = (flat, fields) => ({
  type: 'polyline',
  points: flat.flatMap((x, i) => (i % 2 ? [] : [[x, flat[i + 1]]])),
  ...fields,
});
const square = (fields) => polyline([0, 0, 10, 0, 10, 10, 0, 10], { closed: true, ...fields });
/** With y down, this turns right, so a positive offset is on the inside. */
const elbow = (fields) => polyline([0, 0, 10, 0, 10, 10], fields);
const ellipse = (a, b, fields) => circle(1, { scale: [a, b], ...fields });
const copy = (select, fields) => ({ type: 'import', select, ...fields });
const all = (...splines) => [...readSplines(bake({ splines }).bytes)];
const markerPoint = (spline, name) => spline.pointAt(markerDistance(spline, name));
const pointsOf = (spline, count = 200) => steps(spline.length, count).map((s) => coordinates(spline.pointAt(s)));
/** The trapezium rule, which converges very fast on a periodic function. */
const lap = (f) =>
  steps(2 * PI, 4000)
    .slice(1)
    .reduce((sum, angle) => sum + f(angle), 0) *
  ((2 * PI) / 4000);

const HILLS = {
  type: 'catmull-rom',
  points: [
    [0, 0, 0],
    [30, 8, 5],
    [50, 20, 40],
    [20, 5, 70],
    [-20, 12, 40],
  ],
};

describe('round', () => {
  test('makes a quarter circle of a right angle', () => {
    const spline = splineOf(elbow({ round: 4, markers: { corner: { t: 1 }, before: { t: 0.3 }, after: { t: 1.9 } } }));
    expectNear(spline.length, 12 + 2 * PI, 1e-9);
    expectNear(curvatureAt(spline, 8), 1 / 4, 1e-9);
    expectNear(markerPoint(spline, 'corner'), [6 + 2 * SQRT2, 4 - 2 * SQRT2], 1e-3);
    expectNear(markerDistance(spline, 'before'), 3, 1e-9);
    expectNear(markerPoint(spline, 'after'), [10, 9], 1e-3);
    expectNear(distanceAt(spline, 0.3), 3, 1e-9);
  });

  test.each([5, 30, 90, 150, 175])('a turn of %d° loses 2r·tan(θ/2) and gains rθ', (degrees) => {
    const turn = (degrees * PI) / 180;
    const spline = splineOf(polyline([-100, 0, 0, 0, 100 * cos(turn), 100 * sin(turn)], { round: 3 }));
    expectNear(spline.length, 200 - 6 * tan(turn / 2) + 3 * turn, 1e-8);
  });

  test('shrinks where the sides are too short, and only there', () => {
    expectNear(splineOf(square({ round: 1e6 })).length, 10 * PI, 1e-8);
    expectNear(splineOf(elbow({ round: 50 })).length, 5 * PI, 1e-8);
    const stairs = splineOf(polyline([0, 0, 20, 0, 20, 2, 40, 2, 40, 22], { round: 5 }));
    expectNear(stairs.length, 62 - (2 - PI / 2) * (1 + 1 + 5), 1e-8);
  });

  test('a closed path starts where it did, or in the middle of that corner', () => {
    const atCorner = splineOf(square({ round: 2 }));
    expectNear(atCorner.length, 24 + 4 * PI, 1e-8);
    expectNear(atCorner.pointAt(0), [2 - SQRT2, 2 - SQRT2], 1e-9);
    const onSide = splineOf(polyline([5, 0, 10, 0, 10, 10, 0, 10, 0, 0], { closed: true, round: 2 }));
    expectNear(onSide.length, 24 + 4 * PI, 1e-8);
    expectNear(onSide.pointAt(0), [5, 0], 1e-9);
  });

  test('is tangent to curved sides', () => {
    // A half disc of radius 10. Each arc of radius 2 has its centre 8 from the middle, and 2 from the diameter.
    const spline = splineOf({ type: 'svg', d: 'M-10 0A10 10 0 0 1 10 0Z', round: 2 });
    const angle = Math.asin(2 / 8);
    expectNear(spline.length, 16 * cos(angle) + 10 * (PI - 2 * angle) + 4 * (PI / 2 + angle), 1e-8);
  });

  test('works in 3D, and leaves a smooth curve and a dead end as they are', () => {
    const spline = splineOf({
      type: 'polyline',
      points: [
        [0, 0, 0],
        [6, 8, 0],
        [6, 8, 10],
        [14, 2, 10],
      ],
      round: 2,
    });
    expectNear(spline.length, 30 - 8 + 2 * PI, 1e-8);
    expect(splineOf({ ...HILLS, round: 3 }).length).toBe(splineOf(HILLS).length);
    expect(splineOf(polyline([0, 0, 10, 0, 4, 0], { round: 2 })).length).toBe(16);
  });
});

describe('offset', () => {
  test.each([
    [2, 16],
    [-2, 20 + PI],
  ])('%d on a right angle gives a lane of %d', (offset, length) => {
    const lane = splineOf(elbow({ offset, markers: { corner: { t: 1 }, half: { t: 1.5 } } }));
    expectNear(lane.length, length, 1e-9);
    expectNear(lane.pointAt(0), [0, offset], 1e-9);
    expectNear(markerPoint(lane, 'corner'), offset > 0 ? [8, 2] : [10 + SQRT2, -SQRT2], 1e-3);
    expectNear(markerPoint(lane, 'half'), [10 - offset, 5], 1e-3);
  });

  test.each([1e-1, 1e-3, 1e-7])("keeps Steiner's formula to a tolerance of %d", (tolerance) => {
    const perimeter = lap((angle) => hypot(50 * sin(angle), 30 * cos(angle)));
    for (const offset of [-200, -7, 0.01, 15]) {
      const { bytes, report } = bake(ellipse(50, 30, { offset, tolerance }));
      expectNear(readSplines(bytes).get().length, perimeter - 2 * PI * offset, 0.3 * tolerance);
      expect(report.splines[0].distanceBound).toBeLessThanOrEqual(tolerance);
    }
    expectNear(splineOf(square({ offset: -3, tolerance })).length, 40 + 6 * PI, 1e-9);
  });

  test('errors in length do not add up over many turns', () => {
    const points = steps(400, 400).map((i) => [(20 + i) * cos(i), (20 + i) * sin(i)]);
    const [road, lane] = all({ name: 'road', type: 'bspline', points }, copy('road', { offset: -4 }));
    const headings = steps(road.length, 20000).map((s) => road.tangentAt(s));
    const turned = headings
      .slice(1)
      .reduce((sum, { x, y }, i) => sum + Math.asin(headings[i].x * y - headings[i].y * x), 0);
    expectNear(lane.length, road.length + 4 * turned, 3e-4);
  });

  test('lines and circular arcs stay exact', () => {
    const { report } = bake(circle(10, { offset: 4 }));
    expect(report.splines[0].segments).toBe(4);
    expectNear(report.splines[0].length, 12 * PI, 1e-10);
    expectNear(splineOf(square({ round: 3, offset: 1 })).length, 16 + 4 * PI, 1e-9);
    expectNear(splineOf(square({ round: 2, offset: 2 })).length, 24, 1e-9);
    expectNear(splineOf(square({ round: 1, offset: 2 })).length, 24, 1e-7);
  });

  test('the loop inside a tight bend is trimmed', () => {
    // The lane of y = x² at 2 crosses the axis where its foot is at x² = d² − 1/4.
    const lane = splineOf({
      type: 'polynomial',
      coefficients: [
        [0, 1],
        [0, 0, 1],
      ],
      domain: [-4, 4],
      offset: 2,
    });
    const along = (x) => (x * hypot(1, 2 * x)) / 2 + Math.asinh(2 * x) / 4 - 2 * Math.atan(2 * x);
    expectNear(lane.length, 2 * (along(4) - along(Math.sqrt(3.75))), 3e-4);
    expectNear(lane.pointAt(lane.length / 2), [0, 4.25], 1e-3);
  });

  test('short sides and short ends that are swallowed go too', () => {
    expectNear(splineOf(polyline([0, 0, 19, 0, 20, 1, 20, 20], { offset: 5 })).length, 30, 1e-9);
    expectNear(splineOf(polyline([0, 0, 100, 0, 100, 1], { offset: 5 })).length, 97, 1e-9);
    expectNear(splineOf(polyline([0, 0, 100, 0, 100, 1], { reverse: true, offset: -5 })).length, 97, 1e-9);
    const bend = steps(PI / 2, 500).flatMap((angle) => [19 + sin(angle), 1 - cos(angle)]);
    expectNear(splineOf(polyline([0, 0, ...bend, 20, 20], { offset: 5 })).length, 30, 1e-9);
  });

  test('a polygon of many sides is trimmed as the curve that it follows is', () => {
    const points = steps(2 * PI, 1500)
      .slice(1)
      .map((angle) => [40 * cos(angle), 10 * sin(angle)]);
    const lane = splineOf({ type: 'polyline', closed: true, points, offset: 8 });
    // An ellipse's lane meets the long axis where the normal, b·√(a²sin² + b²cos²) / a, is as long as the offset.
    const from = Math.asin(Math.sqrt((32 ** 2 - 100) / 1500));
    const angles = steps(1, 2000).map((share) => from + share * (PI / 2 - from));
    const onLane = angles.map((angle) => {
      const shift = 8 / hypot(40 * sin(angle), 10 * cos(angle));
      return [(40 - 10 * shift) * cos(angle), (10 - 40 * shift) * sin(angle)];
    });
    expectNear(lane.length, 4 * onLane.slice(1).reduce((sum, point, i) => sum + gap(point, onLane[i]), 0), 5e-3);
  });

  test('a figure of eight keeps its crossing', () => {
    const points = steps(2 * PI, 24)
      .slice(1)
      .map((angle) => [60 * sin(angle), 30 * sin(2 * angle)]);
    const [road, lane] = all({ name: 'road', type: 'bspline', closed: true, points }, copy('road', { offset: 3 }));
    expectNear(lane.length, road.length, 3e-4);
    const bowTie = splineOf(polyline([0, 0, 40, 40, 40, 0, 0, 40], { closed: true, offset: 2 }));
    expectNear(bowTie.length, 80 + 80 * SQRT2 + 2 * 2 * (0.75 * PI - 2 * tan(0.375 * PI)), 1e-8);
  });

  test('a path that turns straight back gets a half circle', () => {
    expectNear(splineOf(polyline([0, 0, 10, 0], { closed: true, offset: 2 })).length, 20 + 4 * PI, 1e-9);
  });

  test.each([
    ['a circle', circle(10, { offset: 10 })],
    ['a circle, by far', circle(10, { offset: 35 })],
    ['a square', square({ offset: 5 })],
    ['a square, by far', square({ offset: 12 })],
    ['an ellipse', ellipse(50, 10, { offset: 12 })],
    ['a hairpin', polyline([0, 0, 50, 0, 50, 3, 0, 3], { offset: 2 })],
  ])('a lane that vanishes inside %s is an error', (_, source) => {
    expect(() => bake({ splines: [line(1), source] })).toThrow(/^splines\[1\]\.offset: .* leaves no lane/);
  });

  test('a lane of a lane is as good as one lane', () => {
    const [, , twice, once] = all(
      ellipse(50, 30, { name: 'a' }),
      copy('a', { name: 'b', offset: 3 }),
      copy('b', { offset: 4 }),
      copy('a', { offset: 7 }),
    );
    for (const s of steps(once.length, 100)) expectNear(twice.pointAt(s), once.pointAt(s), 2e-3);
  });

  test('a roll that turns steadily along a line makes a helix', () => {
    const roll = [
      { t: 0, value: 0 },
      { t: 1, value: 4 * PI },
    ];
    const lane = splineOf({
      type: 'polyline',
      points: [
        [0, 0, 0],
        [40, 0, 0],
      ],
      channels: { roll },
      offset: 3,
    });
    const length = hypot(40, 12 * PI);
    expectNear(lane.length, length, 3e-4);
    for (const share of steps(1, 50)) {
      expectNear(lane.pointAt(share * length), [40 * share, -3 * sin(4 * PI * share), 3 * cos(4 * PI * share)], 1e-3);
    }
  });

  test.each([
    ['transport', false, 'linear'],
    ['transport', true, 'smooth'],
    ['upright', false, 'smooth'],
    ['upright', true, 'linear'],
  ])('follows a %s frame and its roll (closed: %s, %s)', (frame, closed, blend) => {
    const keys = [
      { t: 0.5, value: 0.1 },
      { t: 2, value: -0.6 },
      { fraction: 0.8, value: 0.4 },
    ];
    const parameters = steps(4, 40);
    const markers = Object.fromEntries(parameters.map((t) => [t, { t }]));
    const source = { ...HILLS, frame, closed, channels: { roll: { keys, blend } }, markers };
    const [road, lane, direct] = all({ ...source, name: 'road' }, copy('road', { offset: 2 }), {
      ...source,
      offset: 2,
    });
    expectNear(direct.length, lane.length, 1e-9);
    for (const t of parameters) {
      // The road's own frame is good to a milliradian.
      expectNear(markerPoint(lane, `${t}`), offsetPointAt(road, distanceAt(road, t), 2), 4e-3);
    }
    expectNear(channelAt(lane, 'roll', markerDistance(lane, '2')), -0.6, 1e-9);
  });

  test('corners on a slope leave no gap, and never turn back', () => {
    const points = [
      [0, 0, 0],
      [20, 4, 0],
      [20, 9, 20],
      [40, 2, 25],
    ];
    for (const frame of ['transport', 'upright']) {
      const lane = splineOf({ type: 'polyline', points, frame, offset: 2 });
      const tangents = steps(lane.length, 4000).map((s) => coordinates(lane.tangentAt(s)));
      expect(Math.max(...tangents.slice(1).map((tangent, i) => gap(tangent, tangents[i])))).toBeLessThan(1.5);
    }
  });
});

describe('reverse', () => {
  test('runs the same curve from its end, and t names the same place', () => {
    const source = {
      type: 'nurbs',
      points: [
        [0, 0],
        [3, 9],
        [8, -2],
        [12, 5],
        [20, 0],
      ],
      weights: [1, 3, 1, 0.5, 1],
      knots: [2, 2, 2, 2, 3, 7, 7, 7, 7],
    };
    const markers = { byT: { t: 2.5 }, byDistance: { distance: 3 } };
    const [forwards, backwards] = all({ ...source, markers }, { ...source, markers, reverse: true });
    for (const s of steps(forwards.length, 50))
      expectNear(backwards.pointAt(s), forwards.pointAt(forwards.length - s), 2e-3);
    expectNear(markerPoint(backwards, 'byT'), markerPoint(forwards, 'byT'), 2e-3);
    expect(markerDistance(backwards, 'byDistance')).toBe(3);
  });

  test('imported markers, channels and speeds stay where they are', () => {
    const keys = [
      { distance: 2, value: 1 },
      { distance: 3, value: 5 },
      { distance: 8, value: 2 },
    ];
    const channels = { linear: keys, step: { keys, blend: 'step' }, smooth: { keys, blend: 'smooth' } };
    const speed = {
      along: [
        { t: 0, speed: 1 },
        { distance: 2, speed: 3 },
      ],
    };
    const [road, back, again] = all(
      line(10, { name: 'road', markers: { stop: { distance: 3, wait: 2 } }, channels, speed }),
      copy('road', { name: 'back', reverse: true }),
      copy('back', { reverse: true }),
    );
    expectNear(markerDistance(back, 'stop'), 7, 1e-12);
    expectNear(markerDistance(again, 'stop'), 3, 1e-12);
    expectNear(durationOf(back), 1 + 8 / 3 + 2, 1e-6);
    for (const name of Object.keys(channels)) {
      for (const s of [0.5, 2.3, 2.9, 4, 7.7, 9])
        expectNear(channelAt(back, name, 10 - s), channelAt(road, name, s), 1e-9);
    }
  });

  test.each([false, true])('a bank stays on the same side (closed: %s)', (closed) => {
    const roll = [
      { t: 1, value: 0.5 },
      { t: 3, value: -0.2 },
    ];
    const [road, back] = all({ ...HILLS, name: 'road', closed, channels: { roll } }, copy('road', { reverse: true }));
    for (const s of steps(road.length, 40)) expectNear(upAt(back, road.length - s), upAt(road, s), 2e-3);
  });

  test('a reversed lap starts at the same point, and comes before the offset', () => {
    const lane = splineOf(square({ reverse: true, offset: 1, markers: { start: { t: 0 } } }));
    expectNear(lane.length, 40 + 2 * PI, 1e-9);
    expect(markerDistance(lane, 'start')).toBe(0);
  });
});

describe('join', () => {
  const width = (value) => ({ width: [{ fraction: 0.5, value }] });
  const first = line(10, { name: 'first', markers: { gate: { distance: 4 } }, channels: width(1) });

  test('bridges gaps, and keeps markers and channels', () => {
    const second = polyline([10, 5, 10, 25], { markers: { gate: { fraction: 0.5 } }, channels: width(3) });
    const [, joined] = all(first, { type: 'join', parts: ['first', second], markers: { own: { t: 2.25 } } });
    expect(joined.length).toBe(35);
    expect(markerNames(joined).map((name) => [name, markerDistance(joined, name)])).toEqual([
      ['gate', 4],
      ['own', 20],
      ['gate-2', 25],
    ]);
    expect([9, 12.5, 16].map((s) => channelAt(joined, 'width', s))).toEqual([1, 2, 3]);
  });

  test('mixes kinds of curve, and can be closed and shaped', () => {
    const arc = { type: 'svg', d: 'M10 0A5 5 0 0 1 10 10' };
    const parts = ['first', arc, copy('first', { reverse: true, translate: [0, 10] })];
    const [joined] = all({ type: 'join', parts, closed: true, offset: -1 }, first);
    expectNear(joined.length, 30 + 5 * PI + 2 * PI, 1e-8);
    expectNear(markerPoint(joined, 'gate-2'), [4, 11], 1e-3);
  });

  test.each([
    [
      [{ name: 'a', type: 'join', parts: ['b'] }, copy('a', { name: 'b' })],
      'splines[1].select: These splines are made of each other: "a" → "b" → "a".',
    ],
    [
      [first, { type: 'join', parts: ['frist'] }],
      'splines[1].parts[0]: This file has no spline named "frist". Did you mean "first"?',
    ],
    [[first, { type: 'join', parts: ['first', HILLS] }], 'splines[1].parts[1]: Mixed dimensions'],
    [
      [first, { type: 'join', parts: ['first', line(1, { channels: width([1, 2]) })] }],
      'splines[1].parts: The parts disagree',
    ],
    [[{ type: 'join', parts: [{ type: 'bezier', points: [[0, 0]] }] }], 'splines[0].parts[0].points: A Bézier'],
    [[{ type: 'join', parts: [] }], 'splines[0].parts: A join needs'],
    [[elbow({ round: -1 })], 'splines[0].round: "round" is a radius'],
    [[elbow({ round: 1, markers: { far: { t: 3 } } })], 'splines[0].markers.far.t: "t" must be from 0 to 2'],
    [[{ type: 'polyline', points: [[0], [1]], offset: 1 }], 'splines[0].offset: "offset" needs a 2D or 3D curve'],
    [[line(1, { data: { speed: NaN } })], 'splines[0].data.speed: Expected a value that JSON can hold'],
    [[line(1, { channels: { a: { keys: [{ t: 5, value: 1 }] } } })], 'splines[0].channels.a.keys[0].t:'],
  ])('a fault is located (%#)', (splines, message) => {
    expect(() => bake({ splines })).toThrow(message);
  });

  test('joins that double, or nest too deep, are refused at once', () => {
    const chain = (count, parts) => [
      line(1, { name: 0 }),
      ...steps(count, count).map((i) => ({ type: 'join', name: Math.round(i) + 1, parts: parts(Math.round(i)) })),
    ];
    expect(() => bake({ splines: chain(60, (i) => [i, i]) })).toThrow(/more than [\d,]+ segments/);
    expect(() => bake({ splines: chain(5000, (i) => [i]) })).toThrow('nested more than 256 deep');
    expect(() => bake({ splines: chain(5000, (i) => [i]).toReversed() })).toThrow('nested more than 256 deep');
    const endless = { type: 'join', parts: [] };
    endless.parts.push(endless);
    expect(() => bake(endless)).toThrow('nested more than 256 deep');
  });
});

describe('an import from the same file', () => {
  test('shapes the finished spline, and keeps its other fields', () => {
    const data = { kind: 'road', lanes: [1, null] };
    const [, lane, big, wider] = all(
      elbow({ name: 'road', round: 4, speed: 2, data, markers: { end: { distance: 15 } } }),
      copy('road', { offset: 1 }),
      copy('road', { scale: 2, data: 0 }),
      copy('road', { round: 6 }),
    );
    expectNear(lane.length, 12 + 1.5 * PI, 1e-9);
    expectNear(durationOf(lane), lane.length / 2, 1e-9);
    expectNear(markerPoint(lane, 'end'), [9, 13 - 2 * PI], 1e-3);
    expectNear(big.length, 24 + 4 * PI, 1e-9);
    expectNear(wider.length, 8 + 3 * PI, 1e-9);
    expect([dataOf(lane), dataOf(big)]).toEqual([data, 0]);
    expect(pointsOf(lane).every(([x, y]) => x <= 9.001 && y >= 0.999)).toBe(true);
  });

  test('a wait is warned of only if no speed ever meets it', () => {
    const road = line(10, { name: 'road', markers: { stop: { t: 0.5, wait: 1 } } });
    expect(bake(road).report.warnings).toHaveLength(1);
    expect(bake({ splines: [road, copy('road', { offset: 1, speed: 1 })] }).report.warnings).toEqual([]);
  });
});
