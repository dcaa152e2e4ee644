/**
 * Which way is right, along each leg of a curve. These are the true frames: the baked ones are good to a milliradian,
 * which a wide lane would multiply past its tolerance.
 */
import { lobatto } from '../../../runtime/internal.js';
import { angleAbout, carry, cross, dot, initialUp, norm, turnAbout, unit, type Vec3 } from '../../../runtime/vec3.js';
import { lastAtMost } from '../curves/positions.js';
import { integrate } from '../solver/quadrature.js';
import { minus, startOf } from './bezier.js';
import { gentleSteps, type Leg, type Motion } from './legs.js';

/** The frame at a parameter of a leg, before any roll. */
export type Bearing = (
  t: number,
  motion: Motion,
) => {
  right: Vec3;
  /** How fast `right` turns about the tangent, in radians for each unit of the parameter. */
  spin: number;
};

const Y: Vec3 = { x: 0, y: 1, z: 0 };
/** A tangent whose horizontal part is smaller than this is vertical, as in the runtime. */
const VERTICAL = 1e-9;
const RULE = lobatto(7);

/** With y down, as on a screen. */
export const flatBearing: Bearing = (_, { tangent }) => ({ right: { x: -tangent.y, y: tangent.x, z: 0 }, spin: 0 });

/** Right is tangent × Y, made a unit. Where the tangent is vertical it is the limit from nearby, or failing that, up is +X. */
export function uprightBearing(leg: Leg): Bearing {
  return (t, motion) => {
    const isVertical = ({ tangent }: Motion): boolean => norm(cross(tangent, Y)) < VERTICAL;
    const nearby = isVertical(motion) ? leg.at(t < 0.5 ? t + 1e-7 : t - 1e-7) : motion;
    const { tangent, turning } = nearby;
    if (isVertical(nearby)) return { right: cross(tangent, initialUp(tangent)), spin: 0 };
    const level = cross(tangent, Y);
    const right = unit(level);
    return { right, spin: dot(cross(turning, Y), cross(tangent, right)) / norm(level) };
  };
}

/** Carries `up` from one parameter to another a gentle step away, by the equation in ../frames/twist-fitter.ts. */
function transport(leg: Leg, up: Vec3, from: number, to: number, tangent: Vec3): Vec3 {
  const twistRate = (t: number): number => {
    const motion = leg.at(t);
    const tilt = dot(up, motion.tangent);
    return (-tilt * dot(up, cross(motion.tangent, motion.turning))) / (1 - tilt * tilt);
  };
  return turnAbout(tangent, up, integrate({ speed: twistRate }, from, to, RULE));
}

function transportBearing(leg: Leg, startUp: Vec3, spend: () => void): Bearing {
  const start = startOf(leg.bezier);
  const isLevel = leg.bezier.points.every(
    (point) => Math.abs(dot(minus(point, start), startUp)) <= 1e-15 * norm(minus(point, start)),
  );
  if (isLevel) return (_, { tangent }) => ({ right: unit(cross(tangent, startUp)), spin: 0 });
  const steps = gentleSteps(leg, spend);
  const ups = [startUp];
  for (let i = 1; i < steps.length; i++)
    ups.push(transport(leg, ups[i - 1], steps[i - 1], steps[i], leg.at(steps[i]).tangent));
  return (t, { tangent }) => {
    const step = lastAtMost(steps.length, (i) => steps[i], t);
    return { right: cross(tangent, transport(leg, ups[step], steps[step], t, tangent)), spin: 0 };
  };
}

export interface Transported {
  bearings: Bearing[];
  /** The turn that is spread along a closed curve, so that up meets itself at the seam. */
  leftOver: number;
  /** Up at the end of the last leg, with that turn. */
  endUp: Vec3;
}

/** Parallel transport along at least one leg. */
export function transportAlong(legs: readonly Leg[], closed: boolean, spend: () => void): Transported {
  const start = legs[0].at(0).tangent;
  let [tangent, up] = [start, initialUp(start)];
  const bearings = legs.map((leg) => {
    const bearing = transportBearing(leg, unit(carry(up, tangent, leg.at(0).tangent)), spend);
    const end = leg.at(1);
    [tangent, up] = [end.tangent, cross(bearing(1, end).right, end.tangent)];
    return bearing;
  });
  const leftOver = closed ? angleAbout(start, carry(up, tangent, start), initialUp(start)) : 0;
  return { bearings, leftOver, endUp: turnAbout(tangent, up, leftOver) };
}
