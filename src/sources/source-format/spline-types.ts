/** The types of spline in the source format, each with its own fields. */
import type { Shape } from '../../description.js';
import { MAX_DEPTH } from '../../limits.js';
import { type Field, isObject } from '../field.js';
import { closest, quote, quoteAll, TOO_DEEP } from '../messages.js';
import { isFinitePiece } from '../space.js';
import { parsePathData } from '../svg/path-data.js';
import { hasLength } from '../svg/pen.js';
import { points } from './points.js';
import * as rule from './rules.js';
import { about, member, number, numbers, type Rule } from './rules.js';
import { type Settings, settings } from './settings.js';

export interface Import {
  type: 'import';
  /** With none, the spline is in the same file. */
  file?: string;
  select?: string;
  units?: 'px';
}

export interface Join {
  type: 'join';
  /** Names of splines in the file, or splines written in place. */
  parts: readonly (string | Entry)[];
}

/** A spline as it is written, before names are settled and imports followed. */
export interface Entry {
  shape: Shape | Import | Join;
  settings: Settings;
  field: Field;
}

interface SplineType {
  description: string;
  /** The type's own fields. */
  rules: Record<string, Rule<unknown>>;
  required: readonly string[];
  read(field: Field): Entry;
}

function splineType<R extends Record<string, Rule<unknown>>, Needed extends keyof R & string>(
  name: string,
  description: string,
  rules: R,
  required: readonly Needed[],
  toShape: (values: rule.Given<R, Needed> & Settings, field: Field) => Entry['shape'],
): SplineType {
  const all = { type: rule.text, ...rules, ...settings };
  const reader = rule.object(`a spline of type ${quote(name)}`, all, required, (key) => explainStray(key, name));
  return {
    description,
    rules,
    required,
    read(field) {
      const values = reader.read(field) as rule.Given<R, Needed> & Settings;
      return { shape: toShape(values, field), settings: values, field };
    },
  };
}

function explainStray(key: string, type: string): string | undefined {
  const owners = TYPE_NAMES.filter((name) => rule.speller(Object.keys(SPLINE_TYPES[name].rules))(key));
  if (owners.length > 0) return `The type ${quote(type)} has no ${quote(key)}. That is a key of ${quoteAll(owners)}.`;
  return undefined;
}

const degree = about(number, 'The degree of each segment.', { type: 'integer', minimum: 1, maximum: 16, default: 3 });
const through = about(points, 'The points that the spline passes through.');

const nurbs = (name: string): SplineType =>
  splineType(
    name,
    'A B-spline, rational if it has weights.',
    {
      points: about(points, 'The control points.'),
      degree,
      knots: about(numbers, 'points + degree + 1 numbers. The default is clamped and uniform, or periodic if closed.'),
      weights: about(numbers, 'A positive weight for each point.'),
    },
    ['points'],
    ({ points, degree, knots, weights }) => ({ type: 'nurbs', points, degree, knots, weights }),
  );

const part: Rule<string | Entry> = {
  schema: { anyOf: [settings.name.schema, { $ref: '#/definitions/spline' }] },
  read(field) {
    if (!isObject(field.value)) return settings.name.read(field);
    return field.path.length > MAX_DEPTH ? field.fail(TOO_DEEP) : readEntry(field);
  },
};

