/** The axes that travel along a spline. A 2D spline lies in the plane z = 0. */
import { evaluateDirection } from './bezier.js';
import { channelsOf, sampleChannel } from './channels.js';
import { Extra, extra } from './extras.js';
import type { Table } from './file/flatbuffer.js';
import { type FrameKeys, findFirstKeys, findReference, Reference } from './file/frame-keys.js';
import { type Channel, readFrameKeys, readTwist } from './file/read.js';
import { Sample } from './sample.js';
import type { Probe } from './search.js';
import type { Spline } from './spline.js';
import { Angle, findCosAndSin } from './trigonometry.js';

/** Two unit vectors, square to each other. */
export class Frame {
  forwardX = NaN;
  forwardY = NaN;
  forwardZ = NaN;
  upX = NaN;
  upY = NaN;
  upZ = NaN;
}

export interface Frames extends FrameKeys {
  /** Radians for each unit of distance, so that the frame of a closed spline meets itself. */
  readonly twist: number;
  readonly roll: Channel | undefined;
}

/** A unit tangent whose horizontal part is smaller than 1e-9 is vertical. */
export const VERTICAL_SQUARED = 1e-18;
/** How far from a vertical place to look for the way that the curve leans, in its segment's parameter. */
const LEAN_STEP = 1e-4;

const reference = /* @__PURE__ */ new Reference();
const turn = /* @__PURE__ */ new Angle();
const nearby = /* @__PURE__ */ new Sample();
const ownFrame = /* @__PURE__ */ new Frame();
const roll = /* @__PURE__ */ new Float64Array(1);

function readFrames(table: Table, spline: Spline): Frames {
  const keys = readFrameKeys(table);
  const firstKeys = findFirstKeys(keys, spline.segmentCount);
  return { keys, firstKeys, twist: readTwist(table), roll: channelsOf(spline).get('roll') };
}

export const framesOf = (spline: Spline): Frames => extra(spline, Extra.Frames, readFrames);

const isVertical = ({ dx, dy, dz }: Sample): boolean => dx * dx + dz * dz <= VERTICAL_SQUARED * dy * dy;

/** With no keys the axis is +Y. Where that is the tangent, it is the way that up leans just before, or failing that +X. */
function findUprightReference(spline: Spline, at: Sample): void {
  reference.x = reference.z = reference.radians = 0;
  reference.y = 1;
  // Past three dimensions the frame is that of the first three axes, and the curve may not move in those.
  if (at.dx === 0 && at.dy === 0 && at.dz === 0) at.dx = 1;
  if (!isVertical(at)) return;
  nearby.segment = at.segment;
  nearby.t = at.t + (at.t < LEAN_STEP ? LEAN_STEP : -LEAN_STEP);
  evaluateDirection(spline, nearby);
  const leans = !isVertical(nearby);
  reference.x = leans ? -Math.sign(at.dy) * nearby.dx : 1;
  reference.y = 0;
  reference.z = leans ? -Math.sign(at.dy) * nearby.dz : 0;
}

/** Sets a frame from a sample whose direction has been found. */
export function findFrame(spline: Spline, at: Sample, frame: Frame): void {
  const frames = framesOf(spline);
  if (frames.keys.count > 0) findReference(frames, at, reference);
  else findUprightReference(spline, at);
  turn.radians = reference.radians + frames.twist * at.distance;
  if (frames.roll) turn.radians += sampleChannel(frames.roll, at, roll)[0];
  findCosAndSin(turn);

  // Before any turn, right is direction × axis, and up is right × forward.
  const { dx, dy, dz } = at;
  const sideX = dy * reference.z - dz * reference.y;
  const sideY = dz * reference.x - dx * reference.z;
  const sideZ = dx * reference.y - dy * reference.x;
  const perSpeed = 1 / Math.sqrt(dx * dx + dy * dy + dz * dz);
  const perSide = 1 / Math.sqrt(sideX * sideX + sideY * sideY + sideZ * sideZ);
  const forwardX = dx * perSpeed;
  const forwardY = dy * perSpeed;
  const forwardZ = dz * perSpeed;
  const topX = sideY * forwardZ - sideZ * forwardY;
  const topY = sideZ * forwardX - sideX * forwardZ;
  const topZ = sideX * forwardY - sideY * forwardX;

  // `side` and `top` have the same length, which these two divide out.
  const cos = turn.cos * perSide;
  const sin = turn.sin * perSide;
  frame.forwardX = forwardX;
  frame.forwardY = forwardY;
  frame.forwardZ = forwardZ;
  frame.upX = cos * topX + sin * sideX;
  frame.upY = cos * topY + sin * sideY;
  frame.upZ = cos * topZ + sin * sideZ;
}

/** Moves a sample's point to the traveller's right: along forward × up in 3D, and within the plane in 2D, with y down. */
export function shiftSideways(spline: Spline, at: Sample, { value: sideways }: Probe): void {
  if (spline.dimension < 3) {
    const scale = sideways / Math.sqrt(at.squaredSpeed);
    at.x -= scale * at.dy;
    at.y += scale * at.dx;
    return;
  }
  findFrame(spline, at, ownFrame);
  const { forwardX, forwardY, forwardZ, upX, upY, upZ } = ownFrame;
  at.x += sideways * (forwardY * upZ - forwardZ * upY);
  at.y += sideways * (forwardZ * upX - forwardX * upZ);
  at.z += sideways * (forwardX * upY - forwardY * upX);
}
