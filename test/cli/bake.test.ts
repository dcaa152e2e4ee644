import { statSync, symlinkSync, utimesSync } from 'node:fs';
import { readSplines } from 'arcbake/runtime';
import { describe, expect, test } from 'vitest';
import { arcbake, CLI, preload, start } from '../support/cli.js';
import { BROKEN, createProject, line, lines, svg, svgLine, wave } from '../support/project.js';

describe('finding sources', () => {
  test('bakes a folder beside its sources and prints a table', async () => {
    const project = createProject({ 'a/track.spline.json': lines({ main: 30, pit: 7 }), 'a/b/ROAD.SVG': svgLine(12) });
    const { status, stdout, stderr } = await arcbake(project, 'bake', 'a');
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect([project.length('a/track.arcb'), project.length('a/b/ROAD.arcb')]).toEqual([30, 12]);
    expect(stdout).toMatch(
      /Source +Spline +Length +Segments +Spans +Bytes +Distance error +Distance bound +Speed error +Speed bound +Output/,
    );
    expect(stdout).toMatch(/a.track\.spline\.json +main +30 +1 .* written\n +pit +7 +1 /);
    expect(stdout).toContain('2 sources: 2 written. 3 splines');
  });

  test('--out-dir mirrors the tree below each folder or glob, and takes named files flat', async () => {
    const project = createProject({
      'one/x/a.spline.json': line(1),
      'two/y/b.svg': svgLine(2),
      'two/y/unmatched.spline.json': line(9),
      'three/z/c.spline.json': line(3),
    });
    await arcbake(project, 'bake', 'one', 'two/**/*.svg', 'three/z/c.spline.json', '--out-dir', 'out');
    expect(project.list('out')).toEqual(['c.arcb', 'x/a.arcb', 'y/b.arcb']);
  });

  test('takes spaces, brackets, dashes and digits in paths literally', async () => {
    const project = createProject({
      'a (1)/[x] y.svg': svgLine(1),
      'b [2]/{z}.svg': svgLine(2),
      'c (3)/w.svg': svgLine(3),
      '007/v.svg': svgLine(4),
      '-u.svg': svgLine(5),
    });
    const { status } = await arcbake(project, 'bake', 'a (1)/[x] y.svg', 'b [2]', 'c (3)/*.svg', '007', '--', '-u.svg');
    expect(status).toBe(0);
    const outputs = ['a (1)/[x] y.arcb', 'b [2]/{z}.arcb', 'c (3)/w.arcb', '007/v.arcb', '-u.arcb'];
    expect(outputs.map(project.length)).toEqual([1, 2, 3, 4, 5]);
  });

  test.each(['.', '**/*'])('a scan of %s passes over data, icons, node_modules and dot-folders', async (input) => {
    const project = createProject({
      'level.svg': svgLine(5),
      'level.json': '{ "enemies": 3 }',
      'icon.svg': svg('<text>hi</text>'),
      'notes.txt': 'hello',
      'node_modules/x/a.spline.json': BROKEN,
      '.cache/b.spline.json': BROKEN,
      '._level.svg': 'a resource fork',
    });
    const { status, stderr } = await arcbake(project, 'bake', input);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(project.list().filter((name) => name.endsWith('.arcb'))).toEqual(['level.arcb']);
  });

  test('scans a dot-folder that is named, and survives a loop of links', async () => {
    const project = createProject({ '.drafts/a.spline.json': line(1) });
    symlinkSync(project.path('.drafts'), project.path('.drafts/again'), 'junction');
    expect((await arcbake(project, 'bake', '.drafts')).status).toBe(0);
    expect(project.length('.drafts/a.arcb')).toBe(1);
  });

  test('bakes a file once, however many arguments cover it', async () => {
    const project = createProject({ 'a/x.svg': svgLine(1) });
    expect((await arcbake(project, 'bake', 'a', 'a/x.svg', 'a/*.svg')).stdout).toContain('1 source: 1 written');
  });

  test.each([
    ['data.json', /^data\.json: error: .*no splines/i],
    ['notes.txt', /^notes\.txt: error: /],
    ['missing.svg', /^missing\.svg: error: There is no such file or folder/],
    ['*.tmx', /^\*\.tmx: error: No source file matches/],
    ['.', /^error: No file in \. holds splines/],
  ])('says so when %s gives nothing to bake', async (input, message) => {
    const project = createProject({ 'data.json': '{}', 'notes.txt': 'hello' });
    const { status, stderr } = await arcbake(project, 'bake', input);
    expect(status).toBe(1);
    expect(stderr).toMatch(message);
  });

  test('two sources that differ, with one output, are an error that names both, and neither is written', async () => {
    const project = createProject({ 'track.svg': svgLine(1), 'track.spline.json': line(2), 'other.svg': svgLine(3) });
    const { status, stderr } = await arcbake(project, 'bake', '.');
    expect(status).toBe(1);
    expect(stderr).toContain('track.spline.json: error: track.svg would also bake to track.arcb');
    expect([project.has('track.arcb'), project.has('other.arcb')]).toEqual([false, true]);
  });
});

