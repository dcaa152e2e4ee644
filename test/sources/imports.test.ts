import { symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { bakeFile, NoSplinesError } from 'arcbake/node';
import { durationOf, exitsOf, markerDistance, type SplineSet, upAt } from 'arcbake/runtime';
import { expect, test } from 'vitest';
import { expectAt, faultOf, fixture, load, write } from './support.js';

const importing = (file: string, fields = {}) => ({ type: 'import', file, ...fields });
const LINE = {
  type: 'polyline',
  points: [
    [0, 0],
    [3, 4],
  ],
};
const TWO = '<svg><line id="road" x2="1"/><line id="river" x2="2"/></svg>';

test('an import overrides the fields that it gives, keeps the rest, and adds its placement', async () => {
  const { set, report } = await load(fixture('source-format/imports.spline.json'));
  expect(set.get('flat').length).toBeCloseTo(12, 9);
  expectAt(set.get('flat'), 0, [11.15, 0, 21.8]);
  const again = set.get('again');
  expect(again.closed).toBe(true);
  expectAt(again, 15, [10.75, 1, 6.5]);
  expect(durationOf(again)).toBeCloseTo(10, 6);
  expect(markerDistance(again, 'Gate')).toBeCloseTo(10, 6);
  expect(report.splines[1].speedTolerance).toBe(0.002);
});

test('closed adds a line to an imported curve and does not reshape it, through further imports too', async () => {
  const path = write({
    'a.spline.json': importing('sub folder\\b.spline.json'),
    'sub folder/b.spline.json': importing('c.spline.json', { closed: true }),
    'sub folder/c.spline.json': {
      type: 'catmull-rom',
      points: [
        [0, 0],
        [1, 0],
        [2, 0],
      ],
    },
  });
  const spline = (await load(path)).set.get('a');
  expect(spline.closed).toBe(true);
  expect(spline.length).toBeCloseTo(4, 9);
});

test('closed: false makes an imported loop clamp at its ends', async () => {
  const path = write({ 'a.spline.json': importing('b.svg', { closed: false }), 'b.svg': '<svg><circle r="1"/></svg>' });
  expectAt((await load(path)).set.get(), 7, [1, 0]);
});

test.each([
  [importing('b.svg'), 3, 'holds 2 splines. Choose with "select": "road", "river".'],
  [importing('b.svg', { select: 'rivre' }), 4, 'Did you mean "river"?'],
  [importing('b.svg', { select: 'road', speed: -1 }), 5, 'peed'],
  [importing('gone.svg'), 3, 'no such file'],
  [importing('b.png'), 3, 'not a source'],
  [importing('empty.svg'), 3, 'holds no splines'],
  [importing('https://example.invalid/b.svg'), 3, 'nothing is ever fetched'],
])('a bad import is an error at its line: %j', async (source, line, cause) => {
  const path = write({ 'a.spline.json': source, 'b.svg': TWO, 'empty.svg': '<svg/>' });
  const error = await faultOf(path);
  expect(error).not.toBeInstanceOf(NoSplinesError);
  expect(error.reason).toContain(cause);
  expect(error.location).toMatchObject({ file: path, line });
});

test('a fault in the imported spline is located in its own file', async () => {
  const path = write({ 'a.spline.json': importing('b.spline.json'), 'b.spline.json': { ...LINE, type: 'bezier' } });
  expect((await faultOf(path)).location).toMatchObject({ file: join(dirname(path), 'b.spline.json'), line: 3 });
});

test('a cycle is an error that names it', async () => {
  const path = write({
    'a.spline.json': importing('b.spline.json'),
    'b.spline.json': importing('c.spline.json'),
    'c.spline.json': importing('./b.spline.json'),
  });
  const { reason } = await faultOf(path);
  expect(reason.replaceAll(join(dirname(path), '/'), '')).toContain(
    'cycle: b.spline.json → c.spline.json → b.spline.json.',
  );
});

test.skipIf(process.platform === 'win32')('a cycle through a symbolic link is found', async () => {
  const path = write({ 'a.spline.json': importing('here/a.spline.json') });
  symlinkSync('.', join(dirname(path), 'here'));
  expect((await faultOf(path)).reason).toContain('cycle');
});

test('every file read or looked for is a dependency, even when the bake fails', async () => {
  const splines = [
    importing('b.svg', { select: 'road' }),
    importing('b.svg', { select: 'river' }),
    importing('gone.svg'),
  ];
  const path = write({ 'a.spline.json': { splines }, 'b.svg': TWO });
  const heard: string[] = [];
  await expect(bakeFile(path, { onDependency: (file) => heard.push(file) })).rejects.toThrow('gone.svg');
  expect(heard).toEqual(['a.spline.json', 'b.svg', 'gone.svg'].map((name) => join(dirname(path), name)));
});

function chain(length: number, width: number) {
  const link = (index: number) => ({
    splines: Array(width).fill(importing(`${index + 1}.spline.json`, { select: 'spline-1' })),
  });
  const files = Array.from({ length }, (_, index) => [`${index}.spline.json`, link(index)]);
  return write({ ...Object.fromEntries(files), [`${length}.spline.json`]: { splines: [LINE] } });
}

test('imports that fan out are read once each', async () => {
  expect((await load(chain(40, 10))).set.names).toHaveLength(10);
});

test('imports nest 256 deep and no deeper', async () => {
  expect((await load(chain(256, 1))).set.get().length).toBeCloseTo(5, 9);
  expect((await faultOf(chain(257, 1))).reason).toContain('256 deep');
});

test('many imports of a long spline count towards the limit on segments', async () => {
  const path = write({
    'a.spline.json': { splines: Array(2000).fill(importing('b.svg')) },
    'b.svg': `<svg><path d="M0 0${'h1'.repeat(2000)}"/></svg>`,
  });
  expect((await faultOf(path)).reason).toContain('1,000,000 segments');
});

const NETWORK = {
  connect: 2,
  splines: [
    { name: 'in', type: 'svg', d: 'M0 0H50', next: ['out'] },
    { name: 'out', type: 'svg', d: 'M50 0H90V40' },
    { name: 'spur', type: 'svg', d: 'M20 1V30' },
  ],
};

const exitsIn = (set: SplineSet) =>
  [...set].flatMap((from) => exitsOf(from).map(({ distance, to }) => [from.name, Math.round(distance), to.name]));

test('"*" imports every spline under its own name, with its network scaled and reversed', async () => {
  const all = (fields: object) => ({
    'a.spline.json': importing('b.spline.json', { select: '*', ...fields }),
    'b.spline.json': NETWORK,
  });
  const { set, warnings } = await load(write(all({ scale: 10, round: 100, speed: 5 })));
  expect(set.get('out').length).toBeCloseTo(600 + 50 * Math.PI, 6);
  expect(durationOf(set.get('in'))).toBeCloseTo(100, 6);
  expect(exitsIn(set)).toEqual([
    ['in', 200, 'spur'],
    ['in', 500, 'out'],
  ]);
  expect(warnings).toEqual([]);
  const reversed = await load(write(all({ reverse: true })));
  expect(exitsIn(reversed.set)).toEqual([
    ['out', 80, 'in'],
    ['spur', 30, 'in'],
  ]);
  expect((await faultOf(write(all({ name: 'one' })))).reason).toContain('keeps its own name');
});

test('splines from "*" can be named by lanes and joins, and their names cannot be repeated', async () => {
  const source = (...more: object[]) =>
    write({
      'a.spline.json': { splines: [...more, importing('b.spline.json', { select: '*' })] },
      'b.spline.json': NETWORK,
    });
  const { set } = await load(
    source({ name: 'both', type: 'join', parts: ['in', 'out'] }, { type: 'import', select: 'in', offset: 9 }),
  );
  expect(set.get('both').length).toBe(130);
  expectAt(set.get('spline-2'), 0, [0, 9]);
  expect(exitsOf(set.get('spline-2'))).toEqual([]);
  expect((await faultOf(source({ ...LINE, name: 'spur' }))).message).toMatch(
    /a\.spline\.json:\d+:\d+: The name "spur" is repeated/,
  );
});

test("a reversed import keeps an editor's tilts where they are, mirrored or not, beside channels of its own", async () => {
  const hill = fixture('godot/three/curves/hill.tres');
  for (const scale of [1, [1, 1, -1]]) {
    const reversed = importing(hill, { scale, reverse: true, channels: { width: [{ t: 0, value: 1 }] } });
    const [forwards, backwards] = (
      await load(write({ 'a.spline.json': { splines: [importing(hill, { scale }), reversed] } }))
    ).set;
    for (const share of [0, 0.2, 0.5, 0.7, 1]) {
      const [up, same] = [upAt(forwards, share * forwards.length), upAt(backwards, (1 - share) * forwards.length)];
      expect(Math.hypot(up.x - same.x, up.y - same.y, up.z - same.z)).toBeLessThan(2e-3);
    }
  }
});

test('pixels scale what was shaped in the drawing, and come before its plane', async () => {
  const page = (fields: string) =>
    `<svg width="200" height="200" viewBox="0 0 100 100"><path d="M0 0H10V10" ${fields}/></svg>`;
  const inPixels = async (fields: string) =>
    (await load(write({ 'a.spline.json': importing('b.svg', { units: 'px' }), 'b.svg': page(fields) }))).set.get();
  expect((await inPixels('data-arcbake-round="4"')).length).toBeCloseTo(24 + 4 * Math.PI, 9);
  expectAt(await inPixels('data-arcbake-plane="xz"'), 40, [20, 0, 20]);
});

test('units are only for SVG', async () => {
  const error = await faultOf(
    write({ 'a.spline.json': importing('b.spline.json', { units: 'px' }), 'b.spline.json': LINE }),
  );
  expect(error.location.field).toBe('units');
});

test('the numbers in channels, and data, count towards the limits each time that they are imported', async () => {
  const repeated = (fields: object) =>
    faultOf(
      write({
        'a.spline.json': { splines: Array(500).fill(importing('b.spline.json')) },
        'b.spline.json': { ...LINE, ...fields },
      }),
    );
  const wide = await repeated({ channels: { wide: [{ t: 0, value: Array(10_000).fill(0) }] } });
  expect(wide.reason).toContain('4,000,000 markers, keys and numbers');
  expect((await repeated({ data: 'x'.repeat(200_000) })).reason).toContain('64 MB of data');
});
