import { readFileSync } from 'node:fs';
import { dataOf, durationOf, exactPointAt, markerDistance, markerNames, upAt } from 'arcbake/runtime';
import { describe, expect, test } from 'vitest';
import { angleBetween, fixture, gap, load, pointAtParameter, toArray, write } from './support.js';

const measured = (name: string) => fixture(`godot/four/measured/${name}`);
/** From Godot 4.6.3: for each path, rows of the share of its length, the position and, in 3D, the up vector. */
const EXPECTED: Record<string, Record<string, number[][]>> = JSON.parse(readFileSync(measured('expected.txt'), 'utf8'));

test.each(Object.keys(EXPECTED))('%s.tscn has the points and the way up that Godot 4 gave', async (name) => {
  const { set, warnings } = await load(measured(`${name}.tscn`));
  expect([set.names, warnings]).toEqual([Object.keys(EXPECTED[name]), []]);
  for (const spline of set) {
    for (const [share, ...row] of EXPECTED[name][spline.name]) {
      const [distance, { dimension }] = [share * spline.length, spline];
      expect(gap(toArray(exactPointAt(spline, distance), dimension), row)).toBeLessThan(0.02);
      if (dimension === 3) expect(angleBetween(toArray(upAt(spline, distance)), row.slice(3))).toBeLessThan(0.002);
    }
  }
});

test('a loop that is smoothed has no corner at its seam, and so no snap in its way up', async () => {
  const text = `${readFileSync(measured('corner-seam.tscn'), 'utf8')}\nmetadata/smooth = true`;
  const loop = (await load(write({ 'a.tscn': text }))).set.get();
  expect(angleBetween(toArray(upAt(loop, 0.001)), toArray(upAt(loop, loop.length - 0.001)))).toBeLessThan(0.002);
});

const scene = (...lines: string[]) => ['[gd_scene format=3]', ...lines, ''].join('\n');
const node = (name: string, type: string, parent?: string, ...properties: string[]) =>
  [`[node name="${name}" type="${type}"${parent ? ` parent="${parent}"` : ''}]`, ...properties].join('\n');
const curve = (...points: number[][]) => {
  const [dimension, handles] = [points[0].length, points[0].flatMap(() => [0, 0])];
  const numbers = points.map((point) => [...handles, ...point]);
  return `[sub_resource type="Curve${dimension}D" id="c"]\n_data = {"points": PackedVector${dimension}Array(${numbers})}`;
};
const HELD = 'curve = SubResource("c")';
const FLAT = curve([0, 0], [100, 0]);
const SOLID = curve([0, 0, 0], [10, 0, 0]);
const ROOT = node('Root', 'Node2D');
const reasons = async (path: string) => (await load(path)).warnings.map(({ reason }) => reason);
const warningsOf = (...lines: string[]) => reasons(write({ 'a.tscn': scene(...lines) }));

describe('a follower', () => {
  const ramp = readFileSync(measured('ramp.tscn'), 'utf8');

  test('that stays level and runs to the side gets a warning, until the fields that it names are set', async () => {
    const [reason, ...others] = await reasons(measured('ramp.tscn'));
    expect([reason, others]).toEqual([expect.stringMatching(/"Car" stays level and runs 2 to the side/), []]);
    const fields = JSON.parse(`{${/with (.*), or/.exec(reason)[1]}}`);
    expect(fields).toEqual({ frame: 'upright', offset: 2 });
    const imported = write({
      'a.spline.json': JSON.stringify({ type: 'import', file: 'a.tscn', ...fields }),
      'a.tscn': ramp,
    });
    const { set, warnings } = await load(imported);
    // The ramp sets off from (10, 0, 0) towards +Z. Godot's follower faces -Z, so its +X is then the world's -X.
    expect([gap(toArray(exactPointAt(set.get(), 0)), [8, 0, 0]), warnings]).toEqual([expect.closeTo(0, 3), []]);
    const metadata = `${HELD}\nmetadata/arcbake_frame = "upright"\nmetadata/arcbake_offset = 2`;
    expect(await reasons(write({ 'a.tscn': ramp.replace(HELD, metadata) }))).toEqual([]);
  });

  test.each([
    [FLAT, 'PathFollow2D', ['v_offset = 3'], '"offset": 6'],
    [FLAT, 'PathFollow2D', ['h_offset = -3'], 'runs 6 behind'],
    [FLAT, 'PathFollow2D', ['rotates = false', 'h_offset = 3'], '"translate": [6,0]'],
    [SOLID, 'PathFollow3D', ['use_model_front = true', 'h_offset = 3'], '"offset": -6'],
    [SOLID, 'PathFollow3D', ['v_offset = 3'], 'runs 6 higher'],
    [SOLID.replace(')}', '), "tilts": PackedFloat32Array(0, 1)}'), 'PathFollow3D', ['tilt_enabled = false'], '"roll"'],
  ])('on a path of twice the size gets a warning: %#', async (resource, type, properties, words) => {
    const scale = resource === FLAT ? 'scale = Vector2(2, 2)' : 'scale = Vector3(2, 2, 2)';
    const way = node('Way', type.replace('Follow', ''), undefined, HELD, scale);
    expect(await warningsOf(resource, way, node('Car', type, '.', ...properties))).toEqual([
      expect.stringContaining(words),
    ]);
  });

  test('that does as the baked path does gets none', async () => {
    expect(await reasons(write({ 'a.tscn': ramp.replace(/rotation_mode.*/s, '') }))).toEqual([]);
    const level = node('Car', 'PathFollow3D', '.', 'rotation_mode = 2', 'tilt_enabled = false');
    expect(await warningsOf(SOLID, node('Way', 'Path3D', undefined, HELD), level)).toEqual([]);
  });
});

