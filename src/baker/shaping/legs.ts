/** A curve as legs: smooth parts, each with a direction at every point, even where the curve stands still. */
import { combine, dot, norm, toVec3, type Vec3 } from '../../../runtime/vec3.js';
import type { Curve } from '../curves/build.js';
import { pieceAt } from '../curves/chain.js';
import { findStretches } from '../solver/stretches.js';
import { type Bezier, endOf, minus, partOf, sizeOf, snapHandles, startOf, ZERO } from './bezier.js';

/** How a point moves along a leg. Rates are for each unit of the leg's parameter. */
export interface Motion {
  point: Vec3;
  speed: number;
  tangent: Vec3;
  /** The rate of change of the tangent. */
  turning: Vec3;
}

function binomial(n: number, k: number): number {
  let value = 1;
  for (let i = 1; i <= k; i++) value = (value * (n - k + i)) / i;
  return value;
}

/** Σ terms[i] · tⁱ · (1 − t)ⁿ⁻ⁱ: Bernstein's form with the binomials multiplied in. It loses no digits at either end. */
function sumAt(terms: readonly Vec3[], t: number): Vec3 {
  const rest = 1 - t;
  let [x, y, z, power] = [0, 0, 0, 1];
  for (const term of terms) {
    x = x * rest + term.x * power;
    y = y * rest + term.y * power;
    z = z * rest + term.z * power;
    power *= t;
  }
  return { x, y, z };
}

/** The terms of the velocity, times the square of the weight. Each pair of control points adds to one of them. */
function velocityTerms({ points, weights }: Bezier): Vec3[] {
  const degree = points.length - 1;
  if (!weights) {
    return points
      .slice(1)
      .map((point, i) => combine(ZERO, 0, minus(point, points[i]), degree * binomial(degree - 1, i)));
  }
  const terms: Vec3[] = Array(2 * degree - 1).fill(ZERO);
  for (let i = 0; i < degree; i++) {
    for (let j = i + 1; j <= degree; j++) {
      const factor = (j - i) * weights[i] * weights[j] * binomial(degree, i) * binomial(degree, j);
      terms[i + j - 1] = combine(terms[i + j - 1], 1, minus(points[j], points[i]), factor);
    }
  }
  return terms;
}

export class Leg {
  private readonly pointTerms: Vec3[];
  private readonly weightTerms: number[];
  /** The velocity's terms without the factors t and 1 − t that zero-length handles put in it. */
  private readonly heading: Vec3[];
  private readonly headingRate: Vec3[];
  private readonly zerosAtStart: number;
  private readonly zerosAtEnd: number;

  /** `from` and `to` are the positions that it covers on its curve. */
  constructor(
    readonly bezier: Bezier,
    readonly from: number,
    readonly to: number,
  ) {
    const { points, weights } = bezier;
    this.weightTerms = points.map((_, i) => binomial(points.length - 1, i) * (weights?.[i] ?? 1));
    this.pointTerms = points.map((point, i) => combine(ZERO, 0, minus(point, points[0]), this.weightTerms[i]));
    const terms = velocityTerms(bezier);
    const moves = (term: Vec3): boolean => norm(term) > 0;
    this.zerosAtStart = terms.findIndex(moves);
    this.zerosAtEnd = terms.length - 1 - terms.findLastIndex(moves);
    const heading = terms.slice(this.zerosAtStart, terms.length - this.zerosAtEnd);
    this.heading = heading;
    this.headingRate = heading.slice(1).map((term, i) => combine(term, i + 1, heading[i], i + 1 - heading.length));
  }

  positionAt(t: number): number {
    return t === 1 ? this.to : this.from + t * (this.to - this.from);
  }

  part(from: number, to: number): Leg {
    return new Leg(partOf(this.bezier, from, to), this.positionAt(from), this.positionAt(to));
  }

  at(t: number): Motion {
    const weight = this.bezier.weights ? this.weightTerms.reduce((sum, term, i) => sum * (1 - t) + term * t ** i) : 1;
    const heading = sumAt(this.heading, t);
    const size = norm(heading);
    const tangent = combine(heading, 1 / size, ZERO, 0);
    const rate = sumAt(this.headingRate, t);
    return {
      point: t === 1 ? endOf(this.bezier) : combine(startOf(this.bezier), 1, sumAt(this.pointTerms, t), 1 / weight),
      speed: (size * t ** this.zerosAtStart * (1 - t) ** this.zerosAtEnd) / (weight * weight),
      tangent,
      turning: combine(rate, 1 / size, tangent, -dot(rate, tangent) / size),
    };
  }
}

/** The curve is cut where it nearly stops, so that a cusp is a corner between two legs. Specks within `slack` are left out. */
export function legsOf(curve: Curve, slack: number): Leg[] {
  return findStretches(curve).flatMap(({ segment, from, to }) => {
    const { points, weights } = pieceAt(curve, segment);
    const bezier = partOf({ points: points.map(toVec3), weights }, from, to);
    const size = sizeOf(bezier);
    return size > slack ? new Leg(snapHandles(bezier, Math.min(slack, 1e-6 * size)), segment + from, segment + to) : [];
  });
}

/** The most that the tangent turns in half of a step, in radians. */
const HALF_STEP_TURN = 0.1;
const NARROWEST_STEP = 2 ** -44;

/** Parameters from 0 to 1, so close that the tangent turns only a little from each to the next. */
export function gentleSteps(leg: Leg, spend: () => void): number[] {
  const steps = [0];
  const cover = (from: number, start: Motion, to: number, end: Motion): void => {
    spend();
    const half = (to - from) / 2;
    const middle = leg.at(from + half);
    const isGentle = [start, middle, end].every(
      ({ tangent, turning }) => Math.max(norm(turning) * half, norm(minus(tangent, middle.tangent))) <= HALF_STEP_TURN,
    );
    if (isGentle || half < NARROWEST_STEP) steps.push(to);
    else {
      cover(from, start, from + half, middle);
      cover(from + half, middle, to, end);
    }
  };
  cover(0, leg.at(0), 1, leg.at(1));
  return steps;
}
