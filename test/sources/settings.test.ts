import { dataOf, durationOf, exitsOf } from 'arcbake/runtime';
import { describe, expect, test } from 'vitest';
import { lineModel, toGltf } from '../support/gltf.js';
import { expectAt, faultOf, load, markersOf, write } from './support.js';

type Properties = Record<string, unknown>;

const each = (properties: Properties, format: (name: string, value) => string, separator = '\n') =>
  Object.entries(properties)
    .map(([name, value]) => format(name, value))
    .join(separator);

const tiledType = (value: unknown) => ({ number: 'float', boolean: 'bool' })[typeof value] ?? 'string';
const tmxProperties = (properties: Properties) =>
  `<properties>${each(properties, (name, value) => `\n<property name="${name}" type="${tiledType(value)}" value='${value}'/>`, '')}</properties>`;
const tmjProperties = (properties: Properties) =>
  Object.entries(properties).map(([name, value]) => ({ name, type: tiledType(value), value }));
const attributes = (properties: Properties) =>
  each(properties, (name, value) => `\ndata-${name.replaceAll('_', '-')}='${value}'`, '');
const metadata = (properties: Properties) =>
  each(properties, (name, value) => `metadata/${name} = ${JSON.stringify(value)}`);
const meta = (properties: Properties) => `__meta__ = ${JSON.stringify({ ...properties, _edit_lock_: true }, null, 1)}`;
const fields = (properties: Properties) =>
  Object.entries(properties).map(([__identifier, __value]) => ({ __identifier, __value }));

const CORNER = [
  [0, 0],
  [30, 0],
  [30, 40],
];
const curve = (kind: string) =>
  `[sub_resource type="Curve2D" id=1]\n_data = {"points": ${kind}Vector2Array(${CORNER.map((point) => `0,0,0,0,${point}`)})}`;
const godot = (kind: string, format: typeof meta) => (own: Properties, root: Properties) =>
  `[gd_scene]\n${curve(kind)}\n[node name="Level" type="Node2D"]\n${format(root)}\n[node name="way" type="Path2D" parent="."]\ncurve = SubResource(1)\n${format(own)}`;

/** In each format, the same two sides of a triangle, with properties on the path and on the root. */
const FORMATS: Record<string, (own: Properties, root: Properties) => string | object> = {
  'a.tmx': (own, root) =>
    `<map>${tmxProperties(root)}<objectgroup><object name="way">${tmxProperties(own)}<polyline points="${CORNER.join(' ')}"/></object></objectgroup></map>`,
  'a.tmj': (own, root) => ({
    properties: tmjProperties(root),
    layers: [
      { objects: [{ name: 'way', properties: tmjProperties(own), polyline: CORNER.map(([x, y]) => ({ x, y })) }] },
    ],
  }),
  'a.svg': (own, root) => `<svg ${attributes(root)}><path id="way" d="M${CORNER}" ${attributes(own)}/></svg>`,
  'four.tscn': godot('Packed', metadata),
  'three.tscn': godot('Pool', meta),
  'a.gltf': (own, root) => {
    const model = lineModel(
      CORNER.map((point) => [...point, 0]),
      { node: { extras: own } },
    );
    model.json.scenes = [{ nodes: [0], extras: root }];
    return toGltf(model);
  },
  'a.ldtk': (own, root) => {
    const way = { __identifier: 'way', defUid: 2, __value: CORNER.map(([x, y]) => ({ cx: x / 10, cy: y / 10 })) };
    const entity = {
      __identifier: 'Guard',
      defUid: 1,
      __pivot: [0, 0],
      px: [0, 0],
      fieldInstances: [way, ...fields(own)],
    };
    const layer = { __gridSize: 10, __pxTotalOffsetX: -5, __pxTotalOffsetY: -5, entityInstances: [entity] };
    return {
      defs: { entities: [{ uid: 1, fieldDefs: [{ uid: 2, editorDisplayMode: 'PointPath' }] }] },
      levels: [{ identifier: 'Level', fieldInstances: fields(root), layerInstances: [layer] }],
    };
  },
};

