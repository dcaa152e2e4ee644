import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { bundleRuntime, CORE, WITH_EXACT } from '../../bench/bundle.js';

test('the runtime is under 3 KB gzipped, and under 7 KB with rotationAt and Follower', async () => {
  expect((await bundleRuntime(CORE)).gzipped).toBeLessThan(3 * 1024);
  expect((await bundleRuntime([...CORE, 'rotationAt', 'Follower'])).gzipped).toBeLessThan(7 * 1024);
});

test.each([
  ['distanceAtTime', /has no "speed"/],
  ['upAt', /8192/],
  ['closestDistance', /bestGap/],
  ['curvatureAt', /curvature/],
  ['Follower', /onMarker/],
])('%s is in a bundle only if it is imported', async (name, trace) => {
  expect((await bundleRuntime([name])).code).toMatch(trace);
  expect((await bundleRuntime(WITH_EXACT)).code).not.toMatch(trace);
});

test.each([
  ['Crowd', /no member/],
  ['findRoute', /trail/],
  ['sweep', /sideways, up/],
  ['flatten', /too many points/],
  ['dataOf', /JSON\.parse/],
])('%s is not in the bundle of a game that only follows and turns', async (name, trace) => {
  expect((await bundleRuntime([name])).code).toMatch(trace);
  expect((await bundleRuntime([...CORE, 'rotationAt', 'Follower'])).code).not.toMatch(trace);
});

test('the runtime needs nothing but the language', async () => {
  const { code } = await bundleRuntime(['readSplines']);
  const bytes = [...readFileSync(new URL('../fixtures/golden/v1.arcb', import.meta.url))];
  const x = runInNewContext(`${code}; kept[0](new Uint8Array(bytes)).get('eased').pointAt(10).x`, { bytes });
  expect(x).toBeCloseTo(6, 3);
});

test.each(['cubic', 'rational'])('no lookup on a %s spline allocates', (shape) => {
  const probe = fileURLToPath(new URL('allocation-probe.js', import.meta.url));
  // A young generation this large is never collected in mid-count, and compiling in step keeps runs alike.
  const flags = ['--expose-gc', '--min-semi-space-size=64', '--max-semi-space-size=64', '--single-threaded'];
  // Inlining hides allocations, but only where it happens to fit. Without it, V8 must box a number that is returned.
  const output = execFileSync(process.execPath, [...flags, '--no-turbo-inlining', probe, shape], { encoding: 'utf8' });
  const BOXED_NUMBER = 16;
  const counts = JSON.parse(output);
  expect(counts.pop().bytes).toBeGreaterThan(BOXED_NUMBER);
  expect(counts.filter(({ bytes, givesNumber }) => bytes > (givesNumber ? BOXED_NUMBER : 0))).toEqual([]);
});
