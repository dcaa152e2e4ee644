/** From a parsed source to plain descriptions. */
import type { FieldPath, Placement, Shape, SplineDescription } from '../../description.js';
import type { SourceLocation, Warning } from '../../errors.js';
import { Field, isObject } from '../field.js';
import { fieldName, type JsonDocument } from '../json.js';
import { quote } from '../messages.js';
import { nameUniquely } from '../names.js';
import { checkSize } from '../size.js';
import { about, list, member, object } from './rules.js';
import { fileSettings } from './settings.js';
import { type Entry, readEntry } from './spline-types.js';

const entry = { schema: { $ref: '#/definitions/spline' }, read: readEntry };

export const splineList = object(
  'a list of splines',
  { splines: about(list(entry), 'The splines of this file.'), ...fileSettings },
  ['splines'],
);

/** Describes a source that is given as an object. Long lists of points are shared with it, not copied. */
export function describeSource(source: unknown, warnings: Warning[] = []): SplineDescription[] {
  const document: JsonDocument = { value: source, locate: (path) => ({ field: fieldName(path) }) };
  const splines = readEntries(document, 'spline').map((entry) => {
    warnings.push(...warningsOf(entry));
    if (entry.shape.type !== 'import') return describeEntry(entry, entry.shape);
    return entry.field.fail('An import reads a file, which bake() cannot do. Use bakeFile() from "arcbake/node".');
  });
  if (splines.length === 0) Field.rootOf(document).get('splines').fail('This list holds no splines.');
  checkSize(splines);
  return nameUniquely(splines);
}

/** The splines of a document as they are written, with the file's settings handed down. */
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
  for (const { settings, field } of splines) {
    settings.tolerance ??= tolerance;
    settings.speedTolerance ??= speedTolerance;
    if (!settings.name) continue;
    if (names.has(settings.name)) {
      member(field, 'name').fail(`The name ${quote(settings.name)} is repeated. Each spline needs its own.`);
    }
    names.add(settings.name);
  }
  return splines;
}

/** three.js saves its default tension with every curve, so only another value shows that some effect was wanted. */
export function warningsOf({ shape, field }: Entry): Warning[] {
  if (shape.type !== 'catmull-rom' || shape.alpha === 0 || (shape.tension ?? 0.5) === 0.5) return [];
  const reason = '"tension" is ignored, because it counts only when "alpha" is 0.';
  return [{ reason, location: member(field, 'tension').locate() }];
}

export function describeEntry(entry: Entry, shape: Shape): SplineDescription {
  const {
    name = '',
    closed = false,
    times,
    tolerance,
    speedTolerance,
    markers,
    channels,
    frame,
    speed,
  } = entry.settings;
  const { plane, scale, translate } = entry.settings;
  const placements: Placement[] = (plane ?? scale ?? translate) === undefined ? [] : [{ plane, scale, translate }];
  const locate = (path: FieldPath): SourceLocation => locateIn(entry, path);
  return { name, shape, closed, times, placements, tolerance, speedTolerance, markers, channels, frame, speed, locate };
}

/** Follows a path through the keys as the user spelt them, as far as it goes. */
function locateIn({ field, settings }: Entry, path: FieldPath): SourceLocation {
  const [first] = path;
  const isTolerance = first === 'tolerance' || first === 'speedTolerance';
  const isHandedDown = isTolerance && settings[first] !== undefined && !member(field, first).isGiven;
  let found = isHandedDown ? field.root : field;
  for (const key of path) {
    const next = typeof key === 'number' ? found.get(key) : member(found, key);
    if (!next.isGiven) break;
    found = next;
  }
  return found.locate();
}
