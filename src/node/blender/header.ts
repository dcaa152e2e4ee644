/** The first bytes of a `.blend` file, which say that it is one, and which Blender saved it. */
import { constants, gunzipSync } from 'node:zlib';
import { Decompress } from 'fzstd';
import { BakeError } from '../../errors.js';
import type { SourceFile } from '../../sources/reader.js';
import { refuseLfsPointer } from '../../sources/text.js';

/** How a file starts: plain, or compressed with gzip or Zstandard. */
const [PLAIN, GZIP, ZSTANDARD] = ['BLENDER', '\x1f\x8b', '\x28\xb5\x2f\xfd'];

/** Blender 4.5 is `BLENDER-v405`. From 5.0 the header is longer: `BLENDER17-01v0500`. */
const HEADER = /^BLENDER(?:[-_]|\d\d-\d\d)[vV](\d{1,2})(\d\d)/;

/** Enough compressed bytes to hold the header: a block of Zstandard has 128 kB at most. */
const GZIP_START = 4096;
const ZSTANDARD_START = 132 * 1024;

export type Version = readonly [major: number, minor: number];

const startOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, 32));

export function checkSignature(file: SourceFile): void {
  if ([PLAIN, GZIP, ZSTANDARD].some((signature) => startOf(file.bytes).startsWith(signature))) return;
  refuseLfsPointer(file);
  throw new BakeError('This is not a Blender file.', { file: file.path });
}

/** The version of Blender that saved a file, unless the file is too damaged to say. */
export function versionOf({ bytes }: SourceFile): Version | undefined {
  const match = HEADER.exec(uncompressedStart(bytes));
  return match ? [Number(match[1]), Number(match[2])] : undefined;
}

function uncompressedStart(bytes: Uint8Array): string {
  let start = startOf(bytes);
  try {
    if (start.startsWith(GZIP)) {
      return startOf(gunzipSync(bytes.subarray(0, GZIP_START), { finishFlush: constants.Z_SYNC_FLUSH }));
    }
    if (start.startsWith(ZSTANDARD)) {
      start = '';
      const stream = new Decompress((block) => {
        start ||= startOf(block);
      });
      for (let at = 0; !start && at < ZSTANDARD_START; at += 256) stream.push(bytes.subarray(at, at + 256));
    }
  } catch {
    // Blender's own message says more of a damaged file.
  }
  return start;
}
