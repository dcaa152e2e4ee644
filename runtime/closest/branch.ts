/**
 * The closest point on the branch round a known place.
 *
 * The search walks along the path both ways. Between one dip of the gap and a deeper one, it must cross a ridge. A low
 * ridge is always crossed. A high one is crossed only if it is the tip of a sharp corner, which is known by its shape: the
 * two sides close in on each other all the way to it. At a crossing they spread apart, and parallel stretches do neither.
 */
import { measureDistance } from '../distance.js';
import { seek } from '../file/seek.js';
import { jointsOf } from '../joints.js';
import { writePoint } from '../layout/segments.js';
import { Sample } from '../sample.js';
import type { Spline } from '../spline.js';
import { keep, measureGap, measureJoint, type Quest, surveySegment } from './quest.js';
import { Turns } from './turns.js';

/** A low ridge is at most twice as far from the target as the best place is. Like all gaps, this is squared. */
const LOW_RIDGE = 2 ** 2;
/** From inside a corner of 5°, the tip is 1 / sin(2.5°), or 23 times, as far as the sides are. */
const HIGH_RIDGE = 25 ** 2;
/** The sides of a corner are compared at this many steps towards its tip, and must narrow by this factor at each. */
const CORNER_STEPS = 4;
const NARROWING = 0.9;

const sample = /* @__PURE__ */ new Sample();
/** Both walks begin on one segment, so its turns are kept apart from those of the rest. */
const startTurns = /* @__PURE__ */ new Turns();
const laterTurns = /* @__PURE__ */ new Turns();

function lookUp(spline: Spline): Sample {
  seek(spline, sample);
  writePoint(spline, sample, sample);
  return sample;
}

/** Whether the path from the best place, in a direction, to the place just measured goes out to a corner and back. */
function isRoundCorner(spline: Spline, direction: number, quest: Quest): boolean {
  sample.segment = quest.bestSegment;
  sample.t = quest.bestT;
  measureDistance(spline, sample);
  const from = sample.distance;
  sample.segment = quest.segment;
  sample.t = quest.t;
  measureDistance(spline, sample);
  let way = sample.distance - from;
  if (way * direction < 0) way += direction * spline.length;
  if (way * way > 4 * HIGH_RIDGE * quest.bestGap) return false;

  let widest = Infinity;
  for (let step = 0; step < CORNER_STEPS; step++) {
    const inwards = (way / 2) * (step / CORNER_STEPS);
    sample.distance = from + inwards;
    const { x, y, z } = lookUp(spline);
    sample.distance = from + way - inwards;
    lookUp(spline);
    const rise = quest.axes > 2 ? sample.z - z : 0;
    const width = Math.sqrt((sample.x - x) * (sample.x - x) + (sample.y - y) * (sample.y - y) + rise * rise);
    if (!(width <= widest)) return false;
    widest = NARROWING * width;
  }
  return true;
}

/** The highest gap since the best place, on the present walk. */
const walked = /* @__PURE__ */ new (class {
  ridge = NaN;
})();

/** Weighs the place just measured against the best. */
function visit(spline: Spline, direction: number, quest: Quest): void {
  if (!(quest.gap < quest.bestGap)) walked.ridge = Math.max(walked.ridge, quest.gap);
  else if (walked.ridge <= LOW_RIDGE * quest.bestGap || isRoundCorner(spline, direction, quest)) {
    keep(quest);
    walked.ridge = 0;
  }
}

/** Visits the turns of the loaded segment that lie past the quest's parameter, and then its far end. */
function walkSegment(spline: Spline, direction: number, quest: Quest): void {
  const { count, parameters } = quest.turns;
  const start = quest.t;
  for (let i = 0; i < count; i++) {
    quest.t = parameters[direction > 0 ? i : count - 1 - i];
    if ((quest.t - start) * direction < 0) continue;
    measureGap(quest);
    visit(spline, direction, quest);
  }
  quest.t = direction > 0 ? 1 : 0;
  measureJoint(spline, direction > 0 ? quest.segment + 1 : quest.segment, quest);
  visit(spline, direction, quest);
}

/** Walks on from the quest's place, which must be on the loaded segment, until the ridge is too high for any corner. */
function walk(spline: Spline, direction: number, quest: Quest): void {
  const { segmentCount, closed } = spline;
  const joints = jointsOf(spline);
  let { segment } = quest;
  walkSegment(spline, direction, quest);
  /** The distance from the target to the last joint. */
  let reach = Math.sqrt(quest.gap);
  for (let step = 0; step < segmentCount && walked.ridge <= HIGH_RIDGE * quest.bestGap; step++) {
    segment += direction;
    if (segment < 0 || segment === segmentCount) {
      if (!closed) return;
      segment -= direction * segmentCount;
    }
    measureJoint(spline, direction > 0 ? segment + 1 : segment, quest);
    const nextReach = Math.sqrt(quest.gap);
    // To dip to some distance from the target, a segment must go in from one end and out again to the other.
    const deepest = (reach + nextReach - (joints[segment + 1] - joints[segment])) / 2;
    const ridge = Math.max(walked.ridge, quest.gap);
    reach = nextReach;
    if (ridge > LOW_RIDGE * quest.bestGap && deepest > 0 && deepest * deepest >= quest.bestGap) walked.ridge = ridge;
    else {
      quest.turns = laterTurns;
      surveySegment(spline, segment, quest);
      quest.t = direction > 0 ? 0 : 1;
      walkSegment(spline, direction, quest);
    }
  }
}

/** Starts from the distance of `near`. */
export function searchBranch(spline: Spline, near: Sample, quest: Quest): void {
  seek(spline, near);
  const { segment, t } = near;
  quest.turns = startTurns;
  surveySegment(spline, segment, quest);
  // Downhill first: what it finds lowers the best gap, which keeps the uphill walk from straying.
  quest.t = t + (t < 0.5 ? 1e-4 : -1e-4);
  measureGap(quest);
  const besideGap = quest.gap;
  quest.t = t;
  measureGap(quest);
  const startGap = quest.gap;
  if (Number.isNaN(startGap)) return;
  keep(quest);
  const downhill = besideGap < startGap === t < 0.5 ? 1 : -1;
  walked.ridge = 0;
  walk(spline, downhill, quest);

  quest.turns = startTurns;
  quest.segment = segment;
  quest.t = t;
  walked.ridge = startGap;
  if (startGap <= HIGH_RIDGE * quest.bestGap) walk(spline, -downhill, quest);
}
