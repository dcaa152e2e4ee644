import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { exactPointAt } from 'arcbake/runtime';
import fc from 'fast-check';
import * as THREE from 'three';
import { NURBSCurve } from 'three/addons/curves/NURBSCurve.js';
import { describe, expect, test } from 'vitest';
import { failure, fixture, gap, load, pointAtParameter, toArray, write } from './support.js';

const require = createRequire(import.meta.url);
// Phaser's main entry needs a DOM, and its curves do not.
const Phaser = require(require.resolve('phaser/package.json').replace('package.json', 'src/curves/index.js'));

const save = (curve) => write({ 'curve.json': JSON.stringify(curve) });
const v2 = (x, y) => new THREE.Vector2(x, y);
const v3 = (x, y, z) => new THREE.Vector3(x, y, z);
const HILLS = [v3(0, 0, 0), v3(10, 2, 0), v3(11, 3, 1), v3(4, 0, 9), v3(-5, 1, 4)];

/** Walks the library's curves in fine steps, and expects the spline to be at the same places at the same distances. */
function expectSame(spline, curves) {
  const steps = 4000;
  let distance = 0;
  for (const curve of curves) {
    const at = (step) => toArray(curve.getPoint(step / steps), spline.dimension);
    for (let step = 1; step <= steps; step++) {
      distance += gap(at(step - 1), at(step));
      if (step % 400 !== 200) continue;
      const baked = toArray(exactPointAt(spline, distance), spline.dimension);
      expect(gap(baked, at(step))).toBeLessThan(1e-5 * spline.length);
    }
  }
  expect(spline.length / distance).toBeCloseTo(1, 5);
}

async function expectLone(curve) {
  const { set, warnings } = await load(save(curve));
  expect([set.names, warnings]).toEqual([['curve'], []]);
  expectSame(set.get(), [curve]);
  return set.get();
}

/** Whole eighths of a turn, to meet the rules for angles that are whole turns apart. */
const eighths = fc.integer({ min: -20, max: 20 });
const arcs = fc.tuple(eighths, eighths, fc.boolean()).filter(([start, end]) => start !== end);

describe('Phaser', () => {
  test.each([
    new Phaser.Line([1, 2, 30, 40]),
    new Phaser.QuadraticBezier([0, 0, 50, 80, 100, 10]),
    new Phaser.CubicBezier([0, 0, 50, 80, 100, -60, 140, 10]),
    new Phaser.Spline([0, 0, 50, 80, 60, 70, 140, 10]),
    new Phaser.Spline([0, 0, 50, 80]),
    new Phaser.Ellipse(10, 20, 50, -30, 20, 250, true, 35),
  ])('a lone $type is the same curve', expectLone);

  test('an ellipse sweeps as it does in Phaser, whatever its angles', async () => {
    const property = fc.asyncProperty(arcs, async ([start, end, clockwise]) => {
      const curve = new Phaser.Ellipse(5, 6, 40, 25, 45 * start, 45 * end, clockwise, 20);
      await expectLone(Phaser.Ellipse.fromJSON(curve.toJSON()));
    });
    await fc.assert(property, { seed: 4, numRuns: 150 });
  });

  test('a path is one spline up to each MoveTo or gap, and its x and y move nothing', async () => {
    const json = JSON.parse(readFileSync(fixture('phaser/path.json'), 'utf8'));
    const { curves } = new Phaser.Path(json);
    const { set } = await load(fixture('phaser/path.json'));
    expect(set.names).toEqual(['spline-1', 'spline-2', 'spline-3']);
    expectSame(set.get(0), curves.slice(0, 5));
    expectSame(set.get(1), [curves[6]]);
    expectSame(set.get(2), [curves[7]]);
  });

  test('closePath closes a spline, and autoClose adds nothing', async () => {
    const path = new Phaser.Path(10, 10).lineTo(13, 10).lineTo(13, 14);
    path.autoClose = true;
    expect((await load(save(path))).set.get()).toMatchObject({ closed: false, length: expect.closeTo(7, 9) });
    expect((await load(save(path.closePath()))).set.get()).toMatchObject({
      closed: true,
      length: expect.closeTo(12, 9),
    });
  });

  test('a curve of an unknown type gets a warning', async () => {
    const { warnings } = await load(save({ type: 'Path', curves: [new Phaser.Line([0, 0, 1, 1]), { type: 'Wave' }] }));
    expect(warnings).toMatchObject([{ reason: expect.stringContaining('"Wave"'), location: { field: 'curves[1]' } }]);
  });
});

