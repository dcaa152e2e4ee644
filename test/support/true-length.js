// Arc length by brute force: five-point Gauss-Legendre, halved until it settles, between minima of the speed that a
// dense scan finds. Shares no code, rule or root finder with the baker.

/** The promise's own figure: a stall is where the speed is below this share of its segment's mean. */
export const STALL = 1e-4;

const INNER = Math.sqrt(5 - 2 * Math.sqrt(10 / 7)) / 6;
const OUTER = Math.sqrt(5 + 2 * Math.sqrt(10 / 7)) / 6;
const INNER_WEIGHT = (322 + 13 * Math.sqrt(70)) / 1800;
const OUTER_WEIGHT = (322 - 13 * Math.sqrt(70)) / 1800;

function gauss(f, from, to) {
  const [middle, width] = [(from + to) / 2, to - from];
  const pair = (offset) => f(middle - offset * width) + f(middle + offset * width);
  return width * ((64 / 225) * f(middle) + INNER_WEIGHT * pair(INNER) + OUTER_WEIGHT * pair(OUTER));
}

/** Even steps, and ever smaller ones towards both ends. */
const NEAR_END = [8, 7, 6, 5, 4, 3, 2].map((decade) => 10 ** -decade);
const APPROACH = [...NEAR_END.slice(0, 4), ...Array.from({ length: 12 }, (_, i) => 0.012 / 1.6 ** (11 - i))];
const SCAN = [
  0,
  ...APPROACH,
  ...Array.from({ length: 63 }, (_, i) => (i + 1) / 64),
  ...APPROACH.map((t) => 1 - t).reverse(),
  1,
];

/** The local minima of `f` on [0, 1], ends included. */
export function findMinima(f, scan = SCAN) {
  const values = scan.map(f);
  return scan.flatMap((t, i) => {
    const [before = Infinity, after = Infinity] = [values[i - 1], values[i + 1]];
    if (!(values[i] <= before && values[i] <= after && Math.max(before, after) > values[i] * (1 + 1e-9))) return [];
    let [low, high] = [scan[i - 1] ?? t, scan[i + 1] ?? t];
    for (let step = 0; step < 48; step++) {
      const middle = (low + high) / 2;
      const offset = (high - low) / 64;
      if (f(middle - offset) < f(middle + offset)) high = middle + offset;
      else low = middle - offset;
    }
    return [f(low) < values[i] ? low : t];
  });
}

function measureSegment(segment) {
  const speed = (t) => Math.hypot(...segment(t)[1]);
  // Minima come in close pairs where a curve doubles back briefly, so look again at every scale round each.
  const around = (t) =>
    Array.from({ length: 24 }, (_, i) => 0.04 / 1.6 ** i).flatMap((offset) => [t - offset, t + offset]);
  const inside = (values) => [...new Set(values)].filter((t) => t >= 0 && t <= 1).sort((a, b) => a - b);
  const inner = (values) => values.filter((t) => t > 0 && t < 1);
  const first = findMinima(speed);
  const minima = inside([
    ...first,
    ...findMinima(speed, inside([...SCAN, ...inner(first).flatMap((t) => [t, ...around(t)])])),
  ]);
  // Beside a near-cusp, two estimates can agree by luck. Cuts that close in on it leave nothing to luck.
  const closingIn = (t) =>
    speed(t) < 1e-2 * speed(t + (t < 0.5 ? 0.1 : -0.1)) ? NEAR_END.flatMap((offset) => [t - offset, t + offset]) : [];
  const cuts = inside([
    0,
    0.25,
    0.5,
    0.75,
    1,
    ...NEAR_END,
    ...NEAR_END.map((t) => 1 - t),
    ...minima,
    ...inner(minima).flatMap(closingIn),
  ]);
  const scale = cuts.slice(1).reduce((total, to, i) => total + gauss(speed, cuts[i], to), 0);
  const panels = [];
  let length = 0;
  const halve = (from, to, whole, depth) => {
    const middle = (from + to) / 2;
    const [left, right] = [gauss(speed, from, middle), gauss(speed, middle, to)];
    if (Math.abs(left + right - whole) > 2e-13 * scale && depth < 24) {
      halve(from, middle, left, depth + 1);
      halve(middle, to, right, depth + 1);
      return;
    }
    panels.push({ from, start: length }, { from: middle, start: length + left });
    length += left + right;
  };
  for (let i = 1; i < cuts.length; i++) halve(cuts[i - 1], cuts[i], gauss(speed, cuts[i - 1], cuts[i]), 0);
  const distanceAt = (t) => {
    const { from, start } = panels.findLast((panel) => panel.from <= t);
    return start + gauss(speed, from, t);
  };
  return { segment, speed, minima, length, distanceAt };
}

/** Measures a curve from `trueCurve`. */
export function trueLength({ segments, knots }) {
  let length = 0;
  const parts = segments.map((segment) => {
    const part = { ...measureSegment(segment), start: length };
    length += part.length;
    return part;
  });
  /** The distance, point and velocity at the author's parameter, and its speed: by the unit of parameter, and as a share of the mean. */
  const at = (parameter) => {
    const index = Math.min(
      knots.findLastIndex((knot) => knot <= parameter),
      parts.length - 1,
    );
    const width = knots[index + 1] - knots[index];
    const t = Math.min((parameter - knots[index]) / width, 1);
    const { start, distanceAt, segment, speed, length } = parts[index];
    const [point, velocity] = segment(t);
    return { distance: start + distanceAt(t), point, velocity, rate: speed(t) / width, share: speed(t) / length };
  };
  /** Each minimum of speed and each segment's end: its distance, and its speed as a share of its segment's mean. */
  const dips = parts.flatMap(({ minima, start, distanceAt, speed, length }) =>
    [0, ...minima, 1].map((t) => ({ distance: start + distanceAt(t), share: length && speed(t) / length })),
  );
  return { length, parts, at, dips };
}
