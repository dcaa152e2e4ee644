import { expect, test } from 'vitest';
import { arcbake } from '../support/cli.js';
import { BROKEN, createProject, line, svgLine } from '../support/project.js';

test('describes a baked file, as a table and as JSON', async () => {
  const project = createProject({ 'lap.spline.json': line(30, { closed: true, speed: 12 }) });
  await arcbake(project, 'bake', '.');
  const { status, stdout } = await arcbake(project, 'inspect', 'lap.arcb');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^lap\.arcb: 1 spline/);
  expect(stdout).toMatch(/lap +60 +2 .* 0\.001, 0\.1% +2D closed +5 s/);
  expect(JSON.parse((await arcbake(project, 'inspect', 'lap.arcb', '--json')).stdout)).toMatchObject({
    bytes: project.read('lap.arcb').length,
    splines: [{ name: 'lap', length: expect.closeTo(60, 9), closed: true, duration: expect.closeTo(5, 6) }],
  });
});

test('describes a source and writes nothing', async () => {
  const project = createProject({ 'level.svg': svgLine(8) });
  expect((await arcbake(project, 'inspect', 'level.svg')).stdout).toMatch(/road +8 +1 .* 2D open/);
  expect(project.list()).toEqual(['level.svg']);
});

test.each([
  ['page.arcb', /^page\.arcb: error: This is not an arcbake file\.\n$/],
  ['empty.arcb', /^empty\.arcb: error: .*\n$/],
  ['missing.arcb', /^missing\.arcb: error: Cannot read this file: no such file or directory\.\n$/],
  ['.', /^\.: error: This is not a file\.\n$/],
  ['bad.spline.json', /^bad\.spline\.json:3:3: error: /],
])('says in a sentence what is wrong with %s', async (file, message) => {
  const project = createProject({
    'page.arcb': '<!doctype html><h1>404</h1>',
    'empty.arcb': '',
    'bad.spline.json': BROKEN,
  });
  const { status, stderr } = await arcbake(project, 'inspect', file);
  expect(status).toBe(1);
  expect(stderr).toMatch(message);
  expect(JSON.parse((await arcbake(project, 'inspect', file, '--json')).stdout).error.location.file).toBe(file);
});
