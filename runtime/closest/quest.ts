/** What both searches for a closest point share: the target, the best place so far, and how to measure a gap. */
import { MAX_DIMENSION } from '../file/format.js';
import type { Spline } from '../spline.js';
import { findTurns, Turns } from './turns.js';

/** A gap is the squared distance to the target, over its first `axes` axes. */
export class Quest {
  readonly target = new Float64Array(MAX_DIMENSION);
  axes = 0;

  /** The loaded segment, measured from the target. */
  segment = 0;
  turns = new Turns();
  /** A parameter on that segment, and the gap that was last measured. */
  t = NaN;
  gap = NaN;

  bestSegment = 0;
  bestT = NaN;
  bestGap = NaN;
}

export function loadSegment({ degree, dimension, points, weights }: Spline, segment: number, quest: Quest): void {
  const { axes, target, turns } = quest;
  const { controls } = turns;
  quest.segment = segment;
  turns.degree = degree;
  turns.dimension = axes;
  turns.isRational = false;
  for (let i = 0; i <= degree; i++) {
    const first = (segment * degree + i) * dimension;
    for (let axis = 0; axis < axes; axis++) controls[i * axes + axis] = points[first + axis] - target[axis];
  }
  // A path with one arc in it has weights throughout, but on its other segments they are equal.
  for (let i = 0; i <= degree && weights.length > 0; i++) {
    turns.weights[i] = weights[segment * (degree + 1) + i];
    if (turns.weights[i] !== turns.weights[0]) turns.isRational = true;
  }
}

/** Loads a segment, and finds where its gap turns. */
export function surveySegment(spline: Spline, segment: number, quest: Quest): Turns {
  loadSegment(spline, segment, quest);
  findTurns(quest.turns);
  return quest.turns;
}

/** Measures the gap at the quest's parameter, by Horner's rule on the Bernstein form. */
export function measureGap(quest: Quest): void {
  const { t, axes } = quest;
  const { controls, degree, weights, isRational } = quest.turns;
  let gap = 0;
  if (degree === 3 && !isRational) {
    const rest = 1 - t;
    const inner = 3 * t * rest;
    for (let axis = 0; axis < axes; axis++) {
      const ends = rest * rest * rest * controls[axis] + t * t * t * controls[3 * axes + axis];
      const offset = ends + inner * (rest * controls[axes + axis] + t * controls[2 * axes + axis]);
      gap += offset * offset;
    }
    quest.gap = gap;
    return;
  }
  for (let axis = 0; axis < axes; axis++) {
    let sum = 0;
    let mass = 0;
    for (let i = 0, power = 1, binomial = 1; i <= degree; i++, power *= t) {
      const share = isRational ? binomial * power * weights[i] : binomial * power;
      sum = sum * (1 - t) + share * controls[i * axes + axis];
      mass = mass * (1 - t) + share;
      binomial = (binomial * (degree - i)) / (i + 1);
    }
    gap += isRational ? (sum * sum) / (mass * mass) : sum * sum;
  }
  quest.gap = gap;
}

/** Measures the gap where a segment starts. The joint after the last segment is the spline's end. */
export function measureJoint({ degree, dimension, points }: Spline, joint: number, quest: Quest): void {
  const { axes, target } = quest;
  let gap = 0;
  for (let axis = 0; axis < axes; axis++) {
    const offset = points[joint * degree * dimension + axis] - target[axis];
    gap += offset * offset;
  }
  quest.gap = gap;
}

/** Takes the place that was last measured as the best. */
export function keep(quest: Quest): void {
  quest.bestGap = quest.gap;
  quest.bestSegment = quest.segment;
  quest.bestT = quest.t;
}
