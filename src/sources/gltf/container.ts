/** Takes the JSON out of a `.gltf` or `.glb` file, and leaves the textures and meshes where they are. */
import { Buffer } from 'node:buffer';
import { BakeError } from '../../errors.js';
import { MAX_FILE_BYTES } from '../../limits.js';
import { tooLarge } from '../messages.js';
import { type Bytes, bytesOf, type SourceFile } from '../reader.js';
import { decodeText, type SourceText } from '../text.js';

export interface Container {
  source: SourceText;
  /** A GLB's binary chunk. */
  binary?: Bytes;
  /** The long base64 texts that were left in the file. In `source`, each is replaced by `#` and its index here. */
  embedded: Bytes[];
}

/** A GLB has its magic word, version and length. Then each chunk has its length and type, and its content. */
const GLB_HEADER = 12;
const CHUNK_HEADER = 8;

const BLOCK = 4 * 1024 * 1024;
const BASE64 = ';base64,';
/** Shorter texts stay in the JSON, and so shift no column in a message. */
const LONG_BASE64 = 64 * 1024;

const asBuffer = ({ buffer, byteOffset, length }: Uint8Array): Buffer => Buffer.from(buffer, byteOffset, length);

export function partOf(whole: Bytes, start: number, length: number): Bytes {
  const size = Math.max(0, Math.min(length, whole.size - start));
  return { size, read: (offset, count) => whole.read(start + offset, Math.max(0, Math.min(count, size - offset))) };
}

export async function openContainer(file: SourceFile): Promise<Container> {
  const { path } = file;
  const whole = bytesOf(file);
  const fail = (reason: string): never => {
    throw new BakeError(reason, { file: path });
  };
  const head = asBuffer(await whole.read(0, GLB_HEADER + CHUNK_HEADER));
  if (head.toString('latin1', 0, 4) !== 'glTF') return readJson(path, whole, fail);

  if (head.length < GLB_HEADER + CHUNK_HEADER) fail('This GLB file ends within its header.');
  const version = head.readUInt32LE(4);
  if (version !== 2) fail(`This GLB file is of version ${version}, and only version 2 is read.`);
  if (head.toString('latin1', GLB_HEADER + 4) !== 'JSON') fail('This GLB file does not start with its JSON chunk.');
  const jsonLength = head.readUInt32LE(GLB_HEADER);
  const container = await readJson(path, partOf(whole, head.length, jsonLength), fail);

  const next = head.length + jsonLength;
  const chunk = asBuffer(await whole.read(next, CHUNK_HEADER));
  if (chunk.toString('latin1', 4) !== 'BIN\0') return container;
  return { ...container, binary: partOf(whole, next + CHUNK_HEADER, chunk.readUInt32LE(0)) };
}

async function readJson(path: string, json: Bytes, fail: (reason: string) => never): Promise<Container> {
  const embedded: Bytes[] = [];
  const kept: Uint8Array[] = [];
  let [from, keptLength] = [0, 0];
  const keepUpTo = async (end: number): Promise<void> => {
    keptLength += end - from;
    if (keptLength > MAX_FILE_BYTES) fail(tooLarge('The JSON of this model, apart from its embedded data,'));
    kept.push(await json.read(from, end - from));
  };
  for await (const [start, end] of longBase64Texts(json)) {
    await keepUpTo(start);
    kept.push(Buffer.from(`#${embedded.length}`));
    embedded.push(partOf(json, start, end - start));
    from = end;
  }
  await keepUpTo(json.size);
  return { source: decodeText({ path, bytes: Buffer.concat(kept) }), embedded };
}

/** Where each starts and ends: from the `;base64,` of a data URI to the closing quote. */
async function* longBase64Texts(json: Bytes): AsyncGenerator<[start: number, end: number]> {
  let start: number | undefined;
  for (let offset = 0; offset < json.size; offset += BLOCK) {
    // Blocks overlap, so that a mark which starts in one is whole in it.
    const block = asBuffer(await json.read(offset, BLOCK + BASE64.length - 1));
    for (let at = 0; ; ) {
      at = start === undefined ? block.indexOf(BASE64, at) : block.indexOf('"', Math.max(start - offset, 0));
      if (at < 0 || at >= BLOCK) break;
      if (start !== undefined && offset + at - start >= LONG_BASE64) yield [start, offset + at];
      start = start === undefined ? offset + at + BASE64.length : undefined;
    }
  }
}

/** The bytes that a base64 text stands for. Each four characters give three, so any part can be decoded alone. */
export async function decodedBase64(text: Bytes): Promise<Bytes> {
  const plain = await withoutEscapes(text);
  const padding = asBuffer(await plain.read(Math.max(plain.size - 2, 0), 2))
    .toString('latin1')
    .replace(/[^=]/g, '');
  return {
    size: Math.floor(((plain.size - padding.length) * 3) / 4),
    async read(offset, length) {
      const skipped = offset % 3;
      const characters = await plain.read(((offset - skipped) / 3) * 4, Math.ceil((skipped + length) / 3) * 4);
      return Buffer.from(asBuffer(characters).toString('latin1'), 'base64').subarray(skipped, skipped + length);
    },
  };
}

/** Some writers of JSON escape each `/` or `+`, which throws the count of characters out. */
async function withoutEscapes(text: Bytes): Promise<Bytes> {
  let hasEscapes = false;
  for (let offset = 0; offset < text.size && !hasEscapes; offset += BLOCK) {
    hasEscapes = asBuffer(await text.read(offset, BLOCK)).includes('\\');
  }
  if (!hasEscapes) return text;
  const blocks: Buffer[] = [];
  for (let offset = 0, rest = ''; offset < text.size; offset += BLOCK) {
    const block = rest + asBuffer(await text.read(offset, BLOCK)).toString('latin1');
    rest = /\\(u.{0,3})?$/.exec(block.slice(-5))?.[0] ?? '';
    const unescaped = block
      .slice(0, block.length - rest.length)
      .replace(/\\(?:u([\da-f]{4})|(\/)|.)/gi, (_, code, slash = '') =>
        code ? String.fromCharCode(Number.parseInt(code, 16)) : slash,
      );
    blocks.push(Buffer.from(unescaped, 'latin1'));
  }
  return bytesOf({ path: '', bytes: Buffer.concat(blocks) });
}
