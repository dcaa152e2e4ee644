/** The lookups that need a frame. */
import { checkSpline } from './extras.js';
import { Frame, findFrame, shiftSideways } from './frames.js';
import { copyPoint, findPointAndDirection } from './layout/segments.js';
import type { Quaternion, Vector } from './output.js';
import { Sample } from './sample.js';
import { Probe } from './search.js';
import { seek } from './seek.js';
import type { Spline } from './spline.js';

const sample = /* @__PURE__ */ new Sample();
const frame = /* @__PURE__ */ new Frame();
const shift = /* @__PURE__ */ new Probe();

function lookUpFrame(spline: Spline): Frame {
  checkSpline(spline);
  seek(spline, sample);
  findPointAndDirection(spline, sample);
  findFrame(spline, sample, frame);
  return frame;
}

function writeUp(spline: Spline, out: Vector): Vector {
  const { upX, upY, upZ } = lookUpFrame(spline);
  out.x = upX;
  out.y = upY;
  if (spline.dimension > 2 || 'z' in out) out.z = upZ;
  return out;
}

function writeRotation(spline: Spline, out: Quaternion, facing: string): Quaternion {
  if (facing !== '+z' && facing !== '-z') {
    throw new RangeError(`The facing must be "+z" or "-z", but "${facing}" was given.`);
  }
  const sign = facing === '+z' ? 1 : -1;
  // The images of the three axes are the columns of the rotation's matrix.
  const { upX: yx, upY: yy, upZ: yz } = lookUpFrame(spline);
  const zx = sign * frame.forwardX;
  const zy = sign * frame.forwardY;
  const zz = sign * frame.forwardZ;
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

function writeOffsetPoint(spline: Spline, out: Vector): Vector {
  checkSpline(spline);
  seek(spline, sample);
  findPointAndDirection(spline, sample);
  shiftSideways(spline, sample, shift);
  return copyPoint(spline, sample, out);
}

/**
 * The unit up vector at a distance, square to the tangent and banked by the `roll` channel.
 *
 * @param distance From the start, in the source's units.
 * @param out Gets `x`, `y` and `z`, and is returned. On a 2D spline, `z` is written only if it has one.
 * @example
 * upAt(track, 120, camera.up);
 */
export function upAt(spline: Spline, distance: number): Required<Vector>;
export function upAt<Out extends Vector>(spline: Spline, distance: number, out: Out): Out;
export function upAt(spline: Spline, distance: number, out: Vector = { x: 0, y: 0, z: 0 }): Vector {
  sample.distance = +distance;
  return writeUp(spline, out);
}

/**
 * The rotation at a distance, as a quaternion that turns +Z to the tangent and +Y to up.
 *
 * @param distance From the start, in the source's units.
 * @param out Gets `x`, `y`, `z` and `w`, and is returned.
 * @param facing Pass `'-z'` for something that looks down -Z, as a three.js camera does.
 * @example
 * rotationAt(track, 120, car.quaternion);
 */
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
  sample.distance = +distance;
  return writeRotation(spline, out, facing);
}

/**
 * The point beside a spline. The shift may change in play, but it runs fast outside bends and slow inside them, and jumps
 * at corners. For a lane with true constant speed, bake an `offset`.
 *
 * @param distance From the start, in the source's units.
 * @param sideways How far to the traveller's right: along tangent × up in 3D, and with y down in 2D.
 * @param out Gets `x`, `y` and, in 3D, `z`, and is returned.
 * @example
 * offsetPointAt(road, 120, -1.5, car.position);
 */
export function offsetPointAt(spline: Spline, distance: number, sideways: number): Vector;
export function offsetPointAt<Out extends Vector>(spline: Spline, distance: number, sideways: number, out: Out): Out;
export function offsetPointAt(spline: Spline, distance: number, sideways: number, out = {} as Vector): Vector {
  sample.distance = +distance;
  shift.value = +sideways;
  return writeOffsetPoint(spline, out);
}
