import { MAX_DEGREE } from '../../../runtime/file/format.js';
import { type Geometry, type Rule, turnsOfSize } from '../../../runtime/internal.js';
import type { Integrand } from './quadrature.js';

/** Pascal's triangle, up to the degree of a rational curve's velocity. */
export const CHOOSE: number[][] = [[1]];
for (let n = 1; n <= 2 * MAX_DEGREE; n++) CHOOSE.push([0, ...CHOOSE[n - 1]].map((x, k) => x + (CHOOSE[n - 1][k] ?? 0)));

const row = new Float64Array(2 * MAX_DEGREE);

/** Fills `row` with the Bernstein polynomials of a degree at t, where `rest` is 1 − t. */
function fillBasis(degree: number, t: number, rest: number): void {
  const choose = CHOOSE[degree];
  for (let i = 0, power = 1; i <= degree; i++, power *= t) row[i] = choose[i] * power;
  for (let i = degree, power = 1; i >= 0; i--, power *= rest) row[i] *= power;
}

/**
 * The velocity of one segment at a time, as a Bézier curve of its own. For a rational segment it holds the
 * velocity's numerator, which has the same direction and the same zeros.
 */
export class Hodograph implements Integrand {
  readonly degree: number;
  readonly controls: Float64Array;
  segment = 0;
  /** Whether the velocity is a polynomial of at most degree 2 and 3 axes, which has unrolled code. */
  private readonly isQuadratic: boolean;
  /** The x, y and z of the three control points of that quadratic. */
  private readonly quadratic = new Float64Array(9);
  private readonly motion = new Float64Array(6);

  constructor(readonly geometry: Geometry) {
    const { degree, dimension, weights } = geometry;
    this.degree = weights.length ? 2 * degree - 2 : degree - 1;
    this.controls = new Float64Array((this.degree + 1) * dimension);
    this.isQuadratic = !weights.length && degree <= 3 && dimension <= 3;
  }

  load(segment: number): this {
    const { degree, dimension, points, weights } = this.geometry;
    const { controls, quadratic } = this;
    const first = segment * degree * dimension;
    this.segment = segment;
    if (weights.length) this.loadNumerator(first, segment * (degree + 1));
    else
      for (let i = 0; i < controls.length; i++)
        controls[i] = degree * (points[first + dimension + i] - points[first + i]);
    if (!this.isQuadratic) return this;
    for (let axis = 0; axis < dimension; axis++) {
      const start = controls[axis];
      const end = controls[this.degree * dimension + axis];
      quadratic[axis] = start;
      quadratic[3 + axis] = degree === 3 ? controls[dimension + axis] : (start + end) / 2;
      quadratic[6 + axis] = end;
    }
    return this;
  }

  /** Each pair of control points i < j pulls along Pj - Pi, with the product of their weights. */
  private loadNumerator(first: number, firstWeight: number): void {
    const { degree, dimension, points, weights } = this.geometry;
    const choose = CHOOSE[degree];
    this.controls.fill(0);
    for (let i = 0; i < degree; i++) {
      for (let j = i + 1; j <= degree; j++) {
        const k = i + j - 1;
        const pull = (j - i) * choose[i] * choose[j] * weights[firstWeight + i] * weights[firstWeight + j];
        for (let axis = 0; axis < dimension; axis++) {
          const chord = points[first + j * dimension + axis] - points[first + i * dimension + axis];
          this.controls[k * dimension + axis] += (pull * chord) / CHOOSE[this.degree][k];
        }
      }
    }
  }

  speed(t: number): number {
    return this.speedPast(t, 0);
  }

  /** The speed at `start + offset`. Near 1, that is more exact than their rounded sum would give. */
  speedPast(start: number, offset: number): number {
    const t = start + offset;
    const rest = 1 - start - offset;
    if (!this.isQuadratic) return this.speedOfAnyDegree(t, rest);
    const { quadratic } = this;
    const b0 = rest * rest;
    const b1 = 2 * t * rest;
    const b2 = t * t;
    const x = b0 * quadratic[0] + b1 * quadratic[3] + b2 * quadratic[6];
    const y = b0 * quadratic[1] + b1 * quadratic[4] + b2 * quadratic[7];
    const z = b0 * quadratic[2] + b1 * quadratic[5] + b2 * quadratic[8];
    return Math.sqrt(x * x + y * y + z * z);
  }

