/**
 * Writes where every member of a crowd is. These loops do the sums of `seek`, `findPointAndDirection` and `findFrame`
 * over again, on locals, because calling those for each member takes twice as long. Their comments give the reasoning,
 * and they take over at anything unusual, such as a stall.
 */
import { sampleChannel } from '../channels.js';
import type { Channel } from '../file/read.js';
import { seek } from '../file/seek.js';
import { Frame, findFrame, framesOf, shiftSideways, VERTICAL_SQUARED } from '../frames.js';
import type { NumberArray } from '../output.js';
import { Index, Sample } from '../sample.js';
import { Probe } from '../search.js';
import { Angle, findCosAndSin, findRadians } from '../trigonometry.js';
import { Fit, fillKey, fillPath, Key, Path, type Places, Stretch, Weights } from './members.js';
import { findPointAndDirection } from './segments.js';

/** Members are placed a block at a time: first their points and directions, and then their turns. */
const enum Block {
  Members = 64,
  T = 0,
  X,
  Y,
  Z,
  DX,
  DY,
  DZ,
  Size = 8,
}

const block = /* @__PURE__ */ new Float64Array(Block.Members * Block.Size);
const sample = /* @__PURE__ */ new Sample();
const frame = /* @__PURE__ */ new Frame();
const angle = /* @__PURE__ */ new Angle();
const shift = /* @__PURE__ */ new Probe();
const roll = /* @__PURE__ */ new Float64Array(1);

function sampleMember({ splines, distances }: Places, index: number): Sample {
  sample.distance = distances[index];
  seek(splines[index], sample);
  findPointAndDirection(splines[index], sample);
  return sample;
}

/** Fills the block with the parameters, points and directions of the members from `first` up to `end`. */
function traceBlock(places: Places, first: number, end: number): void {
  const { distances } = places;
  const { paths, fits, weights } = places.records;
  for (let member = first; member < end; member++) {
    const index = member & Index.Mask;
    const path = index * Path.Size;
    const fit = index * Fit.Size;
    const distance = distances[index];
    // A boundary belongs to the span before it, but the first span has none before it.
    const isPastStart = distance > paths[path + Path.Start] || paths[path + Path.Start] === 0;
    if (!(isPastStart && distance <= paths[path + Path.End])) fillPath(places, index);

    const start = paths[path + Path.Start];
    let w = (distance - start) / (paths[path + Path.End] - start);
    const warp = fits[fit + Fit.Warp];
    if (warp !== 0) {
      const endAtRest = +(warp < 0);
      w = endAtRest + warp * Math.sqrt(endAtRest + warp * w);
    }
    const square = w * w;
    const high = fits[fit + (Fit.Bend + 2)] + w * fits[fit + (Fit.Bend + 3)] + square * fits[fit + (Fit.Bend + 4)];
    const bend = fits[fit + Fit.Bend] + w * fits[fit + (Fit.Bend + 1)] + square * high;
    const width = paths[path + Path.Width];
    const t = width * w + width * (w - square) * bend + paths[path + Path.From];

    const cubicX = t * paths[path + (Path.X + 3)];
    const innerX = paths[path + (Path.X + 2)] + cubicX;
    const meanX = paths[path + (Path.X + 1)] + t * innerX;
    let dx = meanX + t * (innerX + cubicX);
    const cubicY = t * paths[path + (Path.Y + 3)];
    const innerY = paths[path + (Path.Y + 2)] + cubicY;
    const meanY = paths[path + (Path.Y + 1)] + t * innerY;
    let dy = meanY + t * (innerY + cubicY);
    let meanZ = 0;
    let dz = 0;
    if (fits[fit + Fit.Dimension] > 2) {
      const cubicZ = t * paths[path + (Path.Z + 3)];
      const innerZ = paths[path + (Path.Z + 2)] + cubicZ;
      meanZ = paths[path + (Path.Z + 1)] + t * innerZ;
      dz = meanZ + t * (innerZ + cubicZ);
    }
    let scale = t;
    if (fits[fit + Fit.IsRational] !== 0) {
      const cubic = t * weights[index * Weights.Size + 2];
      const inner = weights[index * Weights.Size + 1] + cubic;
      const mean = weights[index * Weights.Size] + t * inner;
      scale /= 1 + t * mean;
      const drag = scale * (mean + t * (inner + cubic));
      dx -= drag * meanX;
      dy -= drag * meanY;
      dz -= drag * meanZ;
    }

    const entry = (index & (Block.Members - 1)) * Block.Size;
    block[entry + Block.T] = t;
    block[entry + Block.X] = paths[path + Path.X] + scale * meanX;
    block[entry + Block.Y] = paths[path + Path.Y] + scale * meanY;
    block[entry + Block.Z] = paths[path + Path.Z] + scale * meanZ;
    block[entry + Block.DX] = dx;
    block[entry + Block.DY] = dy;
    block[entry + Block.DZ] = dz;
    if (!(dx * dx + dy * dy + dz * dz > paths[path + Path.Slowest])) traceCarefully(places, index, entry);
  }
}

