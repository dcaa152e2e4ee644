import { Bounds } from '../../../runtime/file/format.js';
import type { Curve } from '../curves/build.js';

/** Rounding to float32 moves a number by less than this share of itself. */
const FLOAT32_SLACK = 2 ** -22;

/**
 * The tree of boxes that `closestDistance` searches, depth first: each node covers a run of leaves, and its children
 * the two halves. A box is the low and then the high corner of the control points, from the spline's first point.
 */
export function buildBounds({ points, degree, dimension, segmentCount }: Curve): Float32Array {
  const leafCount = Math.ceil(segmentCount / Bounds.SegmentsPerLeaf);
  if (leafCount < 2) return new Float32Array(0);
  const bounds = new Float32Array((2 * leafCount - 1) * Bounds.BoxFloats);
  const axes = Math.min(dimension, 3);

  const fillLeaf = (box: number, leaf: number): void => {
    const first = leaf * Bounds.SegmentsPerLeaf * degree;
    const last = Math.min((leaf + 1) * Bounds.SegmentsPerLeaf, segmentCount) * degree;
    for (let axis = 0; axis < axes; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = first; i <= last; i++) {
        low = Math.min(low, points[i * dimension + axis] - points[axis]);
        high = Math.max(high, points[i * dimension + axis] - points[axis]);
      }
      bounds[box + axis] = low - FLOAT32_SLACK * Math.abs(low);
      bounds[box + 3 + axis] = high + FLOAT32_SLACK * Math.abs(high);
    }
  };
  const fill = (box: number, first: number, end: number): void => {
    if (end - first < 2) {
      fillLeaf(box, first);
      return;
    }
    const middle = (first + end) >> 1;
    const left = box + Bounds.BoxFloats;
    const right = box + 2 * (middle - first) * Bounds.BoxFloats;
    fill(left, first, middle);
    fill(right, middle, end);
    for (let axis = 0; axis < axes; axis++) {
      bounds[box + axis] = Math.min(bounds[left + axis], bounds[right + axis]);
      bounds[box + 3 + axis] = Math.max(bounds[left + 3 + axis], bounds[right + 3 + axis]);
    }
  };
  fill(0, 0, leafCount);
  return bounds;
}
