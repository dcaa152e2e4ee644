import { guarded, scalar, tableAt, tables } from './flatbuffer.js';
import { FILE_IDENTIFIER, FORMAT_VERSION, SPLINES, VERSION } from './format.js';
import { Spline } from './spline.js';

/** The splines of one baked file, in the order of their source. */
export class SplineSet implements Iterable<Spline> {
  readonly names: readonly string[];
  /** @internal */ readonly splines: Spline[];

  /** @internal */
  constructor(splines: Spline[]) {
    this.splines = splines;
    this.names = splines.map((spline) => spline.name);
  }

  /** A spline by its name or index; the first by default. Throws if there is none. */
  get(nameOrIndex: string | number = 0): Spline {
    return (
      this.splines[typeof nameOrIndex === 'string' ? this.names.indexOf(nameOrIndex) : nameOrIndex] ??
      unknownName('spline', nameOrIndex, this.names)
    );
  }

  [Symbol.iterator](): Iterator<Spline> {
    return this.splines.values();
  }
}

/** @internal */
export function unknownName(kind: string, name: string | number, names: readonly string[]): never {
  throw new Error(`There is no ${kind} ${JSON.stringify(name)} among ${JSON.stringify(names)}.`);
}

/** Reads a baked file. The splines view `bytes`, which are copied only if they do not start on a multiple of 8. */
export function readSplines(bytes: ArrayBufferLike | ArrayBufferView): SplineSet {
  let { buffer, byteOffset, byteLength } = ArrayBuffer.isView(bytes) ? bytes : new DataView(bytes);
  if (byteOffset % 8) {
    buffer = buffer.slice(byteOffset, byteOffset + byteLength);
    byteOffset = 0;
  }
  const view = new DataView(buffer, byteOffset, byteLength);
  if (byteLength > 7 && view.getUint32(4) !== FILE_IDENTIFIER) throw new Error('This is not an arcbake file.');
  const root = guarded(() => tableAt(view, 0));
  if (guarded(() => scalar(root, VERSION, 'getUint32')) > FORMAT_VERSION) {
    throw new Error('This arcbake file is of a newer version: update arcbake.');
  }
  return new SplineSet(guarded(() => tables(root, SPLINES).map((table) => new Spline(table))));
}

/** Fetches and reads a baked file. */
export async function loadSplines(url: string | { readonly href: string }): Promise<SplineSet> {
  const response = await fetch(url as string);
  if (!response.ok) throw new Error(`Loading ${url} failed with status ${response.status}.`);
  return readSplines(await response.arrayBuffer());
}
