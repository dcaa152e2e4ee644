import { storable } from './stretches.js';

/** Fits the interval between two parameters, and gives its error as a share of what is allowed. */
export interface Fitter {
  fit(from: number, to: number): number;
}

/** The error of a fit that fails for a reason with no size. It halves the next try. */
export const UNFIT = 50;

/** A sextic's error goes as the 7th power of its width, and its slope's as the 6th. */
const ERROR_ORDER = 6;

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
    for (;;) {
      // Equal shares of what remains avoid a sliver at the end.
      const shares = Math.ceil(remaining / this.width - 0.1);
      const width = Math.max(remaining / Math.max(shares, 1), narrowest);
      const end = width >= remaining ? limit : storable(segment, anchor + Math.sign(limit - anchor) * width);
      const error = this.fitter.fit(Math.min(anchor, end), Math.max(anchor, end));
      const change = (0.7 / error) ** (1 / ERROR_ORDER);
      if (error <= 1 || width <= narrowest) {
        this.width = width * (error <= 1 ? Math.min(1.1 * change, 8) : 2);
        return end;
      }
      this.width = width * (change > 0.3 ? Math.min(change, 0.85) : 0.3);
    }
  }
}
