/** Blender's NURBS splines. Scripts cannot see their knots, so these are rebuilt from the settings and then checked. */

import { pointOn } from '../../../runtime/internal.js';
import { distanceBetween, toVec3, type Vec3 } from '../../../runtime/vec3.js';
import { chainOfPieces } from '../../baker/curves/chain.js';
import { nurbsPieces } from '../../baker/curves/nurbs.js';
import type { Piece } from '../../description.js';
import { type NurbsSpline, ROUGH_RESOLUTION } from './data.js';

/** Blender sums its length in single precision. Other knots change a length by far more. */
const LENGTH_SLACK = 1e-3;

/** One piece for each unit of the parameter, with the tilt as a fourth coordinate, since Blender blends it alike. */
export function blenderNurbsPieces(spline: NurbsSpline): Piece[] {
  const degree = spline.order - 1;
  const controls = spline.cyclic ? [...spline.points, ...spline.points.slice(0, degree)] : spline.points;
  const points = controls.map((control) => control.slice(0, 4));
  const weights = controls.map((control) => control[4]);
  return nurbsPieces({ type: 'nurbs', degree, knots: knotsOf(spline), points, weights }, false).pieces;
}

/**
 * Knots are whole numbers. Each comes once, or `order - 1` times in Bézier mode, but for the ends: Endpoint piles
 * them up there, and a cyclic spline ends with the same steps as it starts with.
 */
function knotsOf({ points, order, cyclic, endpoint, bezier }: NurbsSpline): number[] {
  const repeats = bezier ? order - 1 : 1;
  const opening = (index: number): number => {
    if (!endpoint) return Math.floor((index + repeats - Math.min(2, repeats)) / repeats);
    if (index >= order) return 1 + Math.floor((index - order) / repeats);
    return cyclic && index === 0 ? -1 : 0;
  };
  const count = points.length;
  if (!cyclic) return Array.from({ length: count + order }, (_, at) => opening(endpoint ? Math.min(at, count) : at));
  const knots = Array.from({ length: count }, (_, index) => opening(index));
  const period = opening(count) - knots[0];
  for (let index = 0; index < 2 * order - 1; index++) knots.push(knots[index] + period);
  return knots;
}

/** Whether the pieces give Blender's own length when they are sampled as Blender samples. */
export function matchesBlender(pieces: readonly Piece[], { points, cyclic, roughLength }: NurbsSpline): boolean {
  const steps = cyclic ? ROUGH_RESOLUTION * points.length : ROUGH_RESOLUTION * (points.length - 1) - 1;
  const chain = chainOfPieces(pieces);
  const sample = (step: number): Vec3 => {
    const position = (step / steps) * pieces.length;
    const index = Math.min(Math.floor(position), pieces.length - 1);
    return toVec3(pointOn(chain, index, position - index));
  };
  let length = 0;
  for (let step = 0; step < steps; step++) length += distanceBetween(sample(step), sample(step + 1));
  return Math.abs(length - roughLength) <= LENGTH_SLACK * roughLength;
}
