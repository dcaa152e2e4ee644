import { execFileSync } from 'node:child_process';
import { mkdirSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { NoSplinesError } from 'arcbake/node';
import { describe, expect, test } from 'vitest';
import { faultOf, load, write } from './support.js';

const NAME = 'Café – €œ';
const TEXTS = {
  'a.spline.json': `{\n"name": "${NAME}", // é\n"type": "polyline", "points": [[0, 0], [3, 4]]\n}\n`,
  'a.svg': `<?xml version="1.0" encoding="UTF-8"?>\n<svg>\n<path id="${NAME}" d="M0 0\nL3 4"/></svg>\n`,
  'a.tmx': `<map>\n<objectgroup><object name="${NAME}"><polyline points="0,0\n3,4"/></object></objectgroup></map>`,
};

const windows1252 = (text: string) =>
  Buffer.from(text.replace('–', '\x96').replace('€', '\x80').replace('œ', '\x9c'), 'latin1');

const SAVED_AS: Record<string, (text: string) => string | Buffer> = {
  'UTF-8 with a mark': (text) => `\ufeff${text}`,
  'UTF-16LE with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Windows-1252': windows1252,
  'declared ISO-8859-1': (text) => windows1252(text.replace('UTF-8', 'ISO-8859-1')),
  'UTF-8 that claims to be UTF-16': (text) => text.replace('UTF-8', 'utf-16'),
  'decomposed accents': (text) => text.normalize('NFD'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'blank lines first': (text) => `\n\n${text}`,
};

describe('ordinary files', () => {
  describe.each(Object.entries(TEXTS))('%s', (name, text) => {
    test.each(Object.keys(SAVED_AS))('reads the same in %s', async (form) => {
      const { set, warnings } = await load(write({ [name]: SAVED_AS[form](text) }));
      expect(warnings).toEqual([]);
      expect(set.get(NAME).length).toBeCloseTo(5, 9);
    });

    test('reads the same with an upper-case extension, in a path with spaces and brackets', async () => {
      expect((await load(write({ [`道 (1)/[x] ${name.toUpperCase()}`]: text }))).set.names).toEqual([NAME]);
    });
  });

  test('one stray byte leaves the rest of a UTF-8 file as it is', async () => {
    const bytes = Buffer.concat([Buffer.from(TEXTS['a.spline.json']), Buffer.from('// caf\xe9', 'latin1')]);
    expect((await load(write({ 'a.spline.json': bytes }))).set.names).toEqual([NAME]);
  });

  test('a name in an undeclared code page gets a warning', async () => {
    const cyrillic = Buffer.from('<svg><line id="\xcf\xf3\xf2\xfc" x2="1"/></svg>', 'latin1');
    expect((await load(write({ 'a.svg': cyrillic }))).warnings).toEqual([expect.stringContaining('as UTF-8')]);
  });

  test('a declared encoding is followed, and an unknown one is named', async () => {
    const declaring = (encoding: string) =>
      write({
        'a.svg': Buffer.from(
          `<?xml version="1.0" encoding="${encoding}"?><svg><line id="\x93\xb9" x2="1"/></svg>`,
          'latin1',
        ),
      });
    expect((await load(declaring('Shift_JIS'))).set.names).toEqual(['道']);
    expect((await faultOf(declaring('runes'))).reason).toContain('Unknown encoding "runes"');
  });
});

describe('excerpts', () => {
  const excerptOf = async (text: string) => (await faultOf(write({ 'a.spline.json': text }))).location.excerpt ?? '';

  test('the caret is under the fault, after tabs, wide characters and CRLF', async () => {
    expect(await excerptOf('{\r\n\t"name": "道", ?\r\n}')).toBe('2 |  "name": "道", ?\n  |                ^');
  });

  test('lines are counted rightly in a long file with CRLF', async () => {
    const error = await faultOf(write({ 'a.spline.json': ` ${'\r\n'.repeat(100_000)}?` }));
    expect(error.location).toMatchObject({ line: 100_001, column: 1 });
  });

  test('a minified file shows only the stretch round the fault', async () => {
    const [line, caret] = (await excerptOf(`[${'1,'.repeat(5000)} ? ${',1'.repeat(5000)}]`)).split('\n');
    expect(line.length).toBeLessThan(110);
    expect(line[caret.indexOf('^')]).toBe('?');
  });

  test('control characters reach neither the excerpt nor the message', async () => {
    const error = await faultOf(write({ 'a.spline.json': '{ "type": "\\u001b[2J\u202e" } // \u001b[2J' }));
    expect(`${error.message}${error.location.excerpt?.replace('\n', '')}`).not.toMatch(/[\p{Cc}\u202e]/u);
  });
});

describe('plain .json', () => {
  test.each([
    '{ "name": "game", "type": "module" }',
    '{ "type": "svg", "src": "logo.svg" }',
    '{ "splines": [1, 2], "layers": null }',
    '{ "a": 1, "a": 2 }',
    '[1, 2]',
    'null',
    '{ "broken": ',
    '['.repeat(1000),
    '',
  ])('other JSON holds no splines: %#', async (text) => {
    expect(await faultOf(write({ 'a.json': text }))).toBeInstanceOf(NoSplinesError);
  });

  test('the source format is known by its content', async () => {
    expect((await load(write({ 'a.json': TEXTS['a.spline.json'] }))).set.names).toEqual([NAME]);
  });

  test.each([
    ['{ "type": "bezier", "points": [', 'ends too soon'],
    ['{ "type": "bezeir", "points": [] }', 'Did you mean "bezier"?'],
    ['{ "splines": [{ "type": "bezier", "poins": [] }] }', 'Did you mean "points"?'],
    ['{ "tiledversion": "1.10", ', 'ends too soon'],
  ])('a broken source is an error, and is not passed over: %s', async (text, cause) => {
    expect((await faultOf(write({ 'a.json': text }))).reason).toContain(cause);
  });
});

describe('what is not read', () => {
  test('a missing file, a folder and an unknown format are each named', async () => {
    const folder = dirname(write({ 'a.txt': '' }));
    mkdirSync(join(folder, 'folder.svg'));
    expect((await faultOf(join(folder, 'gone.svg'))).message).toBe(
      `${join(folder, 'gone.svg')}: There is no such file.`,
    );
    expect((await faultOf(join(folder, 'folder.svg'))).reason).toContain('a folder');
    expect((await faultOf(join(folder, 'a.txt'))).reason).toContain('.spline.json');
  });

  test('a file of more than 64 MB is refused', async () => {
    const path = write({ 'a.svg': '' });
    truncateSync(path, 64 * 1024 * 1024 + 1);
    expect((await faultOf(path)).reason).toContain('64 MB');
  });

  test.skipIf(process.platform === 'win32')('a pipe is refused without waiting on it', async () => {
    const path = join(dirname(write({ 'a.txt': '' })), 'pipe.svg');
    execFileSync('mkfifo', [path]);
    expect((await faultOf(path)).reason).toContain('a pipe');
  });
});

describe('unmarked Shift JIS', () => {
  const named = (hex: string) =>
    write({
      'a.spline.json': Buffer.concat([
        Buffer.from('{ "type": "polyline", "points": [[0], [1]], "name": "'),
        Buffer.from(hex, 'hex'),
        Buffer.from('" }'),
      ]),
    });

  test.each(Object.entries({ 経路図: '8c6f9848907d', コース: '8352815b8358', みち: '82dd82bf' }))(
    'the name %s gets a warning',
    async (name, hex) => {
      expect(new TextDecoder('shift_jis').decode(Buffer.from(hex, 'hex'))).toBe(name);
      expect((await load(named(hex))).warnings).toEqual([expect.stringContaining('garbled')]);
    },
  );

  test('a character that ends in a backslash is blamed on the encoding', async () => {
    // ソート
    expect((await faultOf(named('835c815b8367'))).reason).toContain('UTF-8');
  });
});

test.each(['A–B–C', '“A” – ‘B’', 'l’A’s', 'Šešupė'])('the name %s is not taken for garbled', async (name) => {
  const path = write({ 'a.spline.json': { name, type: 'polyline', points: [[0], [1]] } });
  expect((await load(path)).warnings).toEqual([]);
});

test.each(['a.tscn', 'a.svg', 'a.tmx', 'a.spline.json'])(
  'a Git LFS pointer in place of %s is named as one',
  async (name) => {
    const pointer = 'version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 12\n';
    expect((await faultOf(write({ [name]: pointer }))).reason).toMatch(/Git LFS pointer.*git lfs pull/);
  },
);
