/** Specified speed: Eberly's section 4. Each form becomes one profile of distance against time. */
import type { MotionRecord } from '../../../runtime/file/format.js';
import { type FieldPath, fail, type SplineDescription } from '../../description.js';
import type { Stretch } from '../solver/stretches.js';
import type { TabledCurve } from '../tables/build.js';
import type { Tolerances } from '../tables/tolerances.js';
import { addLimited } from './limited.js';
import { addPlaced } from './placed.js';
import { Profile } from './profile.js';
import { addTimed } from './timed.js';
import { addWaits, findWaits } from './waits.js';

/** Keeps squares and quotients of these numbers far from overflow. */
const LARGEST = 1e30;

/** Gives the profile's keys; none if the spline has no speed. */
export function bakeSpeed(
  spline: SplineDescription,
  curve: TabledCurve,
  stretches: readonly Stretch[],
  tolerances: Tolerances,
): MotionRecord[] {
  const { speed } = spline;
  const waits = findWaits(spline, curve);
  if (speed === undefined) return [];
  const positive = (value: number | undefined, ...field: FieldPath): number => {
    if (value === undefined) return Infinity;
    if (value >= 1 / LARGEST && value <= LARGEST) return value;
    const range = value > 0 ? `from ${1e-30} to ${LARGEST}` : 'above 0 for the end to be reached';
    return fail(spline, ['speed', ...field], `"${field[0] ?? 'speed'}" must be ${range}, but is ${value}.`);
  };

  const profile = new Profile(curve.length);
  if (typeof speed === 'number') profile.addRamp(positive(speed), curve.length, speed);
  else if ('along' in speed) addPlaced(spline, speed, curve, profile);
  else if ('duration' in speed) {
    addTimed(spline, { ...speed, duration: positive(speed.duration, 'duration') }, tolerances, profile);
  } else {
    const limits = {
      max: positive(speed.max, 'max'),
      accelerate: positive(speed.accelerate, 'accelerate'),
      brake: positive(speed.brake, 'brake'),
      cornering: positive(speed.cornering, 'cornering'),
    };
    addLimited(spline, limits, curve, stretches, waits, tolerances.tolerance, profile);
  }
  const keys = addWaits(profile.finish(), waits);
  if (!keys.every((key) => Object.values(key).every(Number.isFinite)))
    fail(spline, ['speed'], 'These speeds are too large or too small to work with.');
  return keys;
}