function traceCarefully(places: Places, index: number, entry: number): void {
  const { x, y, z, dx, dy, dz } = sampleMember(places, index);
  block[entry + Block.X] = x;
  block[entry + Block.Y] = y;
  block[entry + Block.Z] = z;
  block[entry + Block.DX] = dx;
  block[entry + Block.DY] = dy;
  block[entry + Block.DZ] = dz;
}

/** Moves a 3D member's x and y in the block by its offset. */
function shiftInSpace(places: Places, index: number, entry: number): void {
  shift.value = places.offsets[index];
  shiftSideways(places.splines[index], sampleMember(places, index), shift);
  block[entry + Block.X] = sample.x;
  block[entry + Block.Y] = sample.y;
}

/** Moves a 2D member's point in the block by its offset. With y down, right is the direction turned from +X to +Y. */
function shiftInPlane({ offsets }: Places, index: number, entry: number): void {
  const dx = block[entry + Block.DX];
  const dy = block[entry + Block.DY];
  const scale = offsets[index] / Math.sqrt(dx * dx + dy * dy);
  block[entry + Block.X] -= scale * dy;
  block[entry + Block.Y] += scale * dx;
}

function findRoll({ splines, distances }: Places, index: number): void {
  sample.distance = distances[index];
  sampleChannel(framesOf(splines[index]).roll as Channel, sample, roll);
}