describe('what moves a path in play', () => {
  const rig = [FLAT, ROOT, node('Rig', 'Node2D', '.'), node('Way', 'Path2D', 'Rig', HELD)];
  const player = (key: string, track: string) => [
    `[sub_resource type="Animation" id="a"]\ntracks/0/type = "value"\ntracks/0/path = NodePath("${track}")`,
    `[sub_resource type="AnimationLibrary" id="l"]\n_data = { &"${key}": SubResource("a") }`,
    ...rig,
    node('Player', 'AnimationPlayer', '.', 'libraries = { &"": SubResource("l") }'),
  ];
  const under = (type: string, ...properties: string[]) => [
    ...[FLAT, ROOT, node('Rig', type, '.', ...properties), node('Way', 'Path2D', 'Rig', HELD)],
  ];

  test.each([
    ['AnimationPlayer "Player" moves "Rig"', player('sway', 'Rig:position:x')],
    [
      'RemoteTransform2D "Hook" moves "Way"',
      [...rig, node('Hook', 'RemoteTransform2D', '.', 'remote_path = NodePath("../Rig/Way")')],
    ],
    ['moves the RigidBody2D "Rig"', under('RigidBody2D')],
    ['moves the PathFollow2D "Rig"', under('PathFollow2D')],
    ['moves the ParallaxLayer "Rig"', under('ParallaxLayer')],
    ['"scroll_scale" of the node "Rig"', under('Parallax2D', 'scroll_scale = Vector2(0.5, 1)')],
    ['moves the Path3D "Way"', [SOLID, node('Arm', 'SpringArm3D'), node('Way', 'Path3D', '.', HELD)]],
    ['straight across from point 0', [curve([0, 0], [1, 0]).replace('0,0,0,0,0,0', '0,0,50,50,0,0'), ...rig.slice(1)]],
  ])('gets a warning: %s', async (words, lines) => {
    expect(await warningsOf(...lines)).toEqual([expect.stringContaining(words)]);
  });

  test('does not include the pose at rest, other properties, other nodes, or a model beside the path', async () => {
    const model = [
      '[ext_resource path="res://tree.dae" id="e"]',
      ...rig,
      '[node name="Tree" parent="." instance=ExtResource("e")]',
    ];
    for (const lines of [
      player('RESET', 'Rig:position'),
      player('fade', 'Rig:modulate'),
      player('hop', 'Player:position'),
      model,
    ]) {
      expect(await warningsOf(...lines)).toEqual([]);
    }
  });

  test('a Parallax2D that repeats lies within one repeat before the origin', async () => {
    const lines = under('Parallax2D', 'scroll_offset = Vector2(70, 80)', 'repeat_size = Vector2(50, 0)');
    expect(pointAtParameter((await load(write({ 'a.tscn': scene(...lines) }))).set.get(), 0)).toEqual([-30, 80]);
  });
});