describe.each(Object.keys(FORMATS))('in %s', (name) => {
  const file = (own: Properties, root = {}) => write({ [name]: FORMATS[name](own, root) });
  const way = async (own: Properties, root = {}) => {
    const { set, warnings } = await load(file(own, root));
    expect(warnings).toEqual([]);
    return set.get();
  };

  test('speed gives a duration, and smooth a curve through the points', async () => {
    expect(durationOf(await way({ speed: 35 }))).toBeCloseTo(2, 9);
    const points = CORNER;
    const reference = (await load(write({ 'a.spline.json': { type: 'catmull-rom', points } }))).set.get();
    expect(reference.length).toBeGreaterThan(70.5);
    expect((await way({ smooth: true })).length).toBeCloseTo(reference.length, 9);
  });

  test("the game's own properties are data, and change nothing else", async () => {
    const own = { speed: -3, smooth: 0.15, closed: true, round: 9, scale: 2, kind: 'boss', name2: '007' };
    const spline = await way(own, { tolerance: 5, music: 'calm' });
    expect(dataOf(spline)).toMatchObject(own);
    expect([spline.length, spline.closed, spline.tolerance]).toEqual([expect.closeTo(70, 9), false, 0.001]);
    expect(() => durationOf(spline)).toThrow();
  });

  test('a prefixed property is a field of the source format, and is not data', async () => {
    const spline = await way({
      ...{ speed: 1, arcbake_speed: '{ "duration": 4 }', arcbake_round: 10, arcbake_reverse: true },
      ...{ arcbake_name: 'lane', arcbake_markers: '{ "half": { "fraction": 0.5 } }', arcbake_data: '{ "hp": [3] }' },
    });
    const length = 70 - 20 + 5 * Math.PI;
    expect([spline.name, spline.length, durationOf(spline)]).toEqual([
      'lane',
      expect.closeTo(length, 6),
      expect.closeTo(4, 9),
    ]);
    expectAt(spline, 0, [30, 40, 0].slice(0, spline.dimension));
    expect(markersOf(spline).half).toBeCloseTo(length / 2, 3);
    expect(dataOf(spline)).toMatchObject({ speed: 1, hp: [3] });
    expect(JSON.stringify(dataOf(spline))).not.toContain('arcbake');
  });

  test("the root's tolerances hold for each path that has none", async () => {
    const spline = await way({ arcbake_tolerance: 0.5 }, { arcbake_tolerance: 0.25, arcbake_speedTolerance: 0.125 });
    expect([spline.tolerance, spline.speedTolerance]).toEqual([0.5, 0.125]);
  });

  test.each([
    [{ arcbake_round: 'wide' }, {}, 'wide', 'Expected a number'],
    [{ arcbake_round: -77 }, {}, '-77', '-77'],
    [{ arcbake_rund: 77 }, {}, '77', 'Did you mean "round"?'],
    [{ arcbake_speed: '{ max: 77 }' }, {}, '77', 'is not valid'],
    [{ arcbake_speed: '{ "max": -77 }' }, {}, '-77', '"max" must be above 0'],
    [{ arcbake_connect: 77 }, {}, '77', 'map, scene or root'],
    [{}, { arcbake_tolerance: -77 }, '-77', '-77'],
    [{}, { arcbake_round: 77 }, '77', 'Unknown key "round"'],
  ])('a bad setting is an error at its property: %j %j', async (own, root, shown, cause) => {
    const error = await faultOf(file(own, root));
    expect(error.reason).toContain(cause);
    expect(error.location.excerpt).toContain(shown);
  });
});

const tmx = (objects: string, root = '') =>
  write({ 'a.tmx': `<map>${root}<objectgroup name="routes">${objects}</objectgroup></map>` });
const road = (properties = {}, shape = '<polyline points="0,0 100,0 100,100"/>') =>
  `<object name="road" x="10" y="20">${tmxProperties(properties)}${shape}</object>`;
const point = (name: string, x: number, y: number, properties = {}) =>
  `<object name="${name}" x="${x}" y="${y}">${tmxProperties(properties)}<point/></object>`;

test('a speed that was typed as text is only data, with a warning', async () => {
  const { set, warnings } = await load(tmx(road({ speed: '40' })));
  expect([dataOf(set.get()), warnings]).toEqual([
    { layer: 'routes', speed: '40' },
    [expect.stringContaining('is text')],
  ]);
});

test('a speed that could not be baked is only data', async () => {
  for (const speed of [0, 1e-300, 1e300])
    expect((await load(tmx(road({ speed })))).set.get().length).toBeCloseTo(200, 9);
});

test('smooth leaves a path with curves of its own as it is', async () => {
  const { set } = await load(write({ 'a.svg': '<svg><circle r="1" data-smooth="true"/></svg>' }));
  expect(set.get().length).toBeCloseTo(2 * Math.PI, 9);
});

