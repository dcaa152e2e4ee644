/** The point of a spline nearest to a given one. */

import { cursor } from './cursor.js';
import { measureCursor } from './distance.js';
import { checkSpline, extra } from './extras.js';
import { extrema, findExtrema } from './extrema.js';
import { DAMAGED, type Table, vector } from './flatbuffer.js';
import { Bounds, MAX_DEGREE, MAX_DIMENSION, SplineField } from './format.js';
import { evaluate, point, type Vector } from './geometry.js';
import { registers } from './registers.js';
import { seek } from './seek.js';
import type { Spline } from './spline.js';

/**
 * A branch is the unbroken stretch that stays within twice the least gap found on it (so 4 in squares). That is
 * enough to get round the inside of a corner of 60°, and too little to go round a loop to a crossing.
 */
const BRANCH_REACH = 4;

const target = /* @__PURE__ */ new Float64Array(MAX_DIMENSION);
const controls = /* @__PURE__ */ new Float64Array((MAX_DEGREE + 1) * MAX_DIMENSION);
/** Gaps are squared distances to the target, over its first `axes` axes. */
const search = /* @__PURE__ */ registers({ axes: 0, gap: NaN, bestGap: NaN, bestSegment: 0, bestT: NaN, startT: NaN });

const readBounds = (table: Table): Float32Array => vector(table, SplineField.Bounds, Float32Array);

/** Measures the gap at the cursor, and keeps the place if it is the best so far. */
function visit(spline: Spline): void {
  evaluate(spline);
  let gap = 0;
  for (let axis = 0; axis < search.axes; axis++) gap += (point[axis] - target[axis]) ** 2;
  search.gap = gap;
  if (!(gap < search.bestGap)) return;
  search.bestGap = gap;
  search.bestSegment = cursor.segment;
  search.bestT = cursor.t;
}

/** Puts a segment's control points, relative to the target, in `controls`; and the gap to their box in `search`. */
function loadSegment({ degree, dimension, points }: Spline, segment: number): void {
  const { axes } = search;
  let gap = 0;
  for (let axis = 0; axis < axes; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let i = 0; i <= degree; i++) {
      const offset = points[(segment * degree + i) * dimension + axis] - target[axis];
      controls[i * axes + axis] = offset;
      if (offset < low) low = offset;
      if (offset > high) high = offset;
    }
    gap += Math.max(low, -high, 0) ** 2;
  }
  search.gap = gap;
  cursor.segment = segment;
}

const extremaOfSegment = ({ degree, weights }: Spline): number =>
  findExtrema(controls, degree, search.axes, weights, cursor.segment * (degree + 1));

function searchLeaf(spline: Spline, leaf: number): void {
  const first = leaf * Bounds.SegmentsPerLeaf;
  const end = Math.min(first + Bounds.SegmentsPerLeaf, spline.segmentCount);
  // Ends first: they are cheap, and a good best so far rules most segments out.
  for (let joint = first; joint <= end; joint++) {
    cursor.segment = joint < end ? joint : end - 1;
    cursor.t = joint < end ? 0 : 1;
    visit(spline);
  }
  for (let segment = first; segment < end; segment++) {
    loadSegment(spline, segment);
    const count = search.gap < search.bestGap ? extremaOfSegment(spline) : 0;
    for (let i = 0; i < count; i++) {
      cursor.t = extrema[i];
      visit(spline);
    }
  }
}

/** Boxes are stored relative to the spline's first point, so that float32 is tight far from the origin too. */
function measureBox({ points }: Spline, bounds: Float32Array, node: number): void {
  let gap = 0;
  for (let axis = 0; axis < Math.min(search.axes, 3); axis++) {
    const offset = target[axis] - points[axis];
    const low = node * Bounds.BoxFloats + axis;
    gap += Math.max(bounds[low] - offset, offset - bounds[low + 3], 0) ** 2;
  }
  search.gap = gap;
}

