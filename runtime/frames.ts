/** Orientation along a spline. A 2D spline lies in the plane z = 0. */

import { channelsOf, channelValue, sampleChannel } from './channels.js';
import { cursor } from './cursor.js';
import { checkSpline, extra } from './extras.js';
import { scalar, type Table, vector } from './flatbuffer.js';
import { FrameKey, SplineField } from './format.js';
import { evaluateTangent, type Vector, velocity } from './geometry.js';
import { registers } from './registers.js';
import { findKey, sought } from './search.js';
import { seek } from './seek.js';
import type { Spline } from './spline.js';

export interface Quaternion {
  x: number;
  y: number;
  z: number;
  w: number;
}

/** Three views of the same keys. */
interface Frames {
  doubles: Float64Array;
  floats: Float32Array;
  shorts: Int16Array;
  twist: number;
}

const readFrames = (table: Table): Frames => ({
  doubles: vector(table, SplineField.Frames, Float64Array, FrameKey.Doubles),
  floats: vector(table, SplineField.Frames, Float32Array, FrameKey.Floats),
  shorts: vector(table, SplineField.Frames, Int16Array, FrameKey.Shorts),
  twist: scalar(table, SplineField.Twist, Float64Array),
});

const forward = /* @__PURE__ */ registers({ x: NaN, y: NaN, z: NaN });
/** First a reference axis and the angle to turn it by about `forward`; then the up vector itself. */
const up = /* @__PURE__ */ registers({ x: NaN, y: NaN, z: NaN, angle: NaN });

/** A tangent whose horizontal part is smaller than this is vertical. */
const VERTICAL = 1e-9;

function findForward(spline: Spline): void {
  evaluateTangent(spline);
  // Past three dimensions, the frame is that of the first three axes.
  const size = Math.sqrt(velocity[0] * velocity[0] + velocity[1] * velocity[1] + velocity[2] * velocity[2]);
  forward.x = size === 0 ? 1 : velocity[0] / size;
  forward.y = velocity[1] / (size || 1);
  forward.z = velocity[2] / (size || 1);
}

const isVertical = (): boolean => Math.abs(forward.x) + Math.abs(forward.z) < VERTICAL;

/** With no keys the axis is +Y. Where that is the tangent, it is the limit from just before, or failing that +X. */
function findUprightAxis(spline: Spline): void {
  up.x = up.z = up.angle = 0;
  up.y = 1;
  if (!isVertical()) return;
  const { x, y, z } = forward;
  cursor.t += cursor.t < 1e-4 ? 1e-4 : -1e-4;
  findForward(spline);
  up.x = isVertical() ? 1 : -y * forward.x;
  up.y = 0;
  up.z = isVertical() ? 0 : -y * forward.z;
  forward.x = x;
  forward.y = y;
  forward.z = z;
}

function findKeyedAxis(spline: Spline, { doubles, floats, shorts, twist }: Frames): void {
  const count = doubles.length / FrameKey.Doubles;
  const position = cursor.segment + cursor.t;
  sought.value = position;
  let key = findKey(doubles, count, FrameKey.Doubles);
  // At a corner, take the key on the same side as the tangent.
  if (key > 0 && doubles[key * FrameKey.Doubles] === cursor.segment + 1) key--;
  const start = doubles[key * FrameKey.Doubles];
  const end = key + 1 < count ? doubles[(key + 1) * FrameKey.Doubles] : spline.segmentCount;
  const x = (position - start) / (end - start);

  const record = key * FrameKey.Shorts;
  let bend = 0;
  for (let power = 4; power >= 0; power--) bend = bend * x + shorts[record + FrameKey.Bend + power];
  up.x = shorts[record + FrameKey.Axis];
  up.y = shorts[record + FrameKey.Axis + 1];
  up.z = shorts[record + FrameKey.Axis + 2];
  up.angle =
    (1 - x) * floats[key * FrameKey.Floats + FrameKey.StartAngle] +
    x * floats[key * FrameKey.Floats + FrameKey.EndAngle] +
    (x * (1 - x) * bend) / FrameKey.BendPerRadian +
    twist * cursor.distance;
}

