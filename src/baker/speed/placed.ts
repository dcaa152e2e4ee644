import { fail, type PlacedSpeed, type SplineDescription } from '../../description.js';
import { reachEnds, sortAlong } from '../along/places.js';
import type { TabledCurve } from '../tables/build.js';
import type { Profile } from './profile.js';

const ALONG = ['speed', 'along'] as const;

/** Speeds at places. Under constant acceleration, the square of the speed is linear in distance. */
export function addPlaced(
  spline: SplineDescription,
  { along }: PlacedSpeed,
  curve: TabledCurve,
  profile: Profile,
): void {
  along.forEach(({ speed }, i) => {
    if (speed < 0) fail(spline, [...ALONG, i, 'speed'], `A speed cannot be negative, but this one is ${speed}.`);
  });
  const sorted = sortAlong(spline, curve, along, ALONG);
  const keys = reachEnds(
    sorted.map(({ distance, item }) => ({ distance, value: [item.speed ** 2] })),
    curve,
  );
  for (let i = 1; i < keys.length; i++) {
    const [from, to] = [keys[i - 1], keys[i]];
    if (to.distance > from.distance && from.value[0] + to.value[0] === 0) {
      const { index } = sorted.findLast(({ distance }) => distance <= from.distance) ?? sorted[0];
      const where = `from distance ${Number(from.distance.toPrecision(6))} to ${Number(to.distance.toPrecision(6))}`;
      fail(spline, [...ALONG, index, 'speed'], `The speed is 0 all the way ${where}, so the end is never reached.`);
    }
    profile.addRamp(Math.sqrt(from.value[0]), to.distance, Math.sqrt(to.value[0]));
  }
}
