/** Godot's `Curve2D` and `Curve3D` resources. */

import { distanceBetween, toVec3 } from '../../../runtime/vec3.js';
import type { Point } from '../../description.js';
import { MAX_SEGMENTS } from '../../limits.js';
import { quote, TOO_MANY_SEGMENTS } from '../messages.js';
import { type Anchor, anchoredPieces, type TiltedCurve } from '../space.js';
import { booleanOf, entryOf, failAt, numberOf, packedNumbers, type Section, type Value } from './syntax.js';

export interface Curve extends TiltedCurve {
  dimension: number;
  closed: boolean;
  /** Without one, a follower stays upright. */
  hasUpVector: boolean;
  /** Of the Godot that saved it. */
  version: 3 | 4;
  section: Section;
}

export const isCurveType = (type: string | undefined): boolean => type === 'Curve2D' || type === 'Curve3D';

/** A curve of fewer than two points has no pieces. */
export function readCurve(type: string, section: Section): Curve {
  const { properties } = section;
  const dimension = type === 'Curve2D' ? 2 : 3;
  const data = properties.get('_data');
  const anchors = data ? readAnchors(data, dimension) : [];
  checkAgreement(section, anchors.length);
  const angles = data && dimension === 3 ? readAngles(data, anchors.length) : [];
  const version = data && entryOf(data, 'points')?.text.startsWith('Pool') ? 3 : 4;
  const traits = {
    dimension,
    section,
    version,
    hasUpVector: booleanOf(properties.get('up_vector_enabled'), true),
  } as const;
  if (anchors.length < 2) return { ...traits, closed: false, pieces: [], tilts: [] };

  const last = anchors[anchors.length - 1];
  const returns = isSamePoint(anchors[0].point, last.point);
  // Godot gives a closing segment no length if its ends meet, whatever its handles are.
  const wraps = booleanOf(properties.get('closed')) && !returns;
  if (returns) moveAnchor(last, anchors[0].point);
  if (wraps && dimension === 3) angles.push(angles[0]);
  const tilts = angles.map((angle, position) => ({ position, angle }));
  return { ...traits, closed: wraps || returns, pieces: anchoredPieces(anchors, wraps), tilts };
}

/**
 * Godot 4 draws a segment straight if its ends are nearer than the bake interval. Gives the first segment that this
 * changes by more than that interval, or -1.
 */
export function findShortCut({ version, dimension, section, pieces }: Curve): number {
  if (version === 3) return -1;
  const stated = section.properties.get('bake_interval');
  const interval = stated ? numberOf(stated) : dimension === 2 ? 5 : 0.2;
  return pieces.findIndex(({ points }) => {
    const [start, out, into, end] = points.map(toVec3);
    const reach = Math.max(distanceBetween(start, out), distanceBetween(into, end));
    return distanceBetween(start, end) <= interval && reach > 2 * interval;
  });
}

/** Each point is saved as its in handle, its out handle and its position. The handles are offsets. */
function readAnchors(data: Value, dimension: number): Anchor[] {
  const points = entryOf(data, 'points') ?? failAt(data, 'The curve\'s _data has no "points".');
  const numbers = packedNumbers(points, `PackedVector${dimension}Array`, `PoolVector${dimension}Array`);
  const stride = 3 * dimension;
  if (numbers.length % stride !== 0) {
    failAt(
      points,
      `A point and its two handles take ${stride} numbers, but ${numbers.length} is not a multiple of that.`,
    );
  }
  if (numbers.length / stride - 1 > MAX_SEGMENTS) failAt(points, TOO_MANY_SEGMENTS);
  return Array.from({ length: numbers.length / stride }, (_, index) => {
    const start = index * stride;
    const point = numbers.slice(start + 2 * dimension, start + stride);
    const handle = (from: number): Point => point.map((value, axis) => value + numbers[from + axis]);
    return { before: handle(start), point, after: handle(start + dimension) };
  });
}

function readAngles(data: Value, count: number): number[] {
  const tilts = entryOf(data, 'tilts');
  if (!tilts) return new Array(count).fill(0);
  const angles = packedNumbers(tilts, 'PackedFloat32Array', 'PackedFloat64Array', 'PoolRealArray');
  if (angles.length !== count) failAt(tilts, `The curve has ${count} points, but ${angles.length} tilts.`);
  return angles;
}

/** Godot saves points only in `_data`, but would let these other properties change them on loading. */
function checkAgreement({ properties }: Section, count: number): void {
  for (const [key, value] of properties) {
    if (/^point_\d+\//.test(key)) {
      failAt(value, `Points are read from _data, not from ${quote(key)}. Open the file in Godot and save it again.`);
    }
  }
  const stated = properties.get('point_count');
  if (stated && numberOf(stated) !== count) {
    failAt(stated, `point_count is ${stated.text}, but the curve's _data holds ${count} points.`);
  }
}

/** The handle goes along, or one of no length would become a tiny hook. */
function moveAnchor(anchor: Anchor, to: Point): void {
  anchor.before = to.map((value, axis) => value + (anchor.before[axis] - anchor.point[axis]));
  anchor.point = to;
}

/** Godot's `is_equal_approx`, by which it too decides that a curve is a loop. */
function isSamePoint(a: Point, b: Point): boolean {
  return a.every((value, axis) => Math.abs(value - b[axis]) < 1e-5 * Math.max(1, Math.abs(value)));
}
