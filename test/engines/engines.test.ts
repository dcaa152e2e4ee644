import { copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bake } from 'arcbake';
import type { Browser, Page } from 'playwright-core';
import { build } from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import cases from '../fixtures/cases.json';
import { checkout, createUserProject, snippets, typeErrors } from '../game/user-project.js';
import { findChromium, launchChromium } from '../support/tools.js';

const chromium = findChromium();
let root: string;

beforeAll(() => {
  root = createUserProject(['three', '@types/three', '@babylonjs/core', 'phaser', 'pixi.js']);
  for (const engine of ['three', 'Babylon', 'Phaser', 'Pixi']) {
    writeFileSync(join(root, `${engine}.ts`), snippets('engines.md', engine, 'ts')[0]);
  }
});
afterAll(() => rmSync(root, { recursive: true }));

test("the snippets compile, and the runtime's typings take and give back each engine's own types", () => {
  writeFileSync(
    join(root, 'types.ts'),
    `import * as Babylon from '@babylonjs/core/Maths/math.vector.js';
    import { closestDistance, rotationAt, type Spline, upAt } from 'arcbake/runtime';
    import type Phaser from 'phaser';
    import type * as Pixi from 'pixi.js';
    import type * as Three from 'three';
    declare const spline: Spline;
    declare function make<Type>(): Type;
    ${[
      ...['Three', 'Babylon', 'Phaser.Math'].flatMap((engine) => [`${engine}.Vector2`, `${engine}.Vector3`]),
      'Pixi.Point',
      'Pixi.ObservablePoint',
    ]
      .map(
        (type) => `
          spline.pointAt(0, make<${type}>()) satisfies ${type};
          spline.tangentAt(0, make<${type}>()) satisfies ${type};
          upAt(spline, 0, make<${type}>()) satisfies ${type};
          closestDistance(spline, make<${type}>());`,
      )
      .join('')}
    rotationAt(spline, 0, make<Three.Quaternion>()) satisfies Three.Quaternion;
    rotationAt(spline, 0, make<Babylon.Quaternion>()) satisfies Babylon.Quaternion;
    rotationAt(spline, 0, make<Phaser.Math.Quaternion>()) satisfies Phaser.Math.Quaternion;
    // @ts-expect-error Euler angles are not a quaternion.
    rotationAt(spline, 0, make<Three.Euler>());`,
  );
  const compilerOptions = { target: 'es2022', module: 'preserve', strict: true, skipLibCheck: true, noEmit: true };
  writeFileSync(join(root, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  expect(typeErrors(root)).toBe('');
});

describe.skipIf(!chromium)('the snippets in the docs', () => {
  const RADIUS = 10;
  const ROLL = 0.3;
  const RUN = { speed: 25, frames: 60, milliseconds: 50 };
  const circle = { ...cases.find(({ name }) => name === 'nurbs-circle').source, closed: true };
  const banked = { ...circle, plane: 'xz', translate: [0, 2, 0], channels: { roll: [{ t: 0, value: ROLL }] } };

  let browser: Browser;
  let page: Page;
  beforeAll(async () => {
    copyFileSync(checkout('test/engines/scenes.js'), join(root, 'scenes.js'));
    writeFileSync(join(root, 'convoy.js'), snippets('gpu.md', 'The texture', 'js')[0]);
    const [inThree, inBabylon] = snippets('drawing.md', 'Roads', 'js');
    writeFileSync(join(root, 'three-road.js'), inThree);
    writeFileSync(join(root, 'Babylon-road.js'), inBabylon);
    const [{ output }] = await build({
      root,
      configFile: false,
      logLevel: 'silent',
      build: { write: false, minify: false, lib: { entry: 'scenes.js', formats: ['iife'], name: 'scenes' } },
    });
    browser = await launchChromium(chromium);
    page = await browser.newPage();
    await page.addScriptTag({ content: output[0].code });
  });
  afterAll(() => browser?.close());

  /** Plays more than a lap, and checks each frame against a pose that is given by the angle round the circle. */
  async function expectPoses(scene, source, poseAt) {
    const poses = await page.evaluate((job) => play(job), { scene, bytes: [...bake(source).bytes], ...RUN });
    expect(poses).toHaveLength(RUN.frames);
    poses.forEach((pose, frame) => {
      const angle = ((frame + 1) * RUN.speed * RUN.milliseconds) / 1000 / RADIUS;
      for (const [part, expected] of Object.entries(poseAt(Math.cos(angle), Math.sin(angle)))) {
        const error = Math.hypot(...expected.map((value, axis) => value - pose[part][axis]));
        expect(error, `${part} in frame ${frame}`).toBeLessThan(0.001);
      }
    });
  }

  // The path turns right, so a positive roll leans up towards the centre.
  const inSpace = (cos, sin) => ({
    position: [RADIUS * cos, 2, RADIUS * sin],
    y: [-cos * Math.sin(ROLL), Math.cos(ROLL), -sin * Math.sin(ROLL)],
    z: [-sin, 0, cos],
  });
  const onScreen = (cos, sin) => ({ position: [RADIUS * cos, RADIUS * sin], x: [-sin, cos] });

  test('move a three.js model, and its Euler angles with it', () =>
    expectPoses('threeModel', banked, (cos, sin) => ({ ...inSpace(cos, sin), eulerZ: [-sin, 0, cos] })));

  test('make a three.js camera look ahead', () =>
    expectPoses('threeCamera', banked, (cos, sin) => ({ ...inSpace(cos, sin), z: [sin, 0, -cos] })));

  test('move a Babylon mesh', () => expectPoses('babylon', banked, inSpace));
  test('move a Phaser sprite', () => expectPoses('phaser', circle, onScreen));
  test('move a Pixi sprite', () => expectPoses('pixi', circle, onScreen));

  // On a straight the rotation is constant, so it cannot be what tells the engine of a change.
  test('have Pixi notice a change of position alone', async () => {
    const { bytes } = bake({ type: 'polynomial', coefficients: [[0, 100], [7]] });
    const poses = await page.evaluate((job) => play(job), { scene: 'pixi', bytes: [...bytes], ...RUN, frames: 3 });
    expect(poses.map(({ position }) => position)).toEqual([1.25, 2.5, 3.75].map((x) => [expect.closeTo(x, 9), 7]));
  });

  test.each([
    { engine: 'three' },
    { engine: 'babylon', isRightHanded: false },
    { engine: 'babylon', isRightHanded: true },
  ])('make a swept road that shows from above and not from below: %j', async (options) => {
    const bytes = [
      ...bake({
        type: 'polyline',
        plane: 'xz',
        points: [
          [-20, 0],
          [20, 0],
        ],
      }).bytes,
    ];
    const showsFrom = (height) => page.evaluate((job) => showsRoad(job), { ...options, bytes, height });
    expect([await showsFrom(5), await showsFrom(-5)]).toEqual([true, false]);
  });

  test('draw three.js instances round a corner from the texture', async () => {
    const { bytes } = bake({
      type: 'polyline',
      points: [
        [0.5, 0.5],
        [8.5, 0.5],
        [8.5, 20],
      ],
    });
    const lit = await page.evaluate((job) => drawConvoy(job), { bytes: [...bytes], time: 1, count: 4, size: 16 });
    // The instances are at the distances 5, 7, 9 and 11.
    expect(lit.map(String)).toEqual(['5,0', '7,0', '8,1', '8,3']);
  });
});
