/** What the editor's edits do to a spline. */
import { bake } from 'arcbake';
import { markerDistance, readSplines } from 'arcbake/runtime';
import { describe, expect, test } from 'vitest';
import { Space } from '../../src/preview/editor/space.js';
import { isSmooth, withHandlesPulled, withPointAt, withSmoothAnchor } from '../../src/preview/source/points.js';
import { withClosed, withoutPoint, withPointAdded, withPointInserted } from '../../src/preview/source/segments.js';
import { Camera } from '../../src/preview/stage/camera.js';

/** `'0 0, 1 2'` is two points. */
const list = (text) => text.split(',').map((point) => point.trim().split(' ').map(Number));
const baked = (entry) => readSplines(bake(JSON.parse(JSON.stringify(entry))).bytes).get();
const gap = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const markerPoint = (entry) => baked(entry).pointAt(markerDistance(baked(entry), 'm'));

const S = { type: 'bezier', points: list('0 0, 0 40, 70 50, 100 50, 160 50, 200 90, 200 0') };
const FIVE = list('0 0, 100 0, 130 80, 50 140, -30 80');
const KINDS = {
  polyline: { type: 'polyline', points: FIVE },
  'catmull-rom': { type: 'catmull-rom', points: FIVE },
  hermite: { type: 'hermite', points: FIVE, tangents: list('90 0, 70 40, -20 70, -80 0, -20 -70') },
  quadratic: { type: 'bezier', degree: 2, points: [...FIVE, ...list('-60 40, -40 20')] },
  cubic: { ...S, points: [...S.points, ...list('200 -40, 150 -60, 100 -60')] },
  quartic: { type: 'bezier', degree: 4, points: Array.from({ length: 13 }, (_, i) => [20 * i, 30 * (i % 3)]) },
  nurbs: { type: 'nurbs', points: [...FIVE, [-40, 20]], weights: [1, 2, 1, 3, 1, 1] },
};

describe('a Bézier spline', () => {
  test('moves its handles with their anchor, in as few decimals as were written', () => {
    expect(withPointAt(S, 3, [100.1, 50.2]).points.slice(2, 5)).toEqual(list('70.1 50.2, 100.1 50.2, 160.1 50.2'));
  });

  test('keeps a smooth joint smooth, and the other handle its length, until it is broken', () => {
    expect(withPointAt(S, 2, [97, 46]).points[4]).toEqual([136, 98]);
    const broken = withPointAt(S, 2, [97, 46], true);
    expect(broken.points[4]).toEqual([160, 50]);
    expect(withPointAt(broken, 4, [100, 90]).points[2]).toEqual([97, 46]);
    expect(withSmoothAnchor(broken, 3).points.slice(2, 5)).toEqual(list('95 50, 100 50, 160 50'));
  });

  test('has handles pulled from an anchor to both sides', () => {
    expect(withHandlesPulled(S, 3, [110, 55]).points.slice(2, 5)).toEqual(list('90 45, 100 50, 110 55'));
  });

  test('stays smooth across the seam, whether or not it lists its start twice', () => {
    const loop = { type: 'bezier', closed: true, points: list('0 0, 10 0, 10 20, 0 20, -10 20, -10 0') };
    expect(withPointAt(loop, 1, [0, 5]).points[5]).toEqual([0, -10]);
    const twice = { ...loop, points: [...loop.points, [0, 0]] };
    expect(withPointAt(twice, 6, [1, 1]).points).toEqual(list('1 1, 11 1, 10 20, 0 20, -10 20, -9 1, 1 1'));
  });

  test('is extended and closed without a corner', () => {
    const { entry } = withPointAdded(withPointAdded(S, [120, -90], false).entry, [-50, -50], true);
    const loop = withClosed(entry, true);
    expect([0, 3, 6, 9, 12].filter((anchor) => isSmooth(loop, anchor))).toHaveLength(5);
    expect(withClosed(loop, false).points).toEqual(entry.points);
  });

  test('bends evenly at a point that was drawn just before', () => {
    const drawn = list('0 0, 30 40, 60 0').reduce((entry, point) => withPointAdded(entry, point, false).entry, {
      ...S,
      points: [],
    });
    expect(drawn.points.slice(2, 5)).toEqual(list('13.33 40, 30 40, 46.67 40'));
  });

  test('draws a deleted handle back into its anchor', () => {
    expect(withoutPoint(S, 4).entry.points).toEqual(S.points.with(4, [100, 50]));
  });
});

