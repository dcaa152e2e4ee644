/**
 * Cosine, sine and arctangent to about 1e-15, several times quicker than an engine's own. Each takes the nearest angle
 * from a small table, and covers the little that is left with a short Taylor series.
 */

export class Angle {
  radians = NaN;
  cos = NaN;
  sin = NaN;
}

const enum Table {
  StepsInTurn = 512,
  /** The directions for the arctangent go round the diamond |x| + |y| = 1, with this many on each of its sides. */
  StepsOnSide = 128,
  /** A float64 of this size counts in 1 / `StepsOnSide`, so adding it and taking it away again rounds to a step. */
  Rounder = 1.5 * (2 ** 52 / StepsOnSide),
}

const SINES = /* @__PURE__ */ Float64Array.from({ length: Table.StepsInTurn }, (_, step) =>
  Math.sin(step * ((2 * Math.PI) / Table.StepsInTurn)),
);

/** Sets an angle's cosine and sine from its radians. */
export function findCosAndSin(angle: Angle): void {
  const step = Math.floor(angle.radians * (Table.StepsInTurn / (2 * Math.PI)) + 0.5);
  const rest = angle.radians - step * ((2 * Math.PI) / Table.StepsInTurn);
  const square = rest * rest;
  const cosRest = 1 - square * (1 / 2 - square * (1 / 24));
  const sinRest = rest - rest * square * (1 / 6 - square * (1 / 120));
  const cosStep = SINES[(step + Table.StepsInTurn / 4) & (Table.StepsInTurn - 1)];
  const sinStep = SINES[step & (Table.StepsInTurn - 1)];
  angle.cos = cosStep * cosRest - sinStep * sinRest;
  angle.sin = sinStep * cosRest + cosStep * sinRest;
}

/** The angles of the diamond's upper half, where x runs from -1 to 1 and y is 1 − |x|. */
const DIAMOND = /* @__PURE__ */ Float64Array.from({ length: 2 * Table.StepsOnSide + 1 }, (_, i) => {
  const x = i / Table.StepsOnSide - 1;
  return Math.atan2(1 - Math.abs(x), x);
});

/** Sets an angle's radians, from -π to π, from its cosine and sine or any positive multiple of the two. */
export function findRadians(angle: Angle): void {
  const x = angle.cos;
  const y = Math.abs(angle.sin);
  const size = Math.abs(x) + y;
  const stepX = x / size + Table.Rounder - Table.Rounder;
  const stepY = 1 - Math.abs(stepX);
  const stepRadians = DIAMOND[((stepX + 1) * Table.StepsOnSide) | 0];
  // The tangent of the angle from the step's direction to ours: their cross product over their dot product.
  const rest = (stepX * y - stepY * x) / (stepX * x + stepY * y);
  const square = rest * rest;
  const upper = stepRadians + (rest - rest * square * (1 / 3 - square * (1 / 5)));
  // The sign comes from arithmetic, as a branch on it would often be mispredicted.
  angle.radians = size === 0 ? 0 : upper * (1 - 2 * +(angle.sin < 0));
}
