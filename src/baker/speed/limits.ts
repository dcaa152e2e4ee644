/**
 * Runs within limits are worked out in squared speed, called energy here, against distance. In those terms full
 * acceleration and full braking are straight lines, and `cornering` allows an energy in proportion to the radius.
 */
import type { LimitedSpeed } from '../../description.js';

/** A limit that does not apply is infinite. */
export type Limits = Required<LimitedSpeed>;

/** The energy after gaining speed at a rate, which may be infinite, over a distance. */
export const gain = (energy: number, rate: number, distance: number): number =>
  distance > 0 ? energy + 2 * rate * distance : energy;
