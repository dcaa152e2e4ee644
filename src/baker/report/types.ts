import type { Warning } from '../../errors.js';
import type { ErrorBounds } from '../proof/table.js';

/** One baked spline. Its bounds are proved; its errors are measured, at sample distances looked up in the encoded bytes. */
export interface SplineReport extends ErrorBounds {
  name: string;
  length: number;
  closed: boolean;
  dimension: number;
  segments: number;
  spans: number;
  /** Its share of the file. */
  bytes: number;
  tolerance: number;
  speedTolerance: number;
  /** The worst distance found along the curve between a looked-up point and the true one, in source units. */
  distanceError: number;
  /** The worst relative error found in speed: 0.001 is 0.1%. */
  speedError: number;
  /** Seconds from start to end, if the spline has a speed. */
  duration?: number;
}

export interface Report {
  /** The size of the whole file. */
  bytes: number;
  splines: SplineReport[];
  warnings: Warning[];
}
