import { measureDistance } from '../distance.js';
import { checkSpline } from '../extras.js';
import type { Vector } from '../output.js';
import { Sample } from '../sample.js';
import type { Spline } from '../spline.js';
import { searchBranch } from './branch.js';
import { Quest } from './quest.js';
import { searchWhole } from './whole.js';

const quest = /* @__PURE__ */ new Quest();
const sample = /* @__PURE__ */ new Sample();

function aimAt({ dimension }: Spline, point: Vector | ArrayLike<number>): void {
  const { target } = quest;
  if ('x' in point) {
    const hasZ = 'z' in point;
    const { x, y } = point;
    target[2] = hasZ ? (point.z as number) : 0;
    target[0] = x;
    target[1] = y;
    quest.axes = Math.min(dimension, hasZ ? 3 : 2);
  } else {
    quest.axes = Math.min(dimension, point.length) | 0;
    for (let axis = 0; axis < quest.axes; axis++) target[axis] = point[axis];
  }
  if (!(quest.axes > 0)) throw new TypeError('Expected a point: an array, or an object with x and y.');
}

function findClosest(spline: Spline, point: Vector | ArrayLike<number>, isNear: boolean): void {
  // The point's getters are the game's own code, and may start another search.
  const near = sample.distance;
  checkSpline(spline);
  aimAt(spline, point);
  sample.distance = near;
  quest.bestGap = Infinity;
  quest.bestSegment = 0;
  quest.bestT = NaN;
  if (isNear) searchBranch(spline, sample, quest);
  else searchWhole(spline, quest);
  sample.segment = quest.bestSegment;
  sample.t = quest.bestT;
  measureDistance(spline, sample);
}

/**
 * The distance along a spline of its point nearest to `point`.
 *
 * @param point A vector or an array. Only the axes that both have are compared.
 * @param near A distance close to the answer, such as last frame's. The search then follows the point round corners,
 * and does not jump at a crossing or to a stretch that runs alongside.
 * @example
 * progress = closestDistance(track, player.position, progress);
 */
export function closestDistance(spline: Spline, point: Vector | ArrayLike<number>, near?: number): number {
  if (near !== undefined) sample.distance = +near;
  findClosest(spline, point, near !== undefined);
  return sample.distance;
}
