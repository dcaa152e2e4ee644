/** The light form: one segment's parameter at 16 evenly spaced distances, joined by straight lines. */
import { spanPosition } from '../file/format.js';
import { exactParameterAt, type Spline } from '../index.js';
import { distanceOn, spanAtPosition, speedOn } from '../internal.js';
import { controlPoints, type Floats, type PackOptions, raiseToCubic, requireVec3 } from './control-points.js';

/** The uniforms for `segmentGlsl`, and how far they stray. The spline's tolerances do not hold for this form. */
export interface PackedSegment {
  /** For `uniform vec4 table[4]`: the Bézier parameter at 0, 1/15, 2/15 … 1 of the segment's length. */
  table: Floats;
  /** For `uniform vec4 points[degree + 1]`: each control point's x, y, z and weight. */
  points: Floats;
  degree: number;
  /** The distance along the spline at which the segment starts. */
  start: number;
  length: number;
  /** The worst error measured in distance along the curve, in source units. */
  distanceError: number;
  /** The worst error measured in speed, as a share of the speed asked for. */
  speedError: number;
}

type Errors = Pick<PackedSegment, 'distanceError' | 'speedError'>;

const STEPS = 15;
/** The error in a step is one smooth hump, or a few, so this many checks come within about 0.1% of its peak. */
const CHECKS_PER_STEP = 64;

/** The author's parameter at a Bézier parameter. */
function parameterOf({ knots }: Spline, segment: number, t: number): number {
  return knots.length ? (1 - t) * knots[segment] + t * knots[segment + 1] : segment + t;
}

/** The Bézier parameters at which the segment's spans start. Every cusp is among them, where checks might miss it. */
function spanStarts({ spans }: Spline, segment: number): number[] {
  const starts = [];
  for (let span = spanAtPosition(spans, segment); spanPosition(spans, span) < segment + 1; span++) {
    starts.push(spanPosition(spans, span) - segment);
  }
  return starts;
}

function measure(spline: Spline, segment: number, table: Float32Array, start: number, length: number): Errors {
  const errors = { distanceError: 0, speedError: 0 };
  if (length === 0) return errors;
  const stepLength = length / STEPS;
  const starts = spanStarts(spline, segment);
  for (let step = 0; step < STEPS; step++) {
    const width = table[step + 1] - table[step];
    const even = Array.from({ length: CHECKS_PER_STEP + 1 }, (_, check) => check / CHECKS_PER_STEP);
    const atStarts = starts.map((t) => (t - table[step]) / width).filter((share) => share > 0 && share < 1);
    for (const share of [...even, ...atStarts]) {
      const t = table[step] + share * width;
      const reached = distanceOn(spline, segment, t) - start;
      errors.distanceError = Math.max(errors.distanceError, Math.abs(reached - (step + share) * stepLength));
      errors.speedError = Math.max(errors.speedError, Math.abs((speedOn(spline, segment, t) * width) / stepLength - 1));
    }
  }
  return errors;
}

/**
 * Packs one segment, counted from 0, for `segmentGlsl`, and measures its error.
 *
 * @example
 * const { table, points } = packSegment(spline, 0);
 * gl.uniform4fv(gl.getUniformLocation(program, 'table'), table);
 */
export function packSegment(spline: Spline, segment = 0, { origin }: PackOptions = {}): PackedSegment {
  requireVec3(spline);
  const { name, segmentCount } = spline;
  if (!(Number.isInteger(segment) && segment >= 0 && segment < segmentCount)) {
    throw new RangeError(`The spline ${JSON.stringify(name)} has segments 0 to ${segmentCount - 1}, not ${segment}.`);
  }
  const from = parameterOf(spline, segment, 0);
  const to = parameterOf(spline, segment, 1);
  const start = distanceOn(spline, segment, 0);
  const length = distanceOn(spline, segment, 1) - start;
  const table = Float32Array.from({ length: STEPS + 1 }, (_, step) => {
    if (length === 0 || step === 0 || step === STEPS) return step / STEPS;
    return (exactParameterAt(spline, start + (length * step) / STEPS) - from) / (to - from);
  });
  const controls = controlPoints(spline, segment, origin);
  // The shader expects a cubic unless it is told otherwise, so lines and parabolas are given as cubics.
  const isPlain = spline.weights.length === 0 && spline.dimension > 1;
  const raised = isPlain ? raiseToCubic(controls) : controls;
  const points = new Float32Array(raised.flat());
  const degree = raised.length - 1;
  return { table, points, degree, start, length, ...measure(spline, segment, table, start, length) };
}