describe('three.js', () => {
  const controls = HILLS.map(({ x, y, z }, index) => new THREE.Vector4(x, y, z, 1 + index / 2));

  test.each([
    new THREE.LineCurve(v2(1, 2), v2(5, 9)),
    new THREE.LineCurve3(...HILLS),
    new THREE.QuadraticBezierCurve(v2(0, 0), v2(5, 8), v2(10, 1)),
    new THREE.QuadraticBezierCurve3(...HILLS),
    new THREE.CubicBezierCurve(v2(0, 0), v2(5, 8), v2(10, -6), v2(14, 1)),
    new THREE.CubicBezierCurve3(...HILLS),
    new THREE.SplineCurve([v2(0, 0), v2(5, 8), v2(6, 7), v2(14, 1)]),
    new THREE.EllipseCurve(1, 2, 5, 3, 0.3, 4, true, 0.6),
    new THREE.ArcCurve(1, 2, 5, 5, 1, false),
    new NURBSCurve(3, [0, 0, 0, 0, 0.3, 1, 1, 1, 1], controls),
    new NURBSCurve(2, [0, 1, 2, 3, 4, 5, 6, 7], controls, 3, 5),
  ])('a lone $type is the same curve', expectLone);

  test.each(['centripetal', 'chordal', 'catmullrom'])(
    'a %s CatmullRomCurve3 keeps its shape and parameter',
    async (type) => {
      for (const closed of [false, true]) {
        const curve = new THREE.CatmullRomCurve3(HILLS, closed, type, 0.8);
        const spline = await expectLone(curve);
        expect(spline.closed).toBe(closed);
        expect(gap(pointAtParameter(spline, 0.3 * spline.segmentCount), curve.getPoint(0.3).toArray())).toBeLessThan(
          1e-8,
        );
      }
    },
  );

  test('an ellipse sweeps as it does in three.js, whatever its angles', async () => {
    const property = fc.asyncProperty(arcs, async ([start, end, clockwise]) => {
      await expectLone(new THREE.EllipseCurve(5, 6, 4, 2.5, (start * Math.PI) / 4, (end * Math.PI) / 4, clockwise, 1));
    });
    await fc.assert(property, { seed: 4, numRuns: 150 });
  });

  test('a shape gives its outline and then its holes', async () => {
    const shape = new THREE.Shape().fromJSON(JSON.parse(readFileSync(fixture('three/shape.json'), 'utf8')));
    const { set } = await load(fixture('three/shape.json'));
    expect([...set].map(({ name, closed }) => [name, closed])).toEqual([
      ['spline-1', true],
      ['hole-1', true],
    ]);
    expectSame(set.get(0), shape.curves);
    expectSame(set.get(1), shape.holes[0].curves);
  });

  test('a 3D CurvePath is one spline', async () => {
    const path = new THREE.CurvePath().fromJSON(JSON.parse(readFileSync(fixture('three/curve-path.json'), 'utf8')));
    expectSame((await load(fixture('three/curve-path.json'))).set.get(), path.curves);
  });

  test('moveTo starts a new spline', async () => {
    const { set } = await load(save(new THREE.Path().lineTo(3, 4).moveTo(9, 9).lineTo(9, 11)));
    expect([...set].map(({ length }) => length)).toEqual([expect.closeTo(5, 9), expect.closeTo(2, 9)]);
  });

  test('the ends of a NURBS curve that lie outside its knots get a warning', async () => {
    const { warnings } = await load(save(new NURBSCurve(2, [0, 1, 2, 3, 4, 5, 6, 7], controls)));
    expect(warnings).toMatchObject([{ reason: expect.stringContaining('startKnot to 2 and endKnot to 5') }]);
  });

  const json = (curve, changes) => ({ ...curve.toJSON(), ...changes });
  const [line, nurbs] = [
    new THREE.LineCurve(v2(0, 0), v2(1, 1)),
    new NURBSCurve(1, [0, 0, 1, 1], controls.slice(0, 2)),
  ];
  test.each([
    [new THREE.Curve(), 'type', 'in code'],
    [json(line, { v2: [1, null] }), 'v2[1]', 'found null'],
    [json(line, { v2: [1, 2, 3] }), 'v2', 'Expected 2 numbers'],
    [json(new THREE.CurvePath(), { curves: [line, new THREE.LineCurve3(...HILLS)] }), 'curves[1]', 'is 3D'],
    [json(new THREE.CatmullRomCurve3(HILLS), { curveType: 'smooth' }), 'curveType', '"centripetal"'],
    [json(nurbs, { knots: [0, 1, 0, 1] }), 'knots', 'not decrease'],
    [json(nurbs, { degree: 2 }), 'controlPoints', 'at least 3'],
    [{ type: 'SplineCurve', points: [0, 0, 1] }, 'points', 'an x and a y'],
    [{ type: 'Path', curves: [null] }, 'curves[0].type', 'found nothing'],
  ])('bad curve %# is an error at its field', async (curve, field, words) => {
    const error = await failure(save(curve));
    expect([error.location.field, error.reason]).toEqual([field, expect.stringContaining(words)]);
  });
});
