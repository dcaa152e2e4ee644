/** Measures a table's errors as a game would meet them: by looking distances up through the runtime. */
import { cursor } from '../../../runtime/cursor.js';
import { Span } from '../../../runtime/format.js';
import { arc, lobatto, measureArc, SPAN_RULE } from '../../../runtime/quadrature.js';
import { seek } from '../../../runtime/seek.js';
import type { Spline } from '../../../runtime/spline.js';
import { chebyshevPoints } from '../solver/sextic.js';
import { exemptLength, STALL } from '../tables/stall.js';

/** Told of each sample. The speed error is the mean since the sample before, and NaN where the bound does not apply. */
export type SampleListener = (distance: number, distanceError: number, speedError: number) => void;

/** Shares of a span, away from the fit's own checks. The speed error peaks at the ends, hence the slivers there. */
const SAMPLES = Float64Array.of(1e-4, ...chebyshevPoints(19).subarray(1, -1), 1 - 1e-4, 1);
/** A span with no bend is a line or exempt, and needs fewer. */
const LINEAR_SAMPLES = Float64Array.of(0.25, 0.7, 1);
const STEP_RULE = lobatto(5);
const END_RULE = lobatto(2);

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
    const spanCount = this.spline.length > 0 ? spans.length / Span.Doubles - 1 : 0;
    for (let first = 0, end = 1; first < spanCount; first = end++) {
      const segment = Math.floor(spans[first * Span.Doubles + Span.Position]);
      while (end < spanCount && spans[end * Span.Doubles + Span.Position] < segment + 1) end++;
      this.segmentLength = spans[end * Span.Doubles] - spans[first * Span.Doubles];
      for (let span = first; span < end; span++) this.measureSpan(segment, span);
    }
    return this;
  }

  /** How far the exemption reaches from a parameter: nowhere unless it is a stall. */
  private exemptReach(t: number): number {
    arc.from = arc.to = t;
    measureArc(this.spline, END_RULE);
    // The fit knew the segment's length only roughly, so allow a little more than it took.
    const segmentLength = 1.5 * this.segmentLength;
    return cursor.speed < STALL * segmentLength ? exemptLength(this.spline.tolerance, segmentLength) : -1;
  }

  private measureSpan(segment: number, span: number): void {
    const { spline } = this;
    const { spans, floats } = spline;
    const start = spans[span * Span.Doubles];
    const end = spans[(span + 1) * Span.Doubles];
    if (!(end > start)) return;
    const from = spans[span * Span.Doubles + Span.Position] - segment;
    cursor.segment = segment;
    const boundFrom = start + this.exemptReach(from);
    const boundTo = end - this.exemptReach(spans[(span + 1) * Span.Doubles + Span.Position] - segment);
    const warp = floats[span * Span.Floats + Span.Warp];
    const samples = warp === 0 && floats[span * Span.Floats + Span.Bend] === 0 ? LINEAR_SAMPLES : SAMPLES;
    const rule = samples === SAMPLES ? STEP_RULE : SPAN_RULE;
    // Rounding a span's ends to float64 stretches it by this share, whatever the table holds.
    const stretch = (Number.EPSILON * end) / (end - start);

    let previous = start;
    let covered = 0;
    arc.to = from;
    for (let i = 0; i < samples.length; i++) {
      const w = samples[i];
      const distance = Math.min(start + (end - start) * (warp === 0 ? w : warp > 0 ? w * w : w * (2 - w)), end);
      if (!(distance > previous)) continue;
      cursor.distance = distance;
      seek(spline, cursor);
      arc.from = arc.to;
      arc.to = cursor.t;
      measureArc(spline, rule);
      covered += arc.length;

      const distanceError = covered - (distance - start);
      const rounding = stretch + (4 * Number.EPSILON) / Math.abs(arc.to - arc.from);
      const isBound = previous > boundFrom && distance < boundTo && rounding < 0.1 * spline.speedTolerance;
      const speedError = isBound ? arc.length / (distance - previous) - 1 : NaN;
      this.distanceError = Math.max(this.distanceError, Math.abs(distanceError));
      if (isBound) this.speedError = Math.max(this.speedError, Math.abs(speedError));
      this.listener?.(distance, distanceError, speedError);
      previous = distance;
    }
  }
}
