/** Where the splines of a picture lead into each other. */
import { exitsOf, type Spline } from '../../../runtime/index.js';
import { toVec3, type Vec3 } from './positions.js';

export interface Junction {
  at: Vec3;
  /** The splines that lead onto the selected one here, and those that it leads to. */
  from: string[];
  to: string[];
}

/** Those on the selected spline, one for each place, and then those between the others. */
export function findJunctions(selected: Spline, others: readonly Spline[]): Junction[] {
  const own = new Map<number, Junction>();
  const elsewhere: Junction[] = [];
  const junctionOn = (spline: Spline, distance: number): Junction => ({
    at: toVec3(spline.pointAt(distance)),
    from: [],
    to: [],
  });
  const ownAt = (distance: number): Junction => {
    const junction = own.get(distance) ?? junctionOn(selected, distance);
    own.set(distance, junction);
    return junction;
  };
  for (const { distance, to } of exitsOf(selected)) ownAt(distance).to.push(to.name);
  for (const other of others) {
    for (const { distance, to, toDistance } of exitsOf(other)) {
      if (to === selected) ownAt(toDistance).from.push(other.name);
      else elsewhere.push(junctionOn(other, distance));
    }
  }
  return [...own.values(), ...elsewhere];
}

/** Empty for a junction that the selected spline is no part of. */
export const describeJunction = ({ from, to }: Junction): string =>
  [from.length > 0 && `from ${from.join(', ')}`, to.length > 0 && `to ${to.join(', ')}`].filter(Boolean).join(' ');
