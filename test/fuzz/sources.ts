/** Mutates the committed fixtures, and demands a result or a located error of each. */
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BakeError } from 'arcbake';
import { bakeFile, NoSplinesError } from 'arcbake/node';
import { readSplines } from 'arcbake/runtime';

const FIXTURES = fileURLToPath(new URL('../fixtures', import.meta.url));
const TEXT_SOURCE = /\.(json|svg|tmx|tmj|tscn|tres)$/i;

/** No fixture takes a second. A bake cannot be interrupted, so a true hang shows as a run that never returns. */
const HANG_MILLISECONDS = 30_000;

const NUMBERS = ['0', '-0', '-1', '1', '2', '0.5', '17', '1e7', '1e-9', '1e-320', '1e30', '1e154', '1e308', '-1e308'];
const VALUES = ['null', 'true', '[]', '{}', '[[]]', '""', '"__proto__"', '"constructor"', '1e999', 'NaN', 'inf', '1,5'];
const SCRAPS = [...'"\'<>[]{}(),:;=&#%/\\-+.e \n\0\x1b', '&a;', '<!--', '/*', '<![CDATA[', '\xff\xfe', '\xe2\x80\xae'];

const NUMBER = /-?\d+(\.\d+)?(e-?\d+)?/g;
const STRING = /"[^"\n]*"/g;
const WORD = /[A-Za-z_][\w-]*/g;
const GROUP = /\[[^[\]]*\]|\{[^{}]*\}|\([^()]*\)|<[^<>]*\/>/g;
const MEMBER = /"[\w$]+": *("[^"]*"|[\w.-]+|\[[^[\]]*\]), *| [\w:-]+="[^"]*"/g;
const LINE = /.*\n/g;

type Random = (below: number) => number;

/** Each run has its own stream, so that it can be repeated alone. */
export function randomFor(seed: number, run: number): Random {
  let state = Math.imul(seed, 0x9e3779b1) ^ Math.imul(run + 1, 0x85ebca6b);
  return (below) => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return Math.floor((((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32) * below);
  };
}

/** Most mutations keep the syntax whole, so that they get past the parser to the readers and the baker. */
export function mutate(text: string, random: Random): string {
  const pick = <T>(items: readonly T[]) => items[random(items.length)];
  const some = (pattern: RegExp) => pick([...text.matchAll(pattern)]);
  const swap = (pattern: RegExp, change: (old: string) => string) => {
    const match = some(pattern);
    return match ? text.slice(0, match.index) + change(match[0]) + text.slice(match.index + match[0].length) : text;
  };
  const shuffle = (pattern: RegExp) => swap(pattern, () => some(pattern)[0]);
  const at = random(text.length + 1);
  return pick([
    () => swap(NUMBER, () => pick(NUMBERS)),
    () => swap(NUMBER, () => pick(NUMBERS)),
    () => swap(NUMBER, (old) => String(Number(old) * 10 ** (random(25) - 12))),
    () => shuffle(pick([NUMBER, STRING, WORD, GROUP, MEMBER, LINE])),
    () => shuffle(pick([NUMBER, GROUP])),
    () => swap(pick([NUMBER, STRING, GROUP]), () => pick(VALUES)),
    () => swap(pick([MEMBER, GROUP, LINE]), () => ''),
    () => swap(MEMBER, (old) => old + some(MEMBER)[0]),
    () =>
      swap(pick([LINE, GROUP]), (old) =>
        Array(2 + random(4))
          .fill(old)
          .join(pick(['', ','])),
      ),
    () => text.slice(0, at) + pick([...SCRAPS, String.fromCharCode(random(256))]) + text.slice(at + random(3)),
    () => pick([text.slice(0, at), text.slice(0, at) + text.slice(at + random(40))]),
  ])();
}

/** Gives the outcome, or throws what is wrong with it. */
export async function judge(path: string): Promise<'baked' | 'refused'> {
  try {
    for (const spline of readSplines((await bakeFile(path)).bytes)) {
      const middle = spline.pointsAt([spline.length / 2], new Float64Array(spline.dimension));
      if (![spline.length, ...middle].every(Number.isFinite)) throw new Error(`${spline.name} is not finite.`);
    }
    return 'baked';
  } catch (error) {
    if (!(error instanceof BakeError)) throw error;
    const { file, line, excerpt = '' } = error.location;
    // A fault of a whole file, such as being a folder, has no line.
    const isOfWholeFile = error instanceof NoSplinesError || file !== path;
    if (!file || !(line || isOfWholeFile)) throw new Error(`Not located: ${error.message}`);
    if (/\p{Cc}/u.test(error.reason + excerpt.replace('\n', ''))) throw new Error(`Not printable: ${error.message}`);
    return 'refused';
  }
}

export interface Fault {
  run: number;
  fixture: string;
  problem: string;
  /** The mutated file, a character a byte. */
  text: string;
}

export async function fuzzSources({ seed, runs }: { seed: number; runs: number }) {
  // Each mutant takes its original's place in a copy of the fixtures, so that its references still lead somewhere.
  const folder = mkdtempSync(join(tmpdir(), 'arcbake-fuzz-'));
  const result = { baked: 0, refused: 0, faults: [] as Fault[] };
  try {
    cpSync(FIXTURES, folder, { recursive: true });
    const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    const fixtures = paths.filter((path) => TEXT_SOURCE.test(path)).sort();
    for (let run = 0; run < runs; run++) {
      const random = randomFor(seed, run);
      const fixture = fixtures[random(fixtures.length)];
      const path = join(folder, fixture);
      const original = readFileSync(path, 'latin1');
      let text = original;
      for (let count = 1 + random(3); count > 0; count--) text = mutate(text, random);
      writeFileSync(path, text, 'latin1');

      const start = performance.now();
      try {
        result[await judge(path)]++;
        if (performance.now() - start > HANG_MILLISECONDS) throw new Error('The bake all but hung.');
      } catch (error) {
        result.faults.push({ run, fixture, problem: (error as Error).stack ?? String(error), text });
      }
      writeFileSync(path, original, 'latin1');
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  return result;
}
