/** Vitest's global set-up: a folder for what the test files of one run share. */
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default function setUp() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'arcbake-shared-')));
  process.env.ARCBAKE_SCRATCH = folder;
  return () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}
