import { storable } from './stretches.js';

/** Fits the interval between two parameters, and gives its error as a share of what is allowed. */
export interface Fitter {
  fit(from: number, to: number): number;
}

/** The error of a fit that fails for a reason with no size. It halves the next try. */
export const UNFIT = 50;

/** The error that the next width aims for. */
const AIM = 0.8;

/**
 * Covers a range with intervals nearly as wide as a fitter allows, predicting each width from the last error as an
 * ODE solver does.
 */
export class Stepper {
  private width = 1;

  constructor(private readonly fitter: Fitter) {}

  /** Forgets the last width, so that the next step tries the whole range. */
  reset(): void {
    this.width = 1;
  }

  /**
   * Fits an interval from `anchor` towards `limit`, in either direction, and gives where it ends. At the narrowest
   * that can be stored, it gives that whether it fits or not.
   */
  step(segment: number, anchor: number, limit: number): number {
    const remaining = Math.abs(limit - anchor);
    const narrowest = Number.EPSILON * Math.max(segment, 1);
    // A try at the whole rest is worth a risk, since it saves an interval.
    let width = Math.max(1.3 * this.width > remaining ? remaining : this.width, narrowest);
    for (let failures = 0; ; failures++) {
      const end = width >= remaining ? limit : storable(segment, anchor + Math.sign(limit - anchor) * width);
      const error = this.fitter.fit(Math.min(anchor, end), Math.max(anchor, end));
      // A sextic's error goes as the 7th power of its width, and its slope's as the 6th.
      const change = Math.fround(Math.cbrt(Math.sqrt(AIM / error)));
      if (error <= 1 || width <= narrowest) {
        // A width that is too bold costs one more try; one that is too shy costs bytes in every game.
        this.width = width * (error <= 1 ? Math.min(2 * change, 8) : 2);
        return end;
      }
      width = Math.max(width * Math.max(Math.min(change, 0.9), failures < 2 ? 0.5 : 0.25), narrowest);
    }
  }
}
