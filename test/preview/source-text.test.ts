/** An edit changes the edited values in a file's bytes, and nothing else. */
import fc from 'fast-check';
import { parse } from 'jsonc-parser';
import { expect, test } from 'vitest';
import { withMarker, withMarkerRenamed } from '../../src/preview/source/places.js';
import { Source } from '../../src/preview/source/source.js';

const read = (text) => Source.read('road.spline.json', Buffer.from(text));
const textOf = (source) => Buffer.from(source.bytes).toString();

function edit(text, change) {
  const source = read(text);
  return textOf(source.withEntry(0, change(source.entries[0])));
}
const spliced =
  (...change) =>
  (entry) => ({ ...entry, points: entry.points.toSpliced(...change) });
const around = (points) => `{ "type": "polyline", "points": ${points} }`;

const UNTIDY = [
  '// Café  — the way in',
  '{',
  '\t"Type" : "Polyline", "speed":1.50e1,',
  '\t"Points": [ /* start */ [0.0,"1"],',
  '\t\t{ "Y": 2.50, "x": 1E1 }, // gate',
  '\t\t[ 20 , -0 ], ],',
  '\t"markers": { "Café": { "T": 1.0 }, "cafe": { "t": 2 } }, "closed": null,',
  '}',
].join('\n');

const utf16be = (text) => Buffer.from(text, 'utf16le').swap16();
const ENCODINGS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark, and CRLF': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'UTF-8 with CR': (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'UTF-16 LE with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16 BE with a mark': (text) => utf16be(`\ufeff${text}`),
  'UTF-16 BE': utf16be,
  'Windows-1252': (text) => Buffer.from(text.replace('—', '\x97'), 'latin1'),
};

test.each(Object.entries(ENCODINGS))('only the edited values change in %s', (_, encode) => {
  const source = Source.read('road.spline.json', encode(UNTIDY));
  const [entry] = source.entries;
  const points = [entry.points[0], [12.5, 2.5], [15, 1], entry.points[2]];
  const edited = source.withEntry(0, withMarker({ ...entry, points, closed: true }, 'Café', { t: 0.5 }));
  const expected = UNTIDY.replace('1E1 }, // gate', '12.5 }, // gate\n\t\t{ "x": 15, "y": 1 },')
    .replace('1.0 }', '0.5 }')
    .replace('null', 'true');
  expect(Buffer.from(edited.bytes)).toEqual(encode(expected));
});

test.each(Object.entries(ENCODINGS))('a new name in any script reads back from %s', (_, encode) => {
  const source = Source.read('road.spline.json', encode(UNTIDY));
  const edited = source.withEntry(0, withMarkerRenamed(source.entries[0], 'Café', '門 "🚪" é'));
  const { markers } = Source.read('road.spline.json', edited.bytes).entries[0];
  expect(Object.entries(markers)).toEqual([
    ['門 "🚪" é', { t: 1 }],
    ['cafe', { t: 2 }],
  ]);
});

test.each([
  ['[[0, 0], [1, 1]]', 0, '[[7, 8], [0, 0], [1, 1]]'],
  ['[[0, 0], [1, 1]]', 1, '[[0, 0], [7, 8], [1, 1]]'],
  ['[[0,0],[1,1]]', 2, '[[0,0],[1,1],[7,8]]'],
  ['[[0, 0], [1, 1],]', 2, '[[0, 0], [1, 1], [7, 8],]'],
  ['[\n  [0, 0],\n  [1, 1] // end, really\n]', 2, '[\n  [0, 0],\n  [1, 1], // end, really\n  [7, 8]\n]'],
  ['[\n  [0, 0], // a\n  [1, 1]\n]', 0, '[\n  [7, 8],\n  [0, 0], // a\n  [1, 1]\n]'],
  ['[\n  [0, 0], [1, 1], // row\n  [2, 2]\n]', 2, '[\n  [0, 0], [1, 1], [7, 8], // row\n  [2, 2]\n]'],
  ['[]', 0, '[[7, 8]]'],
])('a point is put into %j at %i as its neighbours are laid out', (before, index, after) => {
  expect(edit(around(before), spliced(index, 0, [7, 8]))).toBe(around(after));
});

test.each([
  ['[[0, 0], [1, 1], [2, 2]]', 0, 1, '[[1, 1], [2, 2]]'],
  ['[[0, 0], [1, 1], [2, 2]]', 1, 1, '[[0, 0], [2, 2]]'],
  ['[ [0, 0], [1, 1], [2, 2] ]', 1, 2, '[ [0, 0] ]'],
  ['[\r\n  [0, 0],\r\n  [1, 1], [2, 2],\r\n  [3, 3]\r\n]', 1, 2, '[\r\n  [0, 0],\r\n  [3, 3]\r\n]'],
  ['[\n  [0, 0], // a\n  [1, 1], // b\n  [2, 2]\n]', 1, 1, '[\n  [0, 0], // a\n  // b\n  [2, 2]\n]'],
  ['[\n  [0, 0], // a\n  [1, 1]\n]', 1, 1, '[\n  [0, 0] // a\n]'],
])('points are taken out of %j, and comments stay', (before, index, count, after) => {
  expect(edit(around(before), spliced(index, count))).toBe(around(after));
});

