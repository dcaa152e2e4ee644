/**
 * The working layout of segments: each as plain polynomials, which take far fewer steps to evaluate than control points.
 * A segment's record is filled the first time that a lookup lands on it, so a spline of any size is ready at once.
 */
import { evaluate, evaluateDirection, type Geometry } from '../bezier.js';
import type { Vector } from '../output.js';
import { Index, type Sample } from '../sample.js';

export const enum Segment {
  Form,
  /** For each axis, the segment's first point, and then the factors of t, t² and t³ in the offset from it. */
  X,
  Y = 5,
  Z = 9,
  /** The squared speed below which these polynomials have lost the direction to rounding. */
  Slowest = 13,
  /** A rational segment divides its offset by a cubic with these factors. The first is always 1. */
  Weight,
  Size = 18,
}

export const enum Form {
  Unfilled,
  /** Of degree 3 or less. */
  Polynomial,
  /** Likewise, with weights, as conics have. */
  Rational,
  /** Anything else, which goes the careful way. */
  General,
}

/** Plain polynomials lose digits in proportion to the ratio of a segment's weights. */
const MAX_WEIGHT_RATIO = 8;
/** At a millionth of its usual speed, a segment's direction is still good to about 1e-10 radians. */
const SLOWEST_SQUARED = 1e-12;

export interface Segments extends Geometry {
  readonly segments: Float64Array;
}

export const emptySegments = (count: number): Float64Array => new Float64Array(count * Segment.Size);

/** Turns the Bézier coefficients from `first` on into factors of 1, t, t²…: repeated differences, times binomials. */
function toPowers(segments: Float64Array, first: number, degree: number): void {
  for (let power = 1; power <= degree; power++) {
    for (let i = first + degree; i >= first + power; i--) segments[i] -= segments[i - 1];
  }
  for (let power = 1; power < degree; power++) segments[first + power] *= degree;
}

/** Fills a segment's record if it is new, and gives its form. */
export function fill({ segments, degree, dimension, points, weights }: Segments, segment: number): Form {
  const record = segment * Segment.Size;
  if (segments[record] !== Form.Unfilled) return segments[record] | 0;
  let form = degree > 3 || dimension > 3 ? Form.General : Form.Polynomial;
  for (let i = 0; i <= degree && form !== Form.General; i++) {
    const ratio = weights.length ? weights[segment * (degree + 1) + i] / weights[segment * (degree + 1)] : 1;
    if (ratio !== 1) form = ratio < MAX_WEIGHT_RATIO && ratio > 1 / MAX_WEIGHT_RATIO ? Form.Rational : Form.General;
    segments[record + Segment.Weight + i] = ratio;
  }
  segments[record] = form;
  if (form === Form.General) return form;

  for (let axis = 0; axis < dimension; axis++) {
    const first = segment * degree * dimension + axis;
    const powers = record + Segment.X + 4 * axis;
    for (let i = 0; i <= degree; i++) {
      const offset = (points[first + i * dimension] - points[first]) * segments[record + Segment.Weight + i];
      segments[powers + i] = offset;
      segments[record + Segment.Slowest] += SLOWEST_SQUARED * offset * offset;
    }
    toPowers(segments, powers, degree);
    segments[powers] = points[first];
  }
  toPowers(segments, record + Segment.Weight, degree);
  return form;
}

