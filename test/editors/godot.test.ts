import { join } from 'node:path';
import { channelAt } from 'arcbake/runtime';
import { describe, expect, test } from 'vitest';
import { NoSplinesError } from '../../src/node/bake-file.js';
import { failure, fixture, gap, load, pointAtParameter, write } from './support.js';

const LINE = '_data = {"points": PackedVector2Array(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 3, 4)}';
const resource = (body = LINE, type = 'Curve2D') => `[gd_resource type="${type}" format=3]\n[resource]\n${body}\n`;
const scene = (...lines: string[]) => ['[gd_scene format=3]', ...lines, ''].join('\n');
const external = (type: string, path: string) => `[ext_resource type="${type}" path="${path}" id="e"]`;
const CURVE = `[sub_resource type="Curve2D" id="c"]\n${LINE}`;
const SOLID_CURVE = `[sub_resource type="Curve3D" id="c"]\n_data = {"points": PackedVector3Array(${'0, '.repeat(17)}1)}`;
const ROOT = '[node name="Root" type="Node2D"]';
const path = (parent = '.', curve = 'SubResource("c")') =>
  `[node name="Way" type="Path2D" parent="${parent}"]\ncurve = ${curve}`;

describe('a Godot 4 scene', () => {
  const level = () => load(fixture('godot/four/level.tscn'));

  test("gives its curves in order under their nodes' names, whatever else it holds", async () => {
    const { set, warnings } = await level();
    expect(set.names).toEqual(['Loop', 'Free', 'Skewed é道', 'Spawner.routes', 'Spawner.routes-2']);
    expect(warnings).toEqual([]);
  });

  test('closed adds a last segment, over which the tilt returns to the first without wrapping', async () => {
    const loop = (await level()).set.get('Loop');
    expect([loop.closed, loop.segmentCount]).toEqual([true, 3]);
    expect(loop.length).toBeCloseTo(3 + 4 + 5, 9);
    expect(channelAt(loop, 'roll', 7)).toBeCloseTo(4, 3);
    expect(channelAt(loop, 'roll', 9.5)).toBeCloseTo(2.25, 2);
    // With no handles, a quarter of the parameter is 5/32 of the way.
    expect(channelAt(loop, 'roll', (3 * 5) / 32)).toBeCloseTo(0.625, 2);
  });

  test('a first point that is repeated to within rounding closes the curve, with no extra segment', async () => {
    const back = (await level()).set.get('Spawner.routes-2');
    expect([back.closed, back.segmentCount]).toEqual([true, 3]);
    expect(back.length).toBeCloseTo(12, 9);
  });

  test('top_level cuts a node off from its parent', async () => {
    const { set } = await level();
    expect(pointAtParameter(set.get('Loop'), 0)).toEqual([100, 0, 0]);
    expect(pointAtParameter(set.get('Free'), 0)).toEqual([0, 5, 0]);
  });

  test('skew leans the y axis', async () => {
    const end = pointAtParameter((await level()).set.get('Skewed é道'), 1);
    expect(gap(end, [1 - 10, 2 + 10 * Math.sqrt(3)])).toBeLessThan(1e-9);
  });
});

describe('names', () => {
  test("a curve inside an instance has the instance's name first", async () => {
    const { set } = await load(fixture('godot/three/scenes/level.tscn'));
    expect(set.names.slice(-4)).toEqual(['North/Beat', 'South/Beat', 'Added', 'Chief/Beat']);
  });

  test('a resource goes by its resource_name, or else by its file', async () => {
    expect((await load(write({ 'Lane 1.TRES': resource() }))).set.names).toEqual(['Lane 1']);
    const named = resource(`resource_name = "\\"A\\" \\u00e9"\n${LINE}`);
    expect((await load(write({ 'a.tres': named }))).set.names).toEqual(['"A" é']);
  });

  test('the curves of a custom resource go by their properties', async () => {
    const text = `[gd_resource type="Resource" format=3]\n${CURVE}\n[resource]\napproach = SubResource("c")`;
    expect((await load(write({ 'wave.tres': text }))).set.names).toEqual(['approach']);
  });

  test('two nodes of one name are both kept', async () => {
    expect((await load(write({ 'a.tscn': scene(CURVE, ROOT, path(), path()) }))).set.names).toEqual(['Way', 'Way-2']);
  });
});

