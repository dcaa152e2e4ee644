import { DAMAGED, follow, scalar, type Table, tables } from './flatbuffer.js';
import { FILE_IDENTIFIER, FORMAT_VERSION, SetField } from './format.js';
import { Spline } from './spline.js';

/** The splines of one baked file, in the order of their source. */
export interface SplineSet extends Iterable<Spline> {
  readonly names: readonly string[];
  /** @internal */ readonly splines: Spline[];
  /** A spline by its name or index; the first by default. Throws if there is none. */
  get(nameOrIndex?: string | number): Spline;
}

/** @internal */
export const unknownName = (kind: string, name: string | number, names: readonly string[]): never => {
  throw new Error(`There is no ${kind} "${name}" among: ${names.join(', ') || 'none'}.`);
};

const setOf = (splines: Spline[], names = splines.map((spline) => spline.name)): SplineSet => ({
  splines,
  names,
  get: (key = 0) => splines[typeof key === 'string' ? names.indexOf(key) : key] ?? unknownName('spline', key, names),
  [Symbol.iterator]: () => splines.values(),
});

/** Reads a baked file. The splines view `bytes`, which are copied only if they do not start on a multiple of 8. */
export const readSplines = (bytes: ArrayBufferLike | ArrayBufferView): SplineSet => {
  const { buffer = bytes as ArrayBufferLike, byteOffset = 0, byteLength } = bytes as Partial<ArrayBufferView>;
  const view =
    byteOffset % 8
      ? new DataView(buffer.slice(byteOffset, byteOffset + (byteLength as number)))
      : new DataView(buffer, byteOffset, byteLength);
  let problem = DAMAGED;
  try {
    const root: Table = [view, follow(view, 0)];
    if (view.getInt32(4) !== FILE_IDENTIFIER) problem = 'This is not an arcbake file.';
    else if (scalar(root, SetField.Version, Int32Array) > FORMAT_VERSION) {
      problem = 'This arcbake file is of a newer version.';
    } else if (scalar(root, SetField.Size, Int32Array) <= view.byteLength) {
      return setOf(tables(root, SetField.Splines).map((table) => new Spline(table)));
    }
  } catch {}
  throw new Error(problem);
};

/** Fetches and reads a baked file. */
export const loadSplines = async (url: string | { readonly href: string }): Promise<SplineSet> => {
  const response = await fetch(url as string);
  try {
    return readSplines(await response.arrayBuffer());
  } catch (error) {
    // Servers often answer a wrong address with a page, and not always with an error status.
    throw new Error(`${url} (status ${response.status}): ${(error as Error).message}`);
  }
};
