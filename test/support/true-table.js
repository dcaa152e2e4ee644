// The errors of a stored table, from the schema's own formula and the independent integrator. The speed is the
// derivative itself, so this sees errors far finer, and far narrower, than steps through the runtime can.
import { readSpan } from '../../runtime/file/format.js';
import { gap, minus, trueCurve } from './true-curve.js';
import { STALL, trueLength } from './true-length.js';

/** The curve that a baked spline holds, measured segment by segment. Each has its points relative to its `origin`. */
function measureStoredCurve({ degree, dimension, points, weights, segmentCount }) {
  const curves = Array.from({ length: segmentCount }, (_, segment) => {
    const pointAt = (i) => [...points.subarray(i * dimension, (i + 1) * dimension)];
    const source = {
      type: weights.length ? 'nurbs' : 'bezier',
      degree,
      points: Array.from({ length: degree + 1 }, (_, i) => pointAt(segment * degree + i)),
      weights: [...weights.subarray(segment * (degree + 1), (segment + 1) * (degree + 1))],
    };
    return trueCurve(source);
  });
  const { parts } = trueLength({ segments: curves.map(({ segments }) => segments[0]) });
  return parts.map((part, i) => ({ ...part, origin: curves[i].origin }));
}

/** How far the runtime's points are from the true ones at most, at `count` places in each segment. */
function worstLookup(spline, parts, count) {
  let worst = 0;
  for (const { start, distanceAt, segment, origin } of parts) {
    for (let i = 0; i < count; i++) {
      const t = (i + 0.5) / count;
      const point = spline.pointsAt([Math.min(start + distanceAt(t), spline.length)], []);
      worst = Math.max(worst, gap(minus(point, origin), segment(t)[0]));
    }
  }
  return worst;
}

/** Gives a function that scans a table of the spline's curve for its worst errors, at `count` places in each span. */
export function tableScanner(spline, count = 60, parts = measureStoredCurve(spline)) {
  const shares = Array.from({ length: count + 1 }, (_, i) => (1 - Math.cos((Math.PI * i) / count)) / 2);
  return (spans = spline.spans) => {
    const worst = { distance: 0, speed: 0 };
    for (let i = 0; i < spans.count - 1 && spline.length > 0; i++) {
      const [{ distance, position, bend, warp }, next] = [readSpan(spans, i), readSpan(spans, i + 1)];
      const part = parts[Math.floor(position)];
      const [from, width, length] = [position % 1, next.position - position, next.distance - distance];
      const isStall = (t) => part.speed(t) < STALL * part.length;
      const [stallsBefore, stallsAfter] = [from, from + width].map(isStall);
      for (const w of shares) {
        const [u, slopeOfU] = [
          [w * (2 - w), 2 - 2 * w],
          [w, 1],
          [w * w, 2 * w],
        ][warp + 1];
        const share = bend.reduce((sum, b, k) => sum + b * w ** (k + 1) * (1 - w), w);
        const slope = bend.reduce((sum, b, k) => sum + b * w ** k * (k + 1 - (k + 2) * w), 1);
        const t = from + width * share;
        worst.distance = Math.max(worst.distance, Math.abs(part.start + part.distanceAt(t) - (distance + length * u)));
        const toStall = Math.min(stallsBefore ? u * length : Infinity, stallsAfter ? (1 - u) * length : Infinity);
        if (toStall <= spline.tolerance || !(length > 0)) continue;
        const speed = part.speed(t);
        // The span's two distances are rounded, and so is the parameter at which this takes the speed.
        const rounding =
          (2 * Number.EPSILON * next.distance) / length +
          Math.abs(part.speed(t * (1 - 4 * Number.EPSILON)) / speed - 1);
        worst.speed = Math.max(worst.speed, Math.abs((speed * width * slope) / (length * slopeOfU) - 1) - rounding);
      }
    }
    return worst;
  };
}

/** Gives a sentence for each bound that is below an error found in the table or through the runtime, or above its tolerance. */
export function findFalseBounds(spline, { distanceBound, speedBound, distanceError, speedError }, count = 60) {
  const parts = measureStoredCurve(spline);
  const found = tableScanner(spline, count, parts)();
  // The integrator's own error.
  const doubt = 5e-13 * spline.length;
  return [
    ['the distance error found', found.distance - doubt, distanceBound],
    ['the error in a looked-up point', worstLookup(spline, parts, count) - doubt, distanceBound],
    ['the speed error found', found.speed, speedBound],
    ['the distance error reported', distanceError, distanceBound],
    ['the speed error reported', speedError, speedBound],
    ['the distance bound', spline.length && distanceBound, spline.tolerance],
    ['the speed bound', speedBound, spline.speedTolerance],
  ].flatMap(([what, value, limit]) => (value <= limit ? [] : [`${what} is ${value}, more than ${limit}`]));
}
