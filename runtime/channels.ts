import { cursor } from './cursor.js';
import { extra } from './extras.js';
import { scalar, type Table, tables, text, vector } from './flatbuffer.js';
import { ChannelField, SplineField } from './format.js';
import { findKey, sought } from './search.js';
import { confine } from './seek.js';
import type { NumberArray, Spline } from './spline.js';
import { unknownName } from './spline-set.js';

/** @internal */
export interface Channel {
  /** 0 if a value is a plain number. */
  arrayLength: number;
  distances: Float64Array;
  values: Float64Array;
}

function readChannel(table: Table): Channel {
  const arrayLength = scalar(table, ChannelField.ArrayLength, Int32Array);
  const distances = vector(table, ChannelField.Distances, Float64Array);
  const values = vector(table, ChannelField.Values, Float64Array);
  if (!values.length || values.length !== distances.length * (arrayLength || 1)) throw new RangeError();
  return { arrayLength, distances, values };
}

const readChannels = (table: Table): Map<string, Channel> =>
  new Map(
    tables(table, SplineField.Channels).map((channel) => [text(channel, ChannelField.Name), readChannel(channel)]),
  );

/** @internal */
export const channelsOf = (spline: Spline): Map<string, Channel> => extra(spline, SplineField.Channels, readChannels);

/** @internal Where the value of a plain-number channel goes. */
export const channelValue: Float64Array = /* @__PURE__ */ new Float64Array(1);

/** @internal Writes a channel's value at the cursor's distance. */
export function sampleChannel({ arrayLength, distances, values }: Channel, out: NumberArray): NumberArray {
  sought.value = cursor.distance;
  const key = findKey(distances, distances.length);
  const next = Math.min(key + 1, distances.length - 1);
  const gap = distances[next] - distances[key];
  const share = Math.max(gap > 0 ? (cursor.distance - distances[key]) / gap : 0 * cursor.distance, 0);
  const size = arrayLength || 1;
  for (let i = 0; i < size; i++) {
    const from = values[key * size + i];
    out[i] = from + share * (values[next * size + i] - from);
  }
  return out;
}

/** Also brings the cursor's distance onto the spline. */
function findChannel(spline: Spline, name: string): Channel {
  confine(spline);
  return channelsOf(spline).get(name) ?? unknownName('channel', name, channelNames(spline));
}

/** The names of a spline's channels. */
export const channelNames = (spline: Spline): readonly string[] => [...channelsOf(spline).keys()];

/** A channel's value at a distance: a number, or an array if its keys hold arrays. An unknown name throws. */
export function channelAt<Value extends number | number[] = number>(
  spline: Spline,
  name: string,
  distance: number,
): Value;
export function channelAt<Out extends NumberArray>(spline: Spline, name: string, distance: number, out: Out): Out;
export function channelAt(spline: Spline, name: string, distance: number, out?: NumberArray): number | NumberArray {
  cursor.distance = +distance;
  const channel = findChannel(spline, name);
  if (out) return sampleChannel(channel, out);
  return channel.arrayLength ? sampleChannel(channel, []) : sampleChannel(channel, channelValue)[0];
}
