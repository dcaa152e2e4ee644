/** A run of a given duration. A shape of speed is scaled to cover the length: Eberly's equation 11. */
import { fail, type SplineDescription, type TimedSpeed } from '../../description.js';
import { createSolver, type Solver } from '../solver/create-solver.js';
import type { Tolerances } from '../tables/tolerances.js';
import { easedMotion } from './ease.js';
import type { Profile } from './profile.js';
import { addSmooth, type Motion } from './smooth.js';

type ShapeKey = readonly [fraction: number, speed: number];

const SHAPE = ['speed', 'shape'] as const;
const NEVER_ARRIVES = 'This shape is zero throughout, so the end is never reached.';

function checkKeys(spline: SplineDescription, shape: readonly ShapeKey[]): void {
  if (shape.length === 0) fail(spline, SHAPE, '"shape" needs at least one key.');
  shape.forEach(([fraction, speed], i) => {
    const earliest = i ? shape[i - 1][0] : 0;
    if (!(fraction >= earliest && fraction <= 1)) {
      fail(spline, [...SHAPE, i, 0], `Fractions of the duration must rise from 0 to 1, but this one is ${fraction}.`);
    }
    if (speed < 0) fail(spline, [...SHAPE, i, 1], `A speed cannot be negative, but this one is ${speed}.`);
  });
}

function addKeys(spline: SplineDescription, shape: readonly ShapeKey[], duration: number, profile: Profile): void {
  checkKeys(spline, shape);
  const { length } = profile;
  const keys: ShapeKey[] = [[0, shape[0][1]], ...shape, [1, shape[shape.length - 1][1]]];
  const areas = [0];
  for (let i = 1; i < keys.length; i++) {
    areas.push(areas[i - 1] + ((keys[i][0] - keys[i - 1][0]) * (keys[i][1] + keys[i - 1][1])) / 2);
  }
  const area = areas[areas.length - 1];
  if (area === 0) fail(spline, SHAPE, NEVER_ARRIVES);
  const scale = length / (area * duration);
  for (let i = 1; i < keys.length; i++) {
    const to = { time: keys[i][0] * duration, distance: length * (areas[i] / area), speed: keys[i][1] * scale };
    profile.add(keys[i - 1][1] * scale, to);
  }
}

function shapedMotion(
  spline: SplineDescription,
  shape: (fraction: number) => number,
  duration: number,
  length: number,
): Motion {
  const speedAt = (fraction: number): number => {
    const speed = shape(fraction);
    // A formula that should reach zero may round to just below it.
    if (speed > -1e-12 && speed < 1e100) return Math.max(speed, 0);
    return fail(spline, SHAPE, `A speed must be finite and not negative, but shape(${fraction}) is ${speed}.`);
  };
  let area: Solver;
  try {
    area = createSolver({ domain: [0, 1], velocity: (fraction) => [speedAt(fraction)] });
  } catch (error) {
    if (error instanceof RangeError) fail(spline, SHAPE, `This shape cannot be followed. ${error.message}`);
    throw error;
  }
  if (area.length === 0) fail(spline, SHAPE, NEVER_ARRIVES);
  return {
    momentAt: (fraction) => ({
      time: fraction * duration,
      distance: length * (area.distanceAt(fraction) / area.length),
      speed: (length * speedAt(fraction)) / (area.length * duration),
    }),
    firstPieces: 16,
    giveUp: (time) =>
      fail(spline, SHAPE, `This shape is too rough to follow within the tolerances, near shape(${time / duration}).`),
  };
}

export function addTimed(spline: SplineDescription, speed: TimedSpeed, tolerances: Tolerances, profile: Profile): void {
  const { duration, ease, shape } = speed;
  const { length } = profile;
  if (ease && shape) fail(spline, ['speed', 'ease'], '"ease" and "shape" both say how the speed changes. Use one.');
  if (ease) addSmooth(easedMotion(spline, ease, duration, length), tolerances, profile);
  else if (typeof shape === 'function') addSmooth(shapedMotion(spline, shape, duration, length), tolerances, profile);
  else addKeys(spline, shape ?? [[0, 1]], duration, profile);
}
