// A contender's errors, against the tests' independent integrator.
import { trueCurve } from '../test/support/true-curve.js';
import { trueLength } from '../test/support/true-length.js';

/** Errors are taken on the start of a long track, as the integrator is slow. */
const MAX_SEGMENTS = 64;
const SAMPLES = 4000;
/** Speed is measured over this distance: one frame of a very slow walk. */
const STEP = 0.01;

export const shorten = (options) => ({ ...options, segments: Math.min(options.segments, MAX_SEGMENTS) });

/**
 * The worst distance and speed error. Each contender is asked for the same share of its own length, so that a short
 * measure of the length is not held against it twice. Steps across a corner or beside a stall are left out.
 */
export function measureErrors(paths, curves, out) {
  const worst = { distanceError: 0, speedError: 0 };
  paths.forEach(({ source }, index) => {
    const { origin, ...shape } = trueCurve(source);
    const truth = trueLength(shape);
    const truePoint = (distance) => {
      const { segment, start, distanceAt } = truth.parts.findLast((part) => part.start <= distance);
      let [low, high] = [0, 1];
      for (let step = 0; step < 46; step++) {
        const middle = (low + high) / 2;
        if (start + distanceAt(middle) < distance) low = middle;
        else high = middle;
      }
      return segment(low)[0].map((x, axis) => x + origin[axis]);
    };
    const curve = curves[index];
    const lookUp = (distance) => {
      const { x, y, z } = curve.pointAt((distance / truth.length) * curve.length, out);
      return [x, y, z].slice(0, origin.length);
    };
    const gap = (a, b) => Math.hypot(...a.map((x, axis) => x - b[axis]));
    const sharp = [
      ...truth.parts.map(({ start }) => start),
      ...truth.dips.filter(({ share }) => share < 0.1).map(({ distance }) => distance),
    ];
    const count = SAMPLES / paths.length;
    for (let i = 0; i < count; i++) {
      const distance = ((i + 0.5) / count) * (truth.length - STEP);
      const [point, expected] = [lookUp(distance), truePoint(distance)];
      worst.distanceError = Math.max(worst.distanceError, gap(point, expected));
      if (sharp.some((place) => Math.abs(place - distance) < 10 * STEP)) continue;
      const speed = gap(point, lookUp(distance + STEP)) / gap(expected, truePoint(distance + STEP));
      worst.speedError = Math.max(worst.speedError, Math.abs(speed - 1));
    }
  });
  return worst;
}