function writeMatrixBlock(places: Places, first: number, end: number, out: NumberArray): void {
  const { splines, distances, offsets } = places;
  const { fits, stretches, keys } = places.records;
  for (let member = first; member < end; member++) {
    const index = member & Index.Mask;
    const stretch = index * Stretch.Size;
    const key = index * Key.Size;
    const entry = (index & (Block.Members - 1)) * Block.Size;
    const t = block[entry + Block.T];
    let share = (t - stretches[stretch + Stretch.Start]) * stretches[stretch + Stretch.Scale];
    if (!(share >= 0 && share < 1)) {
      sample.t = t;
      fillKey(places, index, sample);
      share = (t - stretches[stretch + Stretch.Start]) * stretches[stretch + Stretch.Scale];
    }
    const square = share * share;
    const high = keys[key + (Key.Bend + 2)] + share * keys[key + (Key.Bend + 3)] + square * keys[key + (Key.Bend + 4)];
    const bend = keys[key + Key.Bend] + share * keys[key + (Key.Bend + 1)] + square * high;
    const startAngle = keys[key + Key.StartAngle];
    let radians = startAngle + share * (keys[key + Key.EndAngle] - startAngle) + (share - square) * bend;
    radians += stretches[stretch + Stretch.Twist] * distances[index];
    if (keys[key + Key.HasRoll] !== 0) {
      findRoll(places, index);
      radians += roll[0];
    }
    angle.radians = radians;
    findCosAndSin(angle);

    const dx = block[entry + Block.DX];
    const dy = block[entry + Block.DY];
    const dz = block[entry + Block.DZ];
    const axisX = keys[key + Key.Axis];
    const axisY = keys[key + (Key.Axis + 1)];
    const axisZ = keys[key + (Key.Axis + 2)];
    const sideX = dy * axisZ - dz * axisY;
    const sideY = dz * axisX - dx * axisZ;
    const sideZ = dx * axisY - dy * axisX;
    const squaredSpeed = dx * dx + dy * dy + dz * dz;
    const squaredSide = sideX * sideX + sideY * sideY + sideZ * sideZ;
    const perSpeed = 1 / Math.sqrt(squaredSpeed);
    const perSide = 1 / Math.sqrt(squaredSide);
    let forwardX = dx * perSpeed;
    let forwardY = dy * perSpeed;
    let forwardZ = dz * perSpeed;
    const topX = sideY * forwardZ - sideZ * forwardY;
    const topY = sideZ * forwardX - sideX * forwardZ;
    const topZ = sideX * forwardY - sideY * forwardX;
    const cos = angle.cos * perSide;
    const sin = angle.sin * perSide;
    let upX = cos * topX + sin * sideX;
    let upY = cos * topY + sin * sideY;
    let upZ = cos * topZ + sin * sideZ;
    if (!(squaredSide > VERTICAL_SQUARED * squaredSpeed)) {
      findFrame(splines[index], sampleMember(places, index), frame);
      ({ forwardX, forwardY, forwardZ, upX, upY, upZ } = frame);
    }
    // Facing +Z with +Y up, +X is to the left.
    const leftX = upY * forwardZ - upZ * forwardY;
    const leftY = upZ * forwardX - upX * forwardZ;
    const leftZ = upX * forwardY - upY * forwardX;

    let offset = offsets[index];
    if (offset !== 0 && fits[index * Fit.Size + Fit.Dimension] < 3) {
      shiftInPlane(places, index, entry);
      offset = 0;
    }
    const matrix = 16 * index;
    out[matrix] = leftX;
    out[matrix + 1] = leftY;
    out[matrix + 2] = leftZ;
    out[matrix + 3] = 0;
    out[matrix + 4] = upX;
    out[matrix + 5] = upY;
    out[matrix + 6] = upZ;
    out[matrix + 7] = 0;
    out[matrix + 8] = forwardX;
    out[matrix + 9] = forwardY;
    out[matrix + 10] = forwardZ;
    out[matrix + 11] = 0;
    out[matrix + 12] = block[entry + Block.X] - offset * leftX;
    out[matrix + 13] = block[entry + Block.Y] - offset * leftY;
    out[matrix + 14] = block[entry + Block.Z] - offset * leftZ;
    out[matrix + 15] = 1;
  }
}

function writeSpriteBlock(places: Places, first: number, end: number, out: NumberArray): void {
  const { offsets } = places;
  const { fits } = places.records;
  for (let member = first; member < end; member++) {
    const index = member & Index.Mask;
    const entry = (index & (Block.Members - 1)) * Block.Size;
    const isFlat = fits[index * Fit.Size + Fit.Dimension] < 3;
    if (offsets[index] !== 0) {
      if (isFlat) shiftInPlane(places, index, entry);
      else shiftInSpace(places, index, entry);
    }
    angle.cos = block[entry + (isFlat ? Block.DX : Block.DZ)];
    angle.sin = block[entry + (isFlat ? Block.DY : Block.DX)];
    findRadians(angle);
    out[3 * index] = block[entry + Block.X];
    out[3 * index + 1] = block[entry + Block.Y];
    out[3 * index + 2] = angle.radians;
  }
}

function writeBlocks(places: Places, writeBlock: typeof writeMatrixBlock, out: NumberArray): void {
  const count = places.splines.length;
  for (let first = 0; first < count; first += Block.Members) {
    const end = Math.min(first + Block.Members, count);
    traceBlock(places, first, end);
    writeBlock(places, first, end, out);
  }
}

export const writeMatrices = (places: Places, out: NumberArray): void => writeBlocks(places, writeMatrixBlock, out);

export const writeSprites = (places: Places, out: NumberArray): void => writeBlocks(places, writeSpriteBlock, out);
