import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { bakeFile, NoSplinesError } from 'arcbake/node';
import { dataOf, durationOf } from 'arcbake/runtime';
import { describe, expect, test } from 'vitest';
import { arcbake } from '../support/cli.js';
import { dataUri, lineModel, toGlb, toGltf } from '../support/gltf.js';
import { createProject, svgLine } from '../support/project.js';
import { expectAt, faultOf, fixture, load, markersOf, write } from './support.js';

const flat = (...points: number[][]) => points.map(([x, y]) => [x, y, 0]);
const CORNER = flat([0, 0], [3, 0], [3, 4]);
const MEGABYTE = 2 ** 20;

/** The length of each spline, and whether it is closed. */
async function outlines(path: string) {
  return [...(await load(path)).set].map(({ length, closed }) => [Number(length.toFixed(4)), closed]);
}
const chained = (points: number[][], indices?: number[], mode = 1) =>
  outlines(write({ 'a.glb': toGlb(lineModel(points, { mode, indices })) }));

describe('a scene', () => {
  const yard = () => load(fixture('gltf/yard.gltf'));

  test("has a spline for each line primitive, under its node's name or else its mesh's", async () => {
    const { set, warnings } = await yard();
    expect([set.names, warnings]).toEqual([['Rail', 'Fence', 'Ramp'], []]);
    expect([...set].map(({ closed }) => closed)).toEqual([false, true, false]);
  });

  test("places lines by their parents' scale, rotation and translation, or by a matrix", async () => {
    const [rail, fence] = (await yard()).set;
    // A quarter turn about +Y takes +X to -Z, and +Z to +X.
    expectAt(rail, 6, [10, 0, -6]);
    expectAt(rail, 20, [18, 0, 0]);
    expectAt(fence, 7, [7, 11, 13]);
  });

  test('takes settings and data from extras, and markers from the empty nodes under a path', async () => {
    const [rail, fence, ramp] = (await yard()).set;
    expect([dataOf(rail), dataOf(fence)]).toEqual([{ speed: 4, cargo: { coal: 2 } }, undefined]);
    expect(markersOf(rail)).toEqual({ Halt: 8 });
    expect(durationOf(rail)).toBeCloseTo(20 / 4 + 1.5, 6);
    expect(fence.tolerance).toBe(0.01);
    // The sparse accessor moves the last vertex, from which the reversed path starts.
    expectAt(ramp, 0, [0, 5, 4]);
  });
});

describe('pairs of vertices', () => {
  const TEE = flat([0, 0], [1, 0], [3, 0], [1, 5], [1, 9]);

  test('are chained in any order, and with any repeated or empty', async () => {
    expect(await chained(CORNER, [2, 1, 1, 1, 0, 1, 1, 2])).toEqual([[7, false]]);
    expect(await chained(CORNER, [0, 1, 0, 2, 1, 2])).toEqual([[12, true]]);
  });

  test('are split where three lines meet, whether or not they share a vertex', async () => {
    const indices = [0, 1, 1, 2, 1, 3, 3, 4];
    const split = [1, 2, 9].map((length) => [length, false]);
    expect(await chained(TEE, indices)).toEqual(split);
    expect(await chained(indices.map((index) => TEE[index]))).toEqual(split);
  });

  test('stay one loop in a figure of eight that has two vertices at its crossing', async () => {
    const eight = flat([0, 0], [3, 4], [3, -4], [0, 0], [-3, 4], [-3, -4]);
    expect(await chained(eight, [0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 0])).toEqual([[36, true]]);
  });
});

test('a strip that returns to its start is closed, and the largest index starts another', async () => {
  expect(await chained(CORNER, [0, 1, 2, 0, 0xffff, 1, 2], 3)).toEqual([
    [12, true],
    [4, false],
  ]);
});

