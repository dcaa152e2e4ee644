/** Checks that the fields of a shape fit together, before anything is computed from them. */
import { MAX_DEGREE, MAX_DIMENSION } from '../../../runtime/file/format.js';
import {
  type FieldPath,
  fail,
  type NurbsShape,
  type PolynomialShape,
  type Shape,
  type SplineDescription,
} from '../../description.js';
import { DEFAULT_DEGREE } from './nurbs.js';

/** Past this ratio, a segment crowds its motion into so few float64 parameters that no lookup could be exact. */
const MAX_WEIGHT_RATIO = 1e6;

function checkCount(spline: SplineDescription, field: string, given: number, needed: number, why: string): void {
  if (given !== needed) fail(spline, [field], `"${field}" needs ${needed} entries (${why}), but has ${given}.`);
}

function checkAtLeast(spline: SplineDescription, given: number, needed: number, what: string): void {
  if (given < needed) fail(spline, ['points'], `${what} needs at least ${needed} points, but has ${given}.`);
}

function checkDegree(spline: SplineDescription, degree: number): void {
  if (Number.isInteger(degree) && degree >= 1 && degree <= MAX_DEGREE) return;
  fail(spline, ['degree'], `"degree" must be a whole number from 1 to ${MAX_DEGREE}, but is ${degree}.`);
}

function checkBezier(spline: SplineDescription, count: number, degree: number): void {
  checkDegree(spline, degree);
  const { closed } = spline;
  checkAtLeast(spline, count, closed ? degree : degree + 1, `A Bézier spline of degree ${degree}`);
  if ((count - 1) % degree === 0 || (closed && count % degree === 0)) return;
  const fewer = count - ((count - 1) % degree);
  const needs = `${degree} × n + 1 points (such as ${fewer} or ${fewer + degree})${closed ? ` or ${degree} × n` : ''}`;
  fail(spline, ['points'], `A Bézier spline of degree ${degree} needs ${needs}, but has ${count}.`);
}

function checkWeights(spline: SplineDescription, weights: readonly number[], reach: number, wraps: boolean): void {
  weights.forEach((weight, i) => {
    const field: FieldPath = ['weights', i];
    if (!(weight > 0)) fail(spline, field, `A weight must be above 0, but is ${weight}.`);
    for (let step = 1; step <= reach && (wraps || i + step < weights.length); step++) {
      const other = weights[(i + step) % weights.length];
      if (other <= 0 || Math.max(weight / other, other / weight) <= MAX_WEIGHT_RATIO) continue;
      fail(
        spline,
        field,
        `The weights of a segment may differ a millionfold at most, but one has ${weight} and ${other}.`,
      );
    }
  });
}

function checkKnots(spline: SplineDescription, knots: readonly number[], count: number, degree: number): void {
  checkCount(spline, 'knots', knots.length, count + degree + 1, `${count} points + degree ${degree} + 1`);
  knots.forEach((knot, i) => {
    if (knot < knots[i - 1])
      fail(spline, ['knots', i], `Knots must not decrease, but ${knot} follows ${knots[i - 1]}.`);
  });
  if (knots[degree] === knots[count]) fail(spline, ['knots'], 'These knots leave the curve no range of parameter.');
  if (!Number.isFinite(knots[count + degree] - knots[0])) fail(spline, ['knots'], 'These knots are too far apart.');
  knots.forEach((knot, i) => {
    if (knot !== knots[i - degree] || knot <= knots[degree] || knot >= knots[count]) return;
    fail(spline, ['knots', i], `The knot ${knot} stands more than ${degree} times, which breaks the curve in two.`);
  });
}

function checkNurbs(spline: SplineDescription, { points, knots, weights, degree = DEFAULT_DEGREE }: NurbsShape): void {
  checkDegree(spline, degree);
  const periodic = spline.closed && !knots;
  checkAtLeast(spline, points.length, periodic ? 2 : degree + 1, `A NURBS of degree ${degree}`);
  if (knots) checkKnots(spline, knots, points.length, degree);
  if (!weights) return;
  checkCount(spline, 'weights', weights.length, points.length, 'one for each point');
  checkWeights(spline, weights, degree, periodic);
}

function checkPolynomial(spline: SplineDescription, { coefficients, domain }: PolynomialShape): void {
  if (coefficients.length < 1 || coefficients.length > MAX_DIMENSION) {
    fail(spline, ['coefficients'], `"coefficients" needs one array for each of 1 to ${MAX_DIMENSION} axes.`);
  }
  coefficients.forEach(({ length }, axis) => {
    if (length >= 1 && length <= MAX_DEGREE + 1) return;
    fail(spline, ['coefficients', axis], `An axis needs 1 to ${MAX_DEGREE + 1} coefficients, but has ${length}.`);
  });
  if (domain && !(domain[0] < domain[1] && Number.isFinite(domain[1] - domain[0]))) {
    fail(spline, ['domain'], `"domain" must rise, but runs from ${domain[0]} to ${domain[1]}.`);
  }
}

export function checkShape(spline: SplineDescription, shape: Shape): void {
  if (shape.type === 'polynomial') checkPolynomial(spline, shape);
  else if (shape.type === 'nurbs') checkNurbs(spline, shape);
  else if (shape.type === 'bezier') checkBezier(spline, shape.points.length, shape.degree ?? DEFAULT_DEGREE);
  else if (shape.type === 'pieces') {
    if (shape.pieces.length === 0) fail(spline, [], 'The spline has no segments.');
    for (const { points, weights } of shape.pieces) {
      checkDegree(spline, points.length - 1);
      if (weights) checkWeights(spline, weights, weights.length, false);
    }
  } else checkAtLeast(spline, shape.points.length, 2, `A ${shape.type} spline`);

  if (shape.type === 'hermite') {
    checkCount(spline, 'tangents', shape.tangents.length, shape.points.length, 'one for each point');
    const [given, needed] = [shape.tangents[0].length, shape.points[0].length];
    if (given !== needed) fail(spline, ['tangents', 0], `A tangent has ${given} numbers, but a point has ${needed}.`);
  }
  if (shape.type === 'catmull-rom' && shape.alpha !== undefined && !(shape.alpha >= 0 && shape.alpha <= 1)) {
    fail(spline, ['alpha'], `"alpha" must be from 0 to 1, but is ${shape.alpha}.`);
  }
}
