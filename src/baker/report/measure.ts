/** Measures a table's errors as a game would meet them: by looking distances up through the runtime. */
import { readSpan, spanDistance, spanPosition } from '../../../runtime/format.js';
import type { Spline } from '../../../runtime/index.js';
import { arcLengthOn, lobatto, SPAN_RULE, speedOn, spotOfDistance } from '../../../runtime/internal.js';
import { chebyshevPoints } from '../solver/sextic.js';
import { exemptLength, STALL } from '../tables/stall.js';

/** Told of each sample. The speed error is the mean since the sample before, and NaN where the bound does not apply. */
export type SampleListener = (distance: number, distanceError: number, speedError: number) => void;

/** Shares of a span, away from the fit's own checks. The speed error peaks at the ends, hence the slivers there. */
const SAMPLES = Float64Array.of(1e-4, ...chebyshevPoints(19).subarray(1, -1), 1 - 1e-4, 1);
/** A span with no bend is a line or exempt, and needs fewer. */
const LINEAR_SAMPLES = Float64Array.of(0.25, 0.7, 1);
const STEP_RULE = lobatto(5);

export class ErrorMeter {
  distanceError = 0;
  speedError = 0;
  private segmentLength = 0;

  constructor(
    private readonly spline: Spline,
    private readonly listener?: SampleListener,
  ) {}

  /** Measures every span. Afterwards the two errors are the worst found. */
  run(): this {
    const { spans } = this.spline;
    const spanCount = this.spline.length > 0 ? spans.count - 1 : 0;
    for (let first = 0, end = 1; first < spanCount; first = end++) {
      const segment = Math.floor(spanPosition(spans, first));
      while (end < spanCount && spanPosition(spans, end) < segment + 1) end++;
      this.segmentLength = spanDistance(spans, end) - spanDistance(spans, first);
      for (let span = first; span < end; span++) this.measureSpan(segment, span);
    }
    return this;
  }

  /** How far the exemption reaches from a parameter: nowhere unless it is a stall. */
  private exemptReach(segment: number, t: number): number {
    // The fit knew the segment's length only roughly, so allow a little more than it took.
    const segmentLength = 1.5 * this.segmentLength;
    return speedOn(this.spline, segment, t) < STALL * segmentLength
      ? exemptLength(this.spline.tolerance, segmentLength)
      : -1;
  }

  private measureSpan(segment: number, span: number): void {
    const { spline } = this;
    const { spans } = spline;
    const { distance: start, position, bend, warp } = readSpan(spans, span);
    const end = spanDistance(spans, span + 1);
    if (!(end > start)) return;
    const from = position - segment;
    const boundFrom = start + this.exemptReach(segment, from);
    const boundTo = end - this.exemptReach(segment, spanPosition(spans, span + 1) - segment);
    const samples = warp === 0 && bend[0] === 0 ? LINEAR_SAMPLES : SAMPLES;
    const rule = samples === SAMPLES ? STEP_RULE : SPAN_RULE;
    // Rounding a span's ends to float64 stretches it by this share, whatever the table holds.
    const stretch = (Number.EPSILON * end) / (end - start);

    let previous = start;
    let covered = 0;
    let previousT = from;
    for (let i = 0; i < samples.length; i++) {
      const w = samples[i];
      const distance = Math.min(start + (end - start) * (warp === 0 ? w : warp > 0 ? w * w : w * (2 - w)), end);
      if (!(distance > previous)) continue;
      const [, t] = spotOfDistance(spline, distance);
      const step = arcLengthOn(spline, segment, previousT, t, rule);
      covered += step;

      const distanceError = covered - (distance - start);
      const rounding = stretch + (4 * Number.EPSILON) / Math.abs(t - previousT);
      const isBound = previous > boundFrom && distance < boundTo && rounding < 0.1 * spline.speedTolerance;
      const speedError = isBound ? step / (distance - previous) - 1 : NaN;
      this.distanceError = Math.max(this.distanceError, Math.abs(distanceError));
      if (isBound) this.speedError = Math.max(this.speedError, Math.abs(speedError));
      this.listener?.(distance, distanceError, speedError);
      previous = distance;
      previousT = t;
    }
  }
}
