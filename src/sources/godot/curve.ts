/** Godot's `Curve2D` and `Curve3D` resources. */
import type { Point } from '../../description.js';
import { MAX_SEGMENTS } from '../../limits.js';
import { quote, TOO_MANY_SEGMENTS } from '../messages.js';
import { type Anchor, anchoredPieces, type TiltedCurve } from '../space.js';
import { booleanOf, entryOf, failAt, numberOf, packedNumbers, type Section, type Value } from './syntax.js';

export interface Curve extends TiltedCurve {
  dimension: number;
  closed: boolean;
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
  if (anchors.length < 2) return { dimension, closed: false, section, pieces: [], tilts: [] };

  const wraps = booleanOf(properties.get('closed'));
  const last = anchors[anchors.length - 1];
  const returns = !wraps && isSamePoint(anchors[0].point, last.point);
  if (returns) moveAnchor(last, anchors[0].point);
  if (wraps && dimension === 3) angles.push(angles[0]);
  const tilts = angles.map((angle, position) => ({ position, angle }));
  return { dimension, closed: wraps || returns, section, pieces: anchoredPieces(anchors, wraps), tilts };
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
