/** Cuts a curve where it nearly stops: the places at which length, direction and curvature stop being smooth. */
import type { Curve } from '../curves/build.js';
import { Hodograph } from './hodograph.js';
import { hasConverged, integrate } from './quadrature.js';

/** Part or all of a segment that is not empty, with no sharp minimum of speed inside it. */
export interface Stretch {
  segment: number;
  from: number;
  to: number;
  /** The whole segment's length, to about 1%, which is also its mean speed. Exact if `steady`. */
  meanSpeed: number;
  /** The segment is a line, travelled at one speed. */
  steady: boolean;
}

/** A minimum of speed below this share of the mean is sharp. Gentler ones are cheaper to leave to adaptivity. */
const SHARP = 0.1;

/** The nearest parameter that is still exact once its segment's index is added, as it is when stored. */
export function storable(segment: number, t: number): number {
  const base = Math.max(segment, 1);
  return base + t - base;
}

/** Weights may crowd a segment's motion into about 1e-7 of its parameter, which this many halvings reach. */
const MAX_HALVINGS = 30;

/** Halves a range until two rules agree on each part to 0.1% of it, or to `negligible`. */
function roughLength(hodograph: Hodograph, from = 0, to = 1, negligible = 0, halvings = 0): number {
  const length = integrate(hodograph, from, to);
  if (halvings === MAX_HALVINGS || hasConverged(hodograph, from, to, length, 1e-3 * length + negligible)) return length;
  const middle = (from + to) / 2;
  const slack = negligible || 1e-10 * length;
  return (
    roughLength(hodograph, from, middle, slack, halvings + 1) + roughLength(hodograph, middle, to, slack, halvings + 1)
  );
}

export function findStretches(curve: Curve): Stretch[] {
  const hodograph = new Hodograph(curve);
  const stretches: Stretch[] = [];
  for (let segment = 0; segment < curve.segmentCount; segment++) {
    const steadyLength = hodograph.load(segment).steadyLength();
    if (steadyLength === 0) continue;
    const steady = steadyLength > 0;
    const meanSpeed = steady ? steadyLength : roughLength(hodograph);
    let from = 0;
    for (const minimum of steady ? [] : hodograph.minimaBelow(SHARP * meanSpeed)) {
      const to = storable(segment, minimum);
      if (to <= from || to >= 1) continue;
      stretches.push({ segment, from, to, meanSpeed, steady });
      from = to;
    }
    stretches.push({ segment, from, to: 1, meanSpeed, steady });
  }
  return stretches;
}

/** Below this share of the mean speed, the direction of the velocity is mostly rounding. */
const STANDSTILL = 1e-8;

/** The parameter nearest `end`, on the way to `other`, at which the loaded segment has a direction to trust. */
function firstInMotion(hodograph: Hodograph, end: number, other: number, meanSpeed: number): number {
  let t = end;
  for (let inset = 1e-8; hodograph.speed(t) < STANDSTILL * meanSpeed; inset *= 2) {
    if (2 * inset > Math.abs(other - end)) return (end + other) / 2;
    t = end + Math.sign(other - end) * inset;
  }
  return t;
}

/** The part of a stretch in which the curve moves enough to have a direction. */
export class MovingRange {
  private readonly first: number;
  private readonly last: number;

  /** Leaves the stretch's segment loaded. */
  constructor(hodograph: Hodograph, { segment, from, to, meanSpeed }: Stretch) {
    hodograph.load(segment);
    this.first = firstInMotion(hodograph, from, to, meanSpeed);
    this.last = firstInMotion(hodograph, to, from, meanSpeed);
  }

  clamp(t: number): number {
    return Math.min(Math.max(t, this.first), this.last);
  }
}
