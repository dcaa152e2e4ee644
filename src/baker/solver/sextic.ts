/**
 * The interpolant of spans and frame keys: a line plus x (1 - x) bend(x), where bend is a quartic. Whatever rounding
 * does to the bend, the ends stay exact, so neighbours always meet.
 */

import { BEND_TERMS } from '../../../runtime/file/format.js';
import { powerOfTwoBelow, roundToGrid } from './grid.js';

export { BEND_TERMS };

/** `count + 1` Chebyshev-Lobatto points in [0, 1]. Interpolation through them is nearly the best possible. */
export function chebyshevPoints(count: number): Float64Array {
  return Float64Array.from({ length: count + 1 }, (_, i) => (1 - Math.fround(Math.cos((Math.PI * i) / count))) / 2);
}

/** The coefficients of a bend, lowest power first. */
export type Bend = readonly number[];

export const NO_BEND: Bend = [0, 0, 0, 0, 0];

/** The bend that departs from the line by the given amounts at five inner nodes. */
export function fitBend(nodes: Float64Array, departures: Float64Array): Bend {
  const bendAtNode = (i: number): number => departures[i] / (nodes[i] * (1 - nodes[i]));
  const terms = [bendAtNode(0), bendAtNode(1), bendAtNode(2), bendAtNode(3), bendAtNode(4)];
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

/** The Chebyshev polynomials of [0, 1], lowest power first. None is larger than 1 there. */
const CHEBYSHEV = [[1], [-1, 2], [1, -8, 8], [-1, 18, -48, 32], [1, -32, 160, -256, 128]];

/**
 * Rounds a bend to float32s of few bits. Each coefficient, from the highest, is rounded by adding a multiple of the
 * Chebyshev polynomial of its degree. That lets it move far while the bend changes by at most half of `precision`.
 */
export function roundBend(bend: Bend, precision: number): Bend {
  const terms = [bend[0], bend[1], bend[2], bend[3], bend[4]];
  const grid = powerOfTwoBelow(precision);
  for (let power = BEND_TERMS - 1; power >= 0; power--) {
    const chebyshev = CHEBYSHEV[power];
    const rounded = Math.fround(roundToGrid(terms[power], grid * chebyshev[power]));
    const multiple = (rounded - terms[power]) / chebyshev[power];
    for (let i = 0; i < power; i++) terms[i] += multiple * chebyshev[i];
    terms[power] = rounded;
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
