/** A spline as its file has it, with the spellings that the format forgives made plain. Edits make new ones. */
import type { Placement, Point } from '../../description.js';
import { isDecimal, isObject } from '../../sources/field.js';
import { fold } from '../../sources/messages.js';
import { composed } from '../../sources/names.js';
import { speller } from '../../sources/source-format/rules.js';
import { TYPE_NAMES } from '../../sources/source-format/spline-types.js';

export const PLACE_KEYS = ['t', 'distance', 'fraction'] as const;

/** Exactly one of the three. */
export type Place = Partial<Record<(typeof PLACE_KEYS)[number], number>>;
export type Marker = Place & { wait?: number };
export type ChannelKey = Place & { value: number | readonly number[] };
export type Channel = readonly ChannelKey[] | { keys: readonly ChannelKey[] };

/** The fields of all forms of speed but the constant one. */
export interface SpeedFields {
  duration?: number;
  ease?: string | readonly number[];
  shape?: unknown;
  along?: readonly (Place & { speed: number })[];
  max?: number;
  accelerate?: number;
  brake?: number;
  cornering?: number;
}

/** Only the fields that the editor looks at are named. The others are carried along. */
export interface Entry extends Placement {
  type: string;
  name?: string;
  points?: readonly Point[];
  tangents?: readonly Point[];
  weights?: readonly number[];
  knots?: readonly number[];
  degree?: number;
  alpha?: number;
  tension?: number;
  times?: readonly number[];
  closed?: boolean;
  reverse?: boolean;
  round?: number;
  offset?: number;
  frame?: string;
  markers?: Readonly<Record<string, Marker>>;
  channels?: Readonly<Record<string, Channel>>;
  speed?: number | SpeedFields;
  file?: string;
  select?: string;
  next?: unknown;
  parts?: unknown;
}

export type PointEntry = Entry & { points: readonly Point[] };

export const hasPoints = (entry: Entry | undefined): entry is PointEntry => entry?.points !== undefined;

export const isLaneOf = ({ type, file, select, offset }: Entry, name: string | undefined): boolean =>
  type === 'import' && !file && select === name && !!offset;

/** An edit that cannot be made. The message is a sentence for the user. */
export class ImpossibleEdit extends Error {}

/** Objects whose keys are the user's own names. */
const NAMED = new Set(['markers', 'channels']);
/** Fields that hold the user's own text or data, where `"7"` is no number. */
const VERBATIM = new Set(['$schema', 'file', 'd', 'next', 'parts', 'data']);
const spellType = speller(TYPE_NAMES);

/** How a key is spelt in a plain value. `field` is the field that holds it, or empty under one of the user's names. */
export const plainKey = (key: string, field: string): string => (NAMED.has(field) ? composed(key) : fold(key));

/** The `field` for what is under a plain key. */
export const fieldUnder = (key: string, field: string): string => (NAMED.has(field) ? '' : key);

function plainText(text: string, field: string): unknown {
  const word = text.trim().toLowerCase().replace('−', '-');
  if (isDecimal(word)) return Number(word);
  if (word === 'true' || word === 'false') return word === 'true';
  if (field === 'type') return spellType(text);
  return field === 'plane' ? fold(text) : text;
}

/** Folds keys, drops `null`, unquotes numbers, and makes every point an array. */
export function plainValue(value: unknown, field = ''): unknown {
  if (VERBATIM.has(field)) return value;
  if (field === 'name' || field === 'select') return composed(String(value));
  if (typeof value === 'string') return plainText(value, field);
  if (Array.isArray(value)) return value.map((item) => plainValue(item));
  if (!isObject(value)) return value;
  const members = Object.entries(value)
    .filter(([, member]) => member !== null)
    .map(([written, member]) => {
      const key = plainKey(written, field);
      return [key, plainValue(member, fieldUnder(key, field))];
    });
  const plain = Object.fromEntries(members);
  return !NAMED.has(field) && 'x' in plain ? [plain.x, plain.y, ...('z' in plain ? [plain.z] : [])] : plain;
}
