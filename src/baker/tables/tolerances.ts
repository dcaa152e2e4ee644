/** Which tolerances apply to a spline, and whether float64 can keep them. */

import { fail, type SplineDescription } from '../../description.js';
import { BakeError } from '../../errors.js';
import type { Curve } from '../curves/build.js';
import { coordinateRounding, parameterRounding } from '../proof/rounding.js';
import { Hodograph } from '../solver/hodograph.js';
import type { Stretch } from '../solver/stretches.js';

export interface Tolerances {
  /** The most that a point may be off, in source units. The default is 0.001. */
  tolerance: number;
  /** The most that the speed may be off, as a share of it. The default is 0.001, which is 0.1%. */
  speedTolerance: number;
}

const DEFAULTS: Tolerances = { tolerance: 1e-3, speedTolerance: 1e-3 };

/** The lengths of spans, and the runtime's parameter, are good to about a tenth of this share of the length. */
const SMALLEST_RELATIVE_TOLERANCE = 2e-12;
/** Beside a stall, the speed itself is known only to about a thousandth of this. */
const SMALLEST_SPEED_TOLERANCE = 1e-8;

/** The spline's own tolerances, else those of the options, else the defaults. */
export function chooseTolerances(spline: SplineDescription, options: Partial<Tolerances>): Tolerances {
  const choose = (field: keyof Tolerances): number => {
    const value = spline[field] ?? options[field] ?? DEFAULTS[field];
    if (Number.isFinite(value) && value > 0) return value;
    const reason = `"${field}" must be a number above 0, but is ${typeof value === 'string' ? JSON.stringify(value) : String(value)}.`;
    if (spline[field] === undefined) throw new BakeError(`The option ${reason}`);
    return fail(spline, [field], reason);
  };
  const tolerances = { tolerance: choose('tolerance'), speedTolerance: choose('speedTolerance') };
  if (tolerances.speedTolerance < SMALLEST_SPEED_TOLERANCE) {
    fail(spline, ['speedTolerance'], refusal('speed tolerance', tolerances.speedTolerance, SMALLEST_SPEED_TOLERANCE));
  }
  return tolerances;
}

/**
 * How far the stored curve may be from its source. Control points that had to be computed are off by about a unit in
 * the last place, and so change each segment's length, which adds up like a random walk.
 */
export function conversionRounding({ shape, placements = [] }: SplineDescription, curve: Curve): number {
  const moved = placements.some(({ scale, translate }) => scale !== undefined || translate !== undefined);
  const computed = moved || (shape.type === 'bezier' ? shape.degree === 2 : shape.type !== 'polyline');
  return computed ? coordinateRounding(curve) * Math.sqrt(curve.degree * curve.segmentCount) : 0;
}

/**
 * About how far rounding a parameter moves the point. That matters only where very unequal weights crowd a segment's
 * motion against its end. The proof bounds it span by span; this foresees what the proof will find.
 */
function crowdedRounding(curve: Curve): number {
  if (curve.weights.length === 0) return 0;
  const hodograph = new Hodograph(curve);
  let fastest = 0;
  for (let segment = 0; segment < curve.segmentCount; segment++) {
    hodograph.load(segment);
    for (let rest = 0.5; rest > 1e-9; rest /= 2) fastest = Math.max(fastest, hodograph.speed(1 - rest));
  }
  return fastest * parameterRounding(1);
}

const refusal = (what: string, asked: number, smallest: number): string =>
  `A ${what} of ${asked} is finer than float64 can keep on this spline. The smallest that works is ${smallest}.`;

/** Fails if the tolerance leaves too little over `rounding` for a table to be fitted. */
export function checkReachable(
  spline: SplineDescription,
  curve: Curve,
  stretches: readonly Stretch[],
  tolerance: number,
  rounding: number,
): void {
  // The length is not yet known exactly, so take a little less.
  const length = 0.97 * stretches.reduce((sum, { from, meanSpeed }) => (from === 0 ? sum + meanSpeed : sum), 0);
  const smallest = length && Math.max(SMALLEST_RELATIVE_TOLERANCE * length, 1.5 * (rounding + crowdedRounding(curve)));
  if (tolerance >= smallest) return;
  fail(spline, ['tolerance'], refusal('tolerance', tolerance, Number((1.06 * smallest).toPrecision(2))));
}
