import { bake } from 'arcbake';
import { bakeFile } from 'arcbake/node';
import { expect, test } from 'vitest';
import { createProject, line } from './support/project.js';

test('bake and bakeFile warn of a misspelt option, and of none that is right', async () => {
  const path = createProject({ 'a.spline.json': line(1) }).path('a.spline.json');
  const right = { tolerance: 0.1, speedTolerance: 0.1, onProgress() {} };
  for (const run of [(options) => bake(JSON.parse(line(1)), options), (options) => bakeFile(path, options)]) {
    expect((await run(right)).report.warnings).toEqual([]);
    expect((await run({ speed_tolerence: 0.1 })).report.warnings).toMatchObject([
      { reason: expect.stringMatching(/"speed_tolerence".*Did you mean "speedTolerance"/) },
    ]);
  }
  expect((await bakeFile(path, { onDependency() {} })).report.warnings).toEqual([]);
});
