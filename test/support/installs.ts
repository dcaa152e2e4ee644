/** The packed tarball, and projects that have it installed. Each is made once a run, by the first test to ask. */
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { cleanEnvironment } from './cli.js';
import { CHECKOUT } from './project.js';

export const INSTALL_TIMEOUT_MS = 600_000;
export const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund'];

/** Runs a program and gives its output. A failure throws, with all that it printed. */
export function run(cwd: string, command: string, ...args: string[]) {
  const options = { cwd, env: cleanEnvironment(), shell: process.platform === 'win32', timeout: INSTALL_TIMEOUT_MS };
  return new Promise<string>((resolve, reject) => {
    execFile(command, args, options, (error, stdout) =>
      error ? reject(new Error(error.message + stdout)) : resolve(stdout),
    );
  });
}

/** A folder that `fill` has filled, in this process or in another of the run. */
async function shared(name: string, fill: (folder: string) => Promise<unknown>) {
  const folder = join(process.env.ARCBAKE_SCRATCH as string, name.replace(/\W+/g, '-'));
  const outcome = `${folder}.outcome`;
  // Only the process that makes the folder is told its name.
  if (mkdirSync(folder, { recursive: true })) {
    await fill(folder).then(
      () => writeFileSync(outcome, ''),
      (error) => writeFileSync(outcome, String(error)),
    );
  }
  while (!existsSync(outcome)) await sleep(100);
  const error = readFileSync(outcome, 'utf8');
  if (error) throw new Error(error);
  return folder;
}

/** Copies the sources as a fresh clone has them. */
export function copyCheckout(folder: string) {
  const left = ['.git', 'dist'].map((name) => join(CHECKOUT, name));
  const filter = (path: string) => !left.includes(path) && !path.endsWith('node_modules');
  cpSync(CHECKOUT, folder, { recursive: true, filter });
}

/** Packing builds, which must not touch the dist/ that other tests run, so it is done in a copy. */
export async function tarball() {
  const folder = await shared('packed', async (copy) => {
    copyCheckout(copy);
    symlinkSync(join(CHECKOUT, 'node_modules'), join(copy, 'node_modules'), 'junction');
    await run(copy, 'npm', 'pack');
  });
  return join(folder, readdirSync(folder).find((name) => /^arcbake-.*\.tgz$/.test(name)) as string);
}

/** A project that had some packages, and then installed arcbake. Tests must not change its node_modules. */
export function installBeside(...packages: string[]) {
  return shared(`beside ${packages}`, async (folder) => {
    writeFileSync(join(folder, 'package.json'), '{ "name": "game", "type": "module" }');
    await run(folder, 'npm', ...INSTALL, ...packages);
    await run(folder, 'npm', ...INSTALL, await tarball());
  });
}
