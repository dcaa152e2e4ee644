/** The lookups that need a frame. */
import { checkSpline } from './extras.js';
import { seek } from './file/seek.js';
import { Frame, findFrame, shiftSideways } from './frames.js';
import { copyPoint, findPointAndDirection } from './layout/segments.js';
import type { Quaternion, Vector } from './output.js';
import { Sample } from './sample.js';
import { Probe } from './search.js';
import type { Spline } from './spline.js';

const sample = /* @__PURE__ */ new Sample();
const frame = /* @__PURE__ */ new Frame();
const products = /* @__PURE__ */ new Float64Array(4);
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

  // Shepperd's method. The matrix gives each part of the quaternion times any one of them, so choose one that is not near
  // zero: 0 for w, or 1 to 3 for x to z. Arithmetic makes the choice, as a branch here would often be mispredicted.
  const chosen = +(xx + yy + zz <= 0) * (1 + (+(xx <= yy) | +(xx <= zz)) * (1 + +(yy <= zz)));
  const signX = 1 - (chosen & 2);
  const signY = 1 - 2 * (chosen & 1);
  const signZ = signX * signY;
  // Choosing x is choosing w after half a turn about X. That flips the other two axes, and swaps the parts in pairs.
  products[chosen] = 1 + signX * xx + signY * yy + signZ * zz;
  products[chosen ^ 1] = yz - signX * zy;
  products[chosen ^ 2] = zx - signY * xz;
  products[chosen ^ 3] = xy - signZ * yx;
  // Those are 4 × the chosen part × each part.
  const scale = 0.5 / Math.sqrt(products[chosen]);
  const w = scale * products[0];
  const x = scale * products[1];
  const y = scale * products[2];
  const z = scale * products[3];
  out.x = x;
  out.y = y;
  out.z = z;
  out.w = w;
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
