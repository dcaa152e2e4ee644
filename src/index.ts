import { type BakeOptions, type BakeResult, bakeSplines } from './baker/bake.js';
import type { Warning } from './errors.js';
import { describeSource } from './sources/source-format/read.js';
import type { Source } from './sources/source-format/source.js';

export type { BakeOptions, BakeResult } from './baker/bake.js';
export type { Report, SplineReport } from './baker/report/types.js';
export { createSolver, type FunctionCurve, type Solver } from './baker/solver/create-solver.js';
export type { Solution } from './baker/solver/invert.js';
export { BakeError, type SourceLocation, type Warning } from './errors.js';
export type { Source };

/**
 * Bakes a source into the bytes of an `.arcb` file, and reports on each spline. Throws a `BakeError` if it is not sound.
 *
 * @param source What a `*.spline.json` file holds: one spline, or `{ splines: [...] }`.
 * @param options Tolerances for the splines that give none of their own, and a callback for progress.
 * @example
 * const { bytes, report } = bake({ type: 'catmull-rom', points: [[0, 0], [10, 2], [4, 9]] });
 */
export function bake(source: Source, options?: BakeOptions): BakeResult {
  const warnings: Warning[] = [];
  return bakeSplines(describeSource(source, warnings), options, warnings);
}
