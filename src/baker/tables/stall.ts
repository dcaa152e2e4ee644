/** The exemption in the promise: right beside a stall, where the curve's own speed all but vanishes. */

/** A stall is where the speed is below this share of its segment's mean. */
export const STALL = 1e-4;

/** How far from a stall the speed bound is waived. It is well inside the promise, and tiny on a tiny segment too. */
export const exemptLength = (tolerance: number, segmentLength: number): number =>
  Math.min(tolerance / 2, segmentLength / 8000);
