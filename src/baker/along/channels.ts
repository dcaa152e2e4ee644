import {
  type ChannelDescription,
  type ChannelKey,
  fail,
  type SplineDescription,
  type Tilt,
} from '../../description.js';
import { mirrors } from '../curves/place.js';
import { distanceAtPosition } from '../curves/positions.js';
import type { TabledCurve } from '../tables/build.js';
import { smoothKeys, stepKeys } from './blends.js';
import { type Key, reachEnds, sortAlong } from './places.js';

export interface Channel {
  name: string;
  /** 0 if a value is a plain number. */
  arrayLength: number;
  keys: Key[];
  /** For a smooth channel, the change in each key's numbers for a unit of distance. */
  slopes?: (readonly number[])[];
}

/** How far, in radians, the roll may stray from an editor's tilt. */
const TILT_ACCURACY = 2e-4;
/** A change of one radian takes up to about a hundred keys. */
const MAX_TILT_KEYS = 4_000_000;
/** A hundred turns between two points is not a tilt that anyone set. */
const MAX_TILT_CHANGE = 200 * Math.PI;

const arrayLengthOf = ({ value }: ChannelKey): number => (typeof value === 'number' ? 0 : value.length);

function bakeChannel(
  spline: SplineDescription,
  curve: TabledCurve,
  name: string,
  { keys, blend }: ChannelDescription,
): Channel {
  const sorted = sortAlong(spline, curve, keys, ['channels', name]);
  const arrayLength = arrayLengthOf(keys[0]);
  const kind = (key: ChannelKey): string =>
    typeof key.value === 'number' ? 'a number' : `an array of ${key.value.length}`;
  keys.forEach((key, index) => {
    const field = ['channels', name, index, 'value'];
    if (kind(key) === 'an array of 0') fail(spline, field, 'A value needs at least one number.');
    if (name === 'roll' && arrayLengthOf(key)) fail(spline, field, '"roll" is an angle: give one number of radians.');
    if (kind(key) !== kind(keys[0]))
      fail(spline, field, `This value is ${kind(key)}, but the first is ${kind(keys[0])}.`);
  });
  const placed = sorted.map(({ distance, item }) => ({ distance, value: [item.value].flat() }));
  if (blend === 'step') return { name, arrayLength, keys: stepKeys(placed, curve) };
  if (blend !== 'smooth') return { name, arrayLength, keys: reachEnds(placed, curve) };
  const smooth = smoothKeys(placed, curve);
  return { name, arrayLength, keys: smooth, slopes: smooth.map(({ slope }) => slope) };
}

/** Editors blend a tilt in the Bézier parameter, and channels in distance, so keys are added until the two agree. */
function rollOfTilts(spline: SplineDescription, curve: TabledCurve, tilts: readonly Tilt[]): Channel {
  const sign = mirrors(spline.placements ?? []) ? -1 : 1;
  const distanceOf = (position: number): number => distanceAtPosition(curve, position);
  const between = (from: Tilt, to: Tilt, share: number): Tilt => ({
    position: from.position + share * (to.position - from.position),
    angle: from.angle + share * (to.angle - from.angle),
  });
  const keys: Key[] = [{ distance: distanceOf(tilts[0].position), value: [sign * tilts[0].angle] }];
  const addUpTo = (from: Tilt, to: Tilt): void => {
    if (keys.length > MAX_TILT_KEYS) fail(spline, [], 'The tilt changes too much along this spline to be followed.');
    const start = keys[keys.length - 1].distance;
    const end = Math.max(distanceOf(to.position), start);
    const strays = (share: number): boolean => {
      const shareOfLength = (distanceOf(between(from, to, share).position) - start) / (end - start);
      return Math.abs((shareOfLength - share) * (to.angle - from.angle)) > 0.8 * TILT_ACCURACY;
    };
    if (end > start && Math.abs(to.angle - from.angle) > TILT_ACCURACY && [0.25, 0.5, 0.75].some(strays)) {
      addUpTo(from, between(from, to, 0.5));
      addUpTo(between(from, to, 0.5), to);
    } else keys.push({ distance: end, value: [sign * to.angle] });
  };
  for (let i = 1; i < tilts.length; i++) {
    const change = Math.abs(tilts[i].angle - tilts[i - 1].angle);
    if (change > MAX_TILT_CHANGE) fail(spline, [], `The tilt changes by ${change} radians from one point to the next.`);
    addUpTo(tilts[i - 1], tilts[i]);
  }
  return { name: 'roll', arrayLength: 0, keys: reachEnds(keys, curve) };
}

export function bakeChannels(spline: SplineDescription, curve: TabledCurve): Channel[] {
  const channels = [...(spline.channels ?? [])].map(([name, channel]) => bakeChannel(spline, curve, name, channel));
  const { tilts } = spline;
  if (tilts?.some(({ angle }) => angle !== 0) && !spline.channels?.has('roll')) {
    channels.push(rollOfTilts(spline, curve, tilts));
  }
  return channels;
}
