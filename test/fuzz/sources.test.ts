import { expect, test } from 'vitest';
import { fuzzSources } from './sources.js';

const runs = Number(process.env.FUZZ_RUNS ?? 400);
const seed = Number(process.env.FUZZ_SEED ?? 1);

test(`${runs} mutated sources each give a result or a located error`, { timeout: 120_000 + 100 * runs }, async () => {
  const { baked, refused, faults } = await fuzzSources({ seed, runs });
  expect(faults).toEqual([]);
  // A fuzzer that only ever breaks the syntax, or never does, would prove little.
  expect(Math.min(baked, refused)).toBeGreaterThan(runs / 10);
});
