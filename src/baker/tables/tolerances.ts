/** Which tolerances apply to a spline, and whether float64 can keep them. */

import { fail, type SplineDescription } from '../../description.js';
import { BakeError } from '../../errors.js';
import type { Curve } from '../curves/build.js';
import { Hodograph } from '../solver/hodograph.js';

export interface Tolerances {
  /** The most that a point may be off, in source units. The default is 0.001. */
  tolerance: number;
  /** The most that the speed may be off, as a share of it. The default is 0.001, which is 0.1%. */
  speedTolerance: number;
}

const DEFAULTS: Tolerances = { tolerance: 1e-3, speedTolerance: 1e-3 };

/** The lengths of spans, and the runtime's parameter, are good to about a tenth of this share of the length. */
export const SMALLEST_RELATIVE_TOLERANCE = 2e-12;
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

/** How far rounding can move a point, whatever the table holds. */
export const roundingOf = (spline: SplineDescription, curve: Curve): number =>
  coordinateRounding(spline, curve) + parameterRounding(curve);

/**
 * Parameters near 1 are rounded by up to a quarter of epsilon. That matters only where very unequal weights crowd a
 * segment's motion against its end.
 */
function parameterRounding(curve: Curve): number {
  if (curve.weights.length === 0) return 0;
  const hodograph = new Hodograph(curve);
  let fastest = 0;
  for (let segment = 0; segment < curve.segmentCount; segment++) {
    hodograph.load(segment);
    for (let rest = 0.5; rest > 1e-9; rest /= 4) fastest = Math.max(fastest, hodograph.speed(1 - rest));
  }
  return (fastest * Number.EPSILON) / 4;
}

/**
 * Evaluating costs a unit in the last place. Control points that had to be
 * computed are off by about as much again, and so change each segment's length, which adds up like a random walk.
 */
function coordinateRounding({ shape, placements = [] }: SplineDescription, curve: Curve): number {
  const { points, dimension, segmentCount, degree } = curve;
  const moved = placements.some(({ scale, translate }) => scale !== undefined || translate !== undefined);
  const computed = moved || (shape.type === 'bezier' ? shape.degree === 2 : shape.type !== 'polyline');
  let square = 0;
  for (let axis = 0; axis < dimension; axis++) {
    let largest = 0;
    for (let i = axis; i < points.length; i += dimension) largest = Math.max(largest, Math.abs(points[i]));
    square += (2 ** Math.floor(Math.log2(largest))) ** 2;
  }
  return Number.EPSILON * Math.sqrt(square) * (computed ? 1 + Math.sqrt(degree * segmentCount) : 1);
}

const refusal = (what: string, asked: number, smallest: number): string =>
  `A ${what} of ${asked} is finer than float64 can keep on this spline. The smallest that works is ${smallest}.`;

export function checkReachable(spline: SplineDescription, tolerance: number, length: number, rounding: number): void {
  const smallest = length && Math.max(SMALLEST_RELATIVE_TOLERANCE * length, 1.5 * rounding);
  if (tolerance >= smallest) return;
  fail(spline, ['tolerance'], refusal('tolerance', tolerance, Number((1.06 * smallest).toPrecision(2))));
}
