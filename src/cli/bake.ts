/** `arcbake bake`. */
import { BakeError } from '../errors.js';
import { BakePool, threadsFor } from '../node/bake-pool.js';
import { excluding, findSources } from '../node/find-sources.js';
import { type Outcome, planTargets, type Target, updateTarget } from '../node/targets.js';
import { type Attempt, tryBake } from '../node/try-bake.js';
import { EXIT, type ExitStatus } from './exit-status.js';
import { Progress } from './progress.js';
import { jsonSummary, textSummary } from './summary.js';

/** The flags that `bake` and `watch` share. */
export interface SourceFlags {
  outDir?: string;
  exclude?: string[];
  tolerance?: number;
  speedTolerance?: number;
}

/** Enough that a thread has work at hand while the outputs before it are written. */
const JOBS_A_THREAD = 8;

export async function runBake(
  inputs: string[],
  { outDir, exclude = [], tolerance, speedTolerance, check, json }: SourceFlags & { check?: boolean; json?: boolean },
): Promise<ExitStatus> {
  const { sources, errors, warnings } = await findSources(inputs, excluding(exclude, inputs));
  const summary = json ? jsonSummary() : textSummary();
  const progress = new Progress(sources.length);
  const options = { tolerance, speedTolerance };
  const threads = threadsFor(sources.length);
  const pool = threads > 1 ? new BakePool(threads, options) : undefined;
  const bake = (path: string): Promise<Attempt> => {
    progress.begin(path);
    return pool?.bake(path) ?? tryBake(path, { ...options, onProgress: progress.onProgress });
  };

  let ok = true;
  let isEmpty = true;
  const update = (target: Target): Promise<Outcome[]> => updateTarget(target, bake, { check });
  for await (const outcomes of inOrder(planTargets(sources, outDir), update, pool ? threads * JOBS_A_THREAD : 1)) {
    for (const outcome of outcomes) {
      summary.add(outcome);
      ok &&= outcome.status === 'written' || outcome.status === 'unchanged';
      isEmpty = false;
    }
  }
  progress.end();
  await pool?.close();

  if (isEmpty && errors.length === 0) {
    const exception = exclude.length > 0 ? ', apart from any that are excluded' : '';
    errors.push(new BakeError(`No file in ${inputs.join(' or ')} holds splines${exception}.`));
  }
  ok &&= errors.length === 0;
  summary.end(ok, { errors, warnings });
  return ok ? EXIT.done : EXIT.failed;
}

/** Works on up to `atOnce` items at a time, and yields the results in the order of the items. */
async function* inOrder<Item, Result>(
  items: Item[],
  work: (item: Item) => Promise<Result>,
  atOnce: number,
): AsyncGenerator<Result> {
  const running: Promise<Result>[] = [];
  for (const item of items) {
    running.push(work(item));
    if (running.length === atOnce) yield* running.splice(0, 1);
  }
  yield* running;
}
