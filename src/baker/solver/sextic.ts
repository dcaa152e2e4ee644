/**
 * The interpolant of spans and frame keys: a line plus x (1 - x) bend(x), where bend is a quartic. Whatever rounding
 * does to the bend, the ends stay exact, so neighbours always meet.
 */

import { BEND_TERMS } from '../../../runtime/format.js';

export { BEND_TERMS };

/** `count + 1` Chebyshev-Lobatto points in [0, 1]. Interpolation through them is nearly the best possible. */
export function chebyshevPoints(count: number): Float64Array {
  return Float64Array.from({ length: count + 1 }, (_, i) => (1 - Math.fround(Math.cos((Math.PI * i) / count))) / 2);
}

/**
 * Turns the departures from the line at five inner `nodes` into the bend's coefficients, in place: Newton's divided
 * differences, then multiplied out.
 */
export function fitBend(nodes: Float64Array, values: Float64Array): void {
  for (let i = 0; i < BEND_TERMS; i++) values[i] /= nodes[i] * (1 - nodes[i]);
  for (let order = 1; order < BEND_TERMS; order++) {
    for (let i = BEND_TERMS - 1; i >= order; i--)
      values[i] = (values[i] - values[i - 1]) / (nodes[i] - nodes[i - order]);
  }
  for (let order = BEND_TERMS - 2; order >= 0; order--) {
    for (let i = order; i < BEND_TERMS - 1; i++) values[i] -= nodes[order] * values[i + 1];
  }
}

export const bendAt = (bend: Float64Array, x: number): number =>
  bend[0] + x * (bend[1] + x * (bend[2] + x * (bend[3] + x * bend[4])));

export const bendSlopeAt = (bend: Float64Array, x: number): number =>
  bend[1] + x * (2 * bend[2] + x * (3 * bend[3] + x * 4 * bend[4]));
