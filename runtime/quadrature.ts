/** Arc length by Gauss-Lobatto quadrature. */

import { evaluate, type Geometry } from './bezier.js';
import { Sample } from './sample.js';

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
    let x = -Math.fround(Math.cos((Math.PI * i) / degree));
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

/** Part of a segment, between two Bézier parameters. `measureArc` fills in the rest. */
export class Arc {
  segment = 0;
  from = NaN;
  to = NaN;
  length = NaN;
  /** The curve's own speed at `to`. */
  endSpeed = NaN;
}

const sample = /* @__PURE__ */ new Sample();

function measureLine({ points, dimension }: Geometry, arc: Arc): void {
  let square = 0;
  for (let i = arc.segment * dimension; i < (arc.segment + 1) * dimension; i++) {
    const change = points[i + dimension] - points[i];
    square += change * change;
  }
  arc.endSpeed = Math.sqrt(square);
  arc.length = arc.endSpeed * (arc.to - arc.from);
}

/** A cubic's velocity over 3 is x0 + x1 t + x2 t² along x, and likewise along y and z. */
function measureCubic({ points, dimension: stride }: Geometry, rule: Rule, arc: Arc): void {
  const p0 = arc.segment * 3 * stride;
  const p1 = p0 + stride;
  const p2 = p1 + stride;
  const p3 = p2 + stride;
  const x0 = points[p1] - points[p0];
  const x1 = 2 * (points[p2] - points[p1] - x0);
  const x2 = points[p3] - points[p2] - x1 - x0;
  const y0 = points[p1 + 1] - points[p0 + 1];
  const y1 = 2 * (points[p2 + 1] - points[p1 + 1] - y0);
  const y2 = points[p3 + 1] - points[p2 + 1] - y1 - y0;
  const z0 = stride > 2 ? points[p1 + 2] - points[p0 + 2] : 0;
  const z1 = stride > 2 ? 2 * (points[p2 + 2] - points[p1 + 2] - z0) : 0;
  const z2 = stride > 2 ? points[p3 + 2] - points[p2 + 2] - z1 - z0 : 0;
  const { from } = arc;
  const width = arc.to - from;
  let sum = 0;
  let speed = 0;
  for (let i = 0; i < rule.length; i += 2) {
    const t = from + width * rule[i];
    const x = x0 + t * (x1 + t * x2);
    const y = y0 + t * (y1 + t * y2);
    const z = z0 + t * (z1 + t * z2);
    speed = Math.sqrt(x * x + y * y + z * z);
    sum += rule[i + 1] * speed;
  }
  arc.length = 3 * sum * width;
  arc.endSpeed = 3 * speed;
}

function measureAnyCurve(geometry: Geometry, rule: Rule, arc: Arc): void {
  const width = arc.to - arc.from;
  sample.segment = arc.segment;
  arc.length = 0;
  for (let i = 0; i < rule.length; i += 2) {
    sample.t = arc.from + width * rule[i];
    evaluate(geometry, sample);
    arc.endSpeed = Math.sqrt(sample.squaredSpeed);
    arc.length += width * rule[i + 1] * arc.endSpeed;
  }
}

/** Sets an arc's length and end speed. */
export function measureArc(geometry: Geometry, rule: Rule, arc: Arc): void {
  const { degree, dimension, weights } = geometry;
  if (weights.length === 0 && degree === 1) measureLine(geometry, arc);
  else if (weights.length === 0 && degree === 3 && (dimension === 2 || dimension === 3))
    measureCubic(geometry, rule, arc);
  else measureAnyCurve(geometry, rule, arc);
}
