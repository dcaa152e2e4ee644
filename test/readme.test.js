import { execSync } from 'node:child_process';
import { expect, test } from 'vitest';

const root = new URL('..', import.meta.url);

test('the first command bakes the assets, and the example walks one of them at a steady speed', () => {
  const output = execSync('npm run bake && node examples/constant-speed.js', { cwd: root, encoding: 'utf8' });
  const speeds = [...output.matchAll(/speed (\d\S*)/g)].map((match) => Number(match[1]));
  expect(speeds.length).toBeGreaterThan(10);
  for (const speed of speeds) expect(speed).toBeCloseTo(4, 1);
});
