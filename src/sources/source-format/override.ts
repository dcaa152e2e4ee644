/** Lays source-format fields over a spline that is already described: those of an import, or of an editor's properties. */
import { isShaped, type SplineDescription } from '../../description.js';
import type { Field } from '../field.js';
import { describeEntry, type Fields, readConnection } from './describe.js';
import { member, object } from './rules.js';
import { fileSettings, networkSettings, type Settings, settings } from './settings.js';

/** The same spline, ready for more to be done to its finished curve. */
function copyOf(original: SplineDescription): SplineDescription {
  const { placements, times, reverse, round, offset, markers, channels, tilts, speed, ...kept } = original;
  const hasPlaces = typeof speed === 'object' && 'along' in speed;
  return { ...kept, shape: { type: 'copy', original }, speed: hasPlaces ? undefined : speed };
}

/** Closing belongs to the curve as it was drawn, so a rounded path that is closed later has its seam rounded too. */
function withClosing(spline: SplineDescription, closed: boolean): SplineDescription {
  const { shape } = spline;
  return {
    ...spline,
    shape: shape.type === 'copy' ? { type: 'copy', original: withClosing(shape.original, closed) } : shape,
    // Wrapping an open shape would change what the designer drew, so a line closes it instead.
    closed: spline.closed && closed,
    closedByLine: closed && !spline.closed,
  };
}

/** A new radius replaces the old, since corners can be rounded only once. A lane is left as it is. */
function withoutRounding(spline: SplineDescription): SplineDescription {
  const { shape } = spline;
  if (spline.offset) return spline;
  if (spline.round || shape.type !== 'copy') return { ...spline, round: undefined };
  return { ...spline, shape: { type: 'copy', original: withoutRounding(shape.original) } };
}

/**
 * The fields that change the curve are applied on top of the spline's own, and the others replace its own.
 * The spline's markers and channels are placed before the new shaping, so that they stay where they are in space.
 */
export function override(imported: SplineDescription, fields: Fields): SplineDescription {
  const { shape, closed, name, times, placements = [], ...own } = describeEntry(fields, imported.shape);
  const given = fields.settings;
  const isOwn = (key: unknown): boolean => key === undefined || given[key as keyof Settings] !== undefined;
  const isPlacing = (key: unknown): boolean => ['plane', 'scale', 'translate', 'times'].includes(key as string);

  let spline = given.round === undefined ? imported : withoutRounding(imported);
  if (given.closed !== undefined) spline = withClosing(spline, given.closed);
  if (placements.length > 0 || times) {
    if (isShaped(spline)) spline = copyOf(spline);
    spline = {
      ...spline,
      times: times ?? spline.times,
      placements: [...(spline.placements ?? []), ...placements],
      locate: (path) => (isPlacing(path[0]) && isOwn(path[0]) ? own : imported).locate(path),
    };
  }
  if (isShaped(own)) spline = copyOf(spline);
  else own.reverse = own.round = own.offset = undefined;
  return {
    ...spline,
    ...Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined)),
    name: given.name ?? imported.name,
    locate: (path) => (isOwn(path[0]) ? own : imported).locate(path),
  };
}

const splineFields = object('the fields of a spline', settings);
const rootFields = object('the fields of a file', { ...fileSettings, ...networkSettings });

/** Applies an object of the fields that any spline may have, such as `{ round: 8 }`. Faults are located through it. */
export function applyFields(spline: SplineDescription, field: Field): SplineDescription {
  const changed = override(spline, { settings: splineFields.read(field), field });
  return { ...changed, locate: (path) => (path.length === 0 ? spline : changed).locate(path) };
}

/** Applies an object of a file's own fields: `tolerance`, `speedTolerance` and `connect`. A spline's own tolerances win. */
export function applyFileFields(splines: readonly SplineDescription[], root: Field): SplineDescription[] {
  const given = rootFields.read(root);
  const connect = readConnection(root);
  return splines.map((spline) => ({
    ...spline,
    tolerance: spline.tolerance ?? given.tolerance,
    speedTolerance: spline.speedTolerance ?? given.speedTolerance,
    connect: connect ?? spline.connect,
    locate(path) {
      const [key] = path;
      const isHandedDown = (key === 'tolerance' || key === 'speedTolerance') && spline[key] === undefined;
      return isHandedDown && given[key] !== undefined ? member(root, key).locate() : spline.locate(path);
    },
  }));
}
