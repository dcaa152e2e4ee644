// Our own Newton-bisection solver, run for every lookup, with no table.
import { createSolver } from 'arcbake';
import { prepare as bareCubics } from './floor.js';

export function prepare(path) {
  const cubics = bareCubics(path);
  const { terms, dimension, last } = cubics;
  const slopes = new Float64Array(dimension);
  const solver = createSolver(
    Array.from({ length: last + 1 }, (_, segment) => ({
      domain: [segment, segment + 1],
      velocity(position) {
        const t = position - segment;
        for (let axis = 0, at = 4 * dimension * segment; axis < dimension; axis++, at += 4) {
          slopes[axis] = terms[at + 1] + t * (2 * terms[at + 2] + 3 * t * terms[at + 3]);
        }
        return slopes;
      },
    })),
  );
  return {
    length: solver.length,
    pointAt(distance, out) {
      const { t } = solver.solve(distance);
      const segment = Math.min(t | 0, last);
      return cubics.evaluate(segment, t - segment, out);
    },
  };
}