export const SPLINE_TYPES: Record<string, SplineType> = {
  polyline: splineType('polyline', 'Straight lines.', { points: through }, ['points'], ({ points }) => ({
    type: 'polyline',
    points,
  })),

  bezier: splineType(
    'bezier',
    'Bézier segments that share their end points.',
    { points: about(points, 'degree × n + 1 control points. If closed, degree × n wrap to the first.'), degree },
    ['points'],
    ({ points, degree }) => ({ type: 'bezier', points, degree }),
  ),

  'catmull-rom': splineType(
    'catmull-rom',
    'A smooth curve through points, the same as CatmullRomCurve3 in three.js.',
    {
      points: through,
      alpha: about(number, '0 is uniform, 0.5 centripetal and 1 chordal.', { minimum: 0, maximum: 1, default: 0.5 }),
      tension: about(number, 'Scales the tangents. Only for an alpha of 0.', { default: 0.5 }),
    },
    ['points'],
    ({ points, alpha, tension }) => ({ type: 'catmull-rom', points, alpha, tension }),
  ),

  hermite: splineType(
    'hermite',
    'Cubic segments through points, with given tangents.',
    { points: through, tangents: about(points, "The derivative at each point, in a segment's own 0..1 parameter.") },
    ['points', 'tangents'],
    ({ points, tangents }, field) => {
      if (points.length > 0 && tangents.length > 0 && points[0].length !== tangents[0].length) {
        const reason = `Mixed dimensions: tangents have ${tangents[0].length} coordinates, but points have ${points[0].length}.`;
        member(field, 'tangents').fail(reason);
      }
      return { type: 'hermite', points, tangents };
    },
  ),

  nurbs: nurbs('nurbs'),
  bspline: nurbs('bspline'),

  polynomial: splineType(
    'polynomial',
    'One polynomial an axis.',
    {
      coefficients: about(rule.list(numbers), 'One array an axis, constant term first.'),
      domain: about(rule.pair('[first, last]'), 'The range of the parameter.', { default: [0, 1] }),
    },
    ['coefficients'],
    ({ coefficients, domain }) => ({ type: 'polynomial', coefficients, domain }),
  ),

  svg: splineType(
    'svg',
    'SVG path data. Arcs stay exact.',
    { d: about(rule.text, 'Path data with one subpath.') },
    ['d'],
    (values, field) => {
      const data = member(field, 'd');
      const drawn = parsePathData(values.d, (index, reason) =>
        data.fail(`At character ${index + 1} of "d": ${reason}`),
      );
      const subpaths = drawn.length > 1 ? drawn.filter(({ pieces }) => hasLength(pieces)) : drawn;
      if (subpaths.length === 0) data.fail('This path data draws nothing.');
      if (subpaths.length > 1)
        data.fail(`This path data has ${subpaths.length} subpaths. Make each a spline of its own.`);
      const [{ pieces, closed }] = subpaths;
      if (!pieces.every(isFinitePiece)) data.fail('The coordinates of this path are too large.');
      values.closed ??= closed;
      return { type: 'pieces', pieces };
    },
  ),

  join: splineType(
    'join',
    'Several splines end to end. A line bridges any gap.',
    { parts: about(rule.list(part), 'Names of splines in this file, or splines written in place.', { minItems: 1 }) },
    ['parts'],
    ({ parts }, field) => {
      if (parts.length === 0) member(field, 'parts').fail('A join needs at least one part.');
      return { type: 'join', parts };
    },
  ),

  import: splineType(
    'import',
    'A spline from this file or another, with the fields given here in place of its own.',
    {
      file: about(rule.text, 'A file of any supported format, relative to this one. The default is this file.'),
      select: about(settings.name, 'The name of the spline, if the file holds several. "*" imports them all.'),
      units: about(rule.oneOf('units', ['px']), 'For SVG: CSS pixels, as a browser draws the page.'),
    },
    [],
    ({ file, select, units }, field) => {
      if ((file ?? select) === undefined) field.fail('An import needs "file", or "select" for a spline of this file.');
      return { type: 'import', file, select, units };
    },
  ),
};

export const TYPE_NAMES = Object.keys(SPLINE_TYPES);

const typeName = rule.oneOf('type', TYPE_NAMES);

export function readEntry(field: Field): Entry {
  const keys = field.keys('a spline as an object');
  const type = member(field, 'type');
  const connect = member(field, 'connect');
  if (type.isGiven && connect.isGiven)
    connect.fail('"connect" is for a whole list of splines. Put it beside "splines".');
  if (type.isGiven) return SPLINE_TYPES[typeName.read(type)].read(field);

  const wanted = field.path.length === 0 ? ['type', 'splines'] : ['type'];
  for (const key of keys) {
    const meant = field.get(key).isGiven && closest(key, wanted);
    if (meant) field.get(key).fail(`Unknown key ${quote(key)}. Did you mean ${quote(meant)}?`);
  }
  return field.fail(`The key "type" is missing. The choices are ${quoteAll(TYPE_NAMES)}.`);
}
