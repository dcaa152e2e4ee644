/** Blender's `.blend` files, which only Blender itself reads reliably. */
import type { SplineDescription, Tilt } from '../../description.js';
import { BakeError, type SourceLocation } from '../../errors.js';
import type { BlendCurve, BlendSpline } from '../../sources/blender/data.js';
import { type Complaints, type Outline, outlineOf } from '../../sources/blender/spline.js';
import { blenderUp, loopTurns, STEPS, uprightTurns } from '../../sources/blender/twist.js';
import type { Reader, SourceFile } from '../../sources/reader.js';
import {
  compose,
  handedness,
  isFinitePiece,
  NEGLIGIBLE_ANGLE,
  type Transform,
  transformDirection,
  transformPieces,
  transformTilts,
} from '../../sources/space.js';
import { refuseLfsPointer } from '../../sources/text.js';
import { cachedBlendData } from './cache.js';

/** Blender's +Z is up, and glTF's +Y. Blender's glTF exporter turns models the same way. */
const TO_GLTF: Transform = [
  [1, 0, 0, 0],
  [0, 0, 1, 0],
  [0, -1, 0, 0],
];

/** How a file starts: plain, or compressed with gzip or Zstandard. */
const SIGNATURES = ['BLENDER', '\x1f\x8b', '\x28\xb5\x2f\xfd'];

/** A piece keeps only the tilts at its ends if those between are within this many radians of a straight line. */
const TILT_SLACK = 1e-4;

export const readBlender: Reader = async (file, context) => {
  checkSignature(file);
  const { objects, curves, warnings } = await cachedBlendData(file, context);
  const locate = (name: string): SourceLocation => ({ file: file.path, field: name || undefined });
  const warned = new Set<string>();
  const warn = (name: string, reason: string): void => {
    if (!warned.has(`${name}\0${reason}`)) context.warn({ reason, location: locate(name) });
    warned.add(`${name}\0${reason}`);
  };
  for (const { name, reason } of warnings) warn(name, reason);

  return objects.flatMap(({ name, matrix, curve }) => {
    const complaints: Complaints = {
      warn: (reason) => warn(name, reason),
      fail(reason) {
        throw new BakeError(reason, locate(name));
      },
    };
    const { splines, twist } = curves[curve];
    const transform = compose(TO_GLTF, matrix);
    return splines.flatMap((spline): SplineDescription[] => {
      const outline = outlineOf(spline, complaints);
      if (!outline) return [];
      const pieces = transformPieces(transform, outline.pieces);
      if (!pieces.every(isFinitePiece)) complaints.fail('The coordinates are too large to compute with.');
      const orientation = orient(spline, outline, twist, transform);
      return [
        { name, shape: { type: 'pieces', pieces }, closed: spline.cyclic, ...orientation, locate: () => locate(name) },
      ];
    });
  });
};

function checkSignature({ path, bytes }: SourceFile): void {
  const start = String.fromCharCode(...bytes.subarray(0, 32));
  if (SIGNATURES.some((signature) => start.startsWith(signature))) return;
  refuseLfsPointer({ path, bytes });
  throw new BakeError('This is not a Blender file.', { file: path });
}

/** The frame and the tilts that give Blender's way up. */
function orient(
  { type, cyclic }: BlendSpline,
  { pieces, tiltAt }: Outline,
  twist: BlendCurve['twist'],
  transform: Transform,
): Pick<SplineDescription, 'frame' | 'tilts'> {
  const { x, y, z } = transformDirection(transform, { x: 0, y: 0, z: 1 });
  // The upright frame keeps to the world's up, so it serves only while the object's up is the same.
  const upright = twist === 'Z_UP' && y > 0 && Math.hypot(x, z) < NEGLIGIBLE_ANGLE;
  const level = pieces.every(({ points }) => points.every((point) => point[2] === pieces[0].points[0][2]));
  let turns: number[] = [];
  if (!level && twist === 'Z_UP' && !upright) turns = uprightTurns(pieces, cyclic);
  if (!level && twist !== 'Z_UP' && cyclic) turns = loopTurns(pieces, type === 'bezier' ? pieces.length - 1 : 0);

  const tilts = pieces.flatMap((_, piece) => {
    const samples = Array.from({ length: STEPS + 1 }, (_, step) => ({
      position: piece + step / STEPS,
      angle: (twist === 'FLAT' ? 0 : tiltAt(piece, step / STEPS)) + (turns[piece * STEPS + step] ?? 0),
    }));
    return (isStraight(samples) ? [samples[0], samples[STEPS]] : samples).slice(piece === 0 ? 0 : 1);
  });
  if (!upright) return { tilts: transformTilts(transform, { pieces, tilts }, blenderUp) };
  const hand = handedness(transform);
  return { frame: 'upright', tilts: tilts.map(({ position, angle }) => ({ position, angle: hand * angle })) };
}

function isStraight(samples: readonly Tilt[]): boolean {
  const [from, to] = [samples[0].angle, samples[STEPS].angle];
  return samples.every(({ angle }, step) => Math.abs(angle - from - ((to - from) * step) / STEPS) <= TILT_SLACK);
}
