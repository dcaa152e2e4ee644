/** Reads a source from disk, within the limit on size. */
import { readFile, realpath, stat } from 'node:fs/promises';
import { BakeError } from '../errors.js';
import { MAX_FILE_BYTES } from '../limits.js';
import type { SourceFile } from '../sources/reader.js';

const MEGABYTE = 1024 * 1024;

const ABSENT = new Set(['ENOENT', 'ENOTDIR', 'ENAMETOOLONG']);
const CAUSES: Record<string, string> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'another program has locked it',
  ELOOP: 'its symbolic links form a loop',
};

export interface DiskFile extends SourceFile {
  /** The same for every path that leads to this file, through links or in another case. */
  identity: string;
}

/** Gives `undefined` if there is no such file. */
export async function readSourceFile(path: string): Promise<DiskFile | undefined> {
  const refuse = (reason: string): never => {
    throw new BakeError(reason, { file: path });
  };
  try {
    const stats = await stat(path);
    if (stats.isDirectory()) refuse('This is a folder, not a file.');
    // Reading a device or a pipe might never end.
    if (!stats.isFile()) refuse('This is a device, a pipe or a socket, not a file.');
    if (stats.size > MAX_FILE_BYTES)
      refuse(`This file is larger than ${MAX_FILE_BYTES / MEGABYTE} MB, which is the limit.`);
    return { path, bytes: await readFile(path), identity: await realpath(path) };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    return ABSENT.has(code) ? undefined : refuse(`This file cannot be read: ${CAUSES[code] ?? code}.`);
  }
}
