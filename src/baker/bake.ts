/** The pipeline: description → curve → tables → bytes → measurement. */

import { fail, type SplineDescription } from '../description.js';
import type { Warning } from '../errors.js';
import { MAX_SEGMENTS } from '../limits.js';
import { bakeChannels } from './along/channels.js';
import { bakeMarkers } from './along/markers.js';
import { buildCurve, type Curve } from './curves/build.js';
import { type BakedSpline, encode } from './encode/encode.js';
import { buildFrames } from './frames/build.js';
import { inspectBytes } from './report/inspect.js';
import type { Report, SplineReport } from './report/types.js';
import { findStretches } from './solver/stretches.js';
import { bakeSpeed } from './speed/bake.js';
import { buildBounds } from './tables/bounds.js';
import { buildTable } from './tables/build.js';
import { checkReachable, chooseTolerances, roundingOf, type Tolerances } from './tables/tolerances.js';

/** The tolerances here replace only the defaults: those in a source win. */
export interface BakeOptions extends Partial<Tolerances> {
  /** Called now and then during a long bake, with counts of segments. */
  onProgress?(done: number, total: number): void;
}

export interface BakeResult {
  /** The content of an `.arcb` file. The type is `Uint8Array<ArrayBuffer>`, spelt for TypeScript before 5.7 too. */
  bytes: ReturnType<Uint8Array['slice']>;
  report: Report;
}

/** The share of each tolerance that a fit may use: first what nearly always passes, then a retreat. */
const MARGINS = [0.85, 0.4];
const SEGMENTS_PER_PROGRESS = 1024;

function buildCurves(splines: readonly SplineDescription[]): { curves: Curve[]; total: number } {
  let total = 0;
  const curves = splines.map((spline) => {
    const curve = buildCurve(spline);
    total += curve.segmentCount;
    if (total > MAX_SEGMENTS)
      fail(spline, [], `A source may have ${MAX_SEGMENTS.toLocaleString('en')} segments at most.`);
    return curve;
  });
  return { curves, total };
}

function bakeSpline(
  spline: SplineDescription,
  shape: Curve,
  tolerances: Tolerances,
  margin: number,
  onSegment: () => void,
): BakedSpline {
  const stretches = findStretches(shape);
  const rounding = roundingOf(spline, shape);
  const curve = buildTable(shape, stretches, { ...tolerances, rounding, margin, onSegment });
  checkReachable(spline, tolerances.tolerance, curve.length, rounding);
  return {
    name: spline.name,
    ...tolerances,
    curve,
    markers: bakeMarkers(spline, curve),
    channels: bakeChannels(spline, curve),
    motion: bakeSpeed(spline, curve, stretches, tolerances),
    frames: buildFrames(curve, stretches, spline.frame ?? 'transport'),
    bounds: buildBounds(curve),
  };
}

const keepsPromise = (spline: SplineReport): boolean =>
  spline.distanceError <= spline.tolerance && spline.speedError <= spline.speedTolerance;

function describeMiss({ distanceError, speedError, tolerance, speedTolerance }: SplineReport): string {
  const [what, error, allowed] =
    distanceError <= tolerance ? ['speed', speedError, speedTolerance] : ['distance', distanceError, tolerance];
  return `The ${what} error of this spline measures ${error.toPrecision(2)}, which misses its tolerance of ${allowed}.`;
}

export function bakeSplines(
  splines: readonly SplineDescription[],
  options: BakeOptions = {},
  warnings: Warning[] = [],
): BakeResult {
  const { curves, total } = buildCurves(splines);
  for (let attempt = 0; ; attempt++) {
    let done = 0;
    const onSegment = (): void => {
      if (++done % SEGMENTS_PER_PROGRESS === 0) options.onProgress?.(done, total);
    };
    const bytes = encode(splines.length, total, (i) =>
      bakeSpline(splines[i], curves[i], chooseTolerances(splines[i], options), MARGINS[attempt], onSegment),
    );
    const report = { ...inspectBytes(bytes), warnings };
    const missed = report.splines.findIndex((spline) => !keepsPromise(spline));
    if (missed < 0) return { bytes, report };
    if (attempt + 1 === MARGINS.length) fail(splines[missed], ['tolerance'], describeMiss(report.splines[missed]));
  }
}
