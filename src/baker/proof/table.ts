/** From the proofs of spans to bounds on a whole table: docs/proof.md, "Adding up". */
import { MAX_DEGREE, MAX_DIMENSION, readSpan, spanDistance, spanPosition } from '../../../runtime/file/format.js';
import type { MeasuredCurve } from '../../../runtime/internal.js';
import { Hodograph } from '../solver/hodograph.js';
import { RunningSum } from '../solver/quadrature.js';
import { isLine, type Warp } from '../tables/span.js';
import type { Tolerances } from '../tables/tolerances.js';
import { proveLength } from './length.js';
import { distanceRounding, polygonLength, SPEED_ROUNDING } from './rounding.js';
import { Segment } from './segment.js';
import { proveSpan, proveSteady, type SpanProof } from './span.js';

export interface ErrorBounds {
  /** Proved: no looked-up point is farther than this along the curve from the true one, in source units. */
  distanceBound: number;
  /** Proved: the relative error in speed is nowhere more than this, except beside a stall. 0.001 is 0.1%. */
  speedBound: number;
}

/** Takes the spans of a table in order, and keeps the worst of their errors with what the earlier ones pass on. */
export class ErrorLedger {
  private readonly provedDistance = new RunningSum();
  private lengthErrors = 0;
  private distance = 0;
  private speed = 0;

  /** `start` and `end` are the span's distances as stored. */
  add(start: number, end: number, { length, lengthError, distance, speed }: SpanProof): void {
    const driftAtStart = Math.abs(start - this.provedDistance.total);
    const driftAtEnd = Math.abs(end - this.provedDistance.add(length));
    this.distance = Math.max(this.distance, distance + Math.max(driftAtStart, driftAtEnd) + this.lengthErrors);
    this.lengthErrors += lengthError;
    if (speed === undefined) return;
    // The promise of speed lets each distance be rounded, so that much of a wrong length is no error.
    const mismatch = Math.abs(end - start - length) - 2 * Number.EPSILON * end;
    const stretch = mismatch > 0 ? mismatch / Math.abs(end - start) : 0;
    this.speed = Math.max(this.speed, (1 + speed) * (1 + stretch) - 1);
  }

  /** @param rounding The curve's `distanceRounding`. */
  bounds(rounding: number): ErrorBounds {
    const { distance, speed } = this;
    return Number.isNaN(distance + speed + rounding)
      ? UNPROVED
      : { distanceBound: distance + rounding, speedBound: speed + SPEED_ROUNDING };
  }
}

const UNPROVED: ErrorBounds = { distanceBound: Infinity, speedBound: Infinity };

/** Whether the parts of a spline from a file, which may be damaged, fit together as the proof assumes. */
function isWellFormed(curve: MeasuredCurve): boolean {
  const { degree, dimension, segmentCount, points, weights, spans } = curve;
  const last = spans.count - 1;
  const firstPosition = spanPosition(spans, 0);
  return (
    degree >= 1 &&
    degree <= MAX_DEGREE &&
    dimension >= 1 &&
    dimension <= MAX_DIMENSION &&
    points.length === (segmentCount * degree + 1) * dimension &&
    (weights.length === 0 || weights.length === segmentCount * (degree + 1)) &&
    weights.every((weight) => weight > 0) &&
    // Only empty segments may come before the first span.
    Number.isInteger(firstPosition) &&
    firstPosition >= 0 &&
    firstPosition < segmentCount &&
    polygonLength(curve, 0, curve.length === 0 ? segmentCount : firstPosition) === 0 &&
    spanPosition(spans, last) === segmentCount &&
    (curve.length === 0 || spanDistance(spans, last) === curve.length)
  );
}

/** Proves bounds on a table as it is stored. They are infinite where nothing can be proved. */
export function proveTable(curve: MeasuredCurve & Tolerances): ErrorBounds {
  if (!isWellFormed(curve)) return UNPROVED;
  const { spans } = curve;
  const rounding = distanceRounding(curve);
  const hodograph = new Hodograph(curve);
  const ledger = new ErrorLedger();
  let segment: Segment | undefined;
  for (let i = 0; i < spans.count - 1 && curve.length !== 0; i++) {
    const { distance: start, position, bend, warp } = readSpan(spans, i);
    const end = spanDistance(spans, i + 1);
    const index = Math.floor(position);
    const from = position - index;
    const to = spanPosition(spans, i + 1) - index;
    if (!(from < to && to <= 1 && start <= end && [0, 1, -1].includes(warp))) return UNPROVED;
    if (segment?.index !== index) {
      segment = new Segment(hodograph, index, curve.tolerance - rounding, curve.speedTolerance);
    }
    const steadyLength = to - from === 1 && isLine(bend, warp) ? hodograph.steadyLength() : NaN;
    if (steadyLength >= 0) {
      ledger.add(start, end, proveSteady(steadyLength));
      continue;
    }
    const { length, error } = proveLength(segment, from, to);
    ledger.add(start, end, proveSpan(segment, { from, to, length, bend: Array.from(bend), warp: warp as Warp }, error));
  }
  return ledger.bounds(rounding);
}
