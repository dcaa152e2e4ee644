import { cursor } from './cursor.js';
import { scalar, type Table, text, vector } from './flatbuffer.js';
import { type Records, Span, SplineField, viewRecords } from './format.js';
import { evaluateTangent, point, type Vector, velocity, writePoint, writeVector } from './geometry.js';
import { seek } from './seek.js';

/** An array or typed array to write into. */
export interface NumberArray {
  [index: number]: number;
}

/**
 * Rounds the interpolant's argument to steps of 2^-42. Each step then outweighs the rounding in the polynomial,
 * so that the parameter never decreases, even between neighbouring floats.
 */
const MONOTONE_GRID = 1024;

/** One baked spline. Open splines clamp a distance, closed ones wrap it, and NaN gives NaN. */
export class Spline {
  readonly name: string;
  readonly length: number;
  readonly closed: boolean;
  /** The numbers in a point. */
  readonly dimension: number;
  /** `pointAt` is within this of the true point, in source units. */
  readonly tolerance: number;
  /** A steady change of distance moves the point within this share of that rate. */
  readonly speedTolerance: number;
  readonly segmentCount: number;

  /** @internal */ readonly degree: number;
  /** @internal */ readonly points: Float64Array;
  /** @internal */ readonly weights: Float64Array;
  /** @internal */ readonly knots: Float64Array;
  /** @internal */ readonly spans: Records;
  /** @internal */ readonly buckets: Uint16Array;
  /** @internal */ readonly scale: number;
  /** @internal */ readonly stride: number;
  /** @internal */ readonly table: Table;
  /** @internal Optional data by slot, read on first use. */ readonly extras: unknown[];

  /** @internal */
  constructor(table: Table) {
    this.table = table;
    this.extras = [];
    this.name = text(table, SplineField.Name);
    this.length = scalar(table, SplineField.Length, Float64Array);
    this.closed = !!scalar(table, SplineField.Closed, Uint8Array);
    this.tolerance = scalar(table, SplineField.Tolerance, Float64Array);
    this.speedTolerance = scalar(table, SplineField.SpeedTolerance, Float64Array);
    // A lookup's work grows with these two, so they are kept small even if the file is damaged.
    this.dimension = scalar(table, SplineField.Dimension, Uint8Array) & 31;
    this.degree = scalar(table, SplineField.Degree, Uint8Array) & 31;
    this.points = vector(table, SplineField.Points, Float64Array);
    this.weights = vector(table, SplineField.Weights, Float64Array);
    this.knots = vector(table, SplineField.Knots, Float64Array);
    this.spans = viewRecords(vector(table, SplineField.Spans, Float64Array, Span.Doubles), Span.Doubles);
    this.buckets = vector(table, SplineField.Buckets, Uint16Array);
    this.scale = scalar(table, SplineField.BucketScale, Float64Array);
    this.stride = scalar(table, SplineField.BucketUnit, Int32Array) * Span.Doubles;
    this.segmentCount = scalar(table, SplineField.SegmentCount, Int32Array);
  }

  /** The author's own parameter at a distance. It never decreases. */
  parameterAt(distance: number): number {
    cursor.distance = +distance;
    seek(this, cursor, MONOTONE_GRID);
    toParameter(this);
    return cursor.t;
  }

  /** The point at a distance. Writes `out.x`, `out.y` and, in 3D, `out.z`. */
  pointAt(distance: number): Vector;
  pointAt<Out extends Vector>(distance: number, out: Out): Out;
  pointAt(distance: number, out?: Vector): Vector {
    const at = cursor;
    at.distance = +distance;
    seek(this, at);
    return writePoint(this, at, out ?? ({} as Vector));
  }

  /** The unit direction of travel at a distance. */
  tangentAt(distance: number): Vector;
  tangentAt<Out extends Vector>(distance: number, out: Out): Out;
  tangentAt(distance: number, out?: Vector): Vector {
    cursor.distance = +distance;
    seek(this, cursor);
    evaluateTangent(this);
    return writeVector(this, velocity, out ?? ({} as Vector));
  }

  /** Writes `dimension` numbers for each distance. */
  pointsAt<Out extends NumberArray>(distances: ArrayLike<number>, out: Out): Out {
    const { dimension } = this;
    const at = cursor;
    for (let i = 0, next = 0; i < distances.length; i++) {
      at.distance = +distances[i];
      seek(this, at);
      writePoint(this, at, at);
      out[next++] = at.x;
      if (dimension > 1) out[next++] = at.y;
      if (dimension > 2) out[next++] = at.z;
      for (let axis = 3; axis < dimension; axis++) out[next++] = point[axis];
    }
    return out;
  }
}

/** @internal Replaces the cursor's Bézier parameter with the author's parameter. */
export const toParameter = ({ knots, length, segmentCount }: Spline): void => {
  // Empty segments take no distance, yet the ends of the length must give the ends of the domain.
  const { distance, segment, t } = cursor;
  const position = distance && (distance < length ? segment + t : segmentCount);
  const i = position | 0;
  if (!knots.length) cursor.t = position;
  else if (position === i) cursor.t = knots[i];
  else cursor.t = Math.min(knots[i] + (position - i) * (knots[i + 1] - knots[i]), knots[i + 1]);
};
