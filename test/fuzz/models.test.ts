/** Mutates glTF, GLB and LDtk files, and demands a result or a located error of each. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fixture, write } from '../sources/support.js';
import { toGlb } from '../support/gltf.js';
import { judge, mutate, randomFor } from './sources.js';

const runs = Number(process.env.FUZZ_RUNS ?? 300);
const seed = Number(process.env.FUZZ_SEED ?? 1);

const read = (name: string) => readFileSync(fixture(name), 'latin1');

function asGlb(gltf: string) {
  const json = JSON.parse(gltf);
  const buffer = Buffer.from(json.buffers[0].uri.split(',')[1], 'base64');
  return toGlb({ json: { ...json, buffers: [{ byteLength: buffer.length }] }, buffer }).toString('latin1');
}

/** A GLB's chunks have stated lengths, so its bytes are changed in place: as often in a header or a vertex as in the JSON. */
function damage(bytes: string, random: (below: number) => number) {
  const at = [random(20), random(bytes.length), bytes.length - 1 - random(84)][random(3)];
  if (random(10) === 0) return bytes.slice(0, at);
  return (
    bytes.slice(0, at) +
    String.fromCharCode([0, 0x7f, 0xff, 0x30 + random(10), random(256)][random(5)]) +
    bytes.slice(at + 1)
  );
}

const FILES = {
  'a.gltf': read('gltf/yard.gltf'),
  'a.glb': asGlb(read('gltf/yard.gltf')),
  'a.ldtk': read('ldtk/project.ldtk'),
  'project/Gate.ldtkl': read('ldtk/project/Gate.ldtkl'),
};

test.each(Object.keys(FILES))(`${runs} mutants of %s`, { timeout: 120_000 + 100 * runs }, async (name) => {
  const folder = join(write(FILES), '..');
  const source = join(folder, name.endsWith('.ldtkl') ? 'a.ldtk' : name);
  const outcomes = { baked: 0, refused: 0 };
  for (let run = 0; run < runs; run++) {
    const random = randomFor(seed, run);
    let text = FILES[name];
    for (let count = 1 + random(2); count > 0; count--) text = (name.endsWith('.glb') ? damage : mutate)(text, random);
    writeFileSync(join(folder, name), text, 'latin1');
    const outcome = await judge(source).catch((cause) => {
      throw new Error(`Run ${run} of seed ${seed} failed on:\n${text}`, { cause });
    });
    outcomes[outcome]++;
  }
  // A fuzzer that only ever breaks the syntax, or never does, would prove little.
  expect(Math.min(outcomes.baked, outcomes.refused)).toBeGreaterThan(runs / 10);
});