describe('external files', () => {
  const user = scene(external('Curve2D', 'res://way.tres'), ROOT, path('.', 'ExtResource("e")'));
  const longer = resource(LINE.replace('3, 4', '6, 8'));

  test('res:// starts at project.godot, and what is read is a dependency', async () => {
    const main = write({ 'maps/a.tscn': user, 'project.godot': '', 'way.tres': resource(), 'maps/way.tres': longer });
    const { set, dependencies } = await load(main);
    expect(set.get().length).toBeCloseTo(5, 9);
    expect(dependencies).toContain(join(main, '../../way.tres'));
  });

  test('without project.godot, the nearest folder that has the file serves', async () => {
    const main = write({ 'game/maps/a.tscn': user, 'way.tres': resource(), 'game/way.tres': longer });
    expect((await load(main)).set.get().length).toBeCloseTo(10, 9);
  });

  test('a missing curve is an error at its reference', async () => {
    const error = await failure(write({ 'a.tscn': user, 'project.godot': '' }));
    expect([error.location.line, error.reason]).toEqual([2, expect.stringContaining('"res://way.tres" was not found')]);
  });

  test('a fault in an external curve is located in that file', async () => {
    const error = await failure(write({ 'a.tscn': user, 'way.tres': resource(LINE.replace('4)', 'nan)')) }));
    expect(error.location).toMatchObject({ file: expect.stringMatching(/way\.tres$/), line: 3 });
  });

  test('a scene that instances itself is an error that names the cycle', async () => {
    const using = (other: string) => scene(external('PackedScene', other), '[node name="A" instance=ExtResource("e")]');
    const error = await failure(write({ 'a.tscn': using('b.tscn'), 'b.tscn': using('a.tscn') }));
    expect(error.reason).toMatch(/a\.tscn → .*b\.tscn → .*a\.tscn/);
  });
});

describe('what cannot be followed gets one warning that names it', () => {
  const instance = '[node name="Prop" parent="." instance=ExtResource("e")]';
  test.each([
    ['"gone.tscn" was not found', [external('PackedScene', 'gone.tscn'), CURVE, ROOT, instance, path()]],
    ['"a.scn" is not a text scene', [external('PackedScene', 'a.scn'), CURVE, ROOT, instance, path()]],
    ['"a.res" is left out', [external('Curve2D', 'a.res'), CURVE, ROOT, 'other = ExtResource("e")', path()]],
    [
      '"Bone" is in no scene',
      [external('PackedScene', 'a.glb'), SOLID_CURVE, ROOT, instance, path('Prop/Bone').replace('2D', '3D')],
    ],
    ['"offset" of the node "Hud"', [CURVE, '[node name="Hud" type="CanvasLayer"]', 'offset = Vector2(1, 2)', path()]],
    ['"Menu" is placed by anchors', [CURVE, '[node name="Menu" type="Control"]', 'anchor_left = 0.5', path(), path()]],
    ['"global_position"', [CURVE, ROOT, 'global_position = Vector2(1, 2)', path()]],
    ['No node holds the curve "c"', [CURVE, ROOT]],
  ])('%s', async (words, lines) => {
    const { warnings } = await load(write({ 'a.tscn': scene(...lines) }));
    expect(warnings).toMatchObject([
      { reason: expect.stringContaining(words), location: { line: expect.any(Number) } },
    ]);
  });
});

describe('a bad file is an error with a line and a cause', () => {
  test.each([
    ['', 1, 'starts with [gd_scene]'],
    ['[gd_scene format=1]', 1, 'Godot 3 or 4'],
    [resource().slice(0, -8), 3, 'The file ends before'],
    [resource('resource_name = "open'), 3, 'no closing quote'],
    [resource('<<<<<<< HEAD\nclosed = true'), 3, 'Expected "=" after "<<<<<<< HEAD"'],
    [resource(LINE.replace('3, 4', '3')), 3, 'take 6 numbers'],
    [resource(LINE.replace('3, 4', '3, inf')), 3, 'found "inf"'],
    [resource(LINE, 'Curve3D'), 3, 'Expected PackedVector3Array'],
    [resource(`${LINE}\npoint_count = 3`), 4, 'holds 2 points'],
    [resource(`${LINE}\npoint_0/position = Vector2(1, 1)`), 4, '"point_0/position"'],
    [resource(`a = ${'['.repeat(100_000)}`), 3, '256 deep'],
    [scene(ROOT, path()), 4, 'no SubResource with the id "c"'],
    [scene(CURVE, ROOT, 'position = Vector2(1,5, 2)', path()), 5, 'not a comma'],
    [scene(CURVE, ROOT, 'scale = Vector2(1e308, 1e308)', path()), 6, 'too large'],
    [scene(CURVE, ROOT, path('a/'.repeat(300))), 5, '256 deep'],
  ])('case %#', async (text, line, words) => {
    const error = await failure(write({ 'a.tscn': text }));
    expect([error.location.line, error.reason]).toEqual([line, expect.stringContaining(words)]);
  });
});

describe('scenes that each instance the next ten times', () => {
  function tower(leaf: string) {
    const instances = Array.from({ length: 10 }, (_, n) => `[node name="N${n}" parent="." instance=ExtResource("e")]`);
    const floors = Array.from({ length: 12 }, (_, n) =>
      scene(external('PackedScene', `${n + 1}.tscn`), ROOT, ...instances),
    );
    return write(Object.fromEntries([...floors, leaf].map((text, n) => [`${n}.tscn`, text])));
  }

  test('are refused if they hold curves', async () => {
    expect((await failure(tower(scene(CURVE, ROOT, path())))).reason).toMatch(/more than 1,000,000 segments/);
  });

  test('are not expanded if they hold none', async () => {
    expect(await failure(tower(scene(ROOT)))).toBeInstanceOf(NoSplinesError);
  });
});