test('connect on the root, and next on a path, make exits', async () => {
  const branch = '<object name="branch" x="60" y="22"><polyline points="0,0 0,50"/></object>';
  const { set } = await load(tmx(road({ arcbake_next: 'branch' }) + branch, tmxProperties({ arcbake_connect: 3 })));
  expect(exitsOf(set.get('road')).map(({ distance, to }) => [Math.round(distance), to.name])).toEqual([
    [50, 'branch'],
    [200, 'branch'],
  ]);
});

test("an import keeps the editor's settings, and may override them", async () => {
  const path = write({
    'a.spline.json': { type: 'import', file: 'a.tmx', speed: 7 },
    'a.tmx': FORMATS['a.tmx']({ speed: 35, kind: 'boss' }, {}),
  });
  const way = (await load(path)).set.get();
  expect([durationOf(way), dataOf(way)]).toEqual([expect.closeTo(10, 9), { speed: 35, kind: 'boss' }]);
});

test('data that copies would multiply past the limit is refused, as is data nested too deep', async () => {
  const shape = `<path id="a" d="M0 0h1" data-text="${'a'.repeat(1e6)}"/>`;
  const many = write({ 'a.svg': `<svg>${shape}${'<use href="#a"/>'.repeat(5000)}</svg>` });
  expect((await faultOf(many)).reason).toContain('limit');
  const deep = String(FORMATS['a.gltf']({ deep: 1234 }, {})).replace('1234', `${'['.repeat(1e5)}${']'.repeat(1e5)}`);
  expect((await faultOf(write({ 'a.gltf': deep }))).reason).toContain('256 deep');
});

describe('a Tiled point', () => {
  test('is a marker on each path that it lies on, to within a click', async () => {
    const cross = '<object name="cross" x="40" y="0"><polyline points="0,0 0,50"/></object>';
    const points = point('gate', 40, 20) + point('gate', 113, 70) + point('tower', 90, 40);
    const { set, warnings } = await load(tmx(road() + cross + points));
    expect([[...set].map(markersOf), warnings]).toEqual([[{ gate: 30, 'gate-2': 150 }, { gate: 20 }], []]);
  });

  test('is found on a closing side and on an ellipse, and at the start of a loop', async () => {
    const polygon = road({}, '<polygon points="0,0 100,0 100,100 0,100"/>');
    const ellipse = '<object x="200" y="0" width="100" height="100"><ellipse/></object>';
    const points = point('start', 10, 20) + point('last', 10, 30) + point('arc', 250 + 30, 50 + 40);
    const [square, circle] = (await load(tmx(polygon + ellipse + points))).set;
    expect(markersOf(square)).toEqual({ start: 0, last: 390 });
    expect(markersOf(circle).arc).toBeCloseTo(50 * Math.atan2(4, 3), 3);
  });

  test.each([
    [{ arcbake_reverse: true }, 170],
    [{ arcbake_scale: 2 }, 60],
    [{ arcbake_times: '[5, 6, 9]' }, 30],
    [{ arcbake_round: 20, arcbake_markers: '{ "end": { "fraction": 1 } }' }, 30],
  ])('keeps its place on a path with %j', async (settings, distance) => {
    const { set } = await load(tmx(road(settings) + point('gate', 40, 20)));
    expect(markersOf(set.get()).gate).toBeCloseTo(distance, 3);
  });

  test('stays on its corner when the path is smoothed', async () => {
    const way = (await load(tmx(road({ smooth: true }) + point('bend', 110, 20)))).set.get();
    expectAt(way, markersOf(way).bend, [110, 20], 2e-3);
  });

  test('can hold a wait, and a bad one is an error there', async () => {
    const stop = (arcbake_wait: unknown) => tmx(road({ speed: 50 }) + point('stop', 40, 20, { arcbake_wait }));
    expect(durationOf((await load(stop(3))).set.get())).toBeCloseTo(4 + 3, 6);
    for (const wait of ['long', -77]) expect((await faultOf(stop(wait))).location.excerpt).toContain(String(wait));
  });

  test('that just misses, or has a wait and is on no path, gets a warning', async () => {
    const { set, warnings } = await load(
      tmx(road() + point('near', 40, 26) + point('far', 0, 99, { arcbake_wait: 1 })),
    );
    expect(markersOf(set.get())).toEqual({});
    expect(warnings).toEqual([
      expect.stringMatching(/"near" .* 6 from "road"/),
      expect.stringMatching(/"far" .* not on a path/),
    ]);
  });
});
