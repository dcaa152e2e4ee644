import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bakeFile, NoSplinesError } from 'arcbake/node';
import { dataOf, durationOf, exitsOf } from 'arcbake/runtime';
import { expect, test } from 'vitest';
import { expectAt, faultOf, fixture, load, write } from './support.js';

const PROJECT = fixture('ldtk/project.ldtk');
const [project, level] = [PROJECT, fixture('ldtk/project/Gate.ldtkl')].map((path) => readFileSync(path, 'utf8'));
const edited = (from: string | RegExp, to: string) =>
  write({ 'a.ldtk': project.replace(from, to), 'project/Gate.ldtkl': level.replace(from, to) });

test('fields that are shown as paths are read from every world, and other fields of points are not', async () => {
  const { set, warnings } = await load(PROJECT);
  expect([set.names, warnings]).toEqual([['Town/Gate/Guard', 'Caves/Pit/Lift.lap'], []]);
});

test("a path runs from the pivot's cell through the middles of cells, in its level, with the layer's offset", async () => {
  const beat = (await load(PROJECT)).set.get(0);
  expect([beat.closed, beat.segmentCount]).toEqual([false, 2]);
  // The pivot is on the bottom edge of the cell (1, 1).
  expectAt(beat, 0, [124, 21]);
  expectAt(beat, 48, [172, 21]);
  expectAt(beat, 80, [172, 53]);
});

test('a loop returns to the entity, and starts from its middle along an axis on which it can be resized', async () => {
  const lap = (await load(PROJECT)).set.get(1);
  expect(lap.closed).toBe(true);
  expect(lap.length).toBeCloseTo(30 + 40 + 50, 9);
  expectAt(lap, 0, [15, 5]);
});

test("fields are settings and data, and a level's fields hold for that level alone", async () => {
  const [beat, lap] = (await load(PROJECT)).set;
  expect(durationOf(beat)).toBeCloseTo(2, 9);
  expect(dataOf(beat)).toEqual({
    ...{ layer: 'Actors', class: 'Guard', level: 'Gate', world: 'Town', worldX: 512, worldY: -256, iid: 'guard-1' },
    ...{ Speed: 40, watches: [{ cx: 9, cy: 9 }] },
  });
  expect(dataOf(lap)).toEqual({ layer: 'Machines', class: 'Lift', level: 'Pit', world: 'Caves', iid: 'lift-1' });
  expect([beat.tolerance, lap.tolerance]).toEqual([0.001, 0.05]);
});

test('levels overlap, so paths connect only within one', async () => {
  const guard = (from: number, to: number) => ({
    ...{ __identifier: 'Guard', defUid: 1, __pivot: [0, 0], px: [10 * from, 0] },
    fieldInstances: [{ __identifier: 'beat', defUid: 2, __value: [{ cx: to, cy: 0 }] }],
  });
  const levelOf = (identifier: string, ...entityInstances: object[]) => ({
    identifier,
    fieldInstances: [{ __identifier: 'arcbake_connect', __value: 2 }],
    layerInstances: [{ __gridSize: 10, entityInstances }],
  });
  const levels = [levelOf('A', guard(0, 5), guard(5, 9)), levelOf('B', guard(9, 12))];
  const { set } = await load(write({ 'a.ldtk': { defs: JSON.parse(project).defs, levels } }));
  expect([...set].map((spline) => [spline.name, exitsOf(spline).map(({ to }) => to.name)])).toEqual([
    ['A/Guard', ['A/Guard-2']],
    ['A/Guard-2', []],
    ['B/Guard', []],
  ]);
});

test('a level file is watched, even while it is missing', async () => {
  const path = write({ 'a.ldtk': project });
  const heard: string[] = [];
  const error = await bakeFile(path, { onDependency: (file) => heard.push(file) }).catch((thrown) => thrown);
  expect([error.reason, error.location.line]).toEqual(['The level file "project/Gate.ldtkl" was not found.', 21]);
  expect(heard).toEqual([path, join(path, '../project/Gate.ldtkl')]);
});

test.each([
  ['"cy": 3', '"cy": "low"', /Gate\.ldtkl$/, 7, 'found "low"'],
  ['"__gridSize": 10', '"__gridSize": 0', /a\.ldtk$/, 27, 'a positive size'],
  ['"defUid": 5', '"defUid": 55', /a\.ldtk$/, 28, 'No entity is defined'],
  ['"__value": null', '"__value": "wide"', /a\.ldtk$/, 31, 'found "wide"'],
  ['"levels": [],', '"levels": [,', /a\.ldtk$/, 18, 'Expected a value'],
])('%s changed to %s is a located error', async (from, to, file, line, cause) => {
  const error = await faultOf(edited(from, to));
  expect(error).not.toBeInstanceOf(NoSplinesError);
  expect(error.reason).toContain(cause);
  expect(error.location).toMatchObject({ file: expect.stringMatching(file), line });
});

test('a project with no path fields holds no splines, whatever else is wrong with it', async () => {
  const plain = project.replace(/PointPath(Loop)?/g, 'Points');
  for (const text of [plain, plain.slice(0, 500), '']) {
    expect(await faultOf(write({ 'a.ldtk': text }))).toBeInstanceOf(NoSplinesError);
  }
});