test('a parent that was renamed in an instanced scene is found by its id', async () => {
  const path = write({
    'a.tscn': scene(
      ...['[ext_resource path="rig.tscn" id="e"]', FLAT, ROOT],
      '[node name="Bot" parent="." unique_id=2 instance=ExtResource("e")]',
      `[node name="Way" type="Path2D" parent="Bot/OldArm" parent_id_path=PackedInt32Array(2, 7)]\n${HELD}`,
    ),
    'rig.tscn': scene(ROOT, '[node name="Arm" type="Node2D" parent="." unique_id=7]\nposition = Vector2(5, 6)'),
  });
  const { set, warnings } = await load(path);
  expect([pointAtParameter(set.get('Way'), 0), warnings]).toEqual([[5, 6], []]);
});

test("metadata of any type is data, and an instance's overrides its scene's", async () => {
  const metadata = [
    'metadata/_edit_lock_ = true',
    'metadata/hp = 1',
    'metadata/speed = 20',
    'metadata/arcbake_tolerance = 0.5',
    'metadata/spawn = { "at": Vector2(1, 2), "kinds": Array[String](["bat"]), "odds": PackedFloat32Array(0.5, inf) }',
    'metadata/target = NodePath("../Door")',
  ];
  const path = write({
    'a.tscn': scene(
      '[ext_resource path="way.tscn" id="e"]',
      '[node name="Way" instance=ExtResource("e")]',
      'metadata/hp = 2',
    ),
    'way.tscn': scene(FLAT, node('Way', 'Path2D', undefined, HELD, ...metadata)),
  });
  const way = (await load(path)).set.get();
  expect(dataOf(way)).toEqual({
    hp: 2,
    speed: 20,
    spawn: { at: [1, 2], kinds: ['bat'], odds: [0.5, 'inf'] },
    target: '../Door',
  });
  expect([durationOf(way), way.tolerance]).toEqual([expect.closeTo(5, 9), 0.5]);
});

test('settings on a node that cannot use them get a warning', async () => {
  const way = [FLAT, ROOT, node('Way', 'Path2D', '.', HELD)];
  for (const stray of [node('Car', 'PathFollow2D', 'Way'), node('Stop', 'Marker2D', '.')]) {
    expect(await warningsOf(...way, stray, 'metadata/arcbake_wait = 1')).toEqual([
      expect.stringContaining('is ignored'),
    ]);
  }
});

test('a path that is the root of its scene has settings of both kinds, and can be instanced', async () => {
  const path = write({
    'way.tscn': scene(
      FLAT,
      node('Way', 'Path2D', undefined, HELD, 'metadata/arcbake_connect = 1', 'metadata/arcbake_scale = 2'),
    ),
    'a.tscn': scene(
      '[ext_resource path="way.tscn" id="e"]',
      ROOT,
      '[node name="Way" parent="." instance=ExtResource("e")]',
    ),
  });
  for (const file of [path, path.replace(/way\.tscn$/, 'a.tscn')])
    expect((await load(file)).set.get().length).toBeCloseTo(200, 9);
});

test('the marker nodes under a path that lie on it are markers, but not those beside it or on a follower', async () => {
  const at = (x: number, y = 0) => `position = Vector3(${x}, ${y}, 0)`;
  const text = scene(
    ...[SOLID, node('Root', 'Node3D'), node('Way', 'Path3D', '.', HELD, at(0, 7), 'metadata/speed = 5')],
    node('Halt', 'Marker3D', 'Way', at(2), 'metadata/arcbake_wait = 3'),
    ...[node('Later', 'Node3D', 'Way', at(5)), node('Gate', 'Marker3D', 'Way/Later', at(1, 0.05))],
    ...[node('Lookout', 'Marker3D', 'Way', at(5, 2)), node('Sibling', 'Marker3D', '.', at(4, 7))],
    ...[node('Car', 'PathFollow3D', 'Way'), node('Muzzle', 'Marker3D', 'Way/Car')],
  );
  const { set, warnings } = await load(write({ 'a.tscn': text }));
  const way = set.get();
  expect(markerNames(way).map((name) => [name, markerDistance(way, name)])).toEqual([
    ['Halt', expect.closeTo(2, 6)],
    ['Gate', expect.closeTo(6, 6)],
  ]);
  expect([durationOf(way), warnings]).toEqual([expect.closeTo(2 + 3, 6), []]);
});
