/** The fields that any spline may have, whatever its type. */
import type { ChannelDescription, ChannelKey, Ease, Place, Speed, TimedSpeed } from '../../description.js';
import { type Field, isDecimal, isObject } from '../field.js';
import { quote, suggest } from '../messages.js';
import { composed } from '../names.js';
import { data } from './data.js';
import { point } from './points.js';
import * as rule from './rules.js';
import { about, list, number, numberOr, numbers, object, type Rule } from './rules.js';

const POSITIVE = { exclusiveMinimum: 0 };

const placeRules = {
  t: about(number, "The spline's own parameter."),
  distance: about(number, 'The distance from the start, in source units.', { minimum: 0 }),
  fraction: about(number, 'The fraction of the length.', { minimum: 0, maximum: 1 }),
};
const PLACE_KEYS = Object.keys(placeRules);

/** Requires exactly one way of giving the place. */
function placed<T extends object>({ schema, read }: Rule<T>): Rule<T & Place> {
  return {
    schema: { ...schema, oneOf: PLACE_KEYS.map((key) => ({ required: [key] })) },
    read(field) {
      const values = read(field);
      const given = PLACE_KEYS.filter((key) => key in values).length;
      if (given !== 1) field.fail('A place needs exactly one of "t", "distance" and "fraction".');
      return values as T & Place;
    },
  };
}

const channelKey: Rule<ChannelKey> = placed(
  object('a channel key', { ...placeRules, value: about(numberOr(numbers), 'The value at this place.') }, ['value']),
);

const marker = placed(
  object('a marker', {
    ...placeRules,
    wait: about(number, 'Seconds that the speed profile stops here.', { minimum: 0 }),
  }),
);

const channelKeys = list(channelKey);
const blendedChannel = object(
  'a channel',
  {
    keys: about(channelKeys, 'Values at places.'),
    blend: about(rule.oneOf('blend', ['linear', 'step', 'smooth']), 'How values change between keys.'),
  },
  ['keys'],
);
const channel: Rule<ChannelDescription> = {
  schema: { anyOf: [channelKeys.schema, blendedChannel.schema] },
  read: (field) => (isObject(field.value) ? blendedChannel.read(field) : { keys: channelKeys.read(field) }),
};

const easeKeyword = rule.oneOf('ease', ['linear', 'ease', 'ease-in', 'ease-out', 'ease-in-out']);
const CUBIC_BEZIER = /^\s*cubic-bezier\((.*)\)\s*$/i;
const ease: Rule<Ease> = {
  schema: {
    anyOf: [
      easeKeyword.schema,
      { ...numbers.schema, minItems: 4, maxItems: 4 },
      { type: 'string', pattern: '^cubic-bezier\\(' },
    ],
  },
  read(field) {
    const { value } = field;
    const written = typeof value === 'string' ? CUBIC_BEZIER.exec(value)?.[1] : undefined;
    if (typeof value === 'string' && written === undefined) return easeKeyword.read(field);
    const values =
      written?.split(',').map((text) => (isDecimal(text.trim()) ? Number(text) : NaN)) ??
      field.map(number.read, 'a keyword such as "ease-in", or four numbers');
    if (values.length === 4 && values.every(Number.isFinite)) return values;
    return field.fail('An ease needs four numbers: x1, y1, x2 and y2, as in cubic-bezier.');
  },
};

const shapeKeys = list(rule.pair('[fraction of the duration, relative speed]'));
const speedShape: Rule<TimedSpeed['shape']> = {
  schema: shapeKeys.schema,
  read: (field) => (typeof field.value === 'function' ? (field.value as TimedSpeed['shape']) : shapeKeys.read(field)),
};
const speedKey = placed(
  object('a speed key', { ...placeRules, speed: about(number, 'In units a second.', { minimum: 0 }) }, ['speed']),
);

const timed = {
  duration: about(number, 'Seconds from start to end.', POSITIVE),
  ease: about(ease, 'Progress against time, as in CSS: a keyword, or the four numbers of cubic-bezier.'),
  shape: about(speedShape, 'Relative speed against the fraction of the duration, linear between keys.'),
};
const along = { along: about(list(speedKey), 'Speeds at places, with constant acceleration between them.') };
const limited = {
  max: about(number, 'The top speed, in units a second.', POSITIVE),
  accelerate: about(number, 'The most speed gained in a second.', POSITIVE),
  brake: about(number, 'The most speed lost in a second.', POSITIVE),
  cornering: about(number, 'The most sideways acceleration: speed² × curvature.', POSITIVE),
};
const SPEED_KEYS = [timed, along, limited].flatMap(Object.keys);
const spellSpeedKey = rule.speller(SPEED_KEYS);

