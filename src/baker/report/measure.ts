/** Measures a table's errors as a game would meet them: by looking distances up through the runtime. */
import { readSpan, spanDistance, spanPosition } from '../../../runtime/format.js';
import type { Spline } from '../../../runtime/index.js';
import { arcLengthOn, lobatto, SPAN_RULE, speedOn, spotOfDistance } from '../../../runtime/internal.js';
import { chebyshevPoints } from '../solver/sextic.js';
import { shareAt } from '../tables/span.js';
import { exemptLength, STALL } from '../tables/stall.js';

/** Told of each sample. The speed error is the mean since the sample before, and NaN where the bound does not apply. */
export type SampleListener = (distance: number, distanceError: number, speedError: number) => void;

/** Values of w. The speed error peaks at the ends, hence the slivers there. */
const SAMPLES = Float64Array.of(1e-4, ...chebyshevPoints(19).subarray(1, -1), 1 - 1e-4, 1);
/** A span with no bend is a line or exempt, and needs fewer. */
const LINEAR_SAMPLES = Float64Array.of(0.25, 0.7, 1);
const STEP_RULE = lobatto(5);

export interface Errors {
  distanceError: number;
  speedError: number;
}

/** Samples every span, and gives the worst errors found. */
export function measureErrors(spline: Spline, listener?: SampleListener): Errors {
  const worst = { distanceError: 0, speedError: 0 };
  const onSample: SampleListener = (distance, distanceError, speedError) => {
    worst.distanceError = Math.max(worst.distanceError, Math.abs(distanceError));
    if (Math.abs(speedError) > worst.speedError) worst.speedError = Math.abs(speedError);
    listener?.(distance, distanceError, speedError);
  };
  const { spans } = spline;
  const spanCount = spline.length > 0 ? spans.count - 1 : 0;
  for (let first = 0, end = 1; first < spanCount; first = end++) {
    const segment = Math.floor(spanPosition(spans, first));
    while (end < spanCount && spanPosition(spans, end) < segment + 1) end++;
    // Rounded up, so that every place that the proof takes for a stall is one here too.
    const segmentLength = (1 + 4 * Number.EPSILON) * spanDistance(spans, end) - spanDistance(spans, first);
    for (let span = first; span < end; span++) sampleSpan(spline, span, segment, segmentLength, onSample);
  }
  return worst;
}

function sampleSpan(
  spline: Spline,
  span: number,
  segment: number,
  segmentLength: number,
  listener: SampleListener,
): void {
  const exemptReach = (t: number): number =>
    speedOn(spline, segment, t) < STALL * segmentLength ? exemptLength(spline.tolerance, segmentLength) : -1;
  const { spans } = spline;
  const { distance: start, position, bend, warp } = readSpan(spans, span);
  const end = spanDistance(spans, span + 1);
  if (!(end > start)) return;
  const from = position - segment;
  const boundFrom = start + exemptReach(from);
  const boundTo = end - exemptReach(spanPosition(spans, span + 1) - segment);
  const samples = warp === 0 && bend[0] === 0 ? LINEAR_SAMPLES : SAMPLES;
  const rule = samples === SAMPLES ? STEP_RULE : SPAN_RULE;
  // Rounding a span's ends to float64 stretches it by this share, whatever the table holds.
  const stretch = (2 * Number.EPSILON * end) / (end - start);

  let previous = start;
  let covered = 0;
  let previousT = from;
  for (let i = 0; i < samples.length; i++) {
    const w = samples[i];
    const distance = Math.min(start + (end - start) * shareAt(warp, w), end);
    if (!(distance > previous)) continue;
    const [, t] = spotOfDistance(spline, distance);
    const step = arcLengthOn(spline, segment, previousT, t, rule);
    covered += step;

    const distanceError = covered - (distance - start);
    const rounding = stretch + (4 * Number.EPSILON) / Math.abs(t - previousT);
    const isBound = previous > boundFrom && distance < boundTo && rounding < 0.1 * spline.speedTolerance;
    const excess = step / (distance - previous) - 1;
    // Over so short a step, rounding alone looks like an error in speed.
    const speedError = isBound ? Math.sign(excess) * Math.max(Math.abs(excess) - rounding, 0) : NaN;
    listener(distance, distanceError, speedError);
    previous = distance;
    previousT = t;
  }
}

/** @deprecated Call `measureErrors`. */
export class ErrorMeter {
  constructor(
    private readonly spline: Spline,
    private readonly listener: SampleListener,
  ) {}

  run(): void {
    measureErrors(this.spline, this.listener);
  }
}