/** Searches the node that covers the leaves from `first` up to `end`, nearer child first. */
function searchTree(spline: Spline, bounds: Float32Array, node: number, first: number, end: number): void {
  if (end - first < 2) {
    searchLeaf(spline, first);
    return;
  }
  const middle = (first + end) >> 1;
  const left = node + 1;
  const right = node + 2 * (middle - first);
  measureBox(spline, bounds, left);
  const leftGap = search.gap;
  measureBox(spline, bounds, right);
  const rightGap = search.gap;
  const leftFirst = leftGap <= rightGap;
  if (leftFirst && leftGap < search.bestGap) searchTree(spline, bounds, left, first, middle);
  if (rightGap < search.bestGap) searchTree(spline, bounds, right, middle, end);
  if (!leftFirst && leftGap < search.bestGap) searchTree(spline, bounds, left, first, middle);
}

/** Visits each turn of the gap in one direction from the start, until the path leaves the branch. */
function walk(spline: Spline, startSegment: number, direction: number): void {
  const { segmentCount, closed } = spline;
  for (let step = 0; step <= segmentCount; step++) {
    const segment = startSegment + step * direction;
    if (!closed && (segment < 0 || segment >= segmentCount)) return;
    loadSegment(spline, (segment + segmentCount) % segmentCount);
    const count = extremaOfSegment(spline);
    for (let i = 0; i <= count; i++) {
      cursor.t = i === count ? (1 + direction) / 2 : extrema[direction > 0 ? i : count - 1 - i];
      if (step === 0 && (cursor.t - search.startT) * direction < 0) continue;
      visit(spline);
      if (!(search.gap <= BRANCH_REACH * search.bestGap)) return;
    }
  }
}

function searchBranch(spline: Spline): void {
  seek(spline, cursor);
  const { segment } = cursor;
  search.startT = cursor.t;
  visit(spline);
  const startGap = search.gap;
  if (Number.isNaN(startGap)) return;
  // Downhill first: what it finds narrows the branch, which keeps the uphill walk from straying.
  cursor.t = search.startT + (search.startT < 0.5 ? 1e-4 : -1e-4);
  visit(spline);
  const downhill = search.gap < startGap === search.startT < 0.5 ? 1 : -1;
  walk(spline, segment, downhill);
  if (startGap <= BRANCH_REACH * search.bestGap) walk(spline, segment, -downhill);
}

function findClosest(spline: Spline, to: Vector | ArrayLike<number>, onBranch: boolean): void {
  checkSpline(spline);
  // Both searches go by the count of segments, and would run for minutes on a wrong one.
  const legs = spline.segmentCount * spline.degree;
  if (!(legs > 0 && legs + 1 === spline.points.length / spline.dimension)) throw new Error(DAMAGED);
  if ('x' in to) {
    target[0] = to.x;
    target[1] = to.y;
    if ('z' in to) target[2] = to.z as number;
    search.axes = Math.min(spline.dimension, 'z' in to ? 3 : 2);
  } else {
    search.axes = Math.min(spline.dimension, to.length);
    for (let axis = 0; axis < search.axes; axis++) target[axis] = to[axis];
  }
  if (!(search.axes > 0)) throw new TypeError('Expected a point: an array, or an object with x and y.');
  search.bestGap = Infinity;
  search.bestSegment = 0;
  search.bestT = NaN;
  if (onBranch) searchBranch(spline);
  else
    searchTree(
      spline,
      extra(spline, SplineField.Bounds, readBounds),
      0,
      0,
      Math.ceil(spline.segmentCount / Bounds.SegmentsPerLeaf),
    );
  cursor.segment = search.bestSegment;
  cursor.t = search.bestT;
  measureCursor(spline);
}

/**
 * The distance along a spline of its point nearest to `point`. With `near`, such as the last frame's answer, the
 * search keeps to the branch around that distance, and so does not jump at a crossing.
 */
export function closestDistance(spline: Spline, point: Vector | ArrayLike<number>, near?: number): number {
  if (near !== undefined) cursor.distance = +near;
  findClosest(spline, point, near !== undefined);
  return cursor.distance;
}
