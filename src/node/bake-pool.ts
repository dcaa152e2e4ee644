/** Bakes many files on several threads. */
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { BakeOptions } from '../baker/bake.js';
import { BakeError } from '../errors.js';
import { NoSplinesError } from './bake-file.js';
import type { Answer } from './bake-worker.js';
import type { Attempt } from './try-bake.js';

/** A thread must load and warm up its own baker, which fewer files than this do not repay. */
const FILES_A_THREAD = 250;

/** Each thread costs memory, and all outputs are still written by one. */
const MAX_THREADS = 4;

/** 1 means that a pool would not pay. */
export function threadsFor(files: number): number {
  return Math.max(Math.min(Math.floor(files / FILES_A_THREAD), availableParallelism(), MAX_THREADS), 1);
}

interface Job {
  path: string;
  finish(attempt: Attempt): void;
}

interface Thread {
  worker?: Worker;
  /** Sent and not yet answered, oldest first. */
  jobs: Job[];
}

export class BakePool {
  readonly #threads: Thread[];

  constructor(
    threads: number,
    private readonly options: Omit<BakeOptions, 'onProgress'>,
  ) {
    this.#threads = Array.from({ length: threads }, () => ({ jobs: [] }));
  }

  /** As `tryBake`: it never throws. */
  bake(path: string): Promise<Attempt> {
    const thread = this.#threads.reduce((idlest, next) => (next.jobs.length < idlest.jobs.length ? next : idlest));
    return new Promise((finish) => this.#send(thread, { path, finish }));
  }

  async close(): Promise<void> {
    await Promise.all(this.#threads.map(({ worker }) => worker?.terminate()));
  }

  #send(thread: Thread, job: Job): void {
    thread.jobs.push(job);
    thread.worker ??= this.#start(thread);
    thread.worker.postMessage(job.path);
  }

  #start(thread: Thread): Worker {
    let cause: unknown;
    return new Worker(new URL('./bake-worker.js', import.meta.url), { workerData: this.options })
      .on('message', (answer: Answer) => {
        const job = thread.jobs.shift();
        job?.finish(toAttempt(job.path, answer));
      })
      .on('error', (error) => {
        cause = error;
      })
      .on('exit', () => {
        // Every answer has arrived by now, so the oldest job is the one that it died on. A new thread takes the rest.
        const [fatal, ...waiting] = thread.jobs.splice(0);
        thread.worker = undefined;
        if (!fatal) return;
        const error = new BakeError(`The thread that was baking this file stopped: ${cause}`, { file: fatal.path });
        fatal.finish({ kind: 'failed', path: fatal.path, error });
        for (const job of waiting) this.#send(thread, job);
      });
  }
}

function toAttempt(path: string, answer: Answer): Attempt {
  if ('result' in answer) return { kind: 'baked', path, result: answer.result };
  const { reason, location } = answer.problem;
  return { kind: 'failed', path, error: new (answer.holdsNoSplines ? NoSplinesError : BakeError)(reason, location) };
}
