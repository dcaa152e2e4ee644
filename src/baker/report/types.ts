import type { Warning } from '../../errors.js';

/** One baked spline, measured through the runtime on the encoded bytes. */
export interface SplineReport {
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
  /** The worst distance along the curve between a looked-up point and the true one, in source units. */
  distanceError: number;
  /** The worst relative error in speed: 0.001 is 0.1%. */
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
