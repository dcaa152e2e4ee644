import { channelNames, channelsOf } from '../channels.js';
import { checkSpline } from '../extras.js';
import type { Spline } from '../spline.js';
import { unknownName } from '../spline-set.js';
import type { Vec3 } from '../vec3.js';
import { join } from './mitres.js';
import { keysOf, normalsOf, type Profile, type Ring, ringAt, type Shape, twistError } from './rings.js';
import { findCuts, hairOf, isCorner, placeStations, splitRuns } from './stations.js';

export interface SweepOptions {
  /** How far the mesh may be from the true surface, in the source's units. The default is 10 × the spline's `tolerance`. */
  tolerance?: number;
  /** The channel that multiplies each sideways distance, or `false` for none. The default is `'width'`, if there is one. */
  width?: string | false;
}

/** `Float32Array<ArrayBuffer>`, spelt so that TypeScript before 5.7 can read it too. */
type Floats = ReturnType<Float32Array['slice']>;

/** An indexed triangle mesh. Each ring has one vertex for each point of the profile. */
export interface SweptMesh {
  /** x, y and z for each vertex. */
  positions: Floats;
  normals: Floats;
  /** u runs from 0 to 1 across the profile. v is the distance along the spline, in the source's units. */
  uvs: Floats;
  /** Three for each triangle, anticlockwise from its front in right-handed axes. */
  indices: ReturnType<Uint32Array['slice']>;
}

interface MeshRing extends Ring {
  normals: Vec3[];
  /** Whether faces run from the ring before to this one. */
  isJoined: boolean;
}

function shapeOf(spline: Spline, profile: Profile, name: SweepOptions['width']): Shape {
  checkSpline(spline);
  const isPair = (point: readonly number[]): boolean => point?.length === 2 && point.every(Number.isFinite);
  if (!(Array.isArray(profile) && profile.length > 1 && profile.every(isPair))) {
    throw new TypeError('The profile must be two or more [sideways, up] pairs of numbers.');
  }
  const width = name === false ? undefined : channelsOf(spline).get(name ?? 'width');
  if (name && !width) unknownName('channel', name, channelNames(spline));
  return { spline, profile, width };
}

/** The rings of each smooth run. A run's ends are taken a hair inside it, to be on its own side of a corner or step. */
function placeRuns(shape: Shape, tolerance: number): MeshRing[][] {
  const { spline } = shape;
  const keys = keysOf(shape);
  const steps = new Set(keys.flatMap((distances) => distances.filter((distance, i) => distance === distances[i - 1])));
  const hair = hairOf(spline);
  const runs = splitRuns(findCuts(spline, keys.flat()), (cut) => steps.has(cut) || isCorner(spline, cut))
    .map((cuts) => [cuts[0] + hair, ...cuts.slice(1, -1), cuts[cuts.length - 1] - hair])
    .filter((cuts) => cuts[cuts.length - 1] > cuts[0]);
  const pointsAt = (distance: number): Float64Array => Float64Array.from(flat(ringAt(shape, distance).points));
  return placeStations(runs, { size: 3, pointsAt, extraError: twistError }, tolerance).map((stations) =>
    stations.map(({ distance }, i) => {
      const ring = ringAt(shape, distance);
      return {
        ...ring,
        normals: normalsOf(shape, ring, (stations[i + 1] ?? stations[i - 1]).distance),
        isJoined: true,
      };
    }),
  );
}

function joinRuns(runs: MeshRing[][], { closed, length }: Spline, tolerance: number): MeshRing[] {
  for (let i = 1; i < runs.length; i++) runs[i][0].isJoined = !join(runs[i - 1], runs[i], tolerance);
  const rings = runs.flat();
  if (closed && runs.length > 0 && !join(runs[runs.length - 1], runs[0], tolerance)) {
    rings.push({ ...rings[0], distance: length });
  }
  return rings;
}

const flat = (vectors: readonly Vec3[]): number[] => vectors.flatMap(({ x, y, z }) => [x, y, z]);

function toMesh(rings: readonly MeshRing[], profile: Profile): SweptMesh {
  const count = profile.length;
  const across = [0];
  for (let i = 1; i < count; i++) {
    across.push(across[i - 1] + Math.hypot(profile[i][0] - profile[i - 1][0], profile[i][1] - profile[i - 1][1]));
  }
  const indices: number[] = [];
  for (let ring = 1; ring < rings.length; ring++) {
    for (let i = 1; i < count && rings[ring].isJoined; i++) {
      const [behind, here] = [(ring - 1) * count + i, ring * count + i];
      // A point that stands twice makes a crease, and has no face between its two.
      if (across[i] > across[i - 1]) indices.push(behind - 1, behind, here - 1, behind, here, here - 1);
    }
  }
  return {
    positions: Float32Array.from(rings.flatMap(({ points }) => flat(points))),
    normals: Float32Array.from(rings.flatMap(({ normals }) => flat(normals))),
    uvs: Float32Array.from(
      rings.flatMap(({ distance }) => across.flatMap((u) => [u / (across[count - 1] || 1), distance])),
    ),
    indices: Uint32Array.from(indices),
  };
}

/**
 * Sweeps a cross-section along a spline, to make a road, a rail or a tube. It follows the frame and its roll.
 *
 * @param profile `[sideways, up]` pairs, in the source's units, with sideways to the traveller's right. List a road from
 * left to right, and a tube clockwise, ending on its first point again. A point that stands twice makes a crease.
 * @example
 * const { positions, normals, uvs, indices } = sweep(road, [[-4, 0], [4, 0]]);
 * const geometry = new THREE.BufferGeometry()
 *   .setAttribute('position', new THREE.BufferAttribute(positions, 3))
 *   .setIndex(new THREE.BufferAttribute(indices, 1));
 */
export function sweep(spline: Spline, profile: Profile, options: SweepOptions = {}): SweptMesh {
  const shape = shapeOf(spline, profile, options.width);
  const { tolerance = 10 * spline.tolerance } = options;
  return toMesh(joinRuns(placeRuns(shape, tolerance), spline, tolerance), profile);
}
