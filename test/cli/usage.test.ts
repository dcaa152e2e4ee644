import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { arcbake, CLI } from '../support/cli.js';
import { CHECKOUT, createProject, line } from '../support/project.js';

test('help lists the commands, and each command its flags and an example', async () => {
  const project = createProject();
  const general = await arcbake(project, '--help');
  expect(general.status).toBe(0);
  expect(general.stdout).toMatch(/arcbake bake.*arcbake watch.*arcbake inspect.*Exit status/s);
  const { stdout } = await arcbake(project, 'bake', '-h');
  expect(stdout).toMatch(/--out-dir.*--tolerance.*--speed-tolerance.*--check.*--json.*Examples/s);
});

test("--version gives arcbake's version, not that of the project it runs in", async () => {
  const { version } = JSON.parse(readFileSync(join(CHECKOUT, 'package.json'), 'utf8'));
  const project = createProject({ 'package.json': '{ "version": "9.9.9" }' });
  expect((await arcbake(project, '--version')).stdout).toBe(`${version}\n`);
});

test('the built entry starts with a shebang', () => {
  expect(readFileSync(CLI, 'utf8')).toMatch(/^#!\/usr\/bin\/env node\n/);
});

test.each([
  ['', 'Name a command'],
  ['bkae .', 'Did you mean bake?'],
  ['bake', 'Name a file, folder or glob to bake'],
  ['bake . --tolerence 1', 'Unknown argument'],
  ['bake . --tolerance', 'tolerance'],
  ['bake . --tolerance 0,01', '--tolerance must be a number above 0, not "0,01"'],
  ['bake . --tolerance=-1', '--tolerance must be a number above 0'],
  ['bake . --no-tolerance', 'Unknown argument'],
  ['bake . --speed-tolerance 5', '--speed-tolerance must be a fraction'],
  ['bake . --out-dir', 'out-dir'],
  ['watch', 'Name a file, folder or glob to watch'],
  ['watch . --check', 'Unknown argument'],
  ['watch . --port 8000', 'add --preview'],
  ['watch . --preview --port 70000', '--port must be a whole number'],
  ['inspect', 'Not enough'],
  ['inspect a b', 'Unknown argument'],
])('"arcbake %s" is wrong usage', async (args, message) => {
  const project = createProject({ 'a.spline.json': line(1) });
  const { status, stdout, stderr } = await arcbake(project, ...args.split(' ').filter(Boolean));
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain(message);
  expect(stderr).toMatch(/^.*\nRun "arcbake --help".*\n$/);
  expect(project.has('a.arcb')).toBe(false);
});
