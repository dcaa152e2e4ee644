/** A lane before it is trimmed: a strand beside each leg of the centre line, and one round each corner. */
import { combine, cross, distanceBetween, dot, norm, unit, type Vec3 } from '../../../runtime/vec3.js';
import type { Channel } from '../along/channels.js';
import type { Curve } from '../curves/build.js';
import { distanceAtPosition, lastAtMost, positionAtDistance } from '../curves/positions.js';
import type { TabledCurve } from '../tables/build.js';
import { type Bearing, flatBearing, transportAlong, uprightBearing } from './bearing.js';
import { type Bezier, circularArc, minus, ZERO } from './bezier.js';
import type { Job } from './job.js';
import { Leg, legsOf } from './legs.js';
import { stepsBack, withoutSpecks } from './specks.js';

/** The centre line, and what turns its frame. */
export interface Centre {
  curve: Curve;
  frame: 'transport' | 'upright';
  /** The curve with its table, which is made only if it is asked for. */
  measured(): TabledCurve;
  roll?: Channel;
}

export interface LanePoint {
  point: Vec3;
  velocity: Vec3;
  /** The point of the centre line that it is beside, and the frame there. */
  centre: Vec3;
  tangent: Vec3;
  up: Vec3;
  /** Above 0 where the lane runs against the centre line, as it does inside a bend that is tighter than the offset. */
  retreat: number;
  /** The centre line's speed, which is about how large `retreat` can be. */
  pace: number;
}

export interface Strand {
  /** The leg that it runs beside, or the arc that it is. Its positions are those of the centre line. */
  leg: Leg;
  at(t: number): LanePoint;
}

/** The frame's turn about the tangent at a parameter, and its rate for a unit of distance. */
type Bank = (t: number) => readonly [angle: number, rate: number];

const LEVEL: Bank = () => [0, 0];

function beside(leg: Leg, bearing: Bearing, bank: Bank, job: Job): Strand {
  const offset = job.amount;
  const at = (t: number): LanePoint => {
    job.spend();
    const motion = leg.at(t);
    const { point: centre, speed, tangent, turning } = motion;
    const level = bearing(t, motion);
    const [angle, rate] = bank(t);
    const right = combine(level.right, Math.cos(angle), cross(tangent, level.right), Math.sin(angle));
    const up = cross(right, tangent);
    // `right` stays a unit and square to the tangent, so it changes only along the tangent and along up.
    const forward = speed - offset * dot(right, turning);
    const velocity = combine(tangent, forward, up, -offset * (level.spin + rate * speed));
    // An arc whose radius is the offset shrinks to a point, which counts as retreating. Mere rounding does not.
    const retreat = 1e-9 * speed - forward - 1e-13 * Math.abs(offset);
    return { point: combine(centre, 1, right, offset), velocity, centre, tangent, up, retreat, pace: speed };
  };
  return { leg, at };
}

/** The roll between one key and the next: a cubic Hermite, which is a line unless the channel has slopes. */
function rollBetween({ keys, slopes }: Channel, index: number, distance: number): ReturnType<Bank> {
  const [from, to] = [keys[index], keys[index + 1]];
  const width = to.distance - from.distance;
  if (width === 0) return [to.value[0], 0];
  const mean = (to.value[0] - from.value[0]) / width;
  const [lead, lag] = slopes ? [slopes[index][0] - mean, slopes[index + 1][0] - mean] : [0, 0];
  const x = (distance - from.distance) / width;
  return [
    from.value[0] + width * x * (mean + (1 - x) * ((1 - x) * lead - x * lag)),
    mean + (1 - x) * (1 - 3 * x) * lead + x * (3 * x - 2) * lag,
  ];
}

/** The lane has a kink at each key of the roll, so the legs are cut there. */
function cutAtKeys(legs: readonly Leg[], { keys }: Channel, table: TabledCurve, { slack }: Job): Leg[] {
  let next = 0;
  return legs.flatMap((leg) => {
    const cuts = [0];
    let reached = distanceAtPosition(table, leg.from);
    for (const end = distanceAtPosition(table, leg.to) - 4 * slack; keys[next]?.distance < end; next++) {
      const { distance } = keys[next];
      if (distance < reached + 4 * slack) continue;
      cuts.push((positionAtDistance(table, distance) - leg.from) / (leg.to - leg.from));
      reached = distance;
    }
    return cuts.map((from, i) => leg.part(from, cuts[i + 1] ?? 1));
  });
}

