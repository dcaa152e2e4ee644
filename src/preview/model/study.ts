/** All that is worked out about the selected spline, once for each bake. */
import { spanDistance } from '../../../runtime/file/format.js';
import { distanceAtTime, type Spline, speedAtTime } from '../../../runtime/index.js';
import { motionKeysOf } from '../../../runtime/internal.js';
import { measureErrors } from '../../baker/report/measure.js';
import type { SplineReport } from '../../baker/report/types.js';
import { findJunctions, type Junction } from './junctions.js';
import { findKinks, type Kink } from './kinks.js';
import { type Box, boxOf, outlineOf } from './positions.js';
import { rawSpeedAt } from './runners.js';
import { Series } from './series.js';

/** What the stage frames. A spline that is still being drawn has this much before it has a curve. */
export interface Setting {
  name: string;
  isSpatial: boolean;
  /** The file's other splines that can share a picture with it: flat ones with a flat one, 3D with 3D. */
  others: Spline[];
  box: Box;
}

/** What the stage draws. */
export interface Figure extends Setting {
  spline: Spline;
  kinks: Kink[];
  junctions: Junction[];
}

export interface Study extends Figure {
  report: SplineReport;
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

export const hasCurve = (setting: Setting | undefined): setting is Figure => !!setting && 'spline' in setting;

export const companionsOf = (name: string, spatial: boolean, file: readonly Spline[]): Spline[] =>
  file.filter((other) => other.name !== name && isSpatial(other) === spatial);

/** It has no junctions, since a draft is baked apart from its file. */
export function figureOf(spline: Spline, file: readonly Spline[], box = boxOf(outlineOf([spline]))): Figure {
  const { name } = spline;
  const others = companionsOf(name, isSpatial(spline), file);
  return { name, isSpatial: isSpatial(spline), others, box, spline, kinks: findKinks(spline), junctions: [] };
}

export function studySpline(spline: Spline, report: SplineReport, file: readonly Spline[]): Study {
  const [rawSpeed, profileSpeed] = [new Series(spline.length), new Series(spline.length)];
  const spanStarts = Array.from({ length: spline.spans.count }, (_, span) => spanDistance(spline.spans, span));
  const keyTimes = motionKeysOf(spline).map(({ time }) => time);
  sampleBetween(spanStarts, (distance) => rawSpeed.add(distance, rawSpeedAt(spline, distance)));
  sampleBetween(keyTimes, (time) => profileSpeed.add(distanceAtTime(spline, time), speedAtTime(spline, time)));
  const figure = figureOf(spline, file);
  return { ...figure, junctions: findJunctions(spline, figure.others), report, rawSpeed, profileSpeed };
}

/** The errors of the distance table, along the spline. */
export function studyErrors(spline: Spline): { distanceError: Series; speedError: Series } {
  const [distanceError, speedError] = [new Series(spline.length), new Series(spline.length)];
  distanceError.add(0, 0);
  measureErrors(spline, (distance, inDistance, inSpeed) => {
    distanceError.add(distance, inDistance);
    speedError.add(distance, inSpeed);
  });
  return { distanceError, speedError };
}
