/** Cuts an untrimmed lane into cells: nearly straight steps, each wholly forwards or wholly in retreat. */
import { findMinimum } from '../solver/minimum.js';
import { findRoot } from '../solver/root.js';
import type { Job } from './job.js';
import { gentleSteps } from './legs.js';
import type { LanePoint, Strand } from './strands.js';

export interface Cell {
  strand: Strand;
  /** Parameters of the strand. */
  from: number;
  to: number;
  start: LanePoint;
  end: LanePoint;
  retreats: boolean;
}

interface Sample {
  t: number;
  lane: LanePoint;
}

/** The offset times the curvature, less 1: -1 beside a line, and above 0 in retreat. */
const tightnessOf = ({ retreat, pace }: LanePoint): number => retreat / (pace || Number.MIN_VALUE);

/** Where the offset is this share of the bend's radius or more, to either side, the lane is sampled more finely. */
const SENSITIVE = 0.15;
const FINE_SAMPLES = 6;

/** A short retreat can hide between samples, so the tightest place beside each peak that comes near to one is added. */
function sampleStrand(strand: Strand, job: Job): Sample[] {
  const sampleAt = (t: number): Sample => ({ t, lane: strand.at(t) });
  const isSensitive = ({ lane }: Sample): boolean => lane.pace > 0 && Math.abs(tightnessOf(lane) + 1) > SENSITIVE;
  const coarse = gentleSteps(strand.leg, job.spend).map(sampleAt);
  const isLine = strand.leg.bezier.points.length === 2;
  const steps = coarse.flatMap((last, i) => {
    const first = coarse[i - 1];
    if (!first || isLine || ![first, last, sampleAt((first.t + last.t) / 2)].some(isSensitive)) return last;
    const width = (last.t - first.t) / FINE_SAMPLES;
    return [...Array.from({ length: FINE_SAMPLES - 1 }, (_, k) => sampleAt(first.t + (k + 1) * width)), last];
  });
  const peaks = steps.flatMap((step, i) => {
    const [before, after] = [steps[i - 1] ?? step, steps[i + 1] ?? step];
    const tightness = tightnessOf(step.lane);
    const isPeak = tightness >= Math.max(tightnessOf(before.lane), tightnessOf(after.lane));
    if (!isPeak || tightness > 0 || tightness < SENSITIVE - 1) return [];
    const peak = sampleAt(findMinimum((t) => -tightnessOf(strand.at(t)), before.t, after.t, 24));
    return peak.lane.retreat > 0 ? peak : [];
  });
  return [...steps, ...peaks].sort((a, b) => a.t - b.t);
}

export function cellsOf(strand: Strand, job: Job): Cell[] {
  const samples = sampleStrand(strand, job);
  const cell = (first: Sample, last: Sample, retreats: boolean): Cell => ({
    strand,
    from: first.t,
    to: last.t,
    start: first.lane,
    end: last.lane,
    retreats,
  });
  return samples.slice(1).flatMap((last, i) => {
    const first = samples[i];
    const [startsBack, endsBack] = [first.lane.retreat > 0, last.lane.retreat > 0];
    if (startsBack === endsBack) return cell(first, last, startsBack);
    const [forward, backward] = startsBack ? [last, first] : [first, last];
    const accuracy = 1e-12 * (backward.lane.retreat - forward.lane.retreat);
    const t = findRoot((x) => strand.at(x).retreat, forward.t, backward.t, accuracy);
    const cusp = { t, lane: strand.at(t) };
    return [cell(first, cusp, startsBack), cell(cusp, last, endsBack)];
  });
}

/** A lane's cells in order. A place on it is a cell's index plus the way through it. A closed lane's indices wrap. */
export class Cells {
  readonly count: number;

  constructor(
    private readonly cells: readonly Cell[],
    readonly closed: boolean,
  ) {
    this.count = cells.length;
  }

  get(index: number): Cell {
    return this.cells[((index % this.count) + this.count) % this.count];
  }

  parameterAt(index: number, place: number): number {
    const { from, to } = this.get(index);
    return place >= index + 1 ? to : from + Math.max(place - index, 0) * (to - from);
  }

  /** The lane at a place in a given cell, which settles which side of a joint is meant. */
  at(index: number, place: number): LanePoint {
    return this.get(index).strand.at(this.parameterAt(index, place));
  }
}
