/** Edits to what lies along a spline: markers, keys of channels and keys of speed. */
import { clamp, roundTo } from '../numbers.js';
import {
  type Channel,
  type ChannelKey,
  type Entry,
  ImpossibleEdit,
  type Marker,
  type Place,
  type PointEntry,
} from './entry.js';

const T_RESOLUTION = 1e-4;

const mapValues = <Value>(
  named: Readonly<Record<string, Value>>,
  change: (value: Value) => Value,
): Record<string, Value> => Object.fromEntries(Object.entries(named).map(([name, value]) => [name, change(value)]));

export const keysOf = (channel: Channel | undefined): readonly ChannelKey[] =>
  channel === undefined ? [] : Array.isArray(channel) ? channel : (channel as { keys: ChannelKey[] }).keys;

const withKeys = (channel: Channel | undefined, keys: readonly ChannelKey[]): Channel =>
  channel === undefined || Array.isArray(channel) ? keys : { ...channel, keys };

function mapParameters(entry: PointEntry, change: (t: number) => number): PointEntry {
  const move = <Item extends Place>(item: Item): Item => (item.t === undefined ? item : { ...item, t: change(item.t) });
  const { markers, channels, speed } = entry;
  return {
    ...entry,
    markers: markers && mapValues(markers, move),
    channels: channels && mapValues(channels, (channel) => withKeys(channel, keysOf(channel).map(move))),
    speed: typeof speed === 'object' && speed.along ? { ...speed, along: speed.along.map(move) } : speed,
  };
}

/**
 * Keeps what is placed by `t` where it is in space, when segments come or go. Without `times`, `t` counts segments,
 * and `renumber` gives its new value. With them it keeps its value, and `retime` gives the new times.
 */
export function keepPlaces(
  entry: PointEntry,
  renumber: (t: number) => number,
  retime: (times: readonly number[]) => readonly number[],
): PointEntry {
  if (entry.times) {
    const times = retime(entry.times);
    return mapParameters({ ...entry, times }, (t) => clamp(t, times[0], times[times.length - 1]));
  }
  if (entry.knots) return entry;
  return mapParameters(entry, (t) => (renumber(t) === t ? t : roundTo(renumber(t), T_RESOLUTION)));
}

/** An item at another place, with its other fields as they were. */
export function placedAt<Item extends Place>({ t, distance, fraction, ...rest }: Item, place: Place): Item {
  return { ...place, ...rest } as Item;
}

/** With no marker, removes the one of that name. */
export function withMarker(entry: Entry, name: string, marker: Marker | undefined): Entry {
  const markers = Object.entries({ ...entry.markers, [name]: marker }).filter(([, each]) => each !== undefined);
  // On an import, an empty list is not the same as none, which would bring the imported markers back.
  const isNeeded = markers.length > 0 || entry.type === 'import';
  return { ...entry, markers: isNeeded ? (Object.fromEntries(markers) as Record<string, Marker>) : undefined };
}

export function withMarkerRenamed(entry: Entry, from: string, to: string): Entry {
  const markers = Object.entries(entry.markers ?? {});
  if (to === '') throw new ImpossibleEdit('A marker needs a name.');
  if (to !== from && markers.some(([name]) => name === to)) throw new ImpossibleEdit('Another marker has that name.');
  return {
    ...entry,
    markers: Object.fromEntries(markers.map(([name, marker]) => [name === from ? to : name, marker])),
  };
}

/** With no keys, removes the channel. */
export function withRoll(entry: Entry, keys: readonly ChannelKey[]): Entry {
  const { roll, ...others } = entry.channels ?? {};
  if (keys.length > 0) return { ...entry, channels: { ...entry.channels, roll: withKeys(roll, keys) } };
  return { ...entry, channels: Object.keys(others).length > 0 ? others : undefined };
}

/** The first of `stem`, `stem-2`, `stem-3`, … that is free. */
export function freeName(stem: string, taken: readonly (string | undefined)[]): string {
  let name = stem;
  for (let number = 2; taken.includes(name); number++) name = `${stem}-${number}`;
  return name;
}
