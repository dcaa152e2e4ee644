/** Reads the file's frame keys in place. */

import { Index, type Sample } from '../sample.js';
import { BEND_TERMS, FRAME_BEND_PER_RADIAN, FrameKey, type Records } from './format.js';

export interface FrameKeys {
  /** With none, up is simply nearest +Y. */
  readonly keys: Records;
  /** For each segment, the index of the key at its start. */
  readonly firstKeys: Int32Array;
}

/** Up is this axis, with the part along the tangent removed, and turned about the tangent by this angle. */
export class Reference {
  x = NaN;
  y = NaN;
  z = NaN;
  radians = NaN;
}

export function findFirstKeys({ doubles, count }: Records, segmentCount: number): Int32Array {
  let key = 0;
  return Int32Array.from({ length: segmentCount }, (_, segment) => {
    while (key + 1 < count && doubles[(key + 1) * FrameKey.Doubles] <= segment) key++;
    return key;
  });
}

/** The index of the key at a sample's segment and parameter. */
function findKey({ keys: { doubles, count }, firstKeys }: FrameKeys, { segment, t }: Sample): number {
  let key = firstKeys[segment];
  for (; key + 1 < count; key++) {
    // A key that starts at the segment's end is past a corner, whereas the tangent there is the one before it.
    const next = doubles[(key + 1) * FrameKey.Doubles];
    if (!(next <= segment + t && next < segment + 1)) break;
  }
  return key;
}

/** Sets the reference at a sample's segment and parameter. There must be keys. */
export function findReference(frames: FrameKeys, at: Sample, reference: Reference): void {
  const { doubles, floats, shorts, count } = frames.keys;
  const key = findKey(frames, at) & Index.Mask;
  const start = doubles[key * FrameKey.Doubles];
  const end = key + 1 < count ? doubles[(key + 1) * FrameKey.Doubles] : frames.firstKeys.length;
  // In this order, the division need not wait for the parameter.
  const share = (at.t - (start - at.segment)) * (1 / (end - start));
  const axis = key * FrameKey.Shorts + FrameKey.Axis;
  const terms = key * FrameKey.Shorts + FrameKey.Bend;
  const square = share * share;
  const high = shorts[terms + 2] + share * shorts[terms + 3] + square * shorts[terms + 4];
  const bend = (shorts[terms] + share * shorts[terms + 1] + square * high) / FRAME_BEND_PER_RADIAN;
  const startAngle = floats[key * FrameKey.Floats + FrameKey.StartAngle];
  const endAngle = floats[key * FrameKey.Floats + FrameKey.EndAngle];
  reference.radians = startAngle + share * (endAngle - startAngle) + (share - square) * bend;
  reference.x = shorts[axis];
  reference.y = shorts[axis + 1];
  reference.z = shorts[axis + 2];
}

/** A whole key. Every number in it but the positions is exact as a float32. */
export class LoadedKey {
  start = NaN;
  end = NaN;
  startAngle = NaN;
  endAngle = NaN;
  readonly axis = new Float64Array(3);
  /** In radians. */
  readonly bend = new Float64Array(BEND_TERMS);
}

/** Loads the key at a sample's segment and parameter. With no keys, it loads one that means the same. */
export function loadKey(frames: FrameKeys, at: Sample, loaded: LoadedKey): void {
  const { doubles, floats, shorts, count } = frames.keys;
  const key = findKey(frames, at);
  loaded.start = count ? doubles[key * FrameKey.Doubles] : 0;
  loaded.end = key + 1 < count ? doubles[(key + 1) * FrameKey.Doubles] : frames.firstKeys.length;
  loaded.startAngle = count ? floats[key * FrameKey.Floats + FrameKey.StartAngle] : 0;
  loaded.endAngle = count ? floats[key * FrameKey.Floats + FrameKey.EndAngle] : 0;
  for (let i = 0; i < 3; i++) loaded.axis[i] = count ? shorts[key * FrameKey.Shorts + FrameKey.Axis + i] : +(i === 1);
  for (let i = 0; i < BEND_TERMS; i++) {
    loaded.bend[i] = count ? shorts[key * FrameKey.Shorts + FrameKey.Bend + i] / FRAME_BEND_PER_RADIAN : 0;
  }
}
