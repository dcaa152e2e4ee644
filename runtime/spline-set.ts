import { readFile } from './file/read.js';
import { Spline } from './spline.js';

/** The splines of one baked file, in the order of their source. */
export interface SplineSet extends Iterable<Spline> {
  readonly names: readonly string[];
  /** @internal */ readonly splines: Spline[];
  /**
   * A spline by its name or index; the first by default. Throws if there is none.
   *
   * @example
   * const road = paths.get('road');
   */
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

/**
 * Reads a baked file. The splines view `bytes`, so leave those unchanged. Throws if they are not a whole `.arcb` file.
 *
 * @example
 * const road = readSplines(await readFile('level.arcb')).get('road');
 */
export const readSplines = (bytes: ArrayBufferLike | ArrayBufferView): SplineSet => {
  const { buffer = bytes as ArrayBufferLike, byteOffset = 0, byteLength } = bytes as Partial<ArrayBufferView>;
  // Float64s can be viewed in place only from a multiple of 8.
  const view =
    byteOffset % 8
      ? new DataView(buffer.slice(byteOffset, byteOffset + (byteLength as number)))
      : new DataView(buffer, byteOffset, byteLength);
  const splines: Spline[] = [];
  readFile(view, (table) => splines.push(new Spline(table, splines)));
  return setOf(splines);
};

/**
 * Fetches and reads a baked file. Its errors name the URL and the status.
 *
 * @example
 * const road = (await loadSplines('/paths/level.arcb')).get('road');
 */
export const loadSplines = async (url: string | { readonly href: string }): Promise<SplineSet> => {
  const response = await fetch(url as string);
  try {
    return readSplines(await response.arrayBuffer());
  } catch (error) {
    // Servers often answer a wrong address with a page, and not always with an error status.
    throw new Error(`${url} (status ${response.status}): ${(error as Error).message}`);
  }
};