/** Writes the point at the sample's segment and parameter. `out` may be the sample itself. */
export function writePoint(curve: Segments, at: Sample, out: Vector): Vector {
  const { segments } = curve;
  const { t } = at;
  const record = (at.segment & Index.Mask) * Segment.Size;
  let scale = t;
  if (segments[record] !== Form.Polynomial) {
    if (segments[record] !== Form.Rational) return writeOtherPoint(curve, at, out);
    scale /=
      1 +
      t *
        (segments[record + (Segment.Weight + 1)] +
          t * (segments[record + (Segment.Weight + 2)] + t * segments[record + (Segment.Weight + 3)]));
  }
  out.x =
    segments[record + Segment.X] +
    scale *
      (segments[record + (Segment.X + 1)] +
        t * (segments[record + (Segment.X + 2)] + t * segments[record + (Segment.X + 3)]));
  out.y =
    segments[record + Segment.Y] +
    scale *
      (segments[record + (Segment.Y + 1)] +
        t * (segments[record + (Segment.Y + 2)] + t * segments[record + (Segment.Y + 3)]));
  if (curve.dimension > 2)
    out.z =
      segments[record + Segment.Z] +
      scale *
        (segments[record + (Segment.Z + 1)] +
          t * (segments[record + (Segment.Z + 2)] + t * segments[record + (Segment.Z + 3)]));
  return out;
}

/** For a segment that is new or general. It stands apart so that V8 can inline all the rest of a lookup. */
function writeOtherPoint(curve: Segments, at: Sample, out: Vector): Vector {
  const form = fill(curve, at.segment & Index.Mask);
  if (form === Form.Polynomial || form === Form.Rational) return writePoint(curve, at, out);
  evaluate(curve, at);
  return copyPoint(curve, at, out);
}

/** The sample is read before `out` is touched, since a setter there may start another lookup. */
export function copyPoint({ dimension }: Geometry, { x, y, z }: Sample, out: Vector): Vector {
  out.x = x;
  out.y = y;
  if (dimension > 2) out.z = z;
  return out;
}

/** Sets the sample's point and direction from its segment and parameter. One pass of Horner's rule gives both. */
export function findPointAndDirection(curve: Segments, at: Sample): void {
  const { segments } = curve;
  const { t } = at;
  const record = (at.segment & Index.Mask) * Segment.Size;
  const isRational = segments[record] !== Form.Polynomial && fill(curve, at.segment) === Form.Rational;
  // The offset from the segment's start is t × mean, where `mean` is the mean velocity so far.
  const cubicX = t * segments[record + (Segment.X + 3)];
  const innerX = segments[record + (Segment.X + 2)] + cubicX;
  const meanX = segments[record + (Segment.X + 1)] + t * innerX;
  let dx = meanX + t * (innerX + cubicX);
  const cubicY = t * segments[record + (Segment.Y + 3)];
  const innerY = segments[record + (Segment.Y + 2)] + cubicY;
  const meanY = segments[record + (Segment.Y + 1)] + t * innerY;
  let dy = meanY + t * (innerY + cubicY);
  const cubicZ = t * segments[record + (Segment.Z + 3)];
  const innerZ = segments[record + (Segment.Z + 2)] + cubicZ;
  const meanZ = segments[record + (Segment.Z + 1)] + t * innerZ;
  let dz = meanZ + t * (innerZ + cubicZ);

  let scale = t;
  if (isRational) {
    const cubic = t * segments[record + (Segment.Weight + 3)];
    const inner = segments[record + (Segment.Weight + 2)] + cubic;
    const mean = segments[record + (Segment.Weight + 1)] + t * inner;
    scale /= 1 + t * mean;
    // By the quotient rule, (offset / weight)′ points along offset′ − offset × weight′ / weight.
    const drag = scale * (mean + t * (inner + cubic));
    dx -= drag * meanX;
    dy -= drag * meanY;
    dz -= drag * meanZ;
  }
  at.x = segments[record + Segment.X] + scale * meanX;
  at.y = segments[record + Segment.Y] + scale * meanY;
  at.z = segments[record + Segment.Z] + scale * meanZ;
  at.dx = dx;
  at.dy = dy;
  at.dz = dz;
  at.squaredSpeed = dx * dx + dy * dy + dz * dz;
  // A general segment has no polynomials, so it has no speed here either.
  if (!(at.squaredSpeed > segments[record + Segment.Slowest])) evaluateDirection(curve, at);
}
