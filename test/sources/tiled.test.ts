import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { bakeFile, NoSplinesError } from 'arcbake/node';
import { dataOf, distanceAt, exactPointAt } from 'arcbake/runtime';
import { CatmullRomCurve3, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { expectAt, faultOf, fixture, load, write } from './support.js';

const map = (objects: string, attributes = '') => `<map ${attributes}><objectgroup>\n${objects}</objectgroup></map>`;
const LINE = '<object id="1" x="1" y="2"><polyline points="0,0 3,4"/></object>';

describe.each(['level.tmx', 'level.tmj'])('%s', (name) => {
  const level = async () => (await load(fixture(`tiled/${name}`))).set;

  test('polylines, polygons and ellipses are paths, and other objects are not', async () => {
    expect([...(await level())].map((spline) => [spline.name, spline.closed])).toEqual([
      ['entrée', false],
      ['object-2', true],
      ['pond', true],
      ['river', false],
      ['ring', true],
      ['ring-2', true],
      ['guard', false],
    ]);
  });

  test('an object turns clockwise about its position, and moves with its layer and groups', async () => {
    const spline = (await level()).get('entrée');
    expectAt(spline, 0, [111.5, 218]);
    expectAt(spline, 30, [111.5, 248]);
    expectAt(spline, 70, [71.5, 248]);
  });

  test('a polygon has its closing side', async () => {
    expect((await level()).get('object-2').length).toBeCloseTo(120, 9);
  });

  test('an ellipse turns about the corner of its box', async () => {
    const pond = (await level()).get('pond');
    // The perimeter of an ellipse with radii 2 and 1 is 8 E(3/4).
    expect(pond.length).toBeCloseTo(96.8844822055, 8);
    expectAt(pond, 0, [40, 100]);
    expectAt(pond, pond.length / 4, [30, 80]);
  });

  test('smooth makes a centripetal Catmull-Rom curve', async () => {
    const river = (await level()).get('river');
    const points = [new Vector3(0, 0), new Vector3(10, 40), new Vector3(100, 50), new Vector3(110, 0)];
    for (const t of [0.4, 1.5, 2.7]) {
      const expected = new CatmullRomCurve3(points, false, 'centripetal').getPoint(t / 3);
      const { x, y } = exactPointAt(river, distanceAt(river, t));
      expect(Math.hypot(x - expected.x, y - expected.y)).toBeLessThan(1e-6);
    }
  });

  test('a template gives whatever the object does not override', async () => {
    const set = await level();
    expect(set.get('ring').length).toBeCloseTo(20 * Math.PI, 8);
    expectAt(set.get('ring'), 0, [180, -10]);
    expect(set.get('ring-2').length).toBeCloseTo(60 * Math.PI, 8);
    expectAt(set.get('ring-2'), 0, [360, 30]);
    expectAt(set.get('guard'), 25, [0, 275]);
  });
});

test('an isometric map is projected, and objects turn on the screen', async () => {
  const { set } = await load(fixture('tiled/isometric.tmx'));
  // Tile (a, b) is at ((a - b + 10) × 32, (a + b) × 16), before the layer's offset of (3, 4).
  expectAt(set.get('road'), 0, [355, 52]);
  expectAt(set.get('road'), Math.hypot(32, 16), [387, 68]);
  expectAt(set.get('road'), Infinity, [323, 100]);
  expectAt(set.get('turned'), Infinity, [339, 84]);
  expect(set.get('ring').length).toBeCloseTo(16 * Math.SQRT2 * 9.68844822055, 7);
  expectAt(set.get('ring'), 0, [355, 52]);
});

test.each(['staggered', 'hexagonal'])('objects on a %s map are in plain pixels', async (orientation) => {
  const grid = `orientation="${orientation}" height="9" tilewidth="64" tileheight="32" staggeraxis="y"`;
  const { set, warnings } = await load(write({ 'a.tmx': map(LINE, grid) }));
  expectAt(set.get(), 5, [4, 6]);
  expect(warnings).toEqual([]);
});

test('a map saved as .json is known by its content', async () => {
  const files = {
    'level.json': 'level.tmj',
    'templates/ring.tx': 'templates/ring.tx',
    'templates/beat.tj': 'templates/beat.tj',
  };
  const copies = Object.entries(files).map(([name, from]) => [name, readFileSync(fixture(`tiled/${from}`))]);
  expect((await load(write(Object.fromEntries(copies)))).bytes).toEqual((await load(fixture('tiled/level.tmx'))).bytes);
});

test('a missing template gets a warning, and is watched for', async () => {
  const path = write({ 'a.tmx': map(`<object template="gone.tx"/>${LINE}`) });
  const heard: string[] = [];
  const { report } = await bakeFile(path, { onDependency: (file) => heard.push(file) });
  expect(report.warnings).toMatchObject([{ reason: expect.stringContaining('"gone.tx"'), location: { line: 2 } }]);
  expect(heard).toEqual([path, join(dirname(path), 'gone.tx')]);
});

test.each([
  [map(LINE, 'orientation="spherical"'), 'orientation "spherical"'],
  [map(`<properties><property name="arcbake_round" value="2"/></properties>${LINE}`), 'on a layer'],
  [map(`<object><properties><property name="arcbake_round" value="2"/></properties></object>${LINE}`), 'not a path'],
  [map(`<object><polygon points="0,0"/></object>${LINE}`), 'fewer than two points'],
])('what is not supported gets a warning: %#', async (text, cause) => {
  expect((await load(write({ 'a.tmx': text }))).warnings).toEqual([expect.stringContaining(cause)]);
});

test.each([
  ['a.tmx', map('<object x="1,5"/>'), 12, 'decimal comma'],
  ['a.tmx', map('<object><polyline points="0,0 1,5,2"/></object>'), 31, 'decimal comma'],
  ['a.tmx', map('<object><polyline points="0,0 1,b"/></object>'), 31, 'found "b"'],
  ['a.tmj', '{"layers":[{"objects":[\n{"polyline":[{"x":0,"y":"b"}]}]}]}', 21, 'found "b"'],
])('a bad number in %s is a located error: %#', async (name, text, column, cause) => {
  const error = await faultOf(write({ [name]: text }));
  expect(error.reason).toContain(cause);
  expect(error.location).toMatchObject({ line: 2, column });
});

test('a map without paths holds no splines', async () => {
  expect(await faultOf(write({ 'a.tmx': map('<object width="3" height="3"/>') }))).toBeInstanceOf(NoSplinesError);
});

test('a long template placed many times is refused', async () => {
  const path = write({
    'a.tmx': map('<object template="long.tx"/>'.repeat(5000)),
    'long.tx': `<template><object><polyline points="${'0,0 1,1 '.repeat(5000)}"/></object></template>`,
  });
  expect((await faultOf(path)).reason).toContain('1,000,000 segments');
});

test('an oblique map is sheared', async () => {
  const grid = 'orientation="oblique" skewx="16" skewy="-8" tilewidth="64" tileheight="32"';
  const { set, warnings } = await load(
    write({ 'a.tmx': map('<object x="64"><polyline points="0,0 0,320"/></object>', grid) }),
  );
  expectAt(set.get(), 0, [64, -8]);
  expectAt(set.get(), Infinity, [224, 312]);
  expect(warnings).toEqual([]);
});

test('a capsule is two half circles and the sides between them, either way up', async () => {
  const capsules = ['width="300" height="100"', 'width="100" height="300"'].map(
    (size) => `<object ${size}><capsule/></object>`,
  );
  const [wide, tall] = (await load(write({ 'a.tmx': map(capsules.join('')) }))).set;
  for (const { length, closed } of [wide, tall])
    expect([length, closed]).toEqual([expect.closeTo(400 + 100 * Math.PI, 8), true]);
  expectAt(wide, 200 + 25 * Math.PI, [300, 50]);
  expectAt(tall, 25 * Math.PI, [100, 50]);
});

test('a repeated point ties no knot in a smooth path', async () => {
  const smooth = '<properties><property name="smooth" value="True"/></properties>';
  const shapes = ['0,0 100,0 100,100 0,100', '0,0 100,0 100,100 0,100 0,0', '0,0 100,0 100,0 100,100 0,100'];
  const { set } = await load(
    write({ 'a.tmx': map(shapes.map((points) => `<object>${smooth}<polygon points="${points}"/></object>`).join('')) }),
  );
  expect([...set].map(({ length }) => length.toFixed(1))).toEqual(['420.4', '420.4', '420.4']);
});

test("another object's property called smooth is no concern of the paths", async () => {
  const camera = '<object><properties><property name="smooth" type="float" value="0.15"/></properties></object>';
  expect((await load(write({ 'a.tmx': map(camera + LINE) }))).set.get().length).toBeCloseTo(5, 9);
});

test("data has each type of property, over a template's, with the layer and the class", async () => {
  const path = write({
    'a.tmx': `<map><group name="all"><objectgroup name="routes"><object template="a.tx"><properties>
      <property name="hp" type="int" value="9"/>
      <property name="note">two
lines</property>
      <property name="loot" type="class"><properties><property name="rare" type="bool" value="true"/></properties></property>
      <property name="waves" type="list"><item type="int" value="3"/><item value="boss"/></property>
    </properties></object></objectgroup></group></map>`,
    'a.tx': `<template><object type="Patrol"><polyline points="0,0 1,1"/><properties>
      <property name="hp" type="int" value="1"/><property name="tint" type="color" value="#ff00ff00"/>
    </properties></object></template>`,
    'b.tmj': {
      layers: [
        {
          name: 'routes',
          objects: [
            {
              template: 'a.tx',
              class: 'Patrol',
              properties: [
                { name: 'hp', type: 'int', value: 9 },
                { name: 'note', type: 'string', value: 'two\nlines' },
                { name: 'loot', type: 'class', value: { rare: true } },
                {
                  name: 'waves',
                  type: 'list',
                  value: [
                    { type: 'int', value: 3 },
                    { type: 'string', value: 'boss' },
                  ],
                },
              ],
            },
          ],
        },
      ],
    },
  });
  for (const file of [path, join(path, '../b.tmj')]) {
    expect(dataOf((await load(file)).set.get())).toEqual({
      ...{ layer: 'routes', class: 'Patrol', hp: 9, tint: '#ff00ff00', note: 'two\nlines' },
      ...{ loot: { rare: true }, waves: [3, 'boss'] },
    });
  }
});

test('a hidden path that takes the name of a visible one gets a warning', async () => {
  const road = (more = '') => `<object name="road" ${more}><polyline points="0,0 3,4"/></object>`;
  const warningsOf = async (text: string) => (await load(write({ 'a.tmx': text }))).warnings;
  const inHiddenGroup = `<map><group visible="0"><objectgroup>${road()}</objectgroup></group><objectgroup>${road()}</objectgroup></map>`;
  for (const text of [inHiddenGroup, map(road('visible="0"') + road())]) {
    expect(await warningsOf(text)).toEqual([expect.stringMatching(/hidden.*"road"/)]);
  }
  expect(await warningsOf(map(road() + road('visible="0"')))).toEqual([]);
});
