/** The pipeline: description → curve → tables → bytes → measurement. */

import { fail, type SplineDescription } from '../description.js';
import type { Warning } from '../errors.js';
import { unknownOptions } from '../options.js';
import { bakeSpline, planSplines } from './bake-spline.js';
import { encode } from './encode/encode.js';
import { inspectBytes } from './report/inspect.js';
import type { Report, SplineReport } from './report/types.js';
import type { Tolerances } from './tables/tolerances.js';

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

/** `onDependency` is an option of `bakeFile`, which passes its own on. */
const OPTIONS = ['tolerance', 'speedTolerance', 'onProgress', 'onDependency'];

/** The share of each tolerance that a fit may use: first what nearly always passes, then a retreat. */
const MARGINS = [0.85, 0.4];
const SEGMENTS_PER_PROGRESS = 1024;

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
  const plans = planSplines(splines, options);
  const total = plans.reduce((sum, { curve }) => sum + curve.segmentCount, 0);
  for (let attempt = 0; ; attempt++) {
    let done = 0;
    const onSegment = (): void => {
      if (++done % SEGMENTS_PER_PROGRESS === 0) options.onProgress?.(done, total);
    };
    const bytes = encode(plans.length, total, (i) => bakeSpline(plans[i], { margin: MARGINS[attempt], onSegment }));
    const report = { ...inspectBytes(bytes), warnings: [...warnings, ...unknownOptions(options, OPTIONS)] };
    const missed = report.splines.findIndex((spline) => !keepsPromise(spline));
    if (missed < 0) return { bytes, report };
    if (attempt + 1 === MARGINS.length) fail(plans[missed].spline, ['tolerance'], describeMiss(report.splines[missed]));
  }
}
