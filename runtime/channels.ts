import { Extra, extra } from './extras.js';
import { type Channel, readChannels } from './file/read.js';
import { confine } from './file/seek.js';
import { checkArray, type NumberArray } from './output.js';
import { Sample } from './sample.js';
import { countUpTo, Probe } from './search.js';
import type { Spline } from './spline.js';
import { unknownName } from './spline-set.js';

const sample = /* @__PURE__ */ new Sample();
const probe = /* @__PURE__ */ new Probe();
const single = /* @__PURE__ */ new Float64Array(1);

/** @internal */
export const channelsOf = (spline: Spline): Map<string, Channel> => extra(spline, Extra.Channels, readChannels);

/** @internal Writes a channel's value at a sample's distance. */
export function sampleChannel(
  { arrayLength, distances, values, slopes }: Channel,
  { distance }: Sample,
  out: NumberArray,
): NumberArray {
  probe.value = distance;
  const key = Math.max(countUpTo(distances, probe) - 1, 0);
  const next = Math.min(key + 1, distances.length - 1);
  const gap = distances[next] - distances[key];
  // Multiplying by zero lets NaN through.
  const share = Math.max(gap > 0 ? (distance - distances[key]) / gap : 0 * distance, 0);
  const size = arrayLength || 1;
  for (let i = 0; i < size; i++) {
    const from = values[key * size + i];
    const rise = values[next * size + i] - from;
    let value = from + share * rise;
    if (slopes.length > 0) {
      // A cubic Hermite is the straight line, plus a bulge for how far each end's slope differs from the line's.
      const leaving = gap * slopes[key * size + i] - rise;
      const arriving = gap * slopes[next * size + i] - rise;
      value += share * (1 - share) * ((1 - share) * leaving - share * arriving);
    }
    out[i] = value;
  }
  return out;
}

/**
 * The names of a spline's channels.
 *
 * @example
 * const hasWidth = channelNames(road).includes('width');
 */
export const channelNames = (spline: Spline): readonly string[] => [...channelsOf(spline).keys()];

/**
 * A channel's value at a distance: a number, or an array if its keys hold arrays. An unknown name throws.
 *
 * @param distance From the start, in the source's units.
 * @param out An array or typed array, which is filled and returned.
 * @example
 * const width = channelAt(road, 'width', 120);
 * light.color.fromArray(channelAt(road, 'colour', 120, rgb));
 */
export function channelAt<Value extends number | number[] = number>(
  spline: Spline,
  name: string,
  distance: number,
): Value;
export function channelAt<Out extends NumberArray>(spline: Spline, name: string, distance: number, out: Out): Out;
export function channelAt(spline: Spline, name: string, distance: number, out?: NumberArray): number | NumberArray {
  const channel = channelsOf(spline).get(name) ?? unknownName('channel', name, channelNames(spline));
  if (out) checkArray(out);
  sample.distance = +distance;
  confine(spline, sample);
  if (out) return sampleChannel(channel, sample, out);
  return channel.arrayLength ? sampleChannel(channel, sample, []) : sampleChannel(channel, sample, single)[0];
}