/** Sets `forward` and `up` at the cursor's distance. */
function findFrame(spline: Spline): void {
  checkSpline(spline);
  seek(spline, cursor);
  findForward(spline);
  const frames = extra(spline, SplineField.Frames, readFrames);
  if (frames.doubles.length) findKeyedAxis(spline, frames);
  else findUprightAxis(spline);
  const roll = channelsOf(spline).get('roll');
  if (roll) {
    sampleChannel(roll, channelValue);
    up.angle += channelValue[0];
  }

  // `side` is forward × axis, and side × forward is the axis made square to the tangent.
  const { x, y, z } = forward;
  const sideX = y * up.z - z * up.y;
  const sideY = z * up.x - x * up.z;
  const sideZ = x * up.y - y * up.x;
  const size = Math.sqrt(sideX * sideX + sideY * sideY + sideZ * sideZ);
  const cos = Math.cos(up.angle) / size;
  const sin = Math.sin(up.angle) / size;
  up.x = cos * (sideY * z - sideZ * y) + sin * sideX;
  up.y = cos * (sideZ * x - sideX * z) + sin * sideY;
  up.z = cos * (sideX * y - sideY * x) + sin * sideZ;
}

function writeUp(spline: Spline, out: Vector): Vector {
  findFrame(spline);
  out.x = up.x;
  out.y = up.y;
  if (spline.dimension > 2 || 'z' in out) out.z = up.z;
  return out;
}

function writeRotation(spline: Spline, out: Quaternion, facing: string): Quaternion {
  if (facing !== '+z' && facing !== '-z')
    throw new RangeError(`The facing is "+z" or "-z", but "${facing}" was given.`);
  const sign = facing === '+z' ? 1 : -1;
  findFrame(spline);
  // The images of the three axes are the columns of the rotation's matrix.
  const { x: yx, y: yy, z: yz } = up;
  const zx = sign * forward.x;
  const zy = sign * forward.y;
  const zz = sign * forward.z;
  const xx = yy * zz - yz * zy;
  const xy = yz * zx - yx * zz;
  const xz = yx * zy - yy * zx;
  // Each case is the quaternion times one of its own parts: the one chosen is never near zero (Shepperd's method).
  const useW = xx + yy + zz > 0;
  const useX = !useW && xx > yy && xx > zz;
  const useY = !useW && !useX && yy > zz;
  const x = useW ? yz - zy : useX ? 1 + xx - yy - zz : useY ? xy + yx : zx + xz;
  const y = useW ? zx - xz : useX ? xy + yx : useY ? 1 - xx + yy - zz : yz + zy;
  const z = useW ? xy - yx : useX ? zx + xz : useY ? yz + zy : 1 - xx - yy + zz;
  const w = useW ? 1 + xx + yy + zz : useX ? yz - zy : useY ? zx - xz : xy - yx;
  const size = Math.sqrt(x * x + y * y + z * z + w * w);
  out.x = x / size;
  out.y = y / size;
  out.z = z / size;
  out.w = w / size;
  return out;
}

/** The unit up vector at a distance, square to the tangent and banked by the `roll` channel. */
export function upAt(spline: Spline, distance: number): Required<Vector>;
export function upAt<Out extends Vector>(spline: Spline, distance: number, out: Out): Out;
export function upAt(spline: Spline, distance: number, out: Vector = { x: 0, y: 0, z: 0 }): Vector {
  cursor.distance = +distance;
  return writeUp(spline, out);
}

/** The rotation that turns +Z to the tangent and +Y to up. For a camera, which looks down -Z, pass `'-z'`. */
export function rotationAt(spline: Spline, distance: number, out?: undefined, facing?: '+z' | '-z'): Quaternion;
export function rotationAt<Out extends Quaternion>(
  spline: Spline,
  distance: number,
  out: Out,
  facing?: '+z' | '-z',
): Out;
export function rotationAt(
  spline: Spline,
  distance: number,
  out: Quaternion = { x: 0, y: 0, z: 0, w: 1 },
  facing: '+z' | '-z' = '+z',
): Quaternion {
  cursor.distance = +distance;
  return writeRotation(spline, out, facing);
}
