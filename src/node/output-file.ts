/**
 * Reads and replaces output files. All is synchronous, so that no signal handler or other bake of this process
 * can run in the middle of a write.
 */
import { randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { BakeError } from '../errors.js';
import { retryWhileLocked } from './locks.js';
import { systemCause } from './system-errors.js';

/** Holds the writer's process id. The dot keeps it out of scans. */
const TEMPORARY_NAME = /^\.arcbake-(\d+)-[\da-f]+\.tmp$/;

/** Folders that this process has cleared of leftovers. */
const swept = new Set<string>();

/** `undefined` if there is no file that can be read. */
export function readOutput(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/** Replaces a file in one step: a reader finds the old bytes or the new, whole, even if this process is killed. */
export function writeOutput(path: string, bytes: Uint8Array): void {
  const folder = dirname(path);
  const temporary = join(folder, `.arcbake-${process.pid}-${randomBytes(4).toString('hex')}.tmp`);
  try {
    mkdirSync(folder, { recursive: true });
    sweep(folder);
    writeFileSync(temporary, bytes, { flag: 'wx' });
    retryWhileLocked(() => renameSync(temporary, path));
  } catch (error) {
    discard(temporary);
    throw refusal('write', path, error);
  }
}

export function removeOutput(path: string): void {
  try {
    retryWhileLocked(() => rmSync(path, { force: true }));
  } catch (error) {
    throw refusal('remove', path, error);
  }
}

/** What the file system refused to do, in a sentence. */
export function refusal(action: string, file: string, error: unknown): BakeError {
  return new BakeError(`Cannot ${action} this file: ${systemCause(error)}.`, { file });
}

/** Removes the temporary files of bakers that were killed, and leaves those of bakers still at work. */
function sweep(folder: string): void {
  if (swept.has(folder)) return;
  swept.add(folder);
  for (const name of readdirSync(folder)) {
    const writer = TEMPORARY_NAME.exec(name)?.[1];
    if (writer && !isRunning(Number(writer))) discard(join(folder, name));
  }
}

function isRunning(processId: number): boolean {
  try {
    // Signal 0 only asks.
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function discard(temporary: string): void {
  try {
    rmSync(temporary, { force: true });
  } catch {
    // A leftover harms nothing, and must not hide the error that matters.
  }
}