  /** The arc length between two offsets from `start`, by one application of a rule. Most of a bake's time goes here. */
  lengthPast(start: number, from: number, to: number, rule: Rule): number {
    const width = to - from;
    let meanSpeed = 0;
    for (let i = 0; i < rule.length; i += 2) meanSpeed += rule[i + 1] * this.speedPast(start, from + width * rule[i]);
    return width * meanSpeed;
  }

  private speedOfAnyDegree(t: number, rest: number): number {
    const { controls } = this;
    const { degree, dimension, weights } = this.geometry;
    fillBasis(this.degree, t, rest);
    let square = 0;
    for (let axis = 0; axis < dimension; axis++) {
      let velocity = 0;
      for (let i = 0; i <= this.degree; i++) velocity += row[i] * controls[i * dimension + axis];
      square += velocity * velocity;
    }
    if (weights.length === 0) return Math.sqrt(square);
    fillBasis(degree, t, rest);
    let weight = 0;
    for (let i = 0; i <= degree; i++) weight += row[i] * weights[this.segment * (degree + 1) + i];
    return Math.sqrt(square) / (weight * weight);
  }

  /** The x, y and z of the hodograph, and then those of its derivative. The array is reused. */
  derivatives(t: number): Float64Array {
    const { quadratic, motion } = this;
    if (!this.isQuadratic) return this.derivativesOfAnyDegree(t);
    for (let axis = 0; axis < 3; axis++) {
      const behind = (1 - t) * quadratic[axis] + t * quadratic[3 + axis];
      const ahead = (1 - t) * quadratic[3 + axis] + t * quadratic[6 + axis];
      motion[axis] = (1 - t) * behind + t * ahead;
      motion[3 + axis] = 2 * (ahead - behind);
    }
    return motion;
  }

  private derivativesOfAnyDegree(t: number): Float64Array {
    const { degree, controls, motion } = this;
    const { dimension } = this.geometry;
    for (let axis = 0; axis < Math.min(dimension, 3); axis++) {
      for (let i = 0; i <= degree; i++) row[i] = controls[i * dimension + axis];
      if (degree === 0) row[1] = row[0];
      for (let count = degree; count > 1; count--) {
        for (let i = 0; i < count; i++) row[i] = (1 - t) * row[i] + t * row[i + 1];
      }
      motion[axis] = (1 - t) * row[0] + t * row[1];
      motion[3 + axis] = degree * (row[1] - row[0]);
    }
    return motion;
  }

  /** The length of a segment whose velocity never changes, such as a line or a point; otherwise NaN. */
  steadyLength(): number {
    const { degree, dimension, points, weights } = this.geometry;
    const first = this.segment * degree * dimension;
    let square = 0;
    let drift = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const chord = points[first + degree * dimension + axis] - points[first + axis];
      square += chord * chord;
      for (let i = 1; i < degree; i++) {
        drift += Math.abs(points[first + i * dimension + axis] - points[first + axis] - (i / degree) * chord);
      }
    }
    const length = Math.sqrt(square);
    const firstWeight = this.segment * (degree + 1);
    for (let i = 1; i <= degree && weights.length; i++) {
      drift += length * Math.abs(weights[firstWeight + i] / weights[firstWeight] - 1);
    }
    return drift <= 1e-13 * length ? length : NaN;
  }

  /** The parameters inside the segment at which the speed has a minimum below `limit`. */
  minimaBelow(limit: number): number[] {
    // A maximum so low is passed too. It lies between two minima, and a cut there does no harm.
    return turnsOfSize(this.controls, this.degree, this.geometry.dimension).filter((t) => this.speed(t) < limit);
  }
}
