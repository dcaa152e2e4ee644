import { durationOf, readSplines, type Spline } from '../../../runtime/index.js';
import { fileOffsetOf, hasSpeed } from '../../../runtime/internal.js';
import { type ErrorBounds, proveTable } from '../proof/table.js';
import { measureErrors } from './measure.js';
import type { Report, SplineReport } from './types.js';

function inspectSpline(spline: Spline, bytes: number, bounds: ErrorBounds): SplineReport {
  const { name, length, closed, dimension, tolerance, speedTolerance } = spline;
  const { distanceError, speedError } = measureErrors(spline);
  return {
    name,
    length,
    closed,
    dimension,
    segments: spline.segmentCount,
    spans: spline.spans.count - 1,
    bytes,
    tolerance,
    speedTolerance,
    ...bounds,
    distanceError,
    speedError,
    ...(hasSpeed(spline) && { duration: durationOf(spline) }),
  };
}

/**
 * Measures a baked file, and proves its bounds unless the baker has just done so. Throws the runtime's error if the
 * bytes are not one.
 */
export function inspectBytes(bytes: Uint8Array, proved: readonly ErrorBounds[] = []): Report {
  // Splines are written back to front, each one's data behind its table, so each reaches up to the one before.
  let end = bytes.length;
  const splines = [...readSplines(bytes)].map((spline, index) => {
    const size = Math.abs(end - fileOffsetOf(spline));
    end = fileOffsetOf(spline);
    return inspectSpline(spline, size, proved[index] ?? proveTable(spline));
  });
  return { bytes: bytes.length, splines, warnings: [] };
}
