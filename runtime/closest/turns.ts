/** Where a Bézier curve is locally nearest to and farthest from the origin, by isolating roots in Bernstein form. */
import { MAX_DEGREE, MAX_DIMENSION } from '../file/format.js';

/** Enough for the velocity of a rational curve of the highest degree, whose slope has degree 59. */
const MAX_TERMS = 64;
/** Roots that 40 halvings cannot part count as one. */
const MAX_DEPTH = 40;

/** One Bézier segment, and where its distance from the origin turns. The caller fills in the segment. */
export class Turns {
  degree = 0;
  dimension = 0;
  isRational = false;
  /** There is room for the velocity of a rational curve, which has twice its degree. */
  readonly controls = new Float64Array((2 * MAX_DEGREE + 1) * MAX_DIMENSION);
  readonly weights = new Float64Array(MAX_DEGREE + 1);
  /** The parameters of the turns, rising, within (0, 1). */
  readonly parameters = new Float64Array(MAX_TERMS);
  count = 0;
}

/** Pascal's triangle, with row n starting at n × MAX_TERMS. */
const BINOMIALS = /* @__PURE__ */ (() => {
  const triangle = new Float64Array(MAX_TERMS * MAX_TERMS);
  for (let n = 0; n < MAX_TERMS; n++) {
    const row = n * MAX_TERMS;
    triangle[row] = 1;
    for (let k = 1; k <= n; k++) triangle[row + k] = triangle[row - MAX_TERMS + k - 1] + triangle[row - MAX_TERMS + k];
  }
  return triangle;
})();

/** One row of coefficients for each depth of the subdivision, and the interval of that row. */
const rows = /* @__PURE__ */ new Float64Array((MAX_DEPTH + 1) * MAX_TERMS);
const starts = /* @__PURE__ */ new Float64Array(MAX_DEPTH + 1);
const widths = /* @__PURE__ */ Float64Array.from(starts, (_, depth) => 0.5 ** depth);

/** Newton's method, kept in a bracket, on a row that has exactly one root. */
function refine(turns: Turns, depth: number, degree: number, rises: boolean): void {
  const row = depth * MAX_TERMS;
  const binomials = (degree - 1) * MAX_TERMS;
  let low = 0;
  let high = 1;
  // Start where the straight line between the ends crosses zero.
  let x = rows[row] / (rows[row] - rows[row + degree]);
  if (!(x > 0 && x < 1)) x = 0.5;
  for (let step = 0; step < 60; step++) {
    // The last two values of de Casteljau's construction, each by Horner's rule.
    let behind = 0;
    let ahead = 0;
    for (let i = 0, power = 1; i < degree; i++, power *= x) {
      const share = BINOMIALS[binomials + i] * power;
      behind = behind * (1 - x) + share * rows[row + i];
      ahead = ahead * (1 - x) + share * rows[row + i + 1];
    }
    const value = (1 - x) * behind + x * ahead;
    if (value === 0) break;
    if (value > 0 === rises) high = x;
    else low = x;
    const change = value / (degree * (ahead - behind));
    x -= change;
    if (!(x >= low && x <= high)) x = (low + high) / 2;
    // The error after a Newton step is about the square of the step.
    else if (Math.abs(change) < 1e-9) break;
  }
  turns.parameters[turns.count++] = starts[depth] + x * widths[depth];
}

/** A polynomial has at most as many roots as its Bernstein coefficients have changes of sign. */
function isolate(turns: Turns, depth: number, degree: number): void {
  const row = depth * MAX_TERMS;
  let changes = 0;
  let sign = 0;
  for (let i = 0; i <= degree; i++) {
    const next = rows[row + i] > 0 ? 1 : rows[row + i] < 0 ? -1 : sign;
    if (next * sign < 0) changes++;
    sign = next;
  }
  if (changes === 0 || turns.count >= degree) return;
  if (changes === 1 || depth === MAX_DEPTH) {
    refine(turns, depth, degree, sign > 0);
    return;
  }

  // Halving in place leaves the right half in this row, and yields the left half along the way.
  const child = row + MAX_TERMS;
  for (let count = degree; count >= 0; count--) {
    rows[child + degree - count] = rows[row];
    for (let i = 0; i < count; i++) rows[row + i] = (rows[row + i] + rows[row + i + 1]) / 2;
  }
  starts[depth + 1] = starts[depth];
  isolate(turns, depth + 1, degree);
  starts[depth + 1] = starts[depth] + widths[depth + 1];
  if (rows[row] === 0) turns.parameters[turns.count++] = starts[depth + 1];
  for (let i = 0; i <= degree; i++) rows[child + i] = rows[row + i];
  isolate(turns, depth + 1, degree);
}

