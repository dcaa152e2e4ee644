/** What an import makes of the splines that it names. */
import { type Connection, type Placement, type SplineDescription, stretchOf } from '../../description.js';
import { override } from './override.js';
import { member } from './rules.js';
import type { Entry, Import } from './spline-types.js';

function pixelsOf({ toPixels }: SplineDescription, { field }: Entry): Placement {
  return toPixels ?? member(field, 'units').fail('"units" is only for a spline from an SVG file, and only once.');
}

const isPlaced = ({ shape, placements }: SplineDescription): boolean =>
  Boolean(placements?.length) || (shape.type === 'copy' && isPlaced(shape.original));

/** Pixels are a change of the drawing's own units, so they come before any `plane`, `scale` or `translate`. */
function placedFirst(spline: SplineDescription, placement: Placement): SplineDescription {
  const { shape, placements = [] } = spline;
  if (shape.type !== 'copy') return { ...spline, placements: [placement, ...placements] };
  return { ...spline, shape: { type: 'copy', original: placedFirst(shape.original, placement) } };
}

function applyImport(spline: SplineDescription, { units }: Import, entry: Entry): SplineDescription {
  if (!units) return override(spline, entry);
  const pixels = pixelsOf(spline, entry);
  const inPixels = isPlaced(spline)
    ? placedFirst(spline, pixels)
    : override(spline, { settings: pixels, field: entry.field });
  return override({ ...inPixels, toPixels: undefined }, entry);
}

/** One spline leaves its network behind. */
export function importOne(spline: SplineDescription, shape: Import, entry: Entry): SplineDescription {
  const space = shape.file === undefined ? spline.space : undefined;
  return applyImport({ ...spline, next: undefined, connect: undefined, space }, shape, entry);
}

/** For each spline, those that lead to it. */
function previousOf(splines: readonly SplineDescription[]): Map<string, string[]> {
  const previous = new Map<string, string[]>(splines.map(({ name }) => [name, []]));
  for (const { name, next = [] } of splines) for (const to of next) previous.get(to)?.push(name);
  return previous;
}

/** Every spline of a file, with the network that they form. It is scaled and reversed along with them. */
export function importAll(splines: readonly SplineDescription[], shape: Import, entry: Entry): SplineDescription[] {
  const { settings, field } = entry;
  // A file that is only this import has been given a default name, which is not used.
  if (member(field, 'name').isGiven) member(field, 'name').fail('With "select": "*", each spline keeps its own name.');
  const previous = settings.reverse ? previousOf(splines) : undefined;
  const connections = new Map<Connection, Connection>();
  return splines.map((spline) => {
    const { name, connect } = spline;
    if (connect && !connections.has(connect)) {
      const stretch = stretchOf(settings) * (shape.units ? stretchOf(pixelsOf(spline, entry)) : 1);
      connections.set(connect, { ...connect, within: connect.within * stretch });
    }
    const next = previous ? previous.get(name) : spline.next;
    return { ...applyImport({ ...spline, next }, shape, entry), name, connect: connect && connections.get(connect) };
  });
}
