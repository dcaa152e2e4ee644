/** Windows refuses to touch a file that an editor, a virus scanner or a web server has open. That rarely lasts. */
import { setTimeout as sleep } from 'node:timers/promises';

/** The wait before each new try: 1.3 s in all. */
const WAITS_MS = [10, 20, 40, 80, 160, 320, 640];

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

/** Renames or removes a file, and tries again while that is refused. The thread sleeps in between. */
export function retryWhileLocked(change: () => void): void {
  for (const wait of WAITS_MS) {
    try {
      change();
      return;
    } catch (error) {
      if (!['EPERM', 'EACCES', 'EBUSY'].includes(codeOf(error))) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
    }
  }
  change();
}

/** Reads a file, and tries again while another program has locked it. */
export async function whenUnlocked<Content>(read: () => Promise<Content>): Promise<Content> {
  for (const wait of WAITS_MS) {
    try {
      return await read();
    } catch (error) {
      if (codeOf(error) !== 'EBUSY') throw error;
      await sleep(wait);
    }
  }
  return read();
}
