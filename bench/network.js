// Connecting and routing a town: a grid of one-way streets, each a spline of its own.
import { bake } from 'arcbake';
import { findRoute, readSplines } from 'arcbake/runtime';

/** About `count` streets, which run east and south from each crossing. */
function town(count) {
  const side = Math.round(Math.sqrt(count / 2));
  const crossings = Array.from({ length: side * side }, (_, i) => [10 * (i % side), 10 * Math.floor(i / side)]);
  return crossings.flatMap(([x, y]) => [
    {
      type: 'polyline',
      points: [
        [x, y],
        [x + 10, y],
      ],
    },
    {
      type: 'polyline',
      points: [
        [x, y],
        [x, y + 10],
      ],
    },
  ]);
}

function quickest(work) {
  const times = Array.from({ length: 3 }, () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return Math.min(...times);
}

/** Milliseconds. The route runs from corner to corner, so its search visits every street. */
export function measureNetwork(count) {
  const splines = town(count);
  const set = readSplines(bake({ splines, connect: 1 }).bytes);
  const route = () => findRoute(set.get(0), 0, set.get(splines.length - 1), 10);
  if (!route()) throw new Error('The town is not connected.');
  return {
    streets: splines.length,
    plain: quickest(() => bake({ splines })),
    connected: quickest(() => bake({ splines, connect: 1 })),
    route: quickest(route),
  };
}
