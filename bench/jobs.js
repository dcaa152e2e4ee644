// One measurement of one contender. It runs alone in a fresh process or page, in Node or in a browser.
import { plainVector } from './contenders/shared.js';
import { measureErrors, shorten } from './errors.js';
import { makeLevel } from './level.js';
import { pathsOf } from './paths.js';
import { random } from './tracks.js';

/** Too many for a branch predictor to learn. */
const LOOKUPS = 65_536;
/** An advancing distance moves this far each time: 15 units a second at 60 frames a second. */
const STRIDE = 0.25;
const ROUNDS = 11;
const ROUND_MILLISECONDS = 15;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function elapsed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** The median nanoseconds for each item, where `run(from, to)` does the items in that range. */
function timeItems(run) {
  let chunk = 16;
  let next = 0;
  const runChunk = () => {
    next = (next + chunk) % LOOKUPS;
    run(next, next + chunk);
  };
  const round = () => {
    // Long chunks keep the clock's own cost out of the figure. Code speeds up as it warms, so look each round.
    while (chunk < 4096 && elapsed(runChunk) < 1) [chunk, next] = [2 * chunk, 0];
    const start = performance.now();
    let items = 0;
    for (; performance.now() - start < ROUND_MILLISECONDS; items += chunk) runChunk();
    return (1e6 * (performance.now() - start)) / items;
  };
  return median(Array.from({ length: 2 * ROUNDS }, round).slice(ROUNDS));
}

function plan(curves, order) {
  const next = random(99);
  const which = Int32Array.from({ length: LOOKUPS }, (_, i) =>
    order === 'random' ? next() * curves.length : i % curves.length,
  );
  const distances = Float64Array.from(which, (index, i) => {
    const { length } = curves[index];
    return order === 'random' ? next() * length : (Math.floor(i / curves.length) * STRIDE) % length;
  });
  return { which, distances };
}

/** Keeps results alive, so that no lookup can be optimised away. */
const sink = new Float64Array(1);

function errorsOf(contender, options, out) {
  const paths = pathsOf(shorten(options));
  return measureErrors(paths, paths.map(contender.prepare), out);
}

const JOBS = {
  /** Whole frames of the level. `way` names the contender's function that sets one up. */
  level(contender, options) {
    const { paths, members } = makeLevel(options);
    const out = new Float32Array(members.length * (options.dimension > 2 ? 16 : 3));
    const frame = contender[options.way](paths.map(contender.prepare), members, out);
    const round = () => {
      const start = performance.now();
      let frames = 0;
      for (; performance.now() - start < 2 * ROUND_MILLISECONDS; frames++) frame(1 / 60);
      return (1e6 * (performance.now() - start)) / (frames * members.length);
    };
    return { nanoseconds: median(Array.from({ length: 2 * ROUNDS }, round).slice(ROUNDS)) };
  },

  /** One of the other lookups, at random distances. */
  lookup(contender, options) {
    const curves = pathsOf(options).map(contender.prepare);
    const { which, distances } = plan(curves, 'random');
    const lookUp = contender.LOOKUPS[options.name];
    const out = { x: 0.5, y: 0.5, z: 0.5, w: 0.5 };
    const nanoseconds = timeItems((from, to) => {
      for (let i = from; i < to; i++) lookUp(curves[which[i]], distances, i, out);
    });
    return { nanoseconds };
  },

  /** At random distances, and then at advancing ones. */
  pointAt(contender, options) {
    const curves = pathsOf(options).map(contender.prepare);
    const out = (contender.newVector ?? plainVector)(options.dimension);
    const { which, distances } = plan(curves, 'random');
    const [only] = curves;
    const alongOne = (from, to) => {
      let sum = 0;
      for (let i = from; i < to; i++) {
        const point = only.pointAt(distances[i], out);
        sum += point.x + point.y;
      }
      sink[0] = sum;
    };
    const alongMany = (from, to) => {
      let sum = 0;
      for (let i = from; i < to; i++) {
        const point = curves[which[i]].pointAt(distances[i], out);
        sum += point.x + point.y;
      }
      sink[0] = sum;
    };
    const run = curves.length === 1 ? alongOne : alongMany;
    const nanoseconds = timeItems(run);
    const ordered = plan(curves, 'advancing');
    which.set(ordered.which);
    distances.set(ordered.distances);
    return { nanoseconds, advancing: timeItems(run), ...(options.withErrors && errorsOf(contender, options, out)) };
  },

  /** From control points to being ready for lookups. The first run also pays for compiling. */
  prepare(contender, options) {
    const [path] = pathsOf(options);
    const times = Array.from({ length: options.segments > 10_000 ? 5 : 11 }, () =>
      elapsed(() => contender.prepare(path)),
    );
    return { milliseconds: median(times), firstMilliseconds: times[0] };
  },

  /** From what a game ships, already in memory, to its first point; once, with all code cold. */
  load(contender, options) {
    const [path] = options.bytes ? [] : pathsOf(options);
    const out = (contender.newVector ?? plainVector)(options.dimension);
    return {
      milliseconds: elapsed(() =>
        (options.bytes ? contender.load(options.bytes) : contender.prepare(path)).pointAt(1000, out),
      ),
    };
  },

  /** With `isNear`, each search is told where its target was a frame before. */
  closest(contender, options) {
    const [spline] = pathsOf(options).map(contender.prepare);
    const next = random(5);
    const distances = Float64Array.from({ length: LOOKUPS }, () => next() * spline.length);
    const targets = Array.from(distances, (distance) => {
      const { x, y, z = 0 } = spline.pointAt(distance);
      return { x: x + 10 * next() - 5, y: y + 10 * next() - 5, z: z + 10 * next() - 5 };
    });
    const nanoseconds = timeItems((from, to) => {
      for (let i = from; i < to; i++) {
        sink[0] = contender.closestDistance(spline, targets[i], options.isNear ? distances[i] - STRIDE : undefined);
      }
    });
    return { nanoseconds };
  },
};

export const runJob = (contender, { job, ...options }) => JOBS[job](contender, options);
