/** Measures a table's errors as a game would meet them: by looking distances up through the runtime. */
import { readSpan, spanDistance, spanPosition } from '../../../runtime/file/format.js';
import type { Spline } from '../../../runtime/index.js';
import { arcLengthOn, lobatto, SPAN_RULE, speedOn, spotOfDistance } from '../../../runtime/internal.js';
import { chebyshevPoints } from '../solver/sextic.js';
import { isLine, shareAt } from '../tables/span.js';
import { exemptLength, STALL } from '../tables/stall.js';

/** Told of each sample. The speed error is the mean since the sample before, and NaN where the bound does not apply. */
export type SampleListener = (distance: number, distanceError: number, speedError: number) => void;

/** Values of w. The speed error peaks at a span's ends, hence the slivers there. */
const samplesOf = (steps: number): Float64Array =>
  Float64Array.of(1e-4, ...chebyshevPoints(steps).subarray(1, -1), 1 - 1e-4, 1);
/** These land on the nodes of the fit, and on the peaks of the distance error half way between them. */
const PEAK_SAMPLES = samplesOf(12);
/** A listener gets more, so that it can plot them. */
const PLOT_SAMPLES = samplesOf(24);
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
  const { spans } = spline;
  const spanCount = spline.length > 0 ? spans.count - 1 : 0;
  for (let first = 0, end = 1; first < spanCount; first = end++) {
    const segment = Math.floor(spanPosition(spans, first));
    while (end < spanCount && spanPosition(spans, end) < segment + 1) end++;
    // Rounded up, so that every place that the proof takes for a stall is one here too.
    const segmentLength = (1 + 4 * Number.EPSILON) * spanDistance(spans, end) - spanDistance(spans, first);
    for (let span = first; span < end; span++) {
      const { distanceError, speedError } = measureSpan(spline, span, segmentLength, listener);
      worst.distanceError = Math.max(worst.distanceError, distanceError);
      worst.speedError = Math.max(worst.speedError, speedError);
    }
  }
  return worst;
}

function measureSpan(spline: Spline, span: number, segmentLength: number, listener?: SampleListener): Errors {
  const { spans } = spline;
  const { distance: start, position, bend, warp } = readSpan(spans, span);
  const end = spanDistance(spans, span + 1);
  const worst = { distanceError: 0, speedError: 0 };
  if (!(end > start)) return worst;
  const segment = Math.floor(position);
  const from = position - segment;
  const exemptReach = (t: number): number =>
    speedOn(spline, segment, t) < STALL * segmentLength ? exemptLength(spline.tolerance, segmentLength) : -1;
  const boundFrom = start + exemptReach(from);
  const boundTo = end - exemptReach(spanPosition(spans, span + 1) - segment);
  const isLinear = isLine(bend, warp);
  const samples = isLinear ? LINEAR_SAMPLES : listener ? PLOT_SAMPLES : PEAK_SAMPLES;
  const rule = isLinear ? SPAN_RULE : STEP_RULE;
  // Rounding a span's ends to float64 stretches it by this share, whatever the table holds.
  const stretch = (2 * Number.EPSILON * end) / (end - start);

  let previous = start;
  let covered = 0;
  let previousT = from;
  for (let i = 0; i < samples.length; i++) {
    const w = samples[i];
    const distance = Math.min(start + (end - start) * shareAt(warp, w), end);
    if (!(distance > previous)) continue;
    const t = spotOfDistance(spline, distance)[1];
    const step = arcLengthOn(spline, segment, previousT, t, rule);
    covered += step;

    const distanceError = covered - (distance - start);
    const rounding = stretch + (4 * Number.EPSILON) / Math.abs(t - previousT);
    const isBound = previous > boundFrom && distance < boundTo && rounding < 0.1 * spline.speedTolerance;
    const excess = step / (distance - previous) - 1;
    // Over so short a step, rounding alone looks like an error in speed.
    const speedError = isBound ? Math.sign(excess) * Math.max(Math.abs(excess) - rounding, 0) : NaN;
    worst.distanceError = Math.max(worst.distanceError, Math.abs(distanceError));
    if (isBound) worst.speedError = Math.max(worst.speedError, Math.abs(speedError));
    listener?.(distance, distanceError, speedError);
    previous = distance;
    previousT = t;
  }
  return worst;
}
