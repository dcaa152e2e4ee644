/** Reads FlatBuffers tables directly, in a fifth of the size of the generated reader. */

/** A table: the file that it is in, and its offset there. */
export type Table = readonly [view: DataView, offset: number];

type ArrayType<T> = new (buffer: ArrayBufferLike, byteOffset: number, length: number) => T;

/** Reading past the end of a file throws, as may anything else that is wrong with it. This is what that means. */
export const DAMAGED = 'This arcbake file is truncated or damaged.';

/** The offset that the reference at `offset` points to. */
export const follow = (view: DataView, offset: number): number => offset + view.getInt32(offset, true);

/** The offset of a table's field, or 0 if it was left out. */
export const field = ([view, offset]: Table, slot: number): number => {
  const vtable = offset - view.getInt32(offset, true);
  const within = 4 + 2 * slot < view.getInt16(vtable, true) ? view.getInt16(vtable + 4 + 2 * slot, true) : 0;
  return within && offset + within;
};

/** A number field, which is 0 if it was left out. */
export const scalar = (table: Table, slot: number, Type: ArrayType<ArrayLike<number>>): number => {
  const [view] = table;
  const start = field(table, slot);
  return start && new Type(view.buffer, view.byteOffset + start, 1)[0];
};

/** A view of a vector field, empty if it was left out. One struct covers `stride` items of the view. */
export const vector = <T>(table: Table, slot: number, Type: ArrayType<T>, stride = 1): T => {
  const [view] = table;
  const start = field(table, slot) && follow(view, field(table, slot)) + 4;
  return new Type(view.buffer, view.byteOffset + start, start && view.getInt32(start - 4, true) * stride);
};

export const tables = (table: Table, slot: number): Table[] =>
  [...vector(table, slot, Int32Array)].map((_, index) => [
    table[0],
    follow(table[0], follow(table[0], field(table, slot)) + 4 + 4 * index),
  ]);

/** Decodes UTF-8 by way of percent escapes, because TextDecoder is not part of the language. */
export const text = (table: Table, slot: number): string =>
  decodeURIComponent(escape(Array.from(vector(table, slot, Uint8Array), (byte) => String.fromCharCode(byte)).join('')));
