/**
 * Packs splines into one float texture. It opens with two texels for each spline, and their span records follow.
 *
 *   texel 0  length, 1 if distances wrap
 *   texel 1  the texel of its first record, the number of records, degree
 */
import type { Spline } from '../index.js';
import { type Floats, type PackOptions, requireVec3 } from './control-points.js';
import { keptSpans, recordTexels, spanRecord } from './span-record.js';

/** The pixels of an RGBA32F texture. Upload it with nearest filtering, and neither flipped nor premultiplied. */
export interface SplineTexture {
  data: Floats;
  width: number;
  height: number;
}

/** The width and height that every WebGL2 device allows. `splineGlsl` wraps rows at the same width. */
const MAX_SIDE = 2048;
const HEADER_TEXELS = 2;
const TEXEL_FLOATS = 4;

/**
 * Packs one spline, a list or a whole `SplineSet` for `splineGlsl`, which numbers them from 0 in this order.
 *
 * @example
 * const { data, width, height } = packSplines(paths);
 * const texture = new THREE.DataTexture(data, width, height, THREE.RGBAFormat, THREE.FloatType);
 */
export function packSplines(splines: Spline | Iterable<Spline>, { origin }: PackOptions = {}): SplineTexture {
  const list = Symbol.iterator in splines ? [...splines] : [splines];
  if (list.length === 0) throw new RangeError('There are no splines to pack.');
  list.forEach(requireVec3);

  const kept = list.map(keptSpans);
  const texels = list.reduce(
    (sum, spline, index) => sum + HEADER_TEXELS + kept[index].length * recordTexels(spline),
    0,
  );
  if (texels > MAX_SIDE * MAX_SIDE) {
    throw new RangeError(
      `These splines need ${texels} texels, but WebGL2 only guarantees ${MAX_SIDE} by ${MAX_SIDE}. ` +
        'Pack fewer in one texture, or bake them to looser tolerances.',
    );
  }

  const width = Math.min(texels, MAX_SIDE);
  const height = Math.ceil(texels / width);
  const data = new Float32Array(width * height * TEXEL_FLOATS);
  let texel = list.length * HEADER_TEXELS;
  list.forEach((spline, index) => {
    const wraps = spline.closed && Math.fround(spline.length) > 0;
    const header = [spline.length, Number(wraps), 0, 0, texel, kept[index].length, spline.degree, 0];
    data.set(header, index * HEADER_TEXELS * TEXEL_FLOATS);
    for (const span of kept[index]) {
      data.set(spanRecord(spline, span, origin), texel * TEXEL_FLOATS);
      texel += recordTexels(spline);
    }
  });
  return { data, width, height };
}
