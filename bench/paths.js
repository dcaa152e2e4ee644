// The curves that the contenders are given.
import { trueCurve } from '../test/support/true-curve.js';
import { random, track } from './tracks.js';

/** Cubics with each segment's end points and end velocities: exact for lines and Catmull-Rom curves. */
function cubicsOf(source) {
  const { origin, segments } = trueCurve(source);
  const handle = ([point, velocity], reach) => point.map((x, axis) => origin[axis] + x + reach * velocity[axis]);
  return [
    origin,
    ...segments.flatMap((segment) => [handle(segment(0), 1 / 3), handle(segment(1), -1 / 3), handle(segment(1), 0)]),
  ];
}

function trackPath(options) {
  const source = track(options);
  // Only the floor uses this length, as a scale.
  return { source, cubics: source.points, length: 30 * options.segments };
}

function circlePath(radius) {
  const reach = (4 / 3) * (Math.SQRT2 - 1);
  const quarters = (points) =>
    [0, 1, 2, 3].flatMap((turns) =>
      points.map(
        ([x, y]) =>
          [
            [x, y],
            [-y, x],
            [-x, -y],
            [y, -x],
          ][turns],
      ),
    );
  const scaled = (points) => [...points, [1, 0]].map((point) => point.map((x) => x * radius));
  const points = scaled(
    quarters([
      [1, 0],
      [1, 1],
    ]),
  );
  const weights = points.map((_, i) => (i % 2 ? Math.SQRT1_2 : 1));
  const source = { type: 'nurbs', degree: 2, knots: [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4], weights, points };
  return {
    source,
    cubics: scaled(
      quarters([
        [1, 0],
        [1, reach],
        [reach, 1],
      ]),
    ),
    length: 6 * radius,
    radius,
  };
}

/** What a 2D game might hold: 200 short splines, a fifth each of five kinds. */
function mixedPaths() {
  const next = random(7);
  return Array.from({ length: 200 }, (_, i) => {
    const kind = ['smooth', 'stalls', 'polyline', 'catmull-rom', 'circle'][i % 5];
    const segments = 2 + Math.floor(22 * next());
    if (kind === 'circle') return circlePath(10 + 90 * next());
    const path = trackPath({ segments, kind, dimension: 2, seed: 1 + Math.floor(1e9 * next()) });
    if (kind === 'smooth' || kind === 'stalls') return path;
    const source = { type: kind, points: path.cubics.filter((_, index) => index % 3 === 0) };
    return { ...path, source, cubics: cubicsOf(source) };
  });
}

export function pathsOf(options) {
  if (options.kind === 'mix') return mixedPaths();
  if (options.kind === 'circle') return [{ source: { ...circlePath(100).source, plane: 'xz' } }];
  const path = trackPath(options);
  if (options.kind !== 'polyline') return [path];
  return [{ source: { type: 'polyline', points: path.cubics.filter((_, index) => index % 3 === 0) } }];
}
