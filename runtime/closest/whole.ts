/** The closest point on a whole spline. A tree of boxes rules most segments out. */
import { Extra, extra } from '../extras.js';
import { Bounds } from '../file/format.js';
import { readBounds } from '../file/read.js';
import type { Spline } from '../spline.js';
import { keep, loadSegment, measureGap, measureJoint, type Quest } from './quest.js';
import { findTurns } from './turns.js';

/** Measures the gap to the box round the loaded segment's control points. */
function measureHull(quest: Quest): void {
  const { controls, degree, dimension } = quest.turns;
  let gap = 0;
  for (let axis = 0; axis < dimension; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let i = 0; i <= degree; i++) {
      const offset = controls[i * dimension + axis];
      if (offset < low) low = offset;
      if (offset > high) high = offset;
    }
    gap += low > 0 ? low * low : high < 0 ? high * high : 0;
  }
  quest.gap = gap;
}

function searchLeaf(spline: Spline, leaf: number, quest: Quest): void {
  const first = leaf * Bounds.SegmentsPerLeaf;
  const end = Math.min(first + Bounds.SegmentsPerLeaf, spline.segmentCount);
  // Joints first: they are cheap, and a good best so far rules most segments out.
  for (let joint = first; joint <= end; joint++) {
    quest.segment = joint < end ? joint : end - 1;
    quest.t = joint < end ? 0 : 1;
    measureJoint(spline, joint, quest);
    if (quest.gap < quest.bestGap) keep(quest);
  }
  const { turns } = quest;
  for (let segment = first; segment < end; segment++) {
    loadSegment(spline, segment, quest);
    measureHull(quest);
    if (!(quest.gap < quest.bestGap)) continue;
    findTurns(turns);
    for (let i = 0; i < turns.count; i++) {
      quest.t = turns.parameters[i];
      measureGap(quest);
      if (quest.gap < quest.bestGap) keep(quest);
    }
  }
}

/** Boxes are stored relative to the spline's first point, so that float32 is tight far from the origin too. */
function measureBox({ points }: Spline, bounds: Float32Array, node: number, quest: Quest): void {
  let gap = 0;
  for (let axis = 0; axis < Math.min(quest.axes, 3); axis++) {
    const offset = quest.target[axis] - points[axis];
    const low = node * Bounds.BoxFloats + axis;
    const outside = Math.max(bounds[low] - offset, offset - bounds[low + 3], 0);
    gap += outside * outside;
  }
  quest.gap = gap;
}

/** Searches the node that covers the leaves from `first` up to `end`, nearer child first. */
function searchTree(spline: Spline, node: number, first: number, end: number, quest: Quest): void {
  if (end - first < 2) {
    searchLeaf(spline, first, quest);
    return;
  }
  const bounds = extra(spline, Extra.Bounds, readBounds);
  const middle = (first + end) >> 1;
  const left = node + 1;
  const right = node + 2 * (middle - first);
  measureBox(spline, bounds, left, quest);
  const leftGap = quest.gap;
  measureBox(spline, bounds, right, quest);
  const rightGap = quest.gap;
  const isLeftFirst = leftGap <= rightGap;
  if (isLeftFirst && leftGap < quest.bestGap) searchTree(spline, left, first, middle, quest);
  if (rightGap < quest.bestGap) searchTree(spline, right, middle, end, quest);
  if (!isLeftFirst && leftGap < quest.bestGap) searchTree(spline, left, first, middle, quest);
}

export const searchWhole = (spline: Spline, quest: Quest): void =>
  searchTree(spline, 0, 0, Math.ceil(spline.segmentCount / Bounds.SegmentsPerLeaf), quest);
