/** Which source goes to which output, and bringing one output up to date. */
import { dirname, join, relative, resolve } from 'node:path';
import type { Report } from '../baker/report/types.js';
import { BakeError } from '../errors.js';
import { NoSplinesError, sourceBaseName } from './bake-file.js';
import type { FoundSource } from './find-sources.js';
import { readOutput, writeOutput } from './output-file.js';
import { displayPath } from './paths.js';
import type { Attempt } from './try-bake.js';

/** An output, and the files that would bake to it. Only one of them may turn out to hold splines. */
export interface Target {
  output: string;
  sources: FoundSource[];
}

/** What became of a source. `stale` and `missing` come only from a check. */
export type Outcome = { source: string; output: string } & (
  | { status: 'written' | 'unchanged' | 'stale' | 'missing'; report: Report; bytes: Uint8Array }
  | { status: 'failed'; error: BakeError }
);

/** On these systems `Track.arcb` and `track.arcb` are, as a rule, one file. */
const IGNORES_CASE = process.platform === 'darwin' || process.platform === 'win32';

export function planTargets(sources: FoundSource[], outDir?: string): Target[] {
  const targets = new Map<string, Target>();
  for (const source of sources) {
    const beside = dirname(source.path);
    const folder = outDir === undefined ? beside : resolve(outDir, relative(source.base, beside));
    const output = join(folder, `${sourceBaseName(source.path)}.arcb`);
    const key = IGNORES_CASE ? output.toLowerCase() : output;
    const target = targets.get(key);
    if (target) target.sources.push(source);
    else targets.set(key, { output, sources: [source] });
  }
  return [...targets.values()];
}

/**
 * Bakes a target's sources and, unless checking, writes the output if it differs. A failure leaves it as it was.
 * A file without splines has no outcome, unless it was named.
 */
export async function updateTarget(
  { output, sources }: Target,
  bake: (path: string) => Promise<Attempt>,
  { check = false } = {},
): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  const claims: Attempt[] = [];
  const fail = (source: string, error: BakeError): void => {
    outcomes.push({ source, output, status: 'failed', error });
  };

  for (const { path, named } of sources) {
    const attempt = await bake(path);
    if (attempt.kind === 'baked' || !(attempt.error instanceof NoSplinesError)) claims.push(attempt);
    else if (named) fail(path, attempt.error);
  }

  for (const claim of claims) {
    const rivals = claims.filter((other) => other !== claim);
    if (claim.kind === 'failed') fail(claim.path, claim.error);
    else if (rivals.length > 0) fail(claim.path, collision(claim, rivals, output));
    else {
      try {
        outcomes.push({
          source: claim.path,
          output,
          status: store(output, claim.result.bytes, check),
          ...claim.result,
        });
      } catch (error) {
        if (!(error instanceof BakeError)) throw error;
        fail(claim.path, error);
      }
    }
  }
  return outcomes;
}

function store(output: string, bytes: Uint8Array, check: boolean): Exclude<Outcome['status'], 'failed'> {
  const existing = readOutput(output);
  if (existing?.equals(bytes)) return 'unchanged';
  if (check) return existing ? 'stale' : 'missing';
  writeOutput(output, bytes);
  return 'written';
}

function collision(claim: Attempt, rivals: Attempt[], output: string): BakeError {
  const others = rivals.map(({ path }) => displayPath(path)).join(' and ');
  return new BakeError(`${others} would also bake to ${displayPath(output)}. Rename one of them.`, {
    file: claim.path,
  });
}
