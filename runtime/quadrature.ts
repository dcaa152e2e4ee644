/** Arc length by Gauss-Lobatto quadrature. */
import { cursor } from './cursor.js';
import { evaluate, type Geometry } from './geometry.js';

/** Pairs of a node in [0, 1] and its weight, in rising order. */
export type Rule = Float64Array;

/**
 * The Gauss-Lobatto rule of `count` nodes, exact up to degree 2 × count - 3. Unlike Gauss-Legendre it samples both
 * ends, so it cannot miss a stall there, and its last sample is the derivative that Newton's method needs next.
 */
export function lobatto(count: number): Rule {
  const rule = new Float64Array(2 * count);
  const degree = count - 1;
  for (let i = 0; i < count; i++) {
    // Newton's method on the derivative of the Legendre polynomial, from the nearest Chebyshev point.
    let x = -Math.cos((Math.PI * i) / degree);
    let legendre = x;
    for (let step = 0; step < 9; step++) {
      let lower = 1;
      legendre = x;
      for (let n = 2; n < count; n++) {
        [lower, legendre] = [legendre, ((2 * n - 1) * x * legendre - (n - 1) * lower) / n];
      }
      x -= (x * legendre - lower) / (count * legendre);
    }
    rule[2 * i] = (1 + x) / 2;
    rule[2 * i + 1] = 1 / (count * degree * legendre * legendre);
  }
  return rule;
}

/** The baker keeps every span short enough for this rule to measure any part of it to full precision. */
export const SPAN_RULE: Rule = /* @__PURE__ */ lobatto(17);

/** The stretch of the cursor's segment that `measureArc` measures, and its results. */
export const arc = { from: NaN, to: NaN, length: NaN, endSpeed: NaN };

export function measureArc(geometry: Geometry, rule: Rule): void {
  const { from } = arc;
  const width = arc.to - from;
  let sum = 0;
  let speed = 0;
  if (geometry.cubic) {
    const { points, dimension } = geometry;
    const p0 = cursor.segment * 3 * dimension;
    const p1 = p0 + dimension;
    const p2 = p1 + dimension;
    const p3 = p2 + dimension;
    const x0 = points[p1] - points[p0];
    const x1 = points[p2] - points[p1];
    const x2 = points[p3] - points[p2];
    const y0 = points[p1 + 1] - points[p0 + 1];
    const y1 = points[p2 + 1] - points[p1 + 1];
    const y2 = points[p3 + 1] - points[p2 + 1];
    const z0 = dimension > 2 ? points[p1 + 2] - points[p0 + 2] : 0;
    const z1 = dimension > 2 ? points[p2 + 2] - points[p1 + 2] : 0;
    const z2 = dimension > 2 ? points[p3 + 2] - points[p2 + 2] : 0;
    for (let i = 0; i < rule.length; i += 2) {
      const t = from + width * rule[i];
      const b0 = (1 - t) * (1 - t);
      const b1 = 2 * t * (1 - t);
      const b2 = t * t;
      const x = b0 * x0 + b1 * x1 + b2 * x2;
      const y = b0 * y0 + b1 * y1 + b2 * y2;
      const z = b0 * z0 + b1 * z1 + b2 * z2;
      speed = 3 * Math.sqrt(x * x + y * y + z * z);
      sum += rule[i + 1] * speed;
    }
  } else {
    for (let i = 0; i < rule.length; i += 2) {
      cursor.t = from + width * rule[i];
      evaluate(geometry);
      speed = cursor.speed;
      sum += rule[i + 1] * speed;
    }
  }
  arc.length = sum * width;
  arc.endSpeed = speed;
}
