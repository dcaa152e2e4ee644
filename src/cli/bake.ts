/** `arcbake bake`. */
import { BakeError } from '../errors.js';
import { findSources } from '../node/find-sources.js';
import { planTargets, updateTarget } from '../node/targets.js';
import { type Attempt, tryBake } from '../node/try-bake.js';
import { EXIT, type ExitStatus } from './exit-status.js';
import { Progress } from './progress.js';
import { jsonSummary, textSummary } from './summary.js';

/** The flags that `bake` and `watch` share. */
export interface SourceFlags {
  outDir?: string;
  tolerance?: number;
  speedTolerance?: number;
}

export async function runBake(
  inputs: string[],
  { outDir, tolerance, speedTolerance, check, json }: SourceFlags & { check?: boolean; json?: boolean },
): Promise<ExitStatus> {
  const { sources, errors } = await findSources(inputs);
  const summary = json ? jsonSummary() : textSummary();
  const progress = new Progress(sources.length);
  const bake = (path: string): Promise<Attempt> => {
    progress.begin(path);
    return tryBake(path, { tolerance, speedTolerance, onProgress: progress.onProgress });
  };

  let ok = true;
  let isEmpty = true;
  for (const target of planTargets(sources, outDir)) {
    for (const outcome of await updateTarget(target, bake, { check })) {
      summary.add(outcome);
      ok &&= outcome.status === 'written' || outcome.status === 'unchanged';
      isEmpty = false;
    }
  }
  progress.end();

  if (isEmpty && errors.length === 0) errors.push(new BakeError(`No file in ${inputs.join(' or ')} holds splines.`));
  ok &&= errors.length === 0;
  summary.end(ok, errors);
  return ok ? EXIT.done : EXIT.failed;
}
