/** Remembers what Blender said of a file, by the file's content. A cache that fails only costs time. */
import { createHash } from 'node:crypto';
import { readdir, readFile, rm, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { BakeError } from '../../errors.js';
import type { BlendData } from '../../sources/blender/data.js';
import type { ReadContext, SourceFile } from '../../sources/reader.js';
import { writeOutput } from '../output-file.js';
import { runBlender } from './run.js';
import { SCRIPT } from './script.js';

interface Entry {
  data: BlendData;
  /** The state of each of the data's libraries when it was read. */
  libraryStamps: string[];
}

/** Every save in Blender adds an entry, so old ones are removed. */
const KEEP_MILLISECONDS = 30 * 24 * 60 * 60 * 1000;
const ENTRY_NAME = /^[\da-f]{64}\./;

const digest = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('hex');

export async function cachedBlendData(file: SourceFile, context: ReadContext): Promise<BlendData> {
  const path = join(cacheFolder(), `${digest(SCRIPT + digest(file.bytes))}.entry`);
  const stampsOf = ({ libraries }: BlendData): Promise<string[]> =>
    Promise.all(libraries.map((library) => stamp(library, file, context)));

  const entry = await load(path);
  if (entry && String(await stampsOf(entry.data)) === String(entry.libraryStamps)) return entry.data;

  const started = Date.now();
  const data = await runBlender(file);
  const libraryStamps = await stampsOf(data);
  // An answer from too old a Blender must not outlive an upgrade.
  if (!data.fromLaterBlender && (await isUnchanged(file, data, started))) {
    await store(path, { data, libraryStamps }).catch(() => {});
  }
  return data;
}

function cacheFolder(): string {
  const { ARCBAKE_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual = join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
  return join(ARCBAKE_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || usual, 'arcbake'), 'blender');
}

const libraryPath = (library: string, from: SourceFile): string => resolve(dirname(from.path), library);

/** Opening a library makes it a dependency. One that is too large to open is known by its size and age. */
async function stamp(library: string, from: SourceFile, context: ReadContext): Promise<string> {
  try {
    const file = await context.open(library, from);
    return file ? digest(file.bytes) : 'missing';
  } catch (error) {
    if (!(error instanceof BakeError)) throw error;
    const status = await stat(libraryPath(library, from)).catch(() => undefined);
    return `${status?.size}@${status?.mtimeMs}`;
  }
}

/** Blender reads from the disk, so a save during its run would file one content's curves under another's name. */
async function isUnchanged(file: SourceFile, { libraries }: BlendData, since: number): Promise<boolean> {
  for (const library of libraries) {
    const status = await stat(libraryPath(library, file)).catch(() => undefined);
    if (status && status.ctimeMs > since) return false;
  }
  const now = await readFile(file.path).catch(() => undefined);
  return now?.equals(file.bytes) ?? false;
}

/** An entry is its JSON after a line with that JSON's digest, which shows up any damage. */
async function load(path: string): Promise<Entry | undefined> {
  const [check, json = ''] = (await readFile(path, 'utf8').catch(() => '')).split('\n', 2);
  return check === digest(json) && json ? JSON.parse(json) : undefined;
}

async function store(path: string, entry: Entry): Promise<void> {
  const folder = dirname(path);
  const json = JSON.stringify(entry);
  writeOutput(path, Buffer.from(`${digest(json)}\n${json}`));
  for (const name of await readdir(folder)) {
    const old = join(folder, name);
    if (ENTRY_NAME.test(name) && (await stat(old)).mtimeMs < Date.now() - KEEP_MILLISECONDS) await rm(old);
  }
}
