/** Which source goes to which output, and bringing one output up to date. */
import { dirname, join, relative, resolve } from 'node:path';
import type { Report } from '../baker/report/types.js';
import { BakeError } from '../errors.js';
import { NoSplinesError, sourceBaseName } from './bake-file.js';
import type { FoundSource } from './find-sources.js';
import { yieldsOutput } from './formats.js';
import { readOutput, writeOutput } from './output-file.js';
import { displayPath, pathKey } from './paths.js';
import type { Attempt } from './try-bake.js';

/** An output, and the files that would bake to it. Those that hold splines must bake to the same bytes. */
export interface Target {
  output: string;
  sources: FoundSource[];
}

/** `stale` and `missing` come only from a check. */
type StoredStatus = 'written' | 'unchanged' | 'stale' | 'missing';

/** What became of a source. */
export type Outcome = { source: string; output: string } & (
  | { status: StoredStatus; report: Report; bytes: Uint8Array }
  | { status: 'failed'; error: BakeError }
);

export function planTargets(sources: FoundSource[], outDir?: string): Target[] {
  const targets = new Map<string, Target>();
  for (const source of sources) {
    const beside = dirname(source.path);
    const folder = outDir === undefined ? beside : resolve(outDir, relative(source.base, beside));
    const output = join(folder, `${sourceBaseName(source.path)}.arcb`);
    const key = pathKey(output);
    const target = targets.get(key);
    if (target) target.sources.push(source);
    else targets.set(key, { output, sources: [source] });
  }
  return [...targets.values()];
}

export interface UpdateOptions {
  /** Compare the output, and write nothing. */
  check?: boolean;
  /** A source that must hold splines, although it was not named. */
  expected?: string;
}

/**
 * Bakes a target's sources and writes the output if it differs. A failure leaves it as it was.
 * A file that holds no splines, or that yields the output to another, has no outcome unless it was named.
 */
export async function updateTarget(
  { output, sources }: Target,
  bake: (path: string) => Promise<Attempt>,
  { check = false, expected }: UpdateOptions = {},
): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  const claims: Attempt[] = [];
  /** Named sources that yield to the claims, and so can fail only themselves. */
  const guests: Attempt[] = [];

  const yieldingLast = sources.toSorted((a, b) => Number(yieldsOutput(a.path)) - Number(yieldsOutput(b.path)));
  for (const { path, named } of yieldingLast) {
    const yields = claims.length > 0 && yieldsOutput(path);
    if (yields && !named) continue;
    const attempt = await bake(path);
    if (attempt.kind === 'baked' || !(attempt.error instanceof NoSplinesError))
      (yields ? guests : claims).push(attempt);
    else if (named || path === expected)
      outcomes.push({ source: path, output, status: 'failed', error: attempt.error });
  }

  let status: StoredStatus | undefined;
  for (const attempt of [...claims, ...guests]) {
    const source = attempt.path;
    try {
      if (attempt.kind === 'failed') throw attempt.error;
      const { bytes } = attempt.result;
      const rivals = claims.filter(
        (claim) => claim.kind === 'failed' || Buffer.compare(claim.result.bytes, bytes) !== 0,
      );
      if (rivals.length > 0) throw collision(attempt, rivals, output);
      status ??= store(output, bytes, check);
      outcomes.push({ source, output, status, ...attempt.result });
    } catch (error) {
      if (!(error instanceof BakeError)) throw error;
      outcomes.push({ source, output, status: 'failed', error });
    }
  }
  return outcomes;
}

function store(output: string, bytes: Uint8Array, check: boolean): StoredStatus {
  const existing = readOutput(output);
  if (existing?.equals(bytes)) return 'unchanged';
  if (check) return existing ? 'stale' : 'missing';
  writeOutput(output, bytes);
  return 'written';
}

function collision(claim: Attempt, rivals: Attempt[], output: string): BakeError {
  const others = rivals.map(({ path }) => displayPath(path)).join(' and ');
  const reason = `${others} would also bake to ${displayPath(output)}, and they differ. Rename or exclude one.`;
  return new BakeError(reason, { file: claim.path });
}
