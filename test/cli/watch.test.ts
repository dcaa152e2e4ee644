import { appendFileSync, mkdirSync, renameSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { readSplines } from 'arcbake/runtime';
import { describe, expect, test } from 'vitest';
import { arcbake, CLI, start, startWatch } from '../support/cli.js';
import {
  BROKEN,
  createProject,
  eventually,
  importOf,
  line,
  type Project,
  svg,
  svgLine,
  wave,
} from '../support/project.js';

const expectLength = (project: Project, output: string, length: number) =>
  eventually(() => expect(project.length(output)).toBe(length));

describe('saves', () => {
  test('bakes all at the start, then only what changed, with one line for each', async () => {
    const project = createProject({ 'a.spline.json': line(1), 'b.svg': svgLine(2), 'data.json': '{}' });
    const { output } = await startWatch(project, ['.']);
    expect([project.length('a.arcb'), project.length('b.arcb')]).toEqual([1, 2]);
    project.write('data.json', '{ "lives": 3 }');
    project.write('a.spline.json', line(3));
    await expectLength(project, 'a.arcb', 3);
    const written = () => [...output.stdout.matchAll(/^[\d:]{8} written +(\S+) -> (\S+) \(1 spline, /gm)];
    await eventually(() => expect(written().map((match) => match[2])).toEqual(['a.arcb', 'b.arcb', 'a.arcb']));
    expect(output.stdout.match(/b\.svg/g)).toHaveLength(1);
    expect(output.stderr).toBe('');
  });

  test('takes --out-dir and the tolerances', async () => {
    const project = createProject({ 'in/x/a.spline.json': line(1) });
    await startWatch(project, ['in', '--out-dir', 'in/out', '--tolerance', '0.5', '--speed-tolerance', '0.02']);
    expect(readSplines(project.read('in/out/x/a.arcb')).get()).toMatchObject({ tolerance: 0.5, speedTolerance: 0.02 });
  });

  test.each(['.', 'a.spline.json'])('follows editors that save by rename, watching %s', async (input) => {
    const project = createProject({ 'a.spline.json': line(1) });
    const { output } = await startWatch(project, [input]);
    for (const length of [2, 3]) {
      project.write('a.tmp', line(length));
      renameSync(project.path('a.tmp'), project.path('a.spline.json'));
      await expectLength(project, 'a.arcb', length);
    }
    // As Vim does it: the old file moves away first.
    for (const length of [4, 5]) {
      renameSync(project.path('a.spline.json'), project.path('a.spline.json~'));
      project.write('a.spline.json', line(length));
      await expectLength(project, 'a.arcb', length);
    }
    expect(output.stdout).not.toContain('removed');
  });

  test('follows a save in pieces, and the old output stays whole until the last', async () => {
    const project = createProject({ 'a.spline.json': line(1) });
    await startWatch(project, ['.']);
    project.write('a.spline.json', '');
    for (const piece of line(2).match(/.{1,10}/g) ?? []) {
      await sleep(30);
      expect(project.length('a.arcb')).toBe(1);
      appendFileSync(project.path('a.spline.json'), piece);
    }
    await expectLength(project, 'a.arcb', 2);
  });

  test('the last save of a burst wins, even over a slower bake before it', async () => {
    const project = createProject({ 'a.spline.json': line(1) });
    const { child, finished } = await startWatch(project, ['.']);
    for (let save = 0; save < 30; save++) {
      project.write('a.spline.json', save % 10 === 9 ? wave(3000) : line(save + 100));
      await sleep(save);
    }
    project.write('a.spline.json', line(7));
    await expectLength(project, 'a.arcb', 7);
    child.kill('SIGINT');
    await finished;
    expect(project.length('a.arcb')).toBe(7);
  });

  test('survives bad files, at the start and later, and keeps the last good output', async () => {
    const project = createProject({ 'a.spline.json': BROKEN, 'b.svg': svgLine(2) });
    const { output } = await startWatch(project, ['.']);
    await eventually(() => expect(output.stderr).toMatch(/^a\.spline\.json:3:3: error: /));
    project.write('a.spline.json', line(1));
    await expectLength(project, 'a.arcb', 1);

    project.write('a.spline.json', new Uint8Array([0, 255, 1, 254]));
    project.write('b.svg', svg(''));
    await eventually(() => expect(output.stderr).toMatch(/^a\.spline\.json:1:\d+: error: /m));
    await eventually(() => expect(output.stderr).toMatch(/^b\.svg: error: .*no splines/im));
    expect([project.length('a.arcb'), project.length('b.arcb')]).toEqual([1, 2]);
    project.write('b.svg', svgLine(4));
    await expectLength(project, 'b.arcb', 4);
  });

  test('survives an output that cannot be written', async () => {
    const project = createProject({ 'a.spline.json': line(1) });
    mkdirSync(project.path('a.arcb'));
    const { output } = await startWatch(project, ['.']);
    await eventually(() => expect(output.stderr).toContain('a.arcb: error: Cannot write this file'));
    project.remove('a.arcb');
    project.write('a.spline.json', line(2));
    await expectLength(project, 'a.arcb', 2);
  });
});

describe('files that come and go', () => {
  test.each(['in (1)', 'in (1)/**/*.svg'])('follows new files and folders in %s', async (input) => {
    const project = createProject({ 'in (1)/icon.svg': svg(''), 'elsewhere/deep/c.svg': svgLine(3) });
    await startWatch(project, [input, '--out-dir', 'out']);
    project.write('in (1)/node_modules/x.svg', svgLine(9));
    project.write('in (1)/.hidden/x.svg', svgLine(9));
    project.write('in (1)/new/er/b.svg', svgLine(2));
    project.write('in (1)/icon.svg', svgLine(1));
    renameSync(project.path('elsewhere'), project.path('in (1)/moved'));
    await eventually(() => expect(project.list('out')).toEqual(['icon.arcb', 'moved/deep/c.arcb', 'new/er/b.arcb']));
    project.write('in (1)/moved/deep/c.svg', svgLine(4));
    await expectLength(project, 'out/moved/deep/c.arcb', 4);
  });

  test('waits for a file or folder that is missing at the start, and outlives its deletion', async () => {
    const project = createProject();
    const { output } = await startWatch(project, ['later.svg', 'art']);
    await eventually(() => expect(output.stderr).toContain('later.svg: error: There is no such file'));
    for (const length of [1, 2]) {
      project.write('later.svg', svgLine(length));
      project.write('art/a.svg', svgLine(length));
      await expectLength(project, 'later.arcb', length);
      await expectLength(project, 'art/a.arcb', length);
      project.remove('later.svg');
      project.remove('art');
      await eventually(() => expect(project.list()).toEqual([]));
    }
  });

  test('a deletion removes only an output that this watch wrote, as it wrote it', async () => {
    const project = createProject({ 'earlier.svg': svgLine(1) });
    await arcbake(project, 'bake', '.');
    project.write('ours.svg', svgLine(2));
    project.write('replaced.svg', svgLine(3));
    project.write('bad.spline.json', BROKEN);
    project.write('bad.arcb', 'not from this watch');
    const { output } = await startWatch(project, ['.']);
    project.write('replaced.arcb', 'not from this watch');
    for (const name of ['earlier.svg', 'ours.svg', 'replaced.svg', 'bad.spline.json']) project.remove(name);
    await eventually(() => expect(output.stdout.match(/is gone/g)).toHaveLength(4));
    expect(project.list()).toEqual(['bad.arcb', 'earlier.arcb', 'replaced.arcb']);
  });

  test('a renamed source takes its output along', async () => {
    const project = createProject({ 'a.svg': svgLine(1) });
    await startWatch(project, ['.']);
    renameSync(project.path('a.svg'), project.path('b.svg'));
    await eventually(() => expect(project.list()).toEqual(['b.arcb', 'b.svg']));
  });

  test('two sources with one output are an error until one goes', async () => {
    const project = createProject({ 'a.svg': svgLine(1), 'a.spline.json': line(2), 'a.json': '{}' });
    const { output } = await startWatch(project, ['.']);
    await eventually(() => expect(output.stderr).toContain('a.svg: error: a.spline.json would also bake to a.arcb'));
    expect(project.has('a.arcb')).toBe(false);
    project.remove('a.svg');
    await expectLength(project, 'a.arcb', 2);
  });
});

describe('files that a source reads', () => {
  test('follows a chain of imports, in and out of the watched folder', async () => {
    const project = createProject({
      'in/a.spline.json': importOf('b.spline.json'),
      'in/b.spline.json': importOf('../art/c.svg'),
      'art/c.svg': svgLine(1),
      'art/d.svg': svgLine(5),
    });
    await startWatch(project, ['in']);
    project.write('art/c.svg', svgLine(2));
    await expectLength(project, 'in/a.arcb', 2);
    project.write('in/b.spline.json', importOf('../art/d.svg'));
    await expectLength(project, 'in/a.arcb', 5);
    project.write('art/d.svg', svgLine(6));
    await expectLength(project, 'in/a.arcb', 6);
    expect(project.list('art')).toEqual(['c.svg', 'd.svg']);
  });

  test('waits for a missing import in a missing folder, however often that is deleted', async () => {
    const project = createProject({ 'in/a.spline.json': importOf('../far/away/c.svg') });
    const { output } = await startWatch(project, ['in']);
    for (const round of [1, 2, 3]) {
      await eventually(() => expect(output.stderr.match(/error: /g)).toHaveLength(round));
      project.write('far/away/c.svg', svgLine(round));
      await expectLength(project, 'in/a.arcb', round);
      project.remove('far');
    }
  });

  test('follows a Tiled template', async () => {
    const template = (length: number) => `<template><object><polyline points="0,0 ${length},0"/></object></template>`;
    const project = createProject({
      'map.tmx': `<map orientation="orthogonal" width="1" height="1" tilewidth="8" tileheight="8">
        <objectgroup><object id="1" template="road.tx" x="0" y="0"/></objectgroup></map>`,
      'road.tx': template(1),
    });
    await startWatch(project, ['.']);
    project.write('road.tx', template(2));
    await expectLength(project, 'map.arcb', 2);
  });

  test('follows an external Godot resource', async () => {
    const curve = (length: number) => `[gd_resource type="Curve2D" format=3]\n[resource]
_data = { "points": PackedVector2Array(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, ${length}, 0) }\n`;
    const project = createProject({
      'project.godot': '',
      'curves/road.tres': curve(1),
      'scenes/level.tscn': `[gd_scene format=3]\n[ext_resource type="Curve2D" path="res://curves/road.tres" id="1"]
[node name="Road" type="Path2D"]\ncurve = ExtResource("1")\n`,
    });
    await startWatch(project, ['scenes']);
    project.write('curves/road.tres', curve(2));
    await expectLength(project, 'scenes/level.arcb', 2);
  });
});

describe.skipIf(process.platform === 'win32')('stopping', () => {
  test.each(['SIGINT', 'SIGTERM'] as const)('exits cleanly on %s', async (signal) => {
    const project = createProject({ 'in/a.spline.json': importOf('../b.svg'), 'b.svg': svgLine(1) });
    const { child, finished } = await startWatch(project, ['in']);
    child.kill(signal);
    expect(await finished).toMatchObject({ status: 0, stderr: '' });
    expect(project.list('in')).toEqual(['a.arcb', 'a.spline.json']);
  });

  test('exits cleanly in the middle of its first bakes', async () => {
    const source = wave(2000);
    const project = createProject(
      Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`${index}.spline.json`, source])),
    );
    const { child, finished } = start(process.execPath, [CLI, 'watch', '.', '--out-dir', 'out'], { cwd: project.root });
    child.stdout?.once('data', () => child.kill('SIGINT'));
    expect(await finished).toMatchObject({ status: 0, stderr: '' });
    expect(project.list('out').length).toBeLessThan(200);
    expect(project.list('out').filter((name) => !name.endsWith('.arcb'))).toEqual([]);
  });
});
