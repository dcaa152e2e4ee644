/** What the benchmarks of the CLI and the plugin share. */
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { track } from './tracks.js';

export const CLI = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url));

/** The text of a source of 100 segments. Each index gives another. */
export const sourceText = (index) => JSON.stringify(track({ segments: 100, seed: 20261 + index }));

/** Runs `work` with an empty folder, and then removes it. */
export async function inScratchFolder(work) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'arcbake-bench-')));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
