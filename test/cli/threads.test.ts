import { expect, test } from 'vitest';
import { CLI, preload, start, withCores } from '../support/cli.js';
import { BROKEN, createProject, line, type Project, svgLine } from '../support/project.js';

const FILES = 520;

function createLargeProject(extra: Record<string, string> = {}) {
  const files = Array.from({ length: FILES }, (_, index) => [`${index + 1}.spline.json`, line(index + 1)]);
  return createProject({ ...Object.fromEntries(files), ...extra });
}

const bake = (project: Project, code: string) =>
  start(process.execPath, [...preload(code), CLI, 'bake', '.', '--tolerance', '0.5', '--json'], { cwd: project.root })
    .finished;

test('threads give the same outputs and messages as one thread, in the same order', async () => {
  const extra = { '2.json': '{}', '3.svg': svgLine(1), '4.spline.json': BROKEN };
  const [alone, shared] = [createLargeProject(extra), createLargeProject(extra)];
  const result = await bake(shared, withCores(2));
  expect(result).toEqual(await bake(alone, withCores(1)));
  expect(result.stdout.match(/"failed"/g)).toHaveLength(3);
  const outputs = shared.list().filter((name) => name.endsWith('.arcb'));
  expect(outputs).toHaveLength(FILES - 2);
  expect(outputs.filter((name) => shared.length(name) !== Number.parseInt(name, 10))).toEqual([]);
});

test('a thread that dies fails only the file that it was baking', async () => {
  const project = createLargeProject();
  const dieOnOneFile = `
    import fs from 'node:fs/promises';
    const { readFile } = fs;
    fs.readFile = (path, ...rest) =>
      String(path).endsWith('277.spline.json')
        ? new Promise(() => setImmediate(() => { throw new Error('out of memory'); }))
        : readFile(path, ...rest);
    ${withCores(2)}`;
  const { status, stdout } = await bake(project, dieOnOneFile);
  expect(status).toBe(1);
  expect(JSON.parse(stdout).files.filter((file) => file.status !== 'written')).toMatchObject([
    { source: '277.spline.json', error: { reason: expect.stringContaining('out of memory') } },
  ]);
  expect(project.list().filter((name) => name.endsWith('.arcb'))).toHaveLength(FILES - 1);
});
