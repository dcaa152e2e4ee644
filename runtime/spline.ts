import type { Table } from './file/flatbuffer.js';
import type { Records } from './file/format.js';
import { readCurve } from './file/read.js';
import { indexSpans, seek } from './file/seek.js';
import { copyPoint, emptySegments, findPointAndDirection, writePoint } from './layout/segments.js';
import type { NumberArray, Vector } from './output.js';
import { Sample } from './sample.js';

/**
 * Rounds the table's argument to steps of 2^-42. Each step then outweighs the rounding in the polynomial,
 * so that the parameter never decreases, even between neighbouring floats.
 */
const MONOTONE_GRID = 1024;

const sample = /* @__PURE__ */ new Sample();

/** One baked spline. Distances are in the source's units. Open splines clamp them, closed ones wrap them, and NaN gives NaN. */
export class Spline {
  readonly name!: string;
  /** The arc length from start to end. */
  readonly length!: number;
  readonly closed!: boolean;
  /** The numbers in a point. */
  readonly dimension!: number;
  /** `pointAt` is within this of the true point, in source units. */
  readonly tolerance!: number;
  /** A steady change of distance moves the point within this share of that rate. */
  readonly speedTolerance!: number;
  readonly segmentCount!: number;

  /** @internal */ readonly degree!: number;
  /** @internal */ readonly points!: Float64Array;
  /** @internal */ readonly weights!: Float64Array;
  /** @internal */ readonly knots!: Float64Array;
  /** @internal */ readonly spans!: Records;
  /** @internal */ readonly segments: Float64Array;
  /** @internal */ readonly doubles!: Float64Array;
  /** @internal */ readonly floats!: Float32Array;
  /** @internal */ readonly buckets!: Int32Array;
  /** @internal */ readonly bucketScale!: number;
  /** @internal A hot edit replaces every field, so a change in this one shows that there has been an edit. */
  readonly table: Table;
  /** @internal The splines of its file, which its exits lead to. */ readonly siblings: readonly Spline[];
  /** @internal After a hot edit, gives the new distance of a place on an earlier version. */
  carry?(table: Table, distance: number): number;
  /** @internal See `extra`. */ readonly extras: unknown[] = [];

  /** @internal */
  constructor(table: Table, siblings: readonly Spline[]) {
    const curve = readCurve(table);
    this.table = table;
    this.siblings = siblings;
    // V8 keeps the first few fields in the object itself, so those that every lookup reads go first.
    this.segments = emptySegments(curve.segmentCount);
    Object.assign(this, indexSpans(curve.spans, curve.length), curve);
  }

  /**
   * The source's own parameter at a distance along the spline. It never decreases as the distance grows.
   *
   * @example
   * const segment = Math.floor(road.parameterAt(120));
   */
  parameterAt(distance: number): number {
    sample.distance = +distance;
    seek(this, sample, MONOTONE_GRID);
    toParameter(this, sample);
    return sample.t;
  }

  /**
   * The point at a distance along the spline.
   *
   * @param distance From the start, in the source's units.
   * @param out Gets `x`, `y` and, in 3D, `z`, and is returned. Without it, a new object is made.
   * @example
   * road.pointAt(120, car.position);
   */
  pointAt(distance: number): Vector;
  pointAt<Out extends Vector>(distance: number, out: Out): Out;
  pointAt(distance: number, out?: Vector): Vector {
    const at = sample;
    at.distance = +distance;
    seek(this, at);
    return writePoint(this, at, out ?? ({} as Vector));
  }

  /**
   * The direction of travel at a distance along the spline, as a unit vector.
   *
   * @param distance From the start, in the source's units.
   * @param out As for `pointAt`.
   * @example
   * road.tangentAt(120, velocity).multiplyScalar(speed);
   */
  tangentAt(distance: number): Vector;
  tangentAt<Out extends Vector>(distance: number, out: Out): Out;
  tangentAt(distance: number, out?: Vector): Vector {
    sample.distance = +distance;
    findTangent(this, sample);
    return copyPoint(this, sample, out ?? ({} as Vector));
  }

  /**
   * The points at many distances. This is also the way to axes past z.
   *
   * @param out An array or typed array. It gets `dimension` numbers for each distance, and is returned.
   * @example
   * road.pointsAt([0, 10, 20], new Float32Array(3 * road.dimension));
   */
  pointsAt<Out extends NumberArray>(distances: ArrayLike<number>, out: Out): Out {
    const { dimension } = this;
    const at = sample;
    for (let i = 0, next = 0; i < distances.length; i++) {
      at.distance = +distances[i];
      seek(this, at);
      writePoint(this, at, at);
      const { x, y, z } = at;
      for (let axis = 3; axis < dimension; axis++) out[next + axis] = at.point[axis];
      out[next] = x;
      if (dimension > 1) out[next + 1] = y;
      if (dimension > 2) out[next + 2] = z;
      next += dimension;
    }
    return out;
  }
}

/** Leaves the unit tangent in place of the sample's point. */
function findTangent(spline: Spline, at: Sample): void {
  seek(spline, at);
  findPointAndDirection(spline, at);
  const speed = Math.sqrt(at.squaredSpeed);
  at.x = at.dx / speed;
  at.y = at.dy / speed;
  at.z = at.dz / speed;
}

/** @internal Replaces the sample's Bézier parameter with the source's own. */
export function toParameter({ knots, length, segmentCount }: Spline, at: Sample): void {
  // Empty segments take no distance, yet the ends of the length must give the ends of the domain.
  const position = at.distance && (at.distance < length ? at.segment + at.t : segmentCount);
  const i = position | 0;
  if (!knots.length) at.t = position;
  else if (position === i) at.t = knots[i];
  else at.t = Math.min(knots[i] + (position - i) * (knots[i + 1] - knots[i]), knots[i + 1]);
}
