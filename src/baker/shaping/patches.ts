/** Puts a new curve together from patches, and keeps track of where each place on the old curve has gone. */

import { distanceBetween, type Vec3 } from '../../../runtime/vec3.js';
import type { Piece } from '../../description.js';
import type { Curve } from '../curves/build.js';
import { type Chain, chainOfPieces, withEndAt } from '../curves/chain.js';
import { lastAtMost, parameterAtPosition } from '../curves/positions.js';
import { type Bezier, endOf, sizeOf, snapHandles, startOf } from './bezier.js';
import type { Job } from './job.js';

/** A segment of the new curve, and the positions on the old one that its start, middle and end stand for. */
export interface Patch {
  bezier: Bezier;
  from: number;
  middle?: number;
  to: number;
}

export interface Reshaped {
  chain: Chain;
  /** From a position on the old curve to the same place on the new. */
  move(position: number): number;
}

/** Leaves out specks, and bridges each gap that is too wide to close by moving an end. */
function mend(patches: readonly Patch[], closed: boolean, { slack, accuracy, rounding }: Job): Patch[] {
  const kept = patches.filter(({ bezier }) => sizeOf(bezier) > slack);
  return kept.flatMap((patch, i) => {
    const next = kept[closed ? (i + 1) % kept.length : i + 1];
    const shortest = Math.max(4 * rounding, Math.min(slack, 1e-6 * sizeOf(patch.bezier)));
    const snapped = { ...patch, bezier: snapHandles(patch.bezier, shortest) };
    const gap = next ? [endOf(patch.bezier), startOf(next.bezier)] : undefined;
    if (!gap || distanceBetween(gap[0], gap[1]) <= Math.max(accuracy / 8, 4 * slack)) return snapped;
    return [snapped, { bezier: { points: gap }, from: patch.to, to: Math.max(next.from, patch.to) }];
  });
}

/** The old curve's parameter at each joint. A corner's arc stands for one parameter, so it is given a sliver. */
function knotsOf(patches: readonly Patch[], old: Curve): Float64Array {
  const count = patches.length;
  const [first, last] = [0, old.segmentCount].map((position) => parameterAtPosition(old, position));
  const sliver = Math.max((1e-6 * (last - first)) / count, 4 * Number.EPSILON * Math.max(-first, last));
  const knots = new Float64Array(count + 1);
  knots[0] = first;
  knots[count] = last;
  for (let i = 1; i < count; i++) knots[i] = Math.max(parameterAtPosition(old, patches[i].from), knots[i - 1] + sliver);
  for (let i = count - 1; i >= 0; i--) knots[i] = Math.min(knots[i], knots[i + 1] - sliver);
  return knots;
}

/** A place that was cut away goes to the cut, and a corner to the middle of its arc. */
function moverOf(patches: readonly Patch[]): Reshaped['move'] {
  const olds = patches.flatMap(({ from, to, middle = (from + to) / 2 }) => [from, middle, to]);
  const newAt = (index: number): number => Math.floor(index / 3) + (index % 3) / 2;
  return (position) => {
    const last = lastAtMost(olds.length, (index) => olds[index], position);
    if (position <= Math.max(olds[0], 0)) return 0;
    if (last === olds.length - 1) return patches.length;
    if (olds[last] < position) {
      return newAt(last) + ((newAt(last + 1) - newAt(last)) * (position - olds[last])) / (olds[last + 1] - olds[last]);
    }
    let first = last;
    while (olds[first - 1] === position) first--;
    return (newAt(first) + newAt(last)) / 2;
  };
}

/** Gives nothing if no patch has any length. */
export function assemble(given: readonly Patch[], old: Curve, job: Job): Reshaped | undefined {
  const patches = mend(given, old.closed, job);
  if (patches.length === 0) return undefined;
  const toPoint = ({ x, y, z }: Vec3): number[] => (old.dimension === 2 ? [x, y] : [x, y, z]);
  const pieces = patches.map(({ bezier }, i): Piece => {
    const piece = { points: bezier.points.map(toPoint), weights: bezier.weights };
    const next = patches[old.closed ? (i + 1) % patches.length : i + 1];
    return next ? withEndAt(piece, toPoint(startOf(next.bezier))) : piece;
  });
  return { chain: { ...chainOfPieces(pieces), knots: knotsOf(patches, old) }, move: moverOf(patches) };
}
