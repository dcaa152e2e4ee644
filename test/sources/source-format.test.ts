import { bake } from 'arcbake';
import { channelAt, durationOf, markerDistance, readSplines } from 'arcbake/runtime';
import { Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { sourceSchema } from '../../src/sources/source-format/schema.js';
import { expectAt, faultOf, fixture, load, write } from './support.js';

const LINE = {
  type: 'polyline',
  points: [
    [0, 0],
    [3, 4],
  ],
};
const spline = (content: string | object) => write({ 'patrol.spline.json': content });

describe('reading', () => {
  test('every type has its true length', async () => {
    const { set } = await load(fixture('source-format/every-type.spline.json'));
    const parabola = Math.sqrt(5) / 2 + Math.asinh(2) / 4;
    const lengths = [11.5, parabola, 2, parabola, Math.PI / 2, 7, 2 * parabola, 10 + 5 * Math.PI];
    expect(set.names).toHaveLength(lengths.length);
    for (const [index, length] of lengths.entries()) expect(set.get(index).length).toBeCloseTo(length, 8);
    expect(set.get('polyline').parameterAt(5)).toBeCloseTo(2, 6);
    expect(set.get('svg').closed).toBe(true);
  });

  test('every field reaches the runtime', async () => {
    const { set, report } = await load(fixture('source-format/every-field.spline.json'));
    expect(set.names).toEqual(['Allée – nord', 'spline-2', 'spline-3', 'spline-4']);
    const square = set.get();
    expectAt(square, 30, [21.5, 2, 13]);
    for (const [name, distance] of Object.entries({ Gate: 20, well: 30, far: 40 })) {
      expect(markerDistance(square, name)).toBeCloseTo(distance, 6);
    }
    expect(channelAt(square, 'width', 20)).toBeCloseTo(6, 5);
    for (const [index, seconds] of [5, 8, 10, 12].entries()) expect(durationOf(set.get(index))).toBeCloseTo(seconds, 3);
    expect(report.splines[0].speedTolerance).toBe(0.002);
  });

  test('a tension that has no effect gets a warning', async () => {
    const warningsFor = async (fields: object) =>
      (await load(spline({ ...LINE, type: 'catmull-rom', ...fields }))).report.warnings;
    expect(await warningsFor({ tension: 0.2 })).toMatchObject([
      { reason: expect.stringContaining('"alpha" is 0'), location: { field: 'tension' } },
    ]);
    expect(await warningsFor({ tension: 0.2, alpha: 0 })).toEqual([]);
    expect(await warningsFor({ tension: 0.5, alpha: 1 })).toEqual([]);
  });

  test('the nearest tolerance wins, and options replace only the default', () => {
    const tolerances = (file: object) =>
      bake({ ...file, splines: [LINE, { ...LINE, tolerance: 0.5 }] }, { tolerance: 0.125 }).report.splines.map(
        ({ tolerance }) => tolerance,
      );
    expect(tolerances({})).toEqual([0.125, 0.5]);
    expect(tolerances({ tolerance: 0.25 })).toEqual([0.25, 0.5]);
  });

  test('unnamed splines take the name of the file, or their place in a list', async () => {
    expect((await load(spline(LINE))).set.names).toEqual(['patrol']);
    expect((await load(spline({ splines: [LINE] }))).set.names).toEqual(['spline-1']);
    expect(readSplines(bake(LINE).bytes).names).toEqual(['spline']);
  });

  test('comments, quoted numbers and other spellings give the same bytes as a clean file', async () => {
    const clean = spline(`{ "type": "catmull-rom", "points": [[0, 0], [1.5, -2], [4, 1e1]], "closed": true,
      "speedTolerance": 0.01, "plane": "xz", "markers": { "A b": { "t": 1 } }, "speed": { "max": 3, "brake": 1 } }`);
    const loose = spline(`// A patrol.
      { "Type": " CatmullRom", "POINTS": [["0", 0], { "X": " 1.5", "Y": "-2" }, [4, "1E1"],], "closed": "True",
      "speed_tolerance": ".01", "Plane": "XZ", "Markers": { "A b": { "T": "1" } }, /* fast */ "times": null,
      "Speed": { "Max": "3", "Brake": 1 }, }`);
    expect((await load(loose)).bytes).toEqual((await load(clean)).bytes);
  });

  test('a marker may be named __proto__', async () => {
    const path = spline('{ "type": "polyline", "points": [[0], [8]], "markers": { "__proto__": { "t": 0.5 } } }');
    expect(markerDistance((await load(path)).set.get(), '__proto__')).toBeCloseTo(4, 9);
  });
});

describe('a source given as an object', () => {
  test('may hold vectors, typed arrays and a function for the shape of its speed', () => {
    const points = [new Vector3(0, 0, 0), new Float32Array([1, 2, 2])];
    const { report } = bake({ type: 'polyline', points, speed: { duration: 2, shape: (u) => 1 + u } });
    expect(report.splines[0].length).toBeCloseTo(3, 9);
    expect(report.splines[0].duration).toBeCloseTo(2, 9);
  });

  test.each([
    [
      {
        splines: [
          LINE,
          {
            ...LINE,
            points: [
              [0, 0],
              [1, Number.NaN],
            ],
          },
        ],
      },
      'splines[1].points[1][1]: Expected a number, but found NaN.',
    ],
    [{ ...LINE, tolerance: -1 }, 'tolerance: '],
    [{ type: 'import', file: 'a.svg' }, 'bakeFile()'],
    [{ splines: [] }, 'no splines'],
    [null, 'Expected a spline'],
  ])('reports the field at fault: %#', (source, message) => {
    expect(() => bake(source as never)).toThrow(message);
  });
});

describe('a fault is located and named', () => {
  const START = '{ "type": "polyline", "points": [[0, 0], [1, 1]],\n';

  // The caret ‸ marks where the fault should be reported.
  test.each([
    ['{ "type": "bezier",\n ‸"pionts": [] }', 'Unknown key "pionts". Did you mean "points"?'],
    ['{ ‸"type": "catmul-rom" }', 'Did you mean "catmull-rom"?'],
    ['{ ‸"type": "spiral" }', 'The choices are "polyline", "bezier"'],
    ['{ ‸"tpye": "bezier" }', 'Did you mean "type"?'],
    ['{ ‸"splnes": [] }', 'Did you mean "splines"?'],
    ['‸{ "points": [] }', '"type" is missing'],
    ['‸{ "type": "hermite", "points": [] }', '"tangents" is missing'],
    [`${START}‸"alpha": 1 }`, 'That is a key of "catmull-rom"'],
    [`${START}"speed": { "max": 1, ‸"break": 2 } }`, 'Did you mean "brake"?'],
    [`${START}"speed": { "max": 1, ‸"duration": 2 } }`, 'different forms of speed'],
    [`${START}"markers": { ‸"a": { "t": 0, "fraction": 0 } } }`, 'exactly one of'],
    [`${START}‸"points": [] }`, 'The key "points" is repeated'],
    [`${START}‸"Points": [] }`, 'The key "points" is repeated as "Points"'],
    [`${START}"scale": 1,‸5 }`, '"1,5" seems to have a decimal comma'],
    [`${START}‸"scale": "1,5" }`, 'decimal comma'],
    [`${START}"translate": [1,0‸5, 2] }`, '"1,05" seems to have a decimal comma'],
    ['{ "type": "polyline", "points": [[‸0,5, 1,5], [2,5, 3,5]] }', 'decimal comma'],
    ['{ "type": "polyline", "points": [[0, 0], ‸[1, 1, 1]] }', 'Mixed dimensions'],
    ['{ "type": "hermite", "points": [[0], [1]], ‸"tangents": [[0, 0], [1, 1]] }', 'Mixed dimensions'],
    ['{ "type": "polyline", "points": [‸0, 0, 1, 1] }', 'Expected a point'],
    [`{ "splines": [${START}"name": "a" }, ${START}‸"name": "a" }] }`, 'The name "a" is repeated'],
    ['{ "type": "svg", ‸"d": "M0 0h1M2 2h1" }', '2 subpaths'],
    ['{ "type": "svg", ‸"d": "M0 0h?" }', 'At character 6'],
    [`${START}"scale": ‸1e999 }`, 'too large'],
    [`${START}"scale": 1 ‸"closed": true }`, 'Expected a comma'],
    [`${START}‸'scale': 1 }`, 'straight double quotes'],
    [`${START}‸`, 'ends too soon'],
    ['‸', 'empty'],
    [`${'['.repeat(256)}‸[[[`, '256 deep'],
    // The baker finds these, and asks the reader where they are.
    ['{ "type": "bezier",\n ‸"Points": [[0], [1], [2]] }', 'points'],
    [`{ ‸"Tolerance": -1, "splines": [${START}}] }`, 'olerance'],
  ])('%j', async (marked, cause) => {
    const before = marked.slice(0, marked.indexOf('‸')).split('\n');
    const path = spline(marked.replace('‸', ''));
    const error = await faultOf(path);
    expect(error.reason).toContain(cause);
    expect(error.message).toContain(`${path}:${before.length}:${before[before.length - 1].length + 1}: `);
  });
});

test('the JSON Schema is current (vitest -u writes it anew)', async () => {
  await expect(`${JSON.stringify(sourceSchema(), null, 2)}\n`).toMatchFileSnapshot('../../schema/spline.schema.json');
});
