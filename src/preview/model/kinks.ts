/** Finds where a spline's direction jumps. A zero-length handle that keeps its direction is no such place. */

import type { Spline } from '../../../runtime/index.js';
import { speedOn } from '../../../runtime/internal.js';
import { CORNER_COSINE, turnCosine } from '../../baker/curves/positions.js';
import { findStretches, type Stretch } from '../../baker/solver/stretches.js';
import { STALL } from '../../baker/tables/stall.js';

export interface Kink {
  /** At a cusp the path turns straight back. */
  kind: 'cusp' | 'corner';
  position: number;
}

/** How far from a stall to look, in its segment's parameter, for a near-cusp to have finished turning. */
const STALL_REACH = 50 * STALL;

function cosineAcross(spline: Spline, before: Stretch, after: Stretch, reach: number): number {
  return turnCosine(
    spline,
    [before.segment, Math.max(before.to - reach, 0)],
    [after.segment, Math.min(after.from + reach, 1)],
  );
}

function classify(spline: Spline, before: Stretch, after: Stretch): Kink['kind'] | undefined {
  if (after.from === 0) {
    const cosine = cosineAcross(spline, before, after, 0);
    return cosine < -CORNER_COSINE ? 'cusp' : cosine < CORNER_COSINE ? 'corner' : undefined;
  }
  const stalls = speedOn(spline, after.segment, after.from) < STALL * after.meanSpeed;
  return stalls && cosineAcross(spline, before, after, STALL_REACH) < 0 ? 'cusp' : undefined;
}

export function findKinks(spline: Spline): Kink[] {
  const stretches = findStretches(spline);
  return stretches.flatMap((after, i) => {
    const before = spline.closed ? stretches.at(i - 1) : stretches[i - 1];
    const kind = before && classify(spline, before, after);
    return kind ? [{ kind, position: after.segment + after.from }] : [];
  });
}