/** The slope of a cubic's squared distance is point · velocity: a cubic times a quadratic, multiplied out here. */
function findCubicSlope({ controls, dimension }: Turns): number {
  let slope0 = 0;
  let slope1 = 0;
  let slope2 = 0;
  let slope3 = 0;
  let slope4 = 0;
  let slope5 = 0;
  for (let axis = 0; axis < dimension; axis++) {
    const p0 = controls[axis];
    const p1 = controls[dimension + axis];
    const p2 = controls[2 * dimension + axis];
    const p3 = controls[3 * dimension + axis];
    const v0 = p1 - p0;
    const v1 = p2 - p1;
    const v2 = p3 - p2;
    slope0 += p0 * v0;
    slope1 += 0.6 * p1 * v0 + 0.4 * p0 * v1;
    slope2 += 0.3 * p2 * v0 + 0.6 * p1 * v1 + 0.1 * p0 * v2;
    slope3 += 0.1 * p3 * v0 + 0.6 * p2 * v1 + 0.3 * p1 * v2;
    slope4 += 0.4 * p3 * v1 + 0.6 * p2 * v2;
    slope5 += p3 * v2;
  }
  rows[0] = slope0;
  rows[1] = slope1;
  rows[2] = slope2;
  rows[3] = slope3;
  rows[4] = slope4;
  rows[5] = slope5;
  return 5;
}

/**
 * Puts a polynomial with the sign of the squared distance's slope in the first row, and gives its degree.
 *
 * In z = t / (1 − t), a Bézier curve is a quotient of plain polynomials A(z) / W(z), whose coefficients are its own times
 * binomials. The squared distance is A·A / W², so by the quotient rule its slope has the sign of (A·A)′ W / 2 − (A·A) W′.
 * Without weights W is (1 + z)^degree, and all but one of its factors cancel.
 */
function findAnySlope({ controls, degree, dimension, weights, isRational }: Turns): number {
  const binomials = degree * MAX_TERMS;
  const slopeDegree = isRational ? 3 * degree - 2 : 2 * degree - 1;
  for (let k = 0; k <= slopeDegree; k++) rows[k] = 0;
  for (let power = 0; power <= 2 * degree; power++) {
    // The factor of z^power in A·A.
    let square = 0;
    for (let i = Math.max(power - degree, 0), j = power - i; i <= j; i++, j--) {
      let dot = 0;
      for (let axis = 0; axis < dimension; axis++)
        dot += controls[i * dimension + axis] * controls[j * dimension + axis];
      const weight = isRational ? weights[i] * weights[j] : 1;
      square += (i < j ? 2 : 1) * BINOMIALS[binomials + i] * BINOMIALS[binomials + j] * weight * dot;
    }
    for (let l = power ? 0 : 1; l <= (isRational ? degree : 1); l++) {
      const factor = isRational ? BINOMIALS[binomials + l] * weights[l] * (power / 2 - l) : power / 2 - l * degree;
      rows[power + l - 1] += square * factor;
    }
  }
  for (let k = 0; k <= slopeDegree; k++) rows[k] /= BINOMIALS[slopeDegree * MAX_TERMS + k];
  return slopeDegree;
}

/** Sets the parameters at which the segment's distance from the origin turns. None is missed. */
export function findTurns(turns: Turns): void {
  turns.count = 0;
  starts[0] = 0;
  isolate(turns, 0, turns.degree === 3 && !turns.isRational ? findCubicSlope(turns) : findAnySlope(turns));
}
