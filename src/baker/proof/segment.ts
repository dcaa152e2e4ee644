import type { Hodograph } from '../solver/hodograph.js';
import { exemptLength, STALL } from '../tables/stall.js';
import { type Bezier, type Factored, factorEnds } from './bezier.js';
import { proveLength, type Velocity } from './length.js';
import { polygonLength } from './rounding.js';

/** What the proofs of one segment's spans share. It holds until its hodograph loads another segment. */
export class Segment implements Velocity {
  readonly numerator: Factored;
  readonly weight: Bezier | undefined;
  readonly polygonLength: number;
  private leastLength = NaN;

  /** @param tolerance What is left of the spline's tolerance after rounding. */
  constructor(
    readonly hodograph: Hodograph,
    readonly index: number,
    readonly tolerance: number,
    readonly speedTolerance: number,
  ) {
    const { degree, dimension, weights } = hodograph.geometry;
    const { controls } = hodograph.load(index);
    const firstWeight = index * (degree + 1);
    this.numerator = factorEnds({ controls, degree: hodograph.degree, dimension });
    this.weight = weights.length
      ? { controls: weights.subarray(firstWeight, firstWeight + degree + 1), degree, dimension: 1 }
      : undefined;
    this.polygonLength = polygonLength(hodograph.geometry, index, index + 1);
  }

  /** A lower bound on the segment's length, which is also its mean speed. Few segments need it. */
  private get meanSpeed(): number {
    if (Number.isNaN(this.leastLength)) {
      const { length, error } = proveLength(this, 0, 1);
      this.leastLength = length - error || 0;
    }
    return this.leastLength;
  }

  isStall(t: number): boolean {
    const speed = this.hodograph.speed(t);
    return speed < STALL * this.polygonLength && speed < STALL * this.meanSpeed;
  }

  /** How far from a stall the speed bound is waived. */
  get exemptLength(): number {
    return exemptLength(this.tolerance, this.meanSpeed);
  }
}
