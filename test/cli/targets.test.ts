import { bake } from 'arcbake';
import { expect, test } from 'vitest';
import { NoSplinesError } from '../../src/node/bake-file.js';
import { planTargets, updateTarget } from '../../src/node/targets.js';
import { createProject, line } from '../support/project.js';

// Each file is given as the length of its spline, 0 for none. A star marks one that was named on the command line.
test.each([
  [{ 'a.glb': 1, 'a.svg': 2 }, { 'a.svg': 'written' }, 2],
  [{ 'a.glb': 1, 'a.gltf': 2, 'a.json': 0 }, { 'a.glb': 'written' }, 1],
  [{ 'a.glb': 0, 'a.ldtk': 2 }, { 'a.ldtk': 'written' }, 2],
  [{ '*a.glb': 1, 'a.svg': 2 }, { 'a.glb': 'failed', 'a.svg': 'written' }, 2],
  [{ '*a.glb': 2, 'a.svg': 2 }, { 'a.glb': 'written', 'a.svg': 'written' }, 2],
])('a model or an LDtk project yields its output: %j', async (files, statuses, length) => {
  const project = createProject();
  const pathOf = (name: string) => project.path(name.replace('*', ''));
  const lengths = new Map(Object.entries(files).map(([name, length]) => [pathOf(name), length]));
  const sources = Object.keys(files).map((name) => ({
    path: pathOf(name),
    base: project.root,
    named: name[0] === '*',
  }));

  const [target] = planTargets(sources);
  const outcomes = await updateTarget(target, async (path) =>
    lengths.get(path)
      ? { kind: 'baked', path, result: bake(JSON.parse(line(lengths.get(path)))) }
      : { kind: 'failed', path, error: new NoSplinesError('None.') },
  );
  expect(
    Object.fromEntries(outcomes.map(({ source, status }) => [source.slice(project.root.length + 1), status])),
  ).toEqual(statuses);
  expect(project.length('a.arcb')).toBe(length);
});