function speedForm(keys: object, read: (explain: (key: string) => string) => Rule<Speed>): [object, Rule<Speed>] {
  const explain = (key: string): string =>
    spellSpeedKey(key)
      ? `${quote(key)} and ${quote(Object.keys(keys)[0])} belong to different forms of speed. Use one form.`
      : `Unknown key ${quote(key)}. ${suggest(key, SPEED_KEYS)}`;
  return [keys, read(explain)];
}

const SPEED_FORMS = [
  speedForm(timed, (explain) => object('a timed speed', timed, ['duration'], explain)),
  speedForm(along, (explain) => object('a speed along places', along, ['along'], explain)),
  speedForm(limited, (explain) => object('a speed within limits', limited, ['max'], explain)),
];

function readSpeed(field: Field): Speed {
  if (typeof field.value !== 'object') return field.number();
  if (!isObject(field.value)) field.expected('a number or an object');
  const first = field.keys().find((key) => field.get(key).isGiven);
  if (first === undefined) field.fail('A speed needs "duration", "along" or "max".');
  const name = spellSpeedKey(first) ?? '';
  const [, form] = SPEED_FORMS.find(([keys]) => name in keys) ?? SPEED_FORMS[0];
  return form.read(field);
}

const speed: Rule<Speed> = {
  schema: { anyOf: [{ ...number.schema, ...POSITIVE }, ...SPEED_FORMS.map(([, form]) => form.schema)] },
  read: readSpeed,
};

const name: Rule<string> = {
  schema: rule.text.schema,
  read: (field) => (Number.isFinite(field.value) ? String(field.value) : composed(field.text())),
};

/** These may also stand on a file, for all its splines. */
export const fileSettings = {
  $schema: about(rule.text, 'Where an editor finds this schema.'),
  tolerance: about(number, 'The most that a looked-up point may be off, in source units.', POSITIVE),
  speedTolerance: about(number, 'The most that speed may be off: 0.001 is 0.1%.', POSITIVE),
};

/** These may stand only on a file. */
export const networkSettings = {
  connect: about(number, 'A start or end within this distance of another spline meets it, and makes an exit.', {
    minimum: 0,
  }),
};

const names = list(name);
const next: Rule<readonly string[]> = {
  schema: { anyOf: [names.schema, name.schema] },
  read: (field) => (typeof field.value === 'object' ? names.read(field) : [name.read(field)]),
};

export const settings = {
  name: about(name, "Unique in the file. The default is the file's base name, or spline-1, spline-2, … in a list."),
  closed: about(rule.boolean, 'The end joins the start, and distances wrap.'),
  times: about(numbers, 'The parameter at each segment boundary, increasing.'),
  plane: about(rule.oneOf('plane', ['xy', 'xz', 'yz']), 'Lays a 2D curve in 3D: on xz, (x, y) becomes (x, 0, y).'),
  scale: about(numberOr(point), 'One factor, or one an axis. Applied after plane.'),
  translate: about(point, 'One distance an axis. Applied after scale.'),
  reverse: about(rule.boolean, 'Runs the spline from its end. Applied after translate.'),
  round: about(number, 'The radius of the arc that replaces each corner. Applied after reverse.', { minimum: 0 }),
  offset: about(number, "Makes a lane, this far to the traveller's right. Applied after round."),
  markers: about(rule.named(marker), 'Named places.'),
  channels: about(rule.named(channel), 'Named values along the spline. The channel roll banks the frame.'),
  frame: about(rule.oneOf('frame', ['transport', 'upright']), 'transport turns least; upright keeps up nearest +Y.'),
  speed: about(speed, 'Units a second, a duration, speeds at places, or limits to run within.'),
  data: about(data, 'Any JSON, for the game.'),
  next: about(next, "The splines of this file whose starts this one's end leads to."),
  ...fileSettings,
};

export type Settings = { [Key in keyof typeof settings]?: ReturnType<(typeof settings)[Key]['read']> };
