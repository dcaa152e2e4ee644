/** Finds where a spline's direction jumps. A zero-length handle that keeps its direction is no such place. */
import { cursor } from '../../../runtime/cursor.js';
import { evaluate, evaluateTangent, velocity } from '../../../runtime/geometry.js';
import type { Spline } from '../../../runtime/index.js';
import { findStretches, type Stretch } from '../../solver/stretches.js';
import { STALL } from '../../tables/stall.js';

export interface Kink {
  /** At a cusp the path turns straight back. */
  kind: 'cusp' | 'corner';
  position: number;
}

/** The cosine of the least turn that counts: one degree. */
const STRAIGHT = Math.cos(Math.PI / 180);
/** How far from a stall to look, in its segment's parameter, for a near-cusp to have finished turning. */
const STALL_REACH = 50 * STALL;

function tangent(spline: Spline, segment: number, t: number): Float64Array {
  cursor.segment = segment;
  cursor.t = t;
  evaluateTangent(spline);
  return velocity.slice(0, spline.dimension);
}

function turnCosine(spline: Spline, before: Stretch, after: Stretch, reach: number): number {
  const arriving = tangent(spline, before.segment, Math.max(before.to - reach, 0));
  const leaving = tangent(spline, after.segment, Math.min(after.from + reach, 1));
  return arriving.reduce((sum, value, axis) => sum + value * leaving[axis], 0);
}

function classify(spline: Spline, before: Stretch, after: Stretch): Kink['kind'] | undefined {
  if (after.from === 0) {
    const cosine = turnCosine(spline, before, after, 0);
    return cosine < -STRAIGHT ? 'cusp' : cosine < STRAIGHT ? 'corner' : undefined;
  }
  cursor.segment = after.segment;
  cursor.t = after.from;
  evaluate(spline);
  const stalls = cursor.speed < STALL * after.meanSpeed;
  return stalls && turnCosine(spline, before, after, STALL_REACH) < 0 ? 'cusp' : undefined;
}

export function findKinks(spline: Spline): Kink[] {
  const stretches = findStretches(spline);
  return stretches.flatMap((after, i) => {
    const before = spline.closed ? stretches.at(i - 1) : stretches[i - 1];
    const kind = before && classify(spline, before, after);
    return kind ? [{ kind, position: after.segment + after.from }] : [];
  });
}
