/** Bounds on a polynomial in Bernstein form. */
import { MAX_DEGREE } from '../../../runtime/file/format.js';
import { CHOOSE } from '../solver/hodograph.js';

/** A polynomial whose values are vectors, as `degree + 1` control points. */
export interface Bezier {
  controls: Float64Array;
  degree: number;
  dimension: number;
}

/** All the values that a polynomial takes on a disc lie within `spread` of a vector whose size is `centre`. */
export interface Ball {
  centre: number;
  spread: number;
}

const row = new Float64Array(2 * MAX_DEGREE);
const squares = new Float64Array(2 * MAX_DEGREE);

/**
 * Bounds a polynomial at every real or complex parameter within `radius` of `t`, by its Taylor series there. When de
 * Casteljau's construction at `t` has k + 1 points left, their kth difference times C(degree, k) is the kth term.
 */
export function ballAround({ controls, degree, dimension }: Bezier, t: number, radius: number): Ball {
  for (let k = 0; k <= degree; k++) squares[k] = 0;
  for (let axis = 0; axis < dimension; axis++) {
    for (let i = 0; i <= degree; i++) row[i] = controls[i * dimension + axis];
    for (let k = degree; k >= 0; k--) {
      const choose = CHOOSE[k];
      let difference = 0;
      for (let i = 0; i <= k; i++) difference = choose[i] * row[i] - difference;
      squares[k] += difference * difference;
      for (let i = 0; i < k; i++) row[i] = (1 - t) * row[i] + t * row[i + 1];
    }
  }
  let spread = 0;
  for (let k = degree; k > 0; k--) spread = radius * (spread + CHOOSE[degree][k] * Math.sqrt(squares[k]));
  return { centre: Math.sqrt(squares[0]), spread };
}

/** A polynomial written as t^atStart (1 − t)^atEnd × rest. */
export interface Factored {
  atStart: number;
  atEnd: number;
  rest: Bezier;
}

/** Divides out the zeros that control points of exactly zero put at either end. */
export function factorEnds(bezier: Bezier): Factored {
  const { controls, degree, dimension } = bezier;
  const isZero = (point: number): boolean => {
    for (let axis = 0; axis < dimension; axis++) if (controls[point * dimension + axis] !== 0) return false;
    return true;
  };
  let atStart = 0;
  let atEnd = 0;
  while (atStart < degree && isZero(atStart)) atStart++;
  while (atStart + atEnd < degree && isZero(degree - atEnd)) atEnd++;
  const restDegree = degree - atStart - atEnd;
  if (restDegree === degree) return { atStart, atEnd, rest: bezier };
  const rest = new Float64Array((restDegree + 1) * dimension);
  for (let i = 0; i <= restDegree; i++) {
    const scale = CHOOSE[degree][atStart + i] / CHOOSE[restDegree][i];
    for (let axis = 0; axis < dimension; axis++) {
      rest[i * dimension + axis] = scale * controls[(atStart + i) * dimension + axis];
    }
  }
  return { atStart, atEnd, rest: { controls: rest, degree: restDegree, dimension } };
}

/**
 * A lower bound on a scalar polynomial over [0, 1]: its least coefficient. While that is below `wanted`, the range is
 * halved, up to `halvings` times, which brings the coefficients closer to the values.
 */
export function lowerBound(coefficients: readonly number[], wanted: number, halvings: number): number {
  const last = coefficients.length - 1;
  let least = Infinity;
  for (let i = 0; i <= last; i++) least = Math.min(least, coefficients[i]);
  // The end coefficients are values, so halving cannot raise the bound above them.
  if (!(least < wanted && least < Math.min(coefficients[0], coefficients[last])) || halvings === 0) return least;
  const left = coefficients.slice();
  const right = coefficients.slice();
  for (let level = 1; level <= last; level++) {
    for (let i = 0; i <= last - level; i++) right[i] = (right[i] + right[i + 1]) / 2;
    left[level] = right[0];
  }
  return Math.min(lowerBound(left, wanted, halvings - 1), lowerBound(right, wanted, halvings - 1));
}
