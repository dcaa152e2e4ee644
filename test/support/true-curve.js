// Each curve type straight from its textbook definition. Shares no code with the baker, which goes by way of Béziers.
// Points are relative to the source's first, so that far-off coordinates cost the truth no precision.

const sum = (terms) => terms[0][1].map((_, axis) => terms.reduce((total, [k, p]) => total + k * p[axis], 0));
export const minus = (a, b) => a.map((x, axis) => x - b[axis]);
export const gap = (a, b) => Math.hypot(...minus(a, b));

/** A segment is `(t) => [point, velocity]` over [0, 1]. */
function bezier(points) {
  const degree = points.length - 1;
  const legs = points.slice(1).map((point, i) => minus(point, points[i]));
  const bernstein = (n, t) => {
    const basis = [];
    for (let i = 0, choose = 1; i <= n; choose = (choose * (n - i)) / ++i)
      basis.push(choose * t ** i * (1 - t) ** (n - i));
    return basis;
  };
  return (t) => [
    sum(bernstein(degree, t).map((b, i) => [b, points[i]])),
    sum(bernstein(degree - 1, t).map((b, i) => [degree * b, legs[i]])),
  ];
}

function hermite(from, leaving, to, arriving) {
  const chord = minus(to, from);
  return (t) => [
    sum([
      [1, from],
      [t * t * (3 - 2 * t), chord],
      [t * (1 - t) ** 2, leaving],
      [t * t * (t - 1), arriving],
    ]),
    sum([
      [6 * t * (1 - t), chord],
      [(1 - t) * (1 - 3 * t), leaving],
      [t * (3 * t - 2), arriving],
    ]),
  ];
}

function catmullRom({ alpha = 0.5, tension = 0.5, closed }, points) {
  const [first, last] = [points[0], points.at(-1)];
  const padded = closed
    ? [last, ...points, first, points[1]]
    : [
        sum([
          [2, first],
          [-1, points[1]],
        ]),
        ...points,
        sum([
          [2, last],
          [-1, points.at(-2)],
        ]),
      ];
  return padded.slice(3).map((_, i) => {
    const [p0, p1, p2, p3] = padded.slice(i, i + 4);
    const [d0, d1, d2] = [minus(p1, p0), minus(p2, p1), minus(p3, p2)];
    if (alpha === 0) return hermite(p1, sum([[tension, minus(p2, p0)]]), p2, sum([[tension, minus(p3, p1)]]));
    let [a, b, c] = [d0, d1, d2].map((d) => Math.hypot(...d) ** alpha);
    if (b < 1e-4) b = 1;
    if (a < 1e-4) a = b;
    if (c < 1e-4) c = b;
    const leaving = sum([
      [(b * b) / (a * (a + b)), d0],
      [a / (a + b), d1],
    ]);
    return hermite(
      p1,
      leaving,
      p2,
      sum([
        [c / (b + c), d1],
        [(b * b) / (c * (b + c)), d2],
      ]),
    );
  });
}

/** Cox-de Boor: the basis functions that are not zero on a knot interval, and their slopes, at a share of it. */
function bsplineBasis(knots, degree, interval, share) {
  const width = knots[interval + 1] - knots[interval];
  let values = [1];
  let slopes = [0];
  for (let order = 1; order <= degree; order++) {
    const next = Array(order + 1).fill(0);
    slopes = Array(order + 1).fill(0);
    values.forEach((value, k) => {
      const [low, high] = [knots[interval - order + 1 + k], knots[interval + 1 + k]];
      const scaled = value / (high - low);
      next[k] += scaled * (high - knots[interval + 1] + (1 - share) * width);
      next[k + 1] += scaled * (knots[interval] - low + share * width);
      slopes[k] -= order * scaled * width;
      slopes[k + 1] += order * scaled * width;
    });
    values = next;
  }
  return [values, slopes];
}

function nurbs({ degree = 3, knots, weights, closed }, points) {
  const count = points.length + (closed && !knots ? degree : 0);
  const clamp = (knot) => (closed ? knot : Math.min(Math.max(knot, 0), count - degree));
  knots ??= Array.from({ length: count + degree + 1 }, (_, i) => clamp(i - degree));
  const intervals = knots.map((_, i) => i).filter((i) => i >= degree && i < count && knots[i] < knots[i + 1]);
  const segments = intervals.map((interval) => (t) => {
    const [values, slopes] = bsplineBasis(knots, degree, interval, t);
    const index = (k) => (interval - degree + k) % points.length;
    const masses = values.map((value, k) => value * (weights?.[index(k)] ?? 1));
    const mass = masses.reduce((a, b) => a + b);
    // Measured from the heaviest point, so that a large weight does not swamp the rest.
    const origin = points[index(masses.indexOf(Math.max(...masses)))];
    const offsets = values.map((_, k) => minus(points[index(k)], origin));
    const offset = sum(masses.map((m, k) => [m / mass, offsets[k]]));
    const pulls = slopes.map((slope, k) => [(slope * (weights?.[index(k)] ?? 1)) / mass, minus(offsets[k], offset)]);
    return [
      sum([
        [1, origin],
        [1, offset],
      ]),
      sum(pulls),
    ];
  });
  return { segments, knots: [...intervals.map((i) => knots[i]), knots[count]] };
}

function polynomial({ coefficients, domain: [min, max] = [0, 1] }) {
  const segment = (share) => {
    const t = min + share * (max - min);
    return [
      coefficients.map((axis) => axis.reduce((total, c, k) => (k ? total + c * t ** k : 0), 0)),
      coefficients.map((axis) => axis.reduce((total, c, k) => (k ? total + k * c * t ** (k - 1) * (max - min) : 0), 0)),
    ];
  };
  return { segments: [segment], knots: [min, max] };
}

function segmentsOf(source, points) {
  const { type, closed, tangents } = source;
  if (type === 'polynomial') return polynomial(source);
  if (type === 'nurbs') return nurbs(source, points);
  if (type === 'catmull-rom') return { segments: catmullRom(source, points) };
  const degree = type === 'bezier' ? (source.degree ?? 3) : 1;
  const all = closed && points.length % degree === 0 ? [...points, points[0]] : points;
  const segments = Array.from({ length: (all.length - 1) / degree }, (_, i) =>
    type === 'hermite'
      ? hermite(all[i], tangents[i], all[i + 1], tangents[(i + 1) % points.length])
      : bezier(all.slice(i * degree, (i + 1) * degree + 1)),
  );
  return { segments };
}

/** `{ origin, segments, knots }` for a source with no `plane`, `scale` or `translate`. */
export function trueCurve(source) {
  const origin = source.points?.[0] ?? source.coefficients.map((axis) => axis[0]);
  const points = source.points?.map((point) => minus(point, origin));
  const { segments, knots = [0, ...segments.map((_, i) => i + 1)] } = segmentsOf(source, points);
  const wraps = source.type === 'nurbs' ? !source.knots : source.type !== 'polynomial';
  const [start, end] = [segments[0](0)[0], segments.at(-1)(1)[0]];
  const leavesGap = source.type === 'bezier' ? points.length % (source.degree ?? 3) !== 0 : !wraps;
  if (source.closed && leavesGap && gap(start, end) > 0) {
    segments.push(bezier([end, start]));
    knots.push(knots.at(-1) + 1);
  }
  return { origin, segments, knots: source.times ?? knots };
}
