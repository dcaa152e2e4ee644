// Holds a baked spline to the four points of the promise, through the public runtime, against the true curve.
import { distanceAt, exactParameterAt, exactPointAt } from 'arcbake/runtime';
import { gap, minus, trueCurve } from './true-curve.js';
import { STALL, trueLength } from './true-length.js';

/** Distances all along, at joints, and at every scale beside each dip in speed. */
function chooseDistances({ length, dips, parts }, random, count) {
  const beside = (distance) => distance + (random() < 0.5 ? -1 : 1) * length * 10 ** (-10 * random());
  const distances = [
    ...Array.from({ length: count }, () => length * random()),
    ...dips.flatMap(({ distance }) => [distance, beside(distance), beside(distance), beside(distance)]),
    ...parts.flatMap(({ start, length }) => [start, beside(start), start + length * random()]),
  ];
  return [0, ...distances.filter((distance) => distance > 0 && distance < length)].sort((a, b) => a - b);
}

/** Gives a sentence for each breach that it finds. */
export function findBreaches(source, spline, random, count = 24) {
  const curve = trueCurve(source);
  const truth = trueLength(curve);
  const { length, tolerance, speedTolerance } = spline;
  const breaches = [];
  const demand = (what, error, bound) => {
    if (!(Math.abs(error) <= bound)) breaches.push(`${what} is off by ${error}, more than ${bound}`);
  };

  const reach =
    Math.hypot(...curve.origin) + Math.max(...curve.segments.map((segment) => Math.hypot(...segment(0)[0])));
  const exactly = 1e-10 * length + 8 * Number.EPSILON * reach * curve.segments.length;
  demand('the length', length - truth.length, exactly);
  demand('the first parameter', spline.parameterAt(0) - curve.knots[0], 0);
  if (length === 0) return breaches;
  demand('the last parameter', spline.parameterAt(length) - curve.knots.at(-1), 0);

  // A float64 parameter cannot say where it is any better than this.
  const blur = (parameter) => {
    const rounding = 2 * Number.EPSILON * Math.max(Math.abs(parameter), Math.abs(curve.knots[0]));
    // At a joint, the two sides may differ in rate a millionfold.
    return rounding * Math.max(truth.at(parameter).rate, truth.at(Math.max(parameter - rounding, curve.knots[0])).rate);
  };
  const offBy = (coordinates, place) => gap(minus(coordinates, curve.origin), place.point);
  let previous = -Infinity;
  for (const s of chooseDistances(truth, random, count).filter((s) => s < length)) {
    const parameter = spline.parameterAt(s);
    const place = truth.at(parameter);
    demand(`the order of parameters at ${s}`, Math.max(previous - parameter, 0), 0);
    previous = parameter;

    const exactParameter = exactParameterAt(spline, s);
    const exact = truth.at(exactParameter);
    const slack = blur(exactParameter);
    demand(`exactParameterAt(${s})`, exact.distance - s, exactly + slack);
    demand(`distanceAt(${parameter})`, distanceAt(spline, parameter) - place.distance, exactly + slack);
    const exactPoint = Object.values(exactPointAt(spline, s)).slice(0, spline.dimension);
    demand(`exactPointAt(${s})`, offBy(exactPoint, exact), exactly + slack);
    demand(`the distance of parameterAt(${s})`, place.distance - s, tolerance + slack);
    // The true point at s is a hair along the tangent from the one at the exact parameter.
    const along = (s - exact.distance) / (Math.hypot(...exact.velocity) || 1);
    const truePoint = exact.point.map((x, axis) => x + along * exact.velocity[axis]);
    demand(`pointAt(${s})`, offBy(spline.pointsAt([s], []), { point: truePoint }), tolerance + slack);

    // The shortest step over which the speed shows clear of rounding, in the lookup and in the truth alike.
    const stepFor = (rounding) => (25 * (3e-13 * length + rounding + Number.EPSILON * reach)) / speedTolerance;
    const ahead = spline.parameterAt(Math.min(s + stepFor(slack), length));
    const step = stepFor(Math.max(slack, blur(ahead)));
    if (s + step > length) continue;
    const [first, last] = [s - tolerance, s + step + tolerance];
    // The slowest place within reach is a dip, or else at one end of that reach.
    const isExempt =
      truth.dips.some(({ distance, share }) => share < STALL && distance >= first && distance <= last) ||
      [first, last].some((end) => truth.at(exactParameterAt(spline, Math.min(Math.max(end, 0), length))).share < STALL);
    if (isExempt) continue;
    const covered = truth.at(spline.parameterAt(s + step)).distance - place.distance;
    demand(`the speed at ${s}`, covered / step - 1, speedTolerance);
  }
  return breaches;
}
