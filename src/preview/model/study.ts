/** All that is worked out about the selected spline, once for each bake. */
import { spanDistance } from '../../../runtime/format.js';
import { distanceAtTime, type Spline, speedAtTime } from '../../../runtime/index.js';
import { motionKeysOf } from '../../../runtime/internal.js';
import { ErrorMeter } from '../../baker/report/measure.js';
import type { SplineReport } from '../../baker/report/types.js';
import { findKinks, type Kink } from './kinks.js';
import { type Box, boxOf, outlineOf } from './positions.js';
import { rawSpeedAt } from './runners.js';
import { Series } from './series.js';

export interface Study {
  spline: Spline;
  report: SplineReport;
  /** The file's other splines that can share a picture with it: flat ones with a flat one, 3D with 3D. */
  others: Spline[];
  box: Box;
  kinks: Kink[];
  distanceError: Series;
  speedError: Series;
  rawSpeed: Series;
  profileSpeed: Series;
}

const SPEED_SAMPLES = 2000;

export const isSpatial = (spline: Spline): boolean => spline.dimension > 2;

/** Visits values from each of some rising ones to the next. Spans and keys are densest where most happens. */
function sampleBetween(values: readonly number[], visit: (value: number) => void): void {
  const steps = Math.ceil(SPEED_SAMPLES / values.length);
  for (let i = 1; i < values.length; i++) {
    for (let step = 0; step <= steps; step++) visit(values[i - 1] + ((values[i] - values[i - 1]) * step) / steps);
  }
}

export function studySpline(spline: Spline, report: SplineReport, file: readonly Spline[]): Study {
  const [distanceError, speedError, rawSpeed, profileSpeed] = Array.from(
    { length: 4 },
    () => new Series(spline.length),
  );
  distanceError.add(0, 0);
  new ErrorMeter(spline, (distance, inDistance, inSpeed) => {
    distanceError.add(distance, inDistance);
    speedError.add(distance, inSpeed);
  }).run();
  const spanStarts = Array.from({ length: spline.spans.count }, (_, span) => spanDistance(spline.spans, span));
  const keyTimes = motionKeysOf(spline).map(({ time }) => time);
  sampleBetween(spanStarts, (distance) => rawSpeed.add(distance, rawSpeedAt(spline, distance)));
  sampleBetween(keyTimes, (time) => profileSpeed.add(distanceAtTime(spline, time), speedAtTime(spline, time)));
  return {
    spline,
    report,
    others: file.filter((other) => other !== spline && isSpatial(other) === isSpatial(spline)),
    box: boxOf(outlineOf([spline])),
    kinks: findKinks(spline),
    distanceError,
    speedError,
    rawSpeed,
    profileSpeed,
  };
}
