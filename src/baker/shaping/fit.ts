/** Turns part of a strand into Bézier segments that keep to it, in place and in length. */
import { lobatto } from '../../../runtime/internal.js';
import { combine, distanceBetween, norm, type Vec3 } from '../../../runtime/vec3.js';
import { type Bezier, endOf, minus, partOf, sizeOf, startOf } from './bezier.js';
import type { Job } from './job.js';
import { Leg } from './legs.js';
import type { Patch } from './patches.js';
import type { LanePoint, Strand } from './strands.js';

const RULE = lobatto(9);
const NODES = [...RULE.filter((_, i) => i % 2 === 0)].map((node, i, all) => (i + 1 < all.length ? i && node : 1));
const WEIGHTS = RULE.filter((_, i) => i % 2 === 1);

/** The shares of the job's accuracy for the error in place at the nodes, and for the errors in length, all added up. */
const PLACE_SHARE = 0.45;
const LENGTH_SHARE = 0.25;
const NARROWEST = 1e-13;

/** The size of the whole lane, by which the allowance for errors in length is shared out. */
export interface LaneSize {
  strands: number;
  length: number;
}

interface Comparison {
  placeError: number;
  /** Signed: the true length less the fit's. */
  lengthError: number;
}

function compare(bezier: Bezier, samples: readonly LanePoint[], length: number): Comparison {
  if (sizeOf(bezier) === 0) {
    return {
      placeError: Math.max(...samples.map(({ point }) => distanceBetween(point, startOf(bezier)))),
      lengthError: length,
    };
  }
  const leg = new Leg(bezier, 0, 1);
  let [placeError, lengthError] = [0, length];
  NODES.forEach((node, i) => {
    const { point, speed } = leg.at(node);
    placeError = Math.max(placeError, distanceBetween(point, samples[i].point));
    lengthError -= WEIGHTS[i] * speed;
  });
  return { placeError, lengthError };
}

/** Beside a line or a circular arc, the lane is a scaled copy of it. */
function scaledCopy(bezier: Bezier, start: Vec3, end: Vec3): Bezier {
  const [first, last] = [startOf(bezier), endOf(bezier)];
  const scale = distanceBetween(start, end) / distanceBetween(first, last);
  const moved = (point: Vec3): Vec3 =>
    distanceBetween(point, last) === 0 ? end : combine(start, 1, minus(point, first), scale);
  return { points: bezier.points.map(moved), weights: bezier.weights };
}

/** The cubic with the lane's end points, and its end velocities times `reach`. */
function hermite(start: LanePoint, end: LanePoint, reach: number): Bezier {
  const handles = [combine(start.point, 1, start.velocity, reach / 3), combine(end.point, 1, end.velocity, -reach / 3)];
  return { points: [start.point, ...handles, end.point] };
}

/**
 * The best segment for a range of a strand, and its error as a multiple of what is allowed. Where the length is good
 * enough, that is the error in place alone, which is the one that says how wide the next step may be.
 */
function fitRange(
  strand: Strand,
  from: number,
  to: number,
  lane: LaneSize,
  job: Job,
): { bezier: Bezier; error: number } {
  const width = to - from;
  const samples = NODES.map((node) => strand.at(node === 1 ? to : from + node * width));
  const [start, end] = [samples[0], samples[samples.length - 1]];
  const length = width * samples.reduce((sum, { velocity }, i) => sum + WEIGHTS[i] * norm(velocity), 0);
  const share = (width / lane.strands + Math.min(length / lane.length, 1)) / 2;
  const allowedLength = LENGTH_SHARE * job.accuracy * share + 8 * job.rounding + job.slack / 100;
  const judge = (bezier: Bezier): Comparison & { bezier: Bezier; error: number } => {
    const { placeError, lengthError } = compare(bezier, samples, length);
    const error = Math.max(placeError / (PLACE_SHARE * job.accuracy), Math.abs(lengthError) <= allowedLength ? 0 : 1.5);
    return { bezier, placeError, lengthError, error };
  };

  // A copy's end tangents are right only if it is exact, so it is held to far less than the accuracy.
  const copy = judge(scaledCopy(partOf(strand.leg.bezier, from, to), start.point, end.point));
  if (copy.error <= 1 && copy.placeError <= 1e-11 * length + 8 * job.rounding) return copy;

  // A Hermite cubic always cuts a bend short, and that adds up along a lane. Secant steps on its handles mend it.
  const plain = judge(hermite(start, end, width));
  if (plain.error <= 1 || plain.placeError > 2 * PLACE_SHARE * job.accuracy) return plain;
  let [stretch, fit, nextStretch] = [1, plain, 1.001];
  for (let step = 0; step < 3 && Math.abs(nextStretch - 1) < 0.1; step++) {
    const next = judge(hermite(start, end, width * nextStretch));
    if (next.error <= 1) return next;
    const slope = (next.lengthError - fit.lengthError) / (nextStretch - stretch);
    [stretch, fit, nextStretch] = [nextStretch, next, nextStretch - next.lengthError / slope];
  }
  return plain;
}

/** Takes steps as wide as will fit. A cubic's error grows with the fourth power of its width. */
export function fitStrand(strand: Strand, from: number, to: number, lane: LaneSize, job: Job): Patch[] {
  const { leg } = strand;
  const patches: Patch[] = [];
  for (let start = from, width = to - from; start < to; ) {
    // Equal steps over what is left, so that the last is no sliver.
    const count = Math.ceil((to - start) / width);
    const end = count > 1 ? start + (to - start) / count : to;
    const { bezier, error } = fitRange(strand, start, end, lane, job);
    width = (end - start) * Math.min(Math.max(0.95 * error ** -0.25 || 0, 0.1), 2);
    if (error <= 1) {
      patches.push({ bezier, from: leg.positionAt(start), to: leg.positionAt(end) });
      start = end;
    } else if (width < NARROWEST) {
      const where = `beside segment ${Math.floor(leg.from) + 1}`;
      job.fail(`The lane jumps ${where}. An "upright" frame does that where the path is vertical.`);
    }
  }
  return patches;
}
