/** The pipeline: description → curve → proved tables → bytes → measurement. */

import type { SplineDescription } from '../description.js';
import type { Warning } from '../errors.js';
import { unknownOptions } from '../options.js';
import { bakeSpline, planSplines } from './bake-spline.js';
import { encode } from './encode/encode.js';
import type { ErrorBounds } from './proof/table.js';
import { inspectBytes } from './report/inspect.js';
import type { Report } from './report/types.js';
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

const SEGMENTS_PER_PROGRESS = 1024;

export function bakeSplines(
  splines: readonly SplineDescription[],
  options: BakeOptions = {},
  warnings: Warning[] = [],
): BakeResult {
  const plans = planSplines(splines, options, warnings);
  const total = plans.reduce((sum, { curve }) => sum + curve.segmentCount, 0);
  let done = 0;
  const onSegment = (): void => {
    if (++done % SEGMENTS_PER_PROGRESS === 0) options.onProgress?.(done, total);
  };
  const proved: ErrorBounds[] = [];
  const bytes = encode(plans.length, total, (index) => {
    const baked = bakeSpline(plans[index], { onSegment });
    proved[index] = baked.curve.errorBounds;
    return baked;
  });
  const report = { ...inspectBytes(bytes, proved), warnings: [...warnings, ...unknownOptions(options, OPTIONS)] };
  return { bytes, report };
}
