// Seeded random sources of every curve type, rich in the cases that break solvers.

/** Mulberry32, whose neighbouring seeds give unrelated streams. */
export function seeded(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** A source of the size of `scale`, from 1e-6 to 1e7 unless given. */
export function randomSource(random, { scale = 10 ** (13 * random() - 6), dimension, offset } = {}) {
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const between = (min, max) => min + Math.floor(random() * (max - min + 1));
  const list = (count, make) => Array.from({ length: count }, (_, i) => make(i));
  const rising = (count, mayRepeat) => {
    let value = pick(0, -3, 100 * random());
    return list(count, (i) => {
      if (i && !mayRepeat(i)) value += pick(1, 1, 0.01 + random(), 10 * random() + 1e-3);
      return value;
    });
  };

  dimension ??= pick(1, 2, 2, 2, 2, 3, 3, 3, 3, 5);
  const style = pick('free', 'free', 'repeats', 'near-repeats', 'grid', 'collinear', 'almost-collinear', 'mixed-sizes');
  const vector = (size) => list(dimension, () => size * (style === 'grid' ? between(-2, 2) / 2 : 2 * random() - 1));
  const add = (a, b, k = 1) => a.map((x, axis) => x + k * b[axis]);
  const tiny = () => vector(scale * 10 ** (-1 - 11 * random()));
  const origin = vector(offset ?? pick(0, 0, scale, Math.min(1e7, 1e6 * scale)));
  const direction = vector(scale);
  const makePoints = (count) => {
    let last = origin;
    return list(count, () => {
      if (style === 'repeats' && random() < 0.5) return last;
      if (style === 'near-repeats' && random() < 0.5) last = add(last, tiny());
      else if (style === 'mixed-sizes') last = add(last, vector(scale * 10 ** (-6 * random())));
      else if (style === 'collinear') last = add(origin, direction, 2 * random() - 1);
      else if (style === 'almost-collinear') last = add(add(origin, direction, 2 * random() - 1), tiny());
      else last = add(origin, vector(scale));
      return last;
    });
  };

  const closed = random() < 0.25;
  const segments = between(1, 3);
  const makers = {
    polyline: () => ({ points: makePoints(segments + 1), closed }),
    bezier: () => {
      const degree = pick(3, 3, 3, 3, 2, 4, 5, between(1, 16));
      const count = degree > 5 ? 1 : segments;
      const times = random() < 0.2 ? rising(count + 1, () => false) : undefined;
      return {
        degree,
        points: makePoints(degree * count + (closed && degree > 1 ? 0 : 1)),
        closed: closed && degree > 1,
        times,
      };
    },
    cusp: () => {
      // The velocity of this cubic vanishes at `at`, unless its last point is nudged.
      const at = pick(0.5, random(), 10 ** (-6 * random()));
      const [p0, p1, p2] = makePoints(3);
      const [first, second] = [add(p1, p0, -1), add(p2, p1, -1)];
      const reach = Math.min(at / (1 - at), 1) ** 2;
      const points = [origin, add(origin, first, reach)];
      points.push(add(points[1], second, Math.sqrt(reach)));
      const ratio = (1 - at) / at;
      points.push(add(add(points[2], first, -reach * ratio * ratio), second, -2 * ratio * Math.sqrt(reach)));
      if (random() < 0.6) points[3] = add(points[3], tiny());
      return { type: 'bezier', points };
    },
    'catmull-rom': () => ({
      points: makePoints(segments + 1),
      alpha: pick(0, 0.5, 1),
      tension: pick(0.5, 0, 1, random()),
      closed,
    }),
    hermite: () => ({
      points: makePoints(segments + 1),
      tangents: list(segments + 1, () => pick(vector(0), tiny(), vector(3 * scale), direction)),
      closed,
    }),
    nurbs: () => {
      const degree = pick(1, 2, 2, 3, 3, 5);
      const points = makePoints(degree + segments);
      const decades = pick(0, 1, 1, 3, 6);
      const weights = points.map(() => 10 ** (decades * pick(0, 0.999, random())));
      if (closed || random() < 0.4) return { degree, points, weights, closed };
      const clamped = random() < 0.5;
      const count = points.length;
      const knots = rising(
        count + degree + 1,
        (i) =>
          (clamped && (i <= degree || i > count)) || (degree > 1 && i === degree + 2 && i < count && random() < 0.3),
      );
      return { degree, points, weights, knots };
    },
    polynomial: () => {
      // Leaving out the low powers gives a stall of higher order at 0.
      const [lowest, degree] = [pick(1, 1, 2, 3, 5), between(1, 8)];
      const axis = (start) => [start, ...list(degree, (k) => (k + 1 < lowest ? 0 : vector(scale)[0]))];
      return { coefficients: origin.map(axis), domain: pick([0, 1], [-1, 1], [-random(), 0.1 + random()]) };
    },
  };
  const type = pick('polyline', 'bezier', 'bezier', 'cusp', 'catmull-rom', 'hermite', 'nurbs', 'nurbs', 'polynomial');
  return { type, ...makers[type]() };
}
