/** A cross-section, stood at places along a spline. */
import { channelsOf, sampleChannel } from '../channels.js';
import type { Channel } from '../file/read.js';
import { seek } from '../file/seek.js';
import { Frame, findFrame } from '../frames.js';
import { findPointAndDirection } from '../layout/segments.js';
import { Sample } from '../sample.js';
import type { Spline } from '../spline.js';
import { combine, cross, dot, norm, unit, type Vec3 } from '../vec3.js';
import { hairOf, type Station } from './stations.js';

/** A cross-section: how far each of its points is to the traveller's right, and how far up. */
export type Profile = readonly (readonly number[])[];

/** What is swept. The `width` channel, if there is one, multiplies each sideways distance. */
export interface Shape {
  spline: Spline;
  profile: Profile;
  width: Channel | undefined;
}

export interface Ring {
  distance: number;
  centre: Vec3;
  forward: Vec3;
  points: Vec3[];
}

const sample = /* @__PURE__ */ new Sample();
const frame = /* @__PURE__ */ new Frame();

function findAxes(spline: Spline, at: Sample): { forward: Vec3; up: Vec3 } {
  // With y down, -Z is towards the viewer, and it puts the traveller's right where `offsetPointAt` has it.
  if (spline.dimension < 3) return { forward: unit({ x: at.dx, y: at.dy, z: 0 }), up: { x: 0, y: 0, z: -1 } };
  findFrame(spline, at, frame);
  return {
    forward: { x: frame.forwardX, y: frame.forwardY, z: frame.forwardZ },
    up: { x: frame.upX, y: frame.upY, z: frame.upZ },
  };
}

export function ringAt({ spline, profile, width }: Shape, distance: number): Ring {
  sample.distance = distance;
  seek(spline, sample);
  findPointAndDirection(spline, sample);
  const centre = { x: sample.x, y: sample.y, z: sample.z };
  const { forward, up } = findAxes(spline, sample);
  const right = cross(forward, up);
  const scale = width ? sampleChannel(width, sample, [0])[0] : 1;
  const points = profile.map(([sideways, height]) =>
    combine(centre, 1, combine(right, scale * sideways, up, height), 1),
  );
  return { distance, centre, forward, points };
}

/** The distances of the keys of the channels that shape a ring. One that stands twice is a step. */
export const keysOf = ({ spline, width }: Shape): number[][] =>
  [width, channelsOf(spline).get('roll')].map((channel) => [...(channel?.distances ?? [])]);

/**
 * How far the two triangles of a quad are from the twisted surface through its corners. They are farthest at its middle,
 * where the surface is half way between the two diagonals.
 */
export function twistError({ points: from }: Station, { points: to }: Station): number {
  const corner = (points: Float64Array, i: number): Vec3 => ({ x: points[i], y: points[i + 1], z: points[i + 2] });
  let worst = 0;
  for (let i = 0; i + 3 < from.length; i += 3) {
    const [a, b, c, d] = [corner(from, i), corner(from, i + 3), corner(to, i), corner(to, i + 3)];
    const normal = cross(combine(d, 1, a, -1), combine(c, 1, b, -1));
    worst = Math.max(worst, Math.abs(dot(normal, combine(b, 1, a, -1))) / (2 * norm(normal)) || 0);
  }
  return worst;
}

/** The direction across the surface at a point of a ring: the mean of its two sides' directions. */
function acrossAt(points: readonly Vec3[], index: number, isTube: boolean): Vec3 {
  const last = points.length - 1;
  const side = (from: number, to: number): Vec3 => {
    const step = combine(points[to], 1, points[from], -1);
    return norm(step) > 0 ? unit(step) : step;
  };
  const before = index > 0 ? side(index - 1, index) : side(isTube ? last - 1 : last, last);
  const after = index < last ? side(index, index + 1) : side(0, isTube ? 1 : 0);
  return combine(before, 1, after, 1);
}

/** The surface's normals at a ring, from that and one a little way towards another distance of the same run. */
export function normalsOf(shape: Shape, ring: Ring, towards: number): Vec3[] {
  const { profile, spline } = shape;
  const step = Math.sign(towards - ring.distance) * Math.max(1e-5 * Math.abs(towards - ring.distance), hairOf(spline));
  const beside = ringAt(shape, ring.distance + step).points;
  const isTube = [0, 1].every((axis) => Math.abs(profile[0][axis] - profile[profile.length - 1][axis]) < 1e-9);
  // Where the width is 0 the ring has no across of its own, so the plain cross-section stands in.
  const plain = shape.width ? ringAt({ ...shape, width: undefined }, ring.distance).points : ring.points;
  return ring.points.map((point, index) => {
    const own = acrossAt(ring.points, index, isTube);
    const across = norm(own) > 0 ? own : acrossAt(plain, index, isTube);
    const along = combine(beside[index], 1, point, -1);
    // Inside a bend that is tighter than the profile is wide, a point runs backwards. Its face still looks the same way.
    const heading = Math.sign(dot(along, ring.forward));
    const normal = cross(across, heading ? combine(along, heading, along, 0) : ring.forward);
    return norm(normal) > 0 ? unit(normal) : ring.forward;
  });
}