test('quantised and interleaved positions are read', async () => {
  const model = lineModel(CORNER, { node: { scale: [5, 5, 5] } });
  model.buffer = Buffer.from(new Int16Array([-32768, 0, 0, 99, 32767, 0, 0, 99]).buffer);
  Object.assign(model.json.accessors[0], { componentType: 5122, normalized: true, count: 2 });
  Object.assign(model.json.bufferViews[0], { byteStride: 8, byteLength: 16 });
  expect(await outlines(write({ 'a.gltf': toGltf(model) }))).toEqual([[10, false]]);
});

test('an outside buffer is found by its URI and is watched, and one that holds no lines is not needed', async () => {
  const model = lineModel(CORNER);
  const json = JSON.parse(toGltf(model, 'data/my%20way.bin'));
  json.buffers.push({ uri: 'gone.bin', byteLength: 4 });
  const path = write({ 'a.gltf': json, 'data/my way.bin': model.buffer });
  const heard: string[] = [];
  const { report } = await bakeFile(path, { onDependency: (file) => heard.push(file) });
  expect(report.splines[0].length).toBeCloseTo(7, 9);
  expect(heard).toEqual([path, join(path, '../data/my way.bin')]);
});

describe('the limit on size counts only the lines', () => {
  test('in a GLB or an outside buffer', async () => {
    const model = lineModel(CORNER);
    const glb = write({
      'a.glb': toGlb(model, 300 * MEGABYTE),
      'b.gltf': toGltf(model, 'b.bin'),
      'b.bin': model.buffer,
    });
    for (const name of ['a.glb', 'b.bin']) truncateSync(join(glb, '..', name), 300 * MEGABYTE);
    expect([await outlines(glb), await outlines(join(glb, '../b.gltf'))]).toEqual([[[7, false]], [[7, false]]]);
  });

  test('beside an embedded texture', async () => {
    const model = lineModel(CORNER);
    model.json.images = [{ uri: `data:image/png;base64,${'A'.repeat(66 * MEGABYTE)}` }];
    expect(await outlines(write({ 'a.gltf': toGltf(model) }))).toEqual([[7, false]]);
  });
});

test.each([0, 1, 2])('lines are found at any offset in a long embedded buffer, escaped or not: %i', async (shift) => {
  const model = lineModel(CORNER);
  const offset = 4 * MEGABYTE + shift;
  model.json.bufferViews[0].byteOffset = offset;
  const text = toGltf(
    model,
    dataUri(Buffer.concat([Buffer.alloc(offset, '\xff\0\0\0\0\0\0\0\0\0\0\0\0', 'latin1'), model.buffer])),
  );
  const escaped = [text, text.replaceAll('/', '\\/'), text.replaceAll('/', '\\u002F')][shift];
  expect(await outlines(write({ 'a.gltf': escaped }))).toEqual([[7, false]]);
});

type Json = ReturnType<typeof lineModel>['json'];

function changed(change: (json: Json) => unknown, uri?: string) {
  const model = lineModel(CORNER, { mode: 1, indices: [0, 1, 1, 2] });
  change(model.json);
  return write({ 'a.gltf': toGltf(model, uri) });
}

test.each<[string, (json: Json) => unknown]>([
  ['Animation', (json) => Object.assign(json, { animations: [{ channels: [{ target: { node: 0 } }] }] })],
  ['skin', ({ nodes }) => Object.assign(nodes[0], { skin: 0 })],
  ['Morph', ({ meshes }) => Object.assign(meshes[0], { weights: [0, 0.5] })],
  ['GPU instances', ({ nodes }) => Object.assign(nodes[0], { extensions: { EXT_mesh_gpu_instancing: {} } })],
  ['Loose Edges', ({ nodes }) => nodes.push({ name: 'lost', extras: { arcbake_round: 1 } })],
])('what is not applied gets a warning: %s', async (cause, change) => {
  expect((await load(changed(change))).warnings).toEqual([expect.stringContaining(cause)]);
});

