/** Reads FlatBuffers tables directly, in a fifth of the size of the generated reader. */

/** The place of a table in a file. */
export interface Table {
  view: DataView;
  offset: number;
}

interface ArrayType<T> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
  BYTES_PER_ELEMENT: number;
}

const follow = (view: DataView, offset: number): number => offset + view.getUint32(offset, true);

/** The table that the reference at `offset` points to. */
export const tableAt = (view: DataView, offset: number): Table => ({ view, offset: follow(view, offset) });

/** The offset of a table's field, or 0 if it was left out. */
export function field({ view, offset }: Table, slot: number): number {
  const vtable = offset - view.getInt32(offset, true);
  const entry = 4 + 2 * slot;
  const within = entry < view.getUint16(vtable, true) && view.getUint16(vtable + entry, true);
  return within ? offset + within : 0;
}

/** A number field, which is 0 if it was left out. */
export function scalar(table: Table, slot: number, getter: 'getUint8' | 'getUint32' | 'getFloat64'): number {
  const offset = field(table, slot);
  return offset && table.view[getter](offset, true);
}

/** A view of a vector field, empty if it was left out. One struct covers `stride` items of the view. */
export function vector<T>(table: Table, slot: number, Type: ArrayType<T>, stride = 1): T {
  const { view } = table;
  const offset = field(table, slot);
  const start = offset && follow(view, offset) + 4;
  const count = offset && view.getUint32(start - 4, true) * stride;
  // The buffer may go on past the file, so have the view check the last byte.
  if (count) view.getUint8(start + count * Type.BYTES_PER_ELEMENT - 1);
  return new Type(view.buffer, view.byteOffset + (count && start), count);
}

export function tables(table: Table, slot: number): Table[] {
  const references = vector(table, slot, Int32Array);
  const start = references.byteOffset - table.view.byteOffset;
  return Array.from(references, (_, index) => tableAt(table.view, start + 4 * index));
}

/** Decodes UTF-8 by way of percent escapes, because TextDecoder is not part of the language. */
export function text(table: Table, slot: number): string {
  const escapes = Array.from(vector(table, slot, Uint8Array), (byte) => `%${(byte + 256).toString(16).slice(1)}`);
  return decodeURIComponent(escapes.join(''));
}

/** Runs a reader, and turns a read past the end of the file, or any other fault, into one plain sentence. */
export function guarded<T>(read: () => T): T {
  try {
    return read();
  } catch {
    throw new Error('This arcbake file is truncated or damaged.');
  }
}