describe('outputs', () => {
  test('leaves an unchanged output alone', async () => {
    const project = createProject({ 'a.spline.json': wave(5) });
    await arcbake(project, 'bake', '.');
    utimesSync(project.path('a.arcb'), 1000, 1000);
    expect((await arcbake(project, 'bake', '.')).stdout).toContain('1 unchanged');
    expect(statSync(project.path('a.arcb')).mtimeMs).toBe(1_000_000);
  });

  test('--check writes nothing, and fails while an output is missing or stale', async () => {
    const project = createProject({ 'a.spline.json': line(1) });
    const check = () => arcbake(project, 'bake', '.', '--check', '--out-dir', 'out');
    expect(await check()).toMatchObject({ status: 1, stderr: expect.stringMatching(/a\.arcb: .*is missing/) });
    expect(project.has('out')).toBe(false);
    await arcbake(project, 'bake', '.', '--out-dir', 'out');
    expect((await check()).status).toBe(0);
    project.write('a.spline.json', line(2));
    expect(await check()).toMatchObject({ status: 1, stderr: expect.stringMatching(/a\.arcb: .*is stale/) });
    expect(project.length('out/a.arcb')).toBe(1);
  });

  test('tolerance flags replace the defaults, but not what a source says', async () => {
    const project = createProject({ 'a.spline.json': line(1), 'b.spline.json': line(1, { tolerance: 0.02 }) });
    await arcbake(project, 'bake', '.', '--tolerance', '9', '--tolerance', '0.5', '--speed-tolerance', '1e-2');
    expect(readSplines(project.read('a.arcb')).get()).toMatchObject({ tolerance: 0.5, speedTolerance: 0.01 });
    expect(readSplines(project.read('b.arcb')).get()).toMatchObject({ tolerance: 0.02, speedTolerance: 0.01 });
  });
});

describe('messages', () => {
  test('a bad source gets its place, cause and excerpt; the others bake and its last good output stays', async () => {
    const project = createProject({ 'bad.spline.json': line(1) });
    await arcbake(project, 'bake', '.');
    project.write('bad.spline.json', BROKEN);
    project.write('good.spline.json', line(2));
    const { status, stdout, stderr } = await arcbake(project, 'bake', '.');
    expect(status).toBe(1);
    expect(stderr).toMatch(/^bad\.spline\.json:3:3: error: .*pionts.*points/);
    expect(stderr).toMatch(/"pionts": \[\[0, 0\], \[1, 0\]\]\n.*\^/);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(stdout).toContain('1 written, 1 failed');
    expect([project.length('bad.arcb'), project.length('good.arcb')]).toEqual([1, 2]);
  });

  test('prints warnings with their place, and still succeeds', async () => {
    const project = createProject({ 'a.svg': svg('<path d="M0 0H5"/>\n<use href="other.svg#x"/>') });
    const { status, stderr } = await arcbake(project, 'bake', '.');
    expect(status).toBe(0);
    expect(stderr).toMatch(/^a\.svg:2:\d+: warning: /);
  });

  test('--json prints one document with reports and errors, and nothing else', async () => {
    const project = createProject({ 'a.spline.json': line(4), 'b.spline.json': BROKEN });
    const { status, stdout, stderr } = await arcbake(project, 'bake', '.', 'c.svg', '--json');
    expect({ status, stderr }).toEqual({ status: 1, stderr: '' });
    expect(JSON.parse(stdout)).toMatchObject({
      ok: false,
      files: [
        {
          source: 'a.spline.json',
          output: 'a.arcb',
          status: 'written',
          bytes: project.read('a.arcb').length,
          splines: [{ name: 'a', length: expect.closeTo(4, 9), segments: 1 }],
        },
        { status: 'failed', error: { location: { file: 'b.spline.json', line: 3, column: 3 } } },
      ],
      errors: [{ location: { file: 'c.svg' } }],
    });
  });

  test.skipIf(process.platform === 'win32').each([
    ['bake', '.'],
    ['bake', '.', '--json'],
    ['bake', '.', '--check'],
    ['inspect', 'a\x1b[2J.spline.json'],
    ['bake', '--\x1b[2J'],
  ])('control characters in names and paths never reach the terminal: %j %j %j', async (...args) => {
    const name = 'x\x1b]0;title\x07\x9b2J\u202e';
    const project = createProject({
      'a\x1b[2J.spline.json': line(1, { name }),
      'b\x1b[2J.spline.json': `{ "${name}": `,
    });
    const { stdout, stderr } = await arcbake(project, ...args);
    expect(stdout + stderr).toContain('\\u001b');
    expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  });

  test('lines up the columns for names in wide scripts', async () => {
    const project = createProject({ 'a.spline.json': lines({ 赛道赛道: 1, abcdefgh: 1 }) });
    const [, wide, narrow] = (await arcbake(project, 'bake', '.')).stdout.split('\n');
    expect(wide.replace('赛道赛道', 'abcdefgh').indexOf(' 1 ')).toBe(narrow.indexOf(' 1 '));
  });

  test('shows progress on long work in a terminal, and wipes it', async () => {
    const project = createProject({ 'a.spline.json': wave(20), 'b.spline.json': wave(20) });
    // A clock that leaps makes any work long.
    const slow = 'let now = 0; performance.now = () => (now += 1000);';
    const terminal = 'Object.assign(process.stderr, { isTTY: true, columns: 40 });';
    const run = (code: string) =>
      start(process.execPath, [...preload(code), CLI, 'bake', '.'], { cwd: project.root, env: { TERM: 'xterm' } })
        .finished;
    const { stderr } = await run(slow + terminal);
    expect(stderr).toContain('\r[##########----------] 50% 2/2 b.spline\x1b[K');
    expect(stderr.endsWith('\r\x1b[K')).toBe(true);
    expect((await run(slow)).stderr).toBe('');
  });

  test('finishes the work when the reader of its output leaves', async () => {
    const project = createProject({ 'a.spline.json': line(1), 'b.spline.json': line(2) });
    const { child, finished } = start(process.execPath, [CLI, 'bake', '.', '--json'], { cwd: project.root });
    child.stdout?.destroy();
    expect(await finished).toMatchObject({ status: 0, stderr: '' });
    expect(project.length('b.arcb')).toBe(2);
  });
});