function bankOf(leg: Leg, { roll, measured }: Centre, leftOver: number): Bank {
  if (!roll && Math.abs(leftOver) < 1e-14) return LEVEL;
  const table = measured();
  const twist = leftOver / table.length;
  const distanceAt = (t: number): number => distanceAtPosition(table, leg.positionAt(t));
  const middle = (distanceAt(0) + distanceAt(1)) / 2;
  const key = roll ? lastAtMost(roll.keys.length - 1, (i) => roll.keys[i].distance, middle) : 0;
  return (t) => {
    const distance = distanceAt(t);
    const [angle, rate] = roll ? rollBetween(roll, key, distance) : [0, 0];
    return [angle + twist * distance, rate + twist];
  };
}

function besideLegs(centre: Centre, job: Job): Strand[] {
  const { curve, frame, roll } = centre;
  const whole = withoutSpecks(legsOf(curve, job.slack), curve.closed, job.amount, stepsBack);
  if (curve.dimension === 2 || whole.length === 0) return whole.map((leg) => beside(leg, flatBearing, LEVEL, job));
  const legs = roll ? cutAtKeys(whole, roll, centre.measured(), job) : whole;
  const { bearings, leftOver } =
    frame === 'upright'
      ? { bearings: legs.map(uprightBearing), leftOver: 0 }
      : transportAlong(legs, curve.closed, job.spend);
  return legs.map((leg, i) => beside(leg, bearings[i], bankOf(leg, centre, leftOver), job));
}

/** A strand that is known exactly: part of an outer corner's arc, or the line back across an inner corner. */
function aroundCorner(bezier: Bezier, position: number, corner: LanePoint, retreat: number, job: Job): Strand {
  const leg = new Leg(bezier, position, position);
  const at = (t: number): LanePoint => {
    job.spend();
    const { point, speed, tangent } = leg.at(t);
    return { ...corner, point, velocity: combine(tangent, speed, ZERO, 0), retreat, pace: 0 };
  };
  return { leg, at };
}

/**
 * The direction in which an outer corner's arc sets off. If the frame turns with the path, the arc is tangent to both
 * strands. If it also swings about the path, as an upright one does on a slope, the arc is the shortest round the corner.
 */
function arcDirection(end: LanePoint, start: LanePoint): Vec3 {
  const gap = minus(start.point, end.point);
  const arm = unit(minus(end.point, end.centre));
  const across = combine(gap, 1, arm, -dot(gap, arm));
  const halfway = combine(end.tangent, 1, start.tangent, 1);
  if (norm(cross(gap, halfway)) <= 1e-6 * norm(gap) * norm(halfway) || norm(halfway) < 1e-9) return end.tangent;
  return norm(across) > 1e-9 * norm(gap) ? unit(across) : end.up;
}

/** Joins two strands. The seam's arc is made in two halves, since the lane starts in its middle. */
function corner(before: Strand, after: Strand, isSeam: boolean, job: Job): Strand[] {
  const [end, start] = [before.at(1), after.at(0)];
  const gap = distanceBetween(end.point, start.point);
  if (gap <= job.slack) return [];
  const advance = dot(minus(start.point, end.point), combine(end.tangent, 1, start.tangent, 1));
  const position = before.leg.to;
  if (advance < -1e-9 * gap) {
    const up = combine(end.up, 1, start.up, dot(end.up, start.up) < 0 ? -1 : 1);
    return [aroundCorner({ points: [end.point, start.point] }, position, { ...end, up: unit(up) }, 1, job)];
  }
  const arcs = circularArc(end.point, arcDirection(end, start), start.point, isSeam ? 2 : 1);
  return arcs.map((arc, i) => aroundCorner(arc, isSeam && i > 0 ? 0 : position, end, -1, job));
}

export function strandsOf(centre: Centre, job: Job): Strand[] {
  const sides = besideLegs(centre, job);
  const open = sides.flatMap((side, i) => (i ? [...corner(sides[i - 1], side, false, job), side] : side));
  if (!centre.curve.closed || sides.length === 0) return open;
  const seam = corner(sides[sides.length - 1], sides[0], true, job);
  return [...seam.slice(1), ...open, ...seam.slice(0, 1)];
}
