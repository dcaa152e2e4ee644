/** The arc that rounds one corner. */
import { combine, distanceBetween, dot, norm, unit, type Vec3 } from '../../../runtime/vec3.js';
import { findRoot } from '../solver/root.js';
import { type Bezier, between, circularArc, minus } from './bezier.js';
import type { Job } from './job.js';

export interface Pose {
  point: Vec3;
  tangent: Vec3;
}

/** One side of a corner. A setback is about the distance from the corner along the side. */
export interface Arm {
  /** The largest setback that the arc may take. */
  room: number;
  at(setback: number): Pose;
}

/** The setbacks at which an arc leaves the first arm and meets the second. */
export type Setbacks = readonly [before: number, after: number];

/** Past its room, an arm goes straight on, so that the search for an arc has no edge to stop at. */
function extended(arm: Arm, sign: 1 | -1, setback: number): Pose {
  if (setback <= arm.room) return arm.at(setback);
  const { point, tangent } = arm.at(arm.room);
  return { point: combine(point, 1, tangent, sign * (setback - arm.room)), tangent };
}

/**
 * The setbacks of the arc of the job's radius, or of the largest one that the arms have room for.
 *
 * An arc is tangent to both arms when its chord makes the same angle with each, that is, when the chord is square to
 * the difference of their tangents. For any total of the setbacks, that says how to share it. The radius is then the
 * chord over that difference, and the total is grown until the radius, or a setback, reaches its limit.
 */
export function findSetbacks(before: Arm, after: Arm, job: Job): Setbacks {
  const measure = (first: number, second: number): { chord: Vec3; turn: Vec3 } => {
    job.spend();
    const [start, end] = [extended(before, -1, first), extended(after, 1, second)];
    return { chord: minus(end.point, start.point), turn: minus(end.tangent, start.tangent) };
  };
  const share = (total: number): Setbacks | undefined => {
    const imbalance = (first: number): number => {
      const { chord, turn } = measure(first, total - first);
      return -dot(chord, turn) / (norm(turn) || 1);
    };
    const accuracy = 1e-14 * total + 2 * job.rounding;
    const first = findRoot(imbalance, 0, total, accuracy);
    return Math.abs(imbalance(first)) <= 1e-9 * total + 8 * job.rounding ? [first, total - first] : undefined;
  };
  const excess = (total: number): number => {
    if (total === 0) return -1;
    const setbacks = share(total);
    if (!setbacks) return 1;
    const { chord, turn } = measure(...setbacks);
    const radius = norm(chord) / norm(turn);
    return Math.min(Math.max(radius / job.amount, setbacks[0] / before.room, setbacks[1] / after.room), 4) - 1;
  };

  // Straight arms take r·tan(θ/2) each. Curved ones may fit several arcs, so start below that, to find the smallest.
  const [arriving, leaving] = [before.at(0).tangent, after.at(0).tangent];
  const straight = (job.amount * distanceBetween(arriving, leaving)) / norm(combine(arriving, 1, leaving, 1));
  const most = before.room + after.room;
  let [low, high] = [0, Math.min(straight, job.amount, before.room, after.room) / 2];
  while (high > 0 && high < most && excess(high) < 0) [low, high] = [high, Math.min(2 * high, most)];
  const setbacks = share(findRoot(excess, low, high, 1e-13 + (4 * job.rounding) / high)) ?? [0, 0];
  return [Math.min(setbacks[0], before.room), Math.min(setbacks[1], after.room)];
}

/**
 * The arc between two poses whose tangents make the same angle with the chord. If they do not lie in one plane, no
 * circle fits both, and two arcs are used. Their end tangents have one length d, and the tips of those are 2d apart:
 * |chord − d·(T₀ + T₁)|² = 4d², a quadratic in d.
 */
export function filletBetween(start: Pose, end: Pose, job: Job): Bezier[] {
  const chord = minus(end.point, start.point);
  const along = unit(chord);
  const mirrored = combine(along, 2 * dot(start.tangent, along), start.tangent, -1);
  if (distanceBetween(mirrored, end.tangent) <= 1e-8 + (32 * job.rounding) / norm(chord)) {
    return circularArc(start.point, start.tangent, end.point);
  }
  const lead = dot(chord, combine(start.tangent, 1, end.tangent, 1));
  const spread = distanceBetween(start.tangent, end.tangent) ** 2;
  const reach = dot(chord, chord) / (lead + Math.sqrt(lead * lead + spread * dot(chord, chord)));
  const tips = [combine(start.point, 1, start.tangent, reach), combine(end.point, 1, end.tangent, -reach)];
  const joint = between(tips[0], tips[1], 0.5);
  return [
    ...circularArc(start.point, start.tangent, joint),
    ...circularArc(joint, unit(minus(tips[1], tips[0])), end.point),
  ];
}
