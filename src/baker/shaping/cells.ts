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

/** A short retreat can hide between samples, so each that comes near to one has the worst place beside it added. */
function sampleStrand(strand: Strand, job: Job): Sample[] {
  const sampleAt = (t: number): Sample => ({ t, lane: strand.at(t) });
  const steps = gentleSteps(strand.leg, job.spend).map(sampleAt);
  const peaks = steps.flatMap((step, i) => {
    const [before, after] = [steps[i - 1] ?? step, steps[i + 1] ?? step];
    const { retreat, pace } = step.lane;
    const isPeak = retreat >= Math.max(before.lane.retreat, after.lane.retreat);
    if (!isPeak || retreat > 0 || retreat <= -0.7 * pace) return [];
    const peak = sampleAt(findMinimum((t) => -strand.at(t).retreat, before.t, after.t, 24));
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