test.each([
  ['a polyline', KINDS.polyline, 1, 1.7],
  ['the closing side of a polygon', { ...KINDS.polyline, closed: true }, 4, 4.1],
  ['a cubic', S, 0, 0.8],
  ['the line that closes a cubic', { ...S, closed: true }, 2, 2.5],
  ['a quadratic', KINDS.quadratic, 1, 2.5],
  ['a quartic with times', { ...KINDS.quartic, times: [0, 5, 6, 9] }, 1, 5.5],
  ['a NURBS with knots', { ...KINDS.nurbs, knots: [0, 0, 0, 0, 1, 4, 5, 5, 5, 5] }, 1, 3],
])('a point inserted in %s leaves the curve and its marker where they were', (_, shape, segment, t) => {
  const entry = { ...shape, markers: { m: { t } } };
  const edited = withPointInserted(entry, segment, 0.3).entry;
  const [before, after] = [baked(entry), baked(edited)];
  expect(after.segmentCount).toBe(before.segmentCount + 1);
  for (let s = 0; s < before.length; s += 7) expect(gap(before.pointAt(s), after.pointAt(s))).toBeLessThan(0.05);
  expect(gap(markerPoint(entry), markerPoint(edited))).toBeLessThan(0.05);
});

describe.each(Object.entries(KINDS))('a spline of kind %s', (_, shape) => {
  const timed = (entry) => ({
    ...entry,
    times: Array.from({ length: baked(entry).segmentCount + 1 }, (_, i) => 2 * i),
  });
  const forms = [shape, { ...shape, closed: true }, timed(shape), timed({ ...shape, closed: true })];

  test.each(forms)('gains or loses one segment, and still bakes with a marker at its end (%#)', (form) => {
    const count = baked(form).segmentCount;
    const entry = { ...form, markers: { m: { t: form.times?.at(-1) ?? count } } };
    const segmentsOf = ({ entry }) => baked(entry).segmentCount;
    for (let segment = 0; segment < count; segment++) {
      expect(segmentsOf(withPointInserted(entry, segment, 0.5))).toBe(count + 1);
    }
    for (let index = 0; index < entry.points.length; index += shape.type === 'bezier' ? (shape.degree ?? 3) : 1) {
      const shorter = withoutPoint(entry, index);
      expect(segmentsOf(shorter)).toBe(count - 1);
      expect(shorter.entry.points).not.toContainEqual(entry.points[index]);
    }
    for (const atStart of form.closed ? [] : [true, false]) {
      expect(segmentsOf(withPointAdded(entry, [7, -99], atStart))).toBe(count + 1);
    }
    expect(baked(withClosed(entry, !form.closed)).closed).toBe(!form.closed);
  });

  // A B-spline's points are off its curve.
  test.each(shape.type === 'nurbs' ? [] : forms)(
    'keeps a marker on its point while others come and go (%#)',
    (form) => {
      const entry = { ...form, markers: { m: { t: form.times?.[2] ?? 2 } } };
      const stride = shape.type === 'bezier' ? (shape.degree ?? 3) : 1;
      const [x, y] = entry.points[2 * stride];
      const edits = [withPointInserted(entry, 0, 0.4), withoutPoint(entry, 0), withoutPoint(entry, stride)];
      if (!form.closed) edits.push(withPointAdded(entry, [7, -99], true));
      for (const edited of edits) expect(gap(markerPoint(edited.entry), { x, y })).toBeLessThan(0.002);
    },
  );
});

test('keys of channels and speeds are renumbered with the markers', () => {
  const entry = {
    ...KINDS.polyline,
    channels: {
      width: [{ t: 3, value: 1 }],
      tint: {
        keys: [
          { t: 0.25, value: 1 },
          { fraction: 0.5, value: 2 },
        ],
      },
    },
    speed: { along: [{ t: 0.75, speed: 1 }] },
  };
  expect(withPointInserted(entry, 0, 0.5).entry).toMatchObject({
    channels: { width: [{ t: 4 }], tint: { keys: [{ t: 0.5 }, { fraction: 0.5 }] } },
    speed: { along: [{ t: 1.5 }] },
  });
});

test('the last two points cannot be deleted', () => {
  expect(() => withoutPoint({ type: 'polyline', points: list('0 0, 1 1') }, 0)).toThrow('cannot have fewer points');
});

test('a point is moved through its plane, scale and translation, and only along the axes that changed', () => {
  const space = new Space({ type: 'polyline', plane: 'xz', scale: [2, 1, -4], translate: [10, 5, 0] }, 2);
  expect(space.toWorld([1.23456, 2])).toEqual([12.46912, 5, -8]);
  expect(space.moved([1.23456, 2], [12.46912, 5, -10.001], 0.1)).toEqual([1.23456, 2.5]);
});

test('a point slid along the ground stays under the pointer, and a view from the side does not fling it', () => {
  const camera = Object.assign(new Camera(true), { scale: 4 });
  const [from, to] = [[1, 2, 3], camera.slide([1, 2, 3], [30, -20], [0, 2])];
  expect(to[1]).toBe(2);
  expect(camera.project(to).map((x, i) => x - camera.project(from)[i])).toEqual([
    expect.closeTo(30),
    expect.closeTo(-20),
  ]);
  camera.orbit(-0.45, -0.6);
  expect(camera.slide(from, [40, -20], [0, 2])).toEqual([expect.closeTo(11), 2, 3]);
});
