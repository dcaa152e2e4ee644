/** Short Chebyshev series Σ c[k] T_k(x) on [−1, 1], and their values at the points x = cos(jπ / steps). */

/** The degree of the series that stands in for a span's error. A sextic's error has little beyond it. */
export const SERIES_DEGREE = 13;
/** Multiplying by x and then integrating each add a term. */
const MAX_TERMS = SERIES_DEGREE + 3;

export interface Grid {
  /** Even. There is one more point than this, and they run from 1 down to −1. */
  steps: number;
  points: Float64Array;
  /** T_k at point j is entry `j * MAX_TERMS + k`, for the points that are not negative. The rest mirror them. */
  table: Float64Array;
  /** A polynomial of degree `steps` or less is nowhere larger than this times its largest size at the points. */
  lebesgue: number;
}

const grids: Grid[] = [];

/** A grid with enough points to determine a polynomial of some degree. */
export function gridFor(degree: number): Grid {
  const steps = Math.max(degree + (degree % 2), 2 * MAX_TERMS);
  grids[steps] ??= {
    steps,
    points: Float64Array.from({ length: steps + 1 }, (_, j) => Math.cos((Math.PI * j) / steps)),
    table: Float64Array.from({ length: (steps / 2 + 1) * MAX_TERMS }, (_, i) =>
      Math.cos((Math.PI * ((Math.floor(i / MAX_TERMS) * (i % MAX_TERMS)) % (2 * steps))) / steps),
    ),
    lebesgue: 1 + (2 / Math.PI) * Math.log(steps + 1),
  };
  return grids[steps];
}

/** Has room for any series here. */
export const newSeries = (): Float64Array => new Float64Array(MAX_TERMS);

/** Writes the first terms of the series through some values at the grid's points: their discrete cosine transform. */
export function fitSeries({ steps, table }: Grid, values: Float64Array, series: Float64Array): void {
  const middle = steps / 2;
  for (let k = 0; k < SERIES_DEGREE; k += 2) {
    let even = (values[0] + values[steps]) / 2 + values[middle] * table[middle * MAX_TERMS + k];
    let odd = (values[0] - values[steps]) / 2;
    for (let j = 1; j < middle; j++) {
      even += (values[j] + values[steps - j]) * table[j * MAX_TERMS + k];
      odd += (values[j] - values[steps - j]) * table[j * MAX_TERMS + k + 1];
    }
    series[k] = even / (k === 0 ? steps : middle);
    series[k + 1] = odd / middle;
  }
  series[SERIES_DEGREE + 1] = series[SERIES_DEGREE + 2] = 0;
}

/** Writes an antiderivative of `(constant + slope × x) × series`, for a series from `fitSeries`. */
export function integrateSeries(series: Float64Array, constant: number, slope: number, integral: Float64Array): void {
  // x T_k = (T_(k−1) + T_(k+1)) / 2, and ∫ T_k = T_(k+1) / 2(k + 1) − T_(k−1) / 2(k − 1). With the constant terms
  // doubled, both rules hold down to k = 0.
  let lower = 2 * constant * series[0] + slope * series[1];
  let current = constant * series[1] + slope * (series[0] + series[2] / 2);
  integral[0] = 0;
  for (let k = 1; k < MAX_TERMS; k++) {
    const here = k + 1 < MAX_TERMS ? series[k + 1] : 0;
    const above = k + 2 < MAX_TERMS ? series[k + 2] : 0;
    const higher = constant * here + (slope * (series[k] + above)) / 2;
    integral[k] = (lower - higher) / (2 * k);
    lower = current;
    current = higher;
  }
}

export interface Interval {
  low: number;
  high: number;
}

/**
 * Writes a series' values at the grid's points, and gives bounds on it over all of [−1, 1]. As a function of the angle
 * θ, where x = cos θ, its second derivative is at most Σ k² |c[k]|. So between points that are h apart in θ, it
 * leaves its chord by at most h² / 8 times that.
 */
export function boundSeries({ steps, table }: Grid, series: Float64Array, values: Float64Array): Interval {
  let low = Infinity;
  let high = -Infinity;
  for (let j = 0; j <= steps / 2; j++) {
    let even = 0;
    let odd = 0;
    for (let k = 0; k < MAX_TERMS; k += 2) {
      even += series[k] * table[j * MAX_TERMS + k];
      odd += series[k + 1] * table[j * MAX_TERMS + k + 1];
    }
    values[j] = even + odd;
    values[steps - j] = even - odd;
    if (even - Math.abs(odd) < low) low = even - Math.abs(odd);
    if (even + Math.abs(odd) > high) high = even + Math.abs(odd);
  }
  let secondDerivative = 0;
  for (let k = 1; k < MAX_TERMS; k++) secondDerivative += k * k * Math.abs(series[k]);
  const angleStep = Math.PI / steps;
  const bulge = (angleStep * angleStep * secondDerivative) / 8;
  return { low: low - bulge, high: high + bulge };
}
