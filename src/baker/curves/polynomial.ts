import type { Piece, PolynomialShape } from '../../description.js';

/**
 * Horner's rule carried out on Bézier coefficients: each step multiplies by the parameter, which is the line
 * from `start` to `end`, and adds a constant.
 */
function toBernstein(coefficients: readonly number[], degree: number, start: number, end: number): number[] {
  let values = [coefficients[degree] ?? 0];
  for (let order = 1; order <= degree; order++) {
    const lower = values;
    values = Array.from({ length: order + 1 }, (_, i) => {
      const product = ((order - i) * start * (lower[i] ?? 0) + i * end * (lower[i - 1] ?? 0)) / order;
      return product + (coefficients[degree - order] ?? 0);
    });
  }
  return values;
}

export function polynomialPiece({ coefficients, domain: [start, end] = [0, 1] }: PolynomialShape): Piece {
  const degree = Math.max(1, ...coefficients.map((axis) => axis.length - 1));
  const axes = coefficients.map((axis) => toBernstein(axis, degree, start, end));
  return { points: axes[0].map((_, i) => axes.map((axis) => axis[i])) };
}
