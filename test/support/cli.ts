import { type SpawnOptions, spawn } from 'node:child_process';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { CHECKOUT, eventually, type Project } from './project.js';

export const CLI = join(CHECKOUT, 'dist/src/cli/main.js');

/** Without the settings of the test runner and of npm, which would reach into a child. */
export const cleanEnvironment = () =>
  Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(VITEST|npm_(?!config_(registry|cache|userconfig))|NODE_ENV$|(NO|FORCE)_COLOR$)/.test(name),
    ),
  );

/** Starts a program, and kills it if it outlives the test. */
export function start(command: string, args: string[], options: SpawnOptions = {}) {
  const child = spawn(command, args, { ...options, env: { ...cleanEnvironment(), ...options.env } });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream]?.setEncoding('utf8').on('data', (text) => {
      output[stream] += text;
    });
  }
  const finished = new Promise<typeof output & { status: number | null }>((resolve, reject) => {
    child.on('error', reject).on('close', (status) => resolve({ ...output, status }));
  });
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await finished;
  });
  return { child, output, finished };
}

/** Runs the built CLI in a project, to its end. */
export const arcbake = (project: Project, ...args: string[]) =>
  start(process.execPath, [CLI, ...args], { cwd: project.root }).finished;

/** Starts `arcbake watch`, and waits for its first bakes. */
export async function startWatch(project: Project, args: string[], nodeArgs: string[] = []) {
  const watch = start(process.execPath, [...nodeArgs, CLI, 'watch', ...args], { cwd: project.root });
  await eventually(() => expect(watch.output.stdout, watch.output.stderr).toContain('Watching'));
  return watch;
}

/** Node arguments that run some code in the child before the CLI. */
export const preload = (code: string) => ['--import', `data:text/javascript,${encodeURIComponent(code)}`];

/** Code for `preload` that sets how many cores the child sees. */
export const withCores = (cores: number) => `
  import os from 'node:os';
  import { syncBuiltinESMExports } from 'node:module';
  os.availableParallelism = () => ${cores};
  syncBuiltinESMExports();`;
