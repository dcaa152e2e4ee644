import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The first release, which wrote format version 1. */
export const RELEASE = '67bb45b';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** The folder of that release, built from the repository's history; or nothing in a copy that has no history. */
export function buildRelease() {
  const cache = join(root, 'node_modules/.cache/arcbake');
  const folder = join(cache, RELEASE);
  if (existsSync(folder)) return folder;
  const archive = spawnSync('git', ['archive', RELEASE], { cwd: root, maxBuffer: 2 ** 26 });
  if (archive.status !== 0) {
    process.stderr.write(`The commit ${RELEASE} is not in this copy's history. Skipping what needs it.\n`);
    return undefined;
  }
  mkdirSync(cache, { recursive: true });
  const scratch = mkdtempSync(join(cache, 'building-'));
  execFileSync('tar', ['-x'], { cwd: scratch, input: archive.stdout });
  execFileSync(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), '--noCheck'], { cwd: scratch });
  try {
    renameSync(scratch, folder);
  } catch {
    // Another process built it meanwhile.
    rmSync(scratch, { recursive: true });
  }
  return folder;
}