test('a field that is set and then cleared leaves no trace', () => {
  const before = '{\n    "type": "polyline",\n    "points": [[0, 0], [1, 1]] // both\n}\n';
  const marked = edit(before, (entry) => withMarker(entry, 'gate', { t: 1 }));
  expect(marked).toBe(before.replace(' // both', ', // both\n    "markers": {\n        "gate": { "t": 1 }\n    }'));
  expect(edit(marked, (entry) => withMarker(entry, 'gate', undefined))).toBe(before);
});

test.each(['__proto__', 'x', 'data', '7'])('a marker may be called %s', (name) => {
  const marked = edit(around('[[0], [1]]'), (entry) => withMarker(entry, name, { t: 1 }));
  expect(edit(marked, (entry) => withMarker(entry, name, { t: 0 }))).toBe(
    around(`[[0], [1]], "markers": { "${name}": { "t": 0 } }`),
  );
});

test('a lone spline keeps its name and its text when a second joins it', () => {
  const lone = '// Top\n{\n  "$schema": "s.json",\n  "type": "svg", // why\n  "d": "M0 0H1"\n}\n';
  expect(textOf(read(lone).withNewEntry({ name: 'b', type: 'svg', d: 'M0 0V1' }))).toBe(
    '// Top\n{ "$schema": "s.json", "splines": [\n{\n  "type": "svg", // why\n  "d": "M0 0H1",\n  "name": "road"\n},\n' +
      '{ "name": "b", "type": "svg", "d": "M0 0V1" }\n] }\n',
  );
});

test('a new name reaches the lanes, joins and exits that use the old one, but not an import from elsewhere', () => {
  const text = (name) => `{ "splines": [
    { "name": "${name}", "type": "svg", "d": "M0 0H1" }, { "type": "import", "select": "${name}" },
    { "type": "import", "file": "a.svg", "select": "road" }
  ] }`;
  expect(textOf(read(text('road')).withEntryRenamed(0, 'road', 'street'))).toBe(text('street'));
});

test('deleting a spline takes its name out of each next, and leaves the rest as it was', () => {
  const entry = (name, rest = '') => `{ "name": "${name}", "type": "svg", "d": "M0 0H1"${rest} }`;
  const list = (...entries) => `{ "splines": [\n  ${entries.join(',\n  ')}\n] }`;
  const before = list(entry('b'), entry('a', ', /* fork */ "next": ["b", "c"]'), entry('c', ', "next": "b"'));
  expect(textOf(read(before).withoutEntry(0, 'b'))).toBe(list(entry('a', ', /* fork */ "next": ["c"]'), entry('c')));
});

test('a baked name leads to its entry, among unnamed ones and an import of every spline', () => {
  const [plain, all] = [
    { type: 'svg', d: 'M0 0H1' },
    { type: 'import', file: 'a.svg', select: '*' },
  ];
  const source = read(JSON.stringify({ splines: [plain, all, { ...plain, name: 'c' }, plain] }));
  const names = ['spline-1', 'x', 'y', 'c', 'spline-5'];
  expect([...names, 'lost'].map((name) => source.indexOf(name, names))).toEqual([0, 1, 1, 2, 3, -1]);
});

test('whatever the layout, a change of points reads back, and every comment is still there', () => {
  const gap = fc.constantFrom('', ' ', '\n  ', '\r\n\t', ' // a, ]\n', '/* b, */', ' /* c\n */ ');
  const point = fc.tuple(fc.nat(3), fc.nat(3));
  const item = fc.tuple(gap, point, gap);
  const comments = (text) => text.match(/\/\/.*|\/\*[\s\S]*?\*\//g);
  const property = fc.property(
    fc.array(item, { minLength: 1 }),
    fc.boolean(),
    gap,
    fc.array(point),
    (items, trails, last, points) => {
      const members = items.map(([before, value, after]) => before + JSON.stringify(value) + after);
      const before = around(`[${members.join()}${trails ? ',' : ''}${last}]`);
      const after = edit(before, (entry) => ({ ...entry, points }));
      const errors = [];
      expect(parse(after, errors, { allowTrailingComma: trails }).points).toEqual(points);
      expect(errors).toEqual([]);
      expect(comments(after)).toEqual(comments(before));
    },
  );
  fc.assert(property, { seed: 14, numRuns: 1000 });
});
