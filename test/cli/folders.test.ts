import { chmodSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { arcbake, CLI, preload, start, startWatch } from '../support/cli.js';
import { BROKEN, createProject, eventually, importOf, line, type Project, svg, svgLine } from '../support/project.js';

const outputsOf = (project: Project) => project.list().filter((name) => name.endsWith('.arcb'));

describe('--exclude', () => {
  const STEMS = ['art/a', 'art/city/old/c', 'art/level (1)/d', 'art/old/b', 'dist/e'];

  test.each([
    [['.', '--exclude', 'dist'], 'e'],
    [['--exclude', './dist/', '.'], 'e'],
    [['.', '--exclude', 'old'], 'bc'],
    [['.', '--exclude', 'art/old'], 'b'],
    [['.', '--exclude', '**/OLD/**', '--exclude', 'A.*'], 'abc'],
    [['.', '--exclude', '[a-c].svg'], 'abc'],
    [['.', '--exclude', 'level (1)'], 'd'],
    [['.', '--exclude', 'art/level (1)'], 'd'],
    [['art', 'dist', '--exclude', 'city/*'], 'c'],
    [['**/*.svg', '--exclude', 'art/{old,city}'], 'bc'],
    [['art', 'dist/e.svg', '--exclude', 'e.svg'], 'e'],
    [['.', '--exclude', 'ROOT/art/*/old'], 'c'],
  ])('bake %j leaves out %s', async (args, leftOut) => {
    const project = createProject(Object.fromEntries(STEMS.map((stem) => [`${stem}.svg`, svgLine(1)])));
    const result = await arcbake(project, 'bake', ...args.map((arg) => arg.replace('ROOT', project.root)));
    expect(result).toMatchObject({ status: 0, stderr: '' });
    const kept = STEMS.filter((stem) => !leftOut.includes(stem.slice(-1)));
    expect(outputsOf(project)).toEqual(kept.map((stem) => `${stem}.arcb`));
  });

  test('says so when nothing is left, and refuses an empty glob', async () => {
    const project = createProject({ 'a.svg': svgLine(1) });
    expect((await arcbake(project, 'bake', '.', '--exclude', '*.svg')).stderr).toContain(
      'apart from any that are excluded',
    );
    expect((await arcbake(project, 'bake', '.', '--exclude', '')).status).toBe(2);
  });

  test('a watch bakes no excluded file, yet follows one that is imported', async () => {
    const project = createProject({ 'a.spline.json': importOf('raw/b.svg'), 'raw/b.svg': svgLine(1) });
    await startWatch(project, ['.', '--exclude', 'raw']);
    project.write('raw/c.svg', svgLine(3));
    project.write('raw/b.svg', svgLine(2));
    project.write('d.svg', svgLine(4));
    await eventually(() => expect([project.length('a.arcb'), project.length('d.arcb')]).toEqual([2, 4]));
    expect(outputsOf(project)).toEqual(['a.arcb', 'd.arcb']);
  });
});

test('a glob ignores case', async () => {
  const project = createProject({ 'art/A.SVG': svgLine(1), 'art/Roads/b.Svg': svgLine(2) });
  expect((await arcbake(project, 'bake', 'art/*.svg', '*/roads/*.svg')).status).toBe(0);
  expect(outputsOf(project)).toEqual(['art/A.arcb', 'art/Roads/b.arcb']);
});

describe('sources with one output', () => {
  const tmx = (x: number) => `<map orientation="orthogonal" width="4" height="4" tilewidth="16" tileheight="16">
    <objectgroup id="1" name="routes"><object id="1" name="guard" x="0" y="0"><polyline points="0,0 ${x},0"/></object></objectgroup></map>`;
  const exported = (
    x: number,
  ) => `{ "type": "map", "orientation": "orthogonal", "width": 4, "height": 4, "tilewidth": 16,
    "tileheight": 16, "layers": [{ "type": "objectgroup", "id": 1, "name": "routes", "objects": [
      { "id": 1, "name": "guard", "type": "", "x": 0, "y": 0, "polyline": [{ "x": 0, "y": 0 }, { "x": ${x}, "y": 0 }] }] }] }`;

  test('a Tiled map shares it with its own export', async () => {
    const project = createProject({ 'level.tmx': tmx(50), 'level.json': exported(50) });
    expect(await arcbake(project, 'bake', '.')).toMatchObject({ status: 0, stderr: '' });
    expect(project.length('level.arcb')).toBe(50);
    expect((await arcbake(project, 'bake', '.', '--check')).status).toBe(0);
  });

  test('a watch keeps the output while the two differ, and writes it when they agree again', async () => {
    const project = createProject({ 'level.tmx': tmx(50), 'level.json': exported(50) });
    const { output } = await startWatch(project, ['.']);
    project.write('level.tmx', tmx(60));
    await eventually(() =>
      expect(output.stderr).toContain('level.tmx: error: level.json would also bake to level.arcb'),
    );
    expect(project.length('level.arcb')).toBe(50);
    project.write('level.json', exported(60));
    await eventually(() => expect(project.length('level.arcb')).toBe(60));
  });
});

describe('repeated problems', () => {
  const copies = (amount: number, name: string, content: string) =>
    Object.fromEntries(Array.from({ length: amount }, (_, index) => [`${index + 10}${name}`, content]));

  test('of one cause are summed up after three files, and JSON keeps them all', async () => {
    const project = createProject({ ...copies(20, '.spline.json', BROKEN), 'other.spline.json': '{' });
    const { stdout, stderr } = await arcbake(project, 'bake', '.');
    expect(stderr.match(/^\S+: error: /gm)).toEqual([
      ...[10, 11, 12].map((name) => `${name}.spline.json:3:3: error: `),
      expect.stringContaining('other.spline.json'),
    ]);
    expect(stderr).toMatch(/^error: The same in 17 more sources: .*pionts.*\n {2}13\.spline\.json:3:3\n/m);
    expect(stderr).toContain('  22.spline.json:3:3\n  and 7 more\n');
    expect(stdout).toContain('21 failed');
    expect(JSON.parse((await arcbake(project, 'bake', '.', '--json')).stdout).files).toHaveLength(21);
  });

  test('so are warnings, and missing outputs', async () => {
    const project = createProject(copies(5, '.svg', svg('<path d="M0 0H5"/><use href="other.svg#x"/>')));
    const { stderr } = await arcbake(project, 'bake', '.', '--check');
    expect(stderr).toMatch(/^warning: The same in 2 more sources: /m);
    expect(stderr).toMatch(/^error: The same in 2 more sources: The output is missing/m);
  });

  test('a watch prints the error of a file that many import once for each save', async () => {
    const project = createProject({
      ...copies(5, '.spline.json', importOf('.shared.spline.json')),
      '.shared.spline.json': BROKEN,
    });
    const { output } = await startWatch(project, ['.']);
    await eventually(() => expect(output.stderr).toContain('The same in 4 more sources'));
    expect(output.stderr.match(/:3:3: error: /g)).toHaveLength(1);
    project.write('.shared.spline.json', `\n${BROKEN}`);
    await eventually(() => expect(output.stderr).toMatch(/:4:3: error: .*The same in \d more source/s));
  });
});

describe.skipIf(process.platform === 'win32')('a folder that cannot be read', () => {
  /** Root may read anything, so the folders are read as nobody. */
  const READ_AS_NOBODY = `
    import fs from 'node:fs';
    import { syncBuiltinESMExports } from 'node:module';
    fs.readdir = (path, options, done) => {
      const user = process.geteuid();
      if (user === 0) process.seteuid(65534);
      let answer;
      try { answer = [null, fs.readdirSync(path, options)]; } catch (error) { answer = [error]; }
      process.seteuid(user);
      setImmediate(done, ...answer);
    };
    syncBuiltinESMExports();`;
  const WARNING = 'locked: warning: This folder cannot be read, and is passed over: permission denied.\n';

  function lockedProject() {
    const project = createProject({ 'a.svg': svgLine(1), 'locked/b.svg': svgLine(2) });
    chmodSync(project.root, 0o755);
    chmodSync(project.path('locked'), 0);
    onTestFinished(() => chmodSync(project.path('locked'), 0o755));
    return project;
  }

  test('is a warning, unless it is excluded', async () => {
    const project = lockedProject();
    const bake = (...args: string[]) =>
      start(process.execPath, [...preload(READ_AS_NOBODY), CLI, 'bake', '.', ...args], { cwd: project.root }).finished;
    expect(await bake()).toMatchObject({ status: 0, stderr: WARNING });
    expect(project.length('a.arcb')).toBe(1);
    expect(JSON.parse((await bake('--json')).stdout).warnings).toMatchObject([{ location: { file: 'locked' } }]);
    expect(await bake('--exclude', 'locked')).toMatchObject({ status: 0, stderr: '' });
  });

  test('is a warning once in a watch', async () => {
    const project = lockedProject();
    const { output } = await startWatch(project, ['.'], preload(READ_AS_NOBODY));
    project.write('c.svg', svgLine(3));
    await eventually(() => expect(output.stdout).toContain('c.arcb'));
    expect(output.stderr).toBe(WARNING);
  });
});

describe('a rename that is refused, as on Windows while the output is open', () => {
  const refuse = (times: number) => `
    import fs from 'node:fs';
    import { syncBuiltinESMExports } from 'node:module';
    const rename = fs.renameSync;
    let refusals = ${times};
    fs.renameSync = (...args) => {
      if (refusals-- > 0) throw Object.assign(new Error('operation not permitted'), { code: 'EPERM' });
      rename(...args);
    };
    syncBuiltinESMExports();`;

  test.each([
    [3, { status: 0, stderr: '' }, 2],
    [Infinity, { status: 1, stderr: 'a.arcb: error: Cannot write this file: operation not permitted.\n' }, 1],
  ])('%d times', async (times, result, length) => {
    const project = createProject({ 'a.spline.json': line(1) });
    await arcbake(project, 'bake', '.');
    project.write('a.spline.json', line(2));
    const args = [...preload(refuse(times)), CLI, 'bake', '.'];
    expect(await start(process.execPath, args, { cwd: project.root }).finished).toMatchObject(result);
    expect(project.length('a.arcb')).toBe(length);
    expect(project.list()).toEqual(['a.arcb', 'a.spline.json']);
  });
});
