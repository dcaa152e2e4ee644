/**
 * Covers a range with intervals nearly as wide as a fit allows, predicting each width from the last error as an ODE
 * solver does.
 */
import { powerOfTwoBelow, roundToGrid } from './grid.js';
import { storable } from './stretches.js';

export interface Fit {
  /** As a share of what is allowed, so a fit passes at 1 or less. */
  error: number;
}

/** The error of a fit that fails for a reason with no size. It halves the next try. */
export const UNFIT = 50;

/** The error that the next width aims for. */
const TARGET_ERROR = 0.8;

/** An interval's end is rounded to a grid with at least this many steps in its width. */
const GRID_STEPS = 32;

/** Where a step starts, and the parameter that it must not pass, which may lie on either side. */
export interface Range {
  segment: number;
  anchor: number;
  limit: number;
}

export interface Step<Result> {
  /** It has failed only if no narrower interval can be stored. */
  fit: Result;
  end: number;
  /** The width to give the next step. */
  nextWidth: number;
}

/** Fits an interval from the anchor towards the limit. It tries `firstWidth`, then ever less until the fit passes. */
export function step<Result extends Fit>(
  fitBetween: (from: number, to: number) => Result,
  { segment, anchor, limit }: Range,
  firstWidth = 1,
): Step<Result> {
  const remaining = Math.abs(limit - anchor);
  const narrowest = Number.EPSILON * Math.max(segment, 1);
  // A try at the whole rest is worth a risk, since it saves an interval.
  let width = Math.max(1.3 * firstWidth > remaining ? remaining : firstWidth, narrowest);
  for (let failures = 0; ; failures++) {
    const grid = powerOfTwoBelow(width / GRID_STEPS);
    const rounded = storable(segment, roundToGrid(anchor + Math.sign(limit - anchor) * width, grid));
    const end = width >= remaining ? limit : rounded;
    const fit = fitBetween(Math.min(anchor, end), Math.max(anchor, end));
    // A sextic's error goes as the 7th power of its width, and its slope's as the 6th.
    const growth = Math.fround(Math.cbrt(Math.sqrt(TARGET_ERROR / fit.error)));
    if (fit.error <= 1 || !(width > narrowest)) {
      // A width that is too bold costs one more try; one that is too shy costs bytes in every game.
      return { fit, end, nextWidth: width * (fit.error <= 1 ? Math.min(2 * growth, 8) : 2) };
    }
    width = Math.max(width * Math.max(Math.min(growth, 0.9), failures < 2 ? 0.5 : 0.25), narrowest);
  }
}
