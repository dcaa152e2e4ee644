/** From the splines that a source describes to all that the file holds for each. */
import { fail, type SplineDescription } from '../description.js';
import { MAX_SEGMENTS } from '../limits.js';
import { bakeChannels } from './along/channels.js';
import { bakeMarkers } from './along/markers.js';
import { buildCurve, type Curve } from './curves/build.js';
import type { BakedSpline } from './encode/encode.js';
import { buildFrames } from './frames/build.js';
import { findStretches } from './solver/stretches.js';
import { bakeSpeed } from './speed/bake.js';
import { buildBounds } from './tables/bounds.js';
import { type TableRun, tableCurve } from './tables/build.js';
import { chooseTolerances, type Tolerances } from './tables/tolerances.js';

/** A spline whose curve is settled, and which has yet to be measured. */
export interface Plan {
  spline: SplineDescription;
  curve: Curve;
  tolerances: Tolerances;
}

export function planSplines(splines: readonly SplineDescription[], defaults: Partial<Tolerances>): Plan[] {
  let total = 0;
  return splines.map((spline) => {
    const curve = buildCurve(spline);
    total += curve.segmentCount;
    if (total > MAX_SEGMENTS)
      fail(spline, [], `A source may have ${MAX_SEGMENTS.toLocaleString('en')} segments at most.`);
    return { spline, curve, tolerances: chooseTolerances(spline, defaults) };
  });
}

export function bakeSpline({ spline, curve: shape, tolerances }: Plan, run: TableRun): BakedSpline {
  const stretches = findStretches(shape);
  const curve = tableCurve(spline, shape, stretches, tolerances, run);
  return {
    name: spline.name,
    ...tolerances,
    curve,
    markers: bakeMarkers(spline, curve),
    channels: bakeChannels(spline, curve),
    motion: bakeSpeed(spline, curve, stretches, tolerances),
    frames: buildFrames(curve, stretches, spline.frame ?? 'transport'),
    bounds: buildBounds(curve),
  };
}