test.each<[string, string, (json: Json) => unknown, string?]>([
  ['nodes[0].mesh', 'no item 4 in "meshes"', ({ nodes }) => Object.assign(nodes[0], { mesh: 4 })],
  ['nodes[0].children', 'its own ancestor', ({ nodes }) => Object.assign(nodes[0], { children: [0] })],
  ['nodes[0].scale', 'Expected 3 numbers', ({ nodes }) => Object.assign(nodes[0], { scale: [1] })],
  [
    'nodes[0].extras.arcbake_round',
    'found "a"',
    ({ nodes }) => Object.assign(nodes[0], { extras: { arcbake_round: 'a' } }),
  ],
  ['accessors[1]', 'an index is 2', ({ accessors }) => Object.assign(accessors[0], { count: 2 })],
  ['accessors[1]', 'past the end of its buffer view', ({ accessors }) => Object.assign(accessors[1], { count: 6 })],
  ['accessors[0].type', '"VEC3"', ({ accessors }) => Object.assign(accessors[0], { type: 'VEC2' })],
  ['meshes[0].primitives[0]', '1,000,000', ({ accessors }) => Object.assign(accessors[1], { count: 4e9 })],
  ['bufferViews[0]', 'cut short', ({ bufferViews }) => Object.assign(bufferViews[0], { byteOffset: 4 })],
  ['buffers[0].uri', '"gone.bin" was not found', () => {}, 'gone.bin'],
  ['buffers[0].uri', 'nothing is ever fetched', () => {}, 'https://example.invalid/a.bin'],
  ['buffers[0].uri', 'not valid base64', () => {}, 'data:;base64,A*A'],
])('a fault in %s is a located error: %s', async (field, cause, change, uri) => {
  const error = await faultOf(changed(change, uri));
  expect(error).not.toBeInstanceOf(NoSplinesError);
  expect(error.reason).toContain(cause);
  expect(error.location).toMatchObject({ field, line: expect.any(Number) });
});

const solid = toGlb(lineModel(CORNER, { mode: 4 }));
const compressed = lineModel(CORNER);
compressed.json.extensionsRequired = ['EXT_meshopt_compression'];
compressed.json.bufferViews[0].extensions = { EXT_meshopt_compression: {} };

const WITHOUT_PATHS: [string, string | Buffer, RegExp][] = [
  ['solid.glb', solid, /Loose Edges/],
  ['cut.glb', solid.subarray(0, 60), /ends too soon|not closed/],
  ['stub.glb', 'glTF', /within its header/],
  ['pointer.glb', 'version https://git-lfs.github.com/spec/v1', /Git LFS/],
  ['old.gltf', '{ "asset": { "version": "1.0" }, "mode": 1 }', /version 2/],
  ['packed.glb', toGlb(compressed), /EXT_meshopt_compression/],
  ['tiles.ldtk', '{ "defs": {} }', /no entity/],
];

test.each(WITHOUT_PATHS)('%s holds no splines, and the message says why', async (name, content, cause) => {
  const error = await faultOf(write({ [name]: content }));
  expect(error).toBeInstanceOf(NoSplinesError);
  expect(error.reason).toMatch(cause);
});

test('to import a model without lines is a fault that no scan passes over', async () => {
  const error = await faultOf(write({ 'a.spline.json': { type: 'import', file: 'a.glb' }, 'a.glb': solid }));
  expect(error).not.toBeInstanceOf(NoSplinesError);
  expect(error.reason).toContain('Loose Edges');
});

test('a folder with models and maps bakes, and another source of the same name keeps its output', async () => {
  const project = createProject({ 'level.svg': svgLine(8) });
  await arcbake(project, 'bake', '.');
  const before = project.read('level.arcb');
  const corner = toGlb(lineModel(CORNER));
  for (const [name, content] of [...WITHOUT_PATHS, ['level.glb', corner], ['rail.glb', corner]] as const) {
    project.write(name, content);
  }
  expect(await arcbake(project, 'bake', '.')).toMatchObject({ status: 0, stderr: '' });
  expect(project.list().filter((name) => name.endsWith('.arcb'))).toEqual(['level.arcb', 'rail.arcb']);
  expect(project.read('level.arcb')).toEqual(before);
});
