/** Keeps outputs in step with the events of a watch. */
import { createHash } from 'node:crypto';
import type { BakeOptions } from '../baker/bake.js';
import type { FoundSource } from './find-sources.js';
import { readOutput, removeOutput } from './output-file.js';
import { pathKey } from './paths.js';
import { type Outcome, planTargets, type Target, updateTarget } from './targets.js';
import { type Attempt, tryBake } from './try-bake.js';
import type { SourceEvent } from './watch-sources.js';

/** What became of the output of a deleted source. */
export interface Removal {
  source: string;
  output: string;
  status: 'removed' | 'kept';
}

export class OutputKeeper {
  #bySource = new Map<string, Target>();
  #byOutput = new Map<string, Target>();
  /** The output of each source that has had an event, which outlives the source's place in a scan. */
  readonly #outputs = new Map<string, string>();
  /** A digest of what this watch last wrote to each output. */
  readonly #written = new Map<string, string>();

  constructor(
    private readonly options: BakeOptions,
    private readonly outDir?: string,
  ) {}

  plan(sources: FoundSource[]): void {
    const targets = planTargets(sources, this.outDir);
    this.#bySource = new Map(targets.flatMap((target) => target.sources.map(({ path }) => [path, target])));
    this.#byOutput = new Map(targets.map((target) => [pathKey(target.output), target]));
  }

  async apply(event: SourceEvent): Promise<(Outcome | Removal)[]> {
    if (event.kind === 'removed') return this.#remove(event.path);
    const target = this.#bySource.get(event.path);
    if (!target) return [];
    this.#outputs.set(event.path, target.output);
    const outcomes = await this.#update(target, event);
    // A rival matters here only if this save has ended its collision.
    return outcomes.filter(({ source, status }) => source === event.path || status === 'written');
  }

  async #update(target: Target, known?: Attempt): Promise<Outcome[]> {
    const bake = async (path: string): Promise<Attempt> => (path === known?.path ? known : tryBake(path, this.options));
    // The watcher has already passed over files without splines, so one that it reports deserves its error.
    const outcomes = await updateTarget(target, bake, { expected: known?.path });
    for (const outcome of outcomes) {
      if (outcome.status === 'written') this.#written.set(pathKey(target.output), digest(outcome.bytes));
    }
    return outcomes;
  }

  async #remove(source: string): Promise<(Outcome | Removal)[]> {
    const output = this.#outputs.get(source);
    if (output === undefined) return [];
    this.#outputs.delete(source);

    // Another source may have been waiting for this output.
    const heir = this.#byOutput.get(pathKey(output));
    const outcomes = heir ? await this.#update(heir) : [];
    if (outcomes.length > 0) return outcomes;

    const existing = readOutput(output);
    const isOurs = existing !== undefined && digest(existing) === this.#written.get(pathKey(output));
    this.#written.delete(pathKey(output));
    if (isOurs) removeOutput(output);
    return existing ? [{ source, output, status: isOurs ? 'removed' : 'kept' }] : [];
  }
}

function digest(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('base64');
}
