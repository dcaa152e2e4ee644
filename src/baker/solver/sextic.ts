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

/** The coefficients of a bend, lowest power first. */
export type Bend = readonly number[];

export const NO_BEND: Bend = [0, 0, 0, 0, 0];

/** The bend that departs from the line by the given amounts at five inner nodes. */
export function fitBend(nodes: ArrayLike<number>, departures: readonly number[]): number[] {
  const terms = departures.slice();
  for (let i = 0; i < BEND_TERMS; i++) terms[i] /= nodes[i] * (1 - nodes[i]);
  // Newton's divided differences.
  for (let order = 1; order < BEND_TERMS; order++) {
    for (let i = BEND_TERMS - 1; i >= order; i--) terms[i] = (terms[i] - terms[i - 1]) / (nodes[i] - nodes[i - order]);
  }
  // Newton's form, multiplied out.
  for (let order = BEND_TERMS - 2; order >= 0; order--) {
    for (let i = order; i < BEND_TERMS - 1; i++) terms[i] -= nodes[order] * terms[i + 1];
  }
  return terms;
}

export const bendAt = (bend: Bend, x: number): number =>
  bend[0] + x * (bend[1] + x * (bend[2] + x * (bend[3] + x * bend[4])));

/** The interpolant that runs from 0 to 1. */
export const sexticAt = (bend: Bend, x: number): number => x + x * (1 - x) * bendAt(bend, x);

export function sexticSlopeAt(bend: Bend, x: number): number {
  const bendSlope = bend[1] + x * (2 * bend[2] + x * (3 * bend[3] + x * 4 * bend[4]));
  return 1 + (1 - 2 * x) * bendAt(bend, x) + x * (1 - x) * bendSlope;
}
