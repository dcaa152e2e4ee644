/** Where a Bézier curve is locally nearest to and farthest from the origin, by isolating roots in Bernstein form. */

/** Enough for the velocity of a rational curve of the highest degree, whose slope has degree 59. */
const MAX_TERMS = 64;
/** Roots that 40 halvings cannot part count as one. */
const MAX_DEPTH = 40;

/** The results of `findExtrema`, in rising order. */
export const extrema: Float64Array = /* @__PURE__ */ new Float64Array(MAX_TERMS);

/** One row of coefficients for each depth of the subdivision, and where that row's interval starts. */
const rows = /* @__PURE__ */ new Float64Array((MAX_DEPTH + 1) * MAX_TERMS);
const starts = /* @__PURE__ */ new Float64Array(MAX_TERMS);
const scratch = /* @__PURE__ */ new Float64Array(MAX_TERMS);
const binomials = /* @__PURE__ */ new Float64Array(MAX_TERMS);
let found = 0;

/** Leaves the binomial coefficients of `degree` in `binomials`. */
function chooseFrom(degree: number): void {
  binomials[0] = 1;
  for (let i = 0; i < degree; i++) binomials[i + 1] = (binomials[i] * (degree - i)) / (i + 1);
}

/** Newton's method, kept in a bracket, on a row that has exactly one root. */
function refine(depth: number, degree: number, rises: boolean): void {
  const row = depth * MAX_TERMS;
  let low = 0;
  let high = 1;
  let x = 0.5;
  for (let step = 0; step < 60; step++) {
    for (let i = 0; i <= degree; i++) scratch[i] = rows[row + i];
    for (let count = degree; count > 1; count--) {
      for (let i = 0; i < count; i++) scratch[i] = (1 - x) * scratch[i] + x * scratch[i + 1];
    }
    const value = (1 - x) * scratch[0] + x * scratch[1];
    if (value === 0) break;
    if (value > 0 === rises) high = x;
    else low = x;
    const change = value / (degree * (scratch[1] - scratch[0]));
    x -= change;
    if (!(x >= low && x <= high)) x = (low + high) / 2;
    // The error after a Newton step is about the square of the step.
    else if (Math.abs(change) < 1e-9) break;
  }
  extrema[found++] = starts[depth] + x / 2 ** depth;
}

/** A polynomial has at most as many roots as its Bernstein coefficients have changes of sign. */
function isolate(depth: number, degree: number): void {
  const row = depth * MAX_TERMS;
  let changes = 0;
  let sign = 0;
  for (let i = 0; i <= degree; i++) {
    const next = rows[row + i] > 0 ? 1 : rows[row + i] < 0 ? -1 : sign;
    if (next === -sign && next !== 0) changes++;
    sign = next;
  }
  if (changes === 0 || found >= degree) return;
  if (changes === 1 || depth === MAX_DEPTH) {
    refine(depth, degree, sign > 0);
    return;
  }

  // Halving in place leaves the right half in this row, and yields the left half along the way.
  const child = row + MAX_TERMS;
  for (let count = degree; count >= 0; count--) {
    rows[child + degree - count] = rows[row];
    for (let i = 0; i < count; i++) rows[row + i] = (rows[row + i] + rows[row + i + 1]) / 2;
  }
  starts[depth + 1] = starts[depth];
  isolate(depth + 1, degree);
  starts[depth + 1] = starts[depth] + 0.5 / 2 ** depth;
  if (rows[row] === 0) extrema[found++] = starts[depth + 1];
  for (let i = 0; i <= degree; i++) rows[child + i] = rows[row + i];
  isolate(depth + 1, degree);
}

/**
 * Finds the parameters in (0, 1) at which the distance from the origin turns, and gives their count.
 * `weights`, if not empty, has those of this curve from `firstWeight` on.
 *
 * In z = t / (1 - t), a Bézier curve is a quotient of plain polynomials A(z) / W(z), so products are convolutions.
 * The squared distance has the slope's sign in (A·A)' W / 2 - (A·A) W'. Without weights W is (1 + z)^degree,
 * and all but one of its factors cancel.
 */
export function findExtrema(
  controls: Float64Array,
  degree: number,
  dimension: number,
  weights: Float64Array,
  firstWeight: number,
): number {
  const rational = weights.length > 0;
  const weightDegree = rational ? degree : 1;
  const slopeDegree = rational ? 3 * degree - 2 : 2 * degree - 1;
  chooseFrom(degree);
  if (rational) for (let i = 0; i <= degree; i++) binomials[i] *= weights[firstWeight + i];

  for (let k = 0; k <= slopeDegree; k++) rows[k] = 0;
  for (let power = 0; power <= 2 * degree; power++) {
    let square = 0;
    for (let i = Math.max(power - degree, 0), j = power - i; i <= j; i++, j--) {
      let dot = 0;
      for (let axis = 0; axis < dimension; axis++)
        dot += controls[i * dimension + axis] * controls[j * dimension + axis];
      square += (i < j ? 2 : 1) * binomials[i] * binomials[j] * dot;
    }
    for (let l = power ? 0 : 1; l <= weightDegree; l++) {
      rows[power + l - 1] += square * (rational ? binomials[l] * (power / 2 - l) : power / 2 - l * degree);
    }
  }
  chooseFrom(slopeDegree);
  for (let k = 0; k <= slopeDegree; k++) rows[k] /= binomials[k];

  found = 0;
  starts[0] = 0;
  isolate(0, slopeDegree);
  return found;
}
