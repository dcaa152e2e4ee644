/** Reads a source from disk, within the limit on size. */
import { open, readFile, realpath, stat } from 'node:fs/promises';
import { BakeError } from '../errors.js';
import { MAX_FILE_BYTES } from '../limits.js';
import { tooLarge } from '../sources/messages.js';
import type { SourceFile } from '../sources/reader.js';
import { whenUnlocked } from './locks.js';

/** These are mostly textures, meshes or tiles, so one above this size is not read whole. */
const READ_IN_PARTS = /\.(glb|gltf|bin|glbin|glbuf|ldtk)$/i;
const LARGE_BYTES = 1024 * 1024;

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
  try {
    const stats = await stat(path);
    if (stats.isDirectory()) refuse(path, 'This is a folder, not a file.');
    // Reading a device or a pipe might never end.
    if (!stats.isFile()) refuse(path, 'This is a device, a pipe or a socket, not a file.');
    const { size } = stats;
    const identity = await realpath(path);
    if (size > LARGE_BYTES && READ_IN_PARTS.test(path)) {
      const read = (offset: number, length: number): Promise<Uint8Array> =>
        readPart(path, offset, Math.max(0, Math.min(length, size - offset))).catch((error) => unreadable(path, error));
      return { path, identity, bytes: new Uint8Array(0), large: { size, read } };
    }
    if (size > MAX_FILE_BYTES) refuse(path, tooLarge('This file'));
    return { path, identity, bytes: await whenUnlocked(() => readFile(path)) };
  } catch (error) {
    return ABSENT.has((error as NodeJS.ErrnoException).code ?? '') ? undefined : unreadable(path, error);
  }
}

async function readPart(path: string, offset: number, length: number): Promise<Uint8Array> {
  const file = await whenUnlocked(() => open(path));
  try {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, offset);
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

function refuse(path: string, reason: string): never {
  throw new BakeError(reason, { file: path });
}

function unreadable(path: string, error: unknown): never {
  const { code } = error as NodeJS.ErrnoException;
  if (code === undefined) throw error;
  return refuse(path, `This file cannot be read: ${CAUSES[code] ?? code}.`);
}
