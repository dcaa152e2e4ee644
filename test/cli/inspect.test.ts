import { expect, test } from 'vitest';
import { arcbake } from '../support/cli.js';
import { BROKEN, createProject, line, svg, svgLine } from '../support/project.js';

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

test("shows each spline's layer and data, from the source and from the baked file", async () => {
  const project = createProject({
    'a.svg': svg('<g id="patrol"><line x2="1" data-foe="bat&#x9b;"/><line x2="2"/></g>'),
  });
  await arcbake(project, 'bake', '.');
  for (const file of ['a.svg', 'a.arcb']) {
    const { stdout } = await arcbake(project, 'inspect', file);
    expect(stdout).toMatch(/Layer +Data\n.*patrol +\{"foe":"bat.+"\}\n.*patrol\n/);
    expect(stdout).not.toMatch(/\x9b|One unit/);
    const { splines } = JSON.parse((await arcbake(project, 'inspect', file, '--json')).stdout);
    expect(splines.map(({ data }) => data)).toEqual([{ layer: 'patrol', foe: 'bat\x9b' }, { layer: 'patrol' }]);
  }
});

test('shows the scale of an SVG page whose units are not pixels', async () => {
  const project = createProject({
    'a.svg': '<svg width="1920" height="1080" viewBox="0 0 508 285.75"><line x2="508"/></svg>',
  });
  expect((await arcbake(project, 'inspect', 'a.svg')).stdout).toMatch(/One unit is 3\.7795 px.*"units": "px"/);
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
