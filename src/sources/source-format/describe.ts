/** From a parsed source to its entries, and from one entry to a plain description. */
import type { Connection, FieldPath, Placement, SplineDescription } from '../../description.js';
import type { SourceLocation, Warning } from '../../errors.js';
import { Field, isObject } from '../field.js';
import type { JsonDocument } from '../json.js';
import { quote } from '../messages.js';
import { about, list, member, object } from './rules.js';
import { fileSettings, networkSettings } from './settings.js';
import { type Entry, readEntry } from './spline-types.js';

/** The fields that any spline may have, and where they are written. */
export type Fields = Pick<Entry, 'settings' | 'field'>;

const entry = { schema: { $ref: '#/definitions/spline' }, read: readEntry };

export const splineList = object(
  'a list of splines',
  { splines: about(list(entry), 'The splines of this file.'), ...fileSettings, ...networkSettings },
  ['splines'],
);

/** The splines of a document as they are written, with the file's tolerances handed down. */
export function readEntries(document: JsonDocument, loneName: string): Entry[] {
  const root = Field.rootOf(document);
  if (!isObject(root.value)) root.expected('a spline, or { "splines": [ … ] }');
  if (!member(root, 'splines').isGiven) {
    const lone = readEntry(root);
    lone.settings.name ||= loneName;
    return [lone];
  }

  const { splines, tolerance, speedTolerance } = splineList.read(root);
  const names = new Set<string>();
  for (const { shape, settings, field } of splines) {
    // A spline of this file has had the file's tolerances already, unless it has its own.
    if (shape.type !== 'import' || shape.file !== undefined) {
      settings.tolerance ??= tolerance;
      settings.speedTolerance ??= speedTolerance;
    }
    if (!settings.name) continue;
    if (names.has(settings.name)) member(field, 'name').fail(repeatedName(settings.name));
    names.add(settings.name);
  }
  return splines;
}

export const repeatedName = (name: string): string => `The name ${quote(name)} is repeated. Each spline needs its own.`;

/** The `connect` of a file's root, if it has one. */
export function readConnection(root: Field): Connection | undefined {
  const field = member(root, 'connect');
  if (!field.isGiven) return undefined;
  const within = field.number();
  if (within < 0) field.fail(`"connect" must be 0 or more, but is ${within}.`);
  return { within, locate: () => field.locate() };
}

/** three.js saves its default tension with every curve, so only another value shows that some effect was wanted. */
export function warningsOf({ shape, field }: Entry): Warning[] {
  if (shape.type !== 'catmull-rom' || shape.alpha === 0 || (shape.tension ?? 0.5) === 0.5) return [];
  const reason = '"tension" is ignored, because it counts only when "alpha" is 0.';
  return [{ reason, location: member(field, 'tension').locate() }];
}

export function describeEntry(fields: Fields, shape: SplineDescription['shape']): SplineDescription {
  const { name = '', closed = false, times, plane, scale, translate, reverse, round, offset } = fields.settings;
  const { tolerance, speedTolerance, markers, channels, frame, speed, data, next } = fields.settings;
  const placements: Placement[] = (plane ?? scale ?? translate) === undefined ? [] : [{ plane, scale, translate }];
  const locate = (path: FieldPath): SourceLocation => locateIn(fields, path);
  return {
    name,
    shape,
    closed,
    times,
    placements,
    reverse,
    round,
    offset,
    tolerance,
    speedTolerance,
    markers,
    channels,
    frame,
    speed,
    data,
    next,
    locate,
  };
}

/** Follows a path through the keys as the user spelt them, as far as it goes. */
function locateIn({ field, settings }: Fields, path: FieldPath): SourceLocation {
  const [first] = path;
  const isTolerance = first === 'tolerance' || first === 'speedTolerance';
  const isHandedDown = isTolerance && settings[first] !== undefined && !member(field, first).isGiven;
  let found = isHandedDown ? field.root : field;
  for (const key of path) {
    // A channel with a blend has its keys one level down.
    if (typeof key === 'number' && first === 'channels' && isObject(found.value)) found = member(found, 'keys');
    const next = typeof key === 'number' ? found.get(key) : member(found, key);
    if (!next.isGiven) break;
    found = next;
  }
  return found.locate();
}
