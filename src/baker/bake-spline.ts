/** From the splines that a source describes to all that the file holds for each. */
import type { ExitRecord } from '../../runtime/file/format.js';
import { type SplineDescription, splinesIn } from '../description.js';
import type { Warning } from '../errors.js';
import { WarningList } from '../warning-list.js';
import { bakeChannels } from './along/channels.js';
import { bakeMarkers } from './along/markers.js';
import { distanceAtPosition } from './curves/positions.js';
import type { BakedSpline } from './encode/encode.js';
import { buildFrames } from './frames/build.js';
import { linkRoads, type Road } from './network/link.js';
import { settle } from './shaping/anchors.js';
import { checkSegments, type Shaped, shapeSpline } from './shaping/shape.js';
import { findStretches, type Stretch } from './solver/stretches.js';
import { bakeSpeed } from './speed/bake.js';
import { warnOfIdleWait } from './speed/waits.js';
import { buildBounds } from './tables/bounds.js';
import { type TabledCurve, type TableRun, tableCurve } from './tables/build.js';
import { chooseTolerances, type Tolerances } from './tables/tolerances.js';

/** The share of the tolerance by which a lane may differ from the true offset. Its table has the rest. */
const LANE_SHARE = 0.5;

interface Measured {
  stretches: Stretch[];
  table: TabledCurve;
}

/** A spline whose curve and exits are settled, and which has yet to be measured. */
export interface Plan extends Shaped, Road, Tolerances {
  /** Every plan of the file, which its links refer to. */
  all: readonly Plan[];
  /** An exit leads to the middle or the end of it, so its table is kept for finding that distance. */
  isMergedInto?: boolean;
  measured?: Measured;
}

/** A wait needs a speed, but that may belong to a lane or a join which has the marker from this spline. */
function warnOfIdleWaits(splines: readonly SplineDescription[], warnings: WarningList): void {
  const timed = new Set<SplineDescription['markers']>();
  const visit = (spline: SplineDescription): void => {
    timed.add(spline.markers);
    splinesIn(spline.shape).forEach(visit);
  };
  splines.filter(({ speed }) => speed !== undefined).forEach(visit);
  for (const spline of splines) {
    if (timed.has(spline.markers)) continue;
    for (const { reason, location } of warnOfIdleWait(spline)) warnings.add(reason, () => location);
  }
}

export function planSplines(
  splines: readonly SplineDescription[],
  defaults: Partial<Tolerances>,
  warnings: Warning[],
): Plan[] {
  const plans: Plan[] = [];
  const found = new WarningList();
  let total = 0;
  for (const spline of splines) {
    const tolerances = chooseTolerances(spline, defaults);
    const shaped = shapeSpline(spline, LANE_SHARE * tolerances.tolerance);
    if (shaped.roundWarning) found.add(shaped.roundWarning, () => spline.locate(['round']));
    total += shaped.curve.segmentCount;
    checkSegments(spline, total);
    plans.push({ ...shaped, ...tolerances, links: [], all: plans });
  }
  linkRoads(plans, found);
  warnOfIdleWaits(splines, found);
  warnings.push(...found.toArray());
  for (const { links } of plans) for (const { to } of links) plans[to.index].isMergedInto ||= to.position > 0;
  return plans;
}

function measure(plan: Plan, run: TableRun): Measured {
  if (plan.measured) return plan.measured;
  const { spline, curve, tolerance, speedTolerance } = plan;
  const laneError = plan.isFitted ? LANE_SHARE * tolerance : 0;
  const stretches = findStretches(curve);
  const table = tableCurve(spline, curve, stretches, { tolerance: tolerance - laneError, speedTolerance }, run);
  table.errorBounds = {
    ...table.errorBounds,
    distanceBound: Math.min(table.errorBounds.distanceBound + laneError, tolerance),
  };
  if (plan.isMergedInto) plan.measured = { stretches, table };
  return { stretches, table };
}

/** Exits at one distance stay in the order of their links. */
function bakeExits({ links, all }: Plan, own: TabledCurve, run: TableRun): ExitRecord[] {
  const distanceOf = (table: TabledCurve, position: number): number =>
    position === table.segmentCount ? table.length : Math.min(distanceAtPosition(table, position), table.length);
  return links
    .map(({ position, to }) => ({
      distance: distanceOf(own, position),
      to: to.index,
      toDistance: to.position === 0 ? 0 : distanceOf(measure(all[to.index], run).table, to.position),
    }))
    .sort((a, b) => a.distance - b.distance);
}

export function bakeSpline(plan: Plan, run: TableRun): BakedSpline {
  const { stretches, table: curve } = measure(plan, run);
  const spline = settle(plan, curve);
  const tolerances = { tolerance: plan.tolerance, speedTolerance: plan.speedTolerance };
  return {
    name: spline.name,
    ...tolerances,
    curve,
    markers: bakeMarkers(spline, curve),
    channels: bakeChannels(spline, curve),
    motion: bakeSpeed(spline, curve, stretches, tolerances),
    frames: buildFrames(curve, stretches, spline.frame ?? 'transport'),
    bounds: buildBounds(curve),
    exits: bakeExits(plan, curve, run),
    data: JSON.stringify(spline.data),
  };
}
