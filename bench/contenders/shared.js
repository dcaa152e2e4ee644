// A contender has `prepare(path)`, which does all that its library does before a first lookup, and gives
// `{ length, pointAt(distance, out) }`. `pointAt` gives the point, in `out` if the library takes one.
// A path is `{ source, cubics }`: the curve in the source format, and as cubic Béziers for libraries that have no other.

/** The four control points of each cubic. */
export const eachCubic = ({ cubics }) =>
  Array.from({ length: (cubics.length - 1) / 3 }, (_, i) => cubics.slice(3 * i, 3 * i + 4));

export const plainVector = (dimension) => (dimension > 2 ? { x: 0.5, y: 0.5, z: 0.5 } : { x: 0.5, y: 0.5 });
