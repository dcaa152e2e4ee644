/** The thread behind a `BakePool`: it takes paths, and answers each in turn. */
import { parentPort, workerData } from 'node:worker_threads';
import type { BakeResult } from '../baker/bake.js';
import type { Warning } from '../errors.js';
import { NoSplinesError } from './bake-file.js';
import { tryBake } from './try-bake.js';

/** An attempt as plain data, since an error loses its class and fields between threads. */
export type Answer = { result: BakeResult } | { problem: Warning; holdsNoSplines: boolean };

async function answer(path: string): Promise<Answer> {
  const attempt = await tryBake(path, workerData);
  if (attempt.kind === 'baked') return { result: attempt.result };
  const { reason, location } = attempt.error;
  return { problem: { reason, location }, holdsNoSplines: attempt.error instanceof NoSplinesError };
}

let turn = Promise.resolve();
parentPort?.on('message', (path: string) => {
  turn = turn.then(async () => parentPort?.postMessage(await answer(path)));
});
