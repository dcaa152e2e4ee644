import { readFileSync } from 'node:fs';
import { bakeFile } from 'arcbake/node';
import * as runtime from 'arcbake/runtime';
import { parse } from 'jsonc-parser';
import { Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { findBreaches } from '../support/promise.js';
import { seeded } from '../support/random-curves.js';
import { expectNear } from '../support/splines.js';
import { closingTwist, transportFinely } from '../support/true-frames.js';

const golden = (name) => new URL(`../fixtures/golden/${name}`, import.meta.url);
const sources = parse(readFileSync(golden('v1.spline.json'), 'utf8')).splines;

describe.each([
  ['the file of format version 1', () => readFileSync(golden('v1.arcb'))],
  ['its source, baked today', async () => (await bakeFile(golden('v1.spline.json'))).bytes],
])('%s', async (_, getBytes) => {
  const set = runtime.readSplines(await getBytes());

  test('keeps the promise', () => {
    expect(set.names).toEqual(['ring', 'coaster', 'eased']);
    expect(set.get('coaster')).toMatchObject({ closed: true, dimension: 3, tolerance: 0.01, speedTolerance: 0.005 });
    for (const source of sources) expect(findBreaches(source, set.get(source.name), seeded(1))).toEqual([]);
  });

  test('has its speed, markers and channels', () => {
    const ring = set.get('ring');
    expectNear([runtime.durationOf(ring), runtime.distanceAtTime(ring, 2)], [4, 5 * Math.PI], 1e-9);
    expectNear(
      ['top', 'süd'].map((name) => runtime.markerDistance(ring, name)),
      [5 * Math.PI, 15 * Math.PI],
      1e-9,
    );
    expectNear(
      [...runtime.channelAt(ring, 'colour', 5 * Math.PI), runtime.channelAt(ring, 'width', 1)],
      [0.5, 0.5, 3],
      1e-9,
    );
  });

  test('has its frames and search bounds', () => {
    const coaster = set.get('coaster');
    const twist = closingTwist(sources[1]);
    expect(Math.abs(twist) * coaster.length).toBeGreaterThan(0.1);
    for (const { distance, tangent, up } of transportFinely(sources[1])) {
      expect(
        runtime.upAt(coaster, distance, new Vector3()).angleTo(up.applyAxisAngle(tangent, twist * distance)),
      ).toBeLessThan(1e-3);
      expectNear(runtime.closestDistance(coaster, runtime.exactPointAt(coaster, distance)), distance, 1e-6);
    }
    expectNear(runtime.upAt(coaster, coaster.length), runtime.upAt(coaster, 0), 1e-5);
  });
});
