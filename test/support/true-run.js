// Checks a run within limits against the true curve. Shares no code with the baker: curvature comes from differences of
// the textbook velocity, and the fastest run from the usual two passes over a dense grid.
import { distanceAtTime, durationOf, speedAtTime } from 'arcbake/runtime';
import { motionKeysOf } from '../../runtime/internal.js';
import { trueCurve } from './true-curve.js';
import { trueLength } from './true-length.js';

const size = (vector) => Math.hypot(...vector);

/** The angle between two vectors, good near 0 and near π. */
function angleBetween(a, b) {
  const [p, q] = [size(a), size(b)];
  return 2 * Math.atan2(size(a.map((x, i) => x / p - b[i] / q)), size(a.map((x, i) => x / p + b[i] / q)));
}

/** A cell may turn this far, and its speed may change by this share. */
const FINE = 0.004;

/**
 * Cuts a curve into short cells, each with its mean curvature: the angle turned over its length. They close in on every
 * stall and tight bend, down to `shortest` as a share of the length. A turn that is tighter still is left as a gap.
 */
export function trueCells(source, cellsInSegment = 512, shortest = 1e-10) {
  const curve = trueCurve(source);
  const { parts, length } = trueLength(curve);
  const cells = [];
  for (const { segment, minima, start, distanceAt, length: meanSpeed } of parts) {
    const sample = (t) => ({ t, velocity: segment(t)[1], distance: start + distanceAt(t) });
    const cut = (first, last) => {
      const angle = angleBetween(first.velocity, last.velocity);
      const change = Math.abs(Math.log(size(first.velocity) / size(last.velocity)));
      const width = last.distance - first.distance;
      if (!(angle < FINE && change < 8 * FINE) && width > shortest * length && last.t - first.t > 1e-14) {
        const middle = sample((first.t + last.t) / 2);
        cut(first, middle);
        cut(middle, last);
        return;
      }
      // Near a stall, the rounding of the velocity turns it this far.
      const blur = (1e-13 * (meanSpeed + size(curve.origin))) / Math.min(size(first.velocity), size(last.velocity));
      if (!(width > 0 && angle < FINE && blur < 1e-5)) return;
      const curvature = angle > blur ? angle / width : 0;
      cells.push({
        from: first.distance,
        to: last.distance,
        curvature,
        leaving: first.velocity,
        arriving: last.velocity,
      });
    };
    const even = Array.from({ length: cellsInSegment + 1 }, (_, i) => i / cellsInSegment);
    const ends = [...new Set([0, ...minima, 1])];
    ends.slice(1).forEach((to, i) => {
      const from = ends[i];
      // The promise passes over slivers.
      if (distanceAt(to) - distanceAt(from) <= 1e-8 * length) return;
      const samples = [from, ...even.filter((t) => t > from && t < to), to].map(sample);
      for (let k = 1; k < samples.length; k++) cut(samples[k - 1], samples[k]);
    });
  }
  return cells;
}

/** Cuts cells in two at some distances, none of which may share a cell. */
export const cutCells = (cells, distances) =>
  cells.flatMap((cell) => {
    const cut = distances.find((distance) => distance > cell.from && distance < cell.to);
    return cut === undefined
      ? [cell]
      : [
          { ...cell, to: cut },
          { ...cell, from: cut, leaving: cell.arriving },
        ];
  });

/** Where one cell does not run smoothly into the next: the angle turned, and the gap that was too fine to measure. */
export function findJoints(cells, { closed, length }) {
  return cells.flatMap(({ from, leaving }, i) => {
    const before = closed ? cells.at(i - 1) : cells[i - 1];
    if (!before) return [];
    const [angle, gap] = [angleBetween(before.arriving, leaving), from - before.to + (i ? 0 : length)];
    return angle > 1e-9 || gap > 1e-11 * length ? [{ distance: from, angle, gap }] : [];
  });
}

/** The duration of the fastest run over cells, which stops at the distances in `stops`. */
export function fastestTime(cells, closed, limits, stops = []) {
  const { max, accelerate = Infinity, brake = Infinity, cornering = Infinity } = limits;
  const ceilings = cells.map(({ curvature }) => Math.min(max ** 2, cornering / curvature));
  const energies = [...ceilings, Infinity].map((ceiling, i) => Math.min(ceiling, ceilings[i - 1] ?? Infinity));
  for (const stop of stops) {
    const next = cells.findIndex(({ from, to }) => (from + to) / 2 > stop);
    energies[next < 0 ? cells.length : next] = 0;
  }
  const widths = cells.map(({ from, to }) => to - from);
  const last = cells.length;
  for (let lap = 0; lap < 2; lap++) {
    energies[0] = energies[last] = closed ? Math.min(energies[0], energies[last]) : 0;
    for (let i = 0; i < last; i++)
      energies[i + 1] = Math.min(energies[i + 1], energies[i] + 2 * accelerate * widths[i]);
    for (let i = last - 1; i >= 0; i--) energies[i] = Math.min(energies[i], energies[i + 1] + 2 * brake * widths[i]);
  }
  // In each cell it speeds up, cruises and slows down.
  return widths.reduce((time, width, i) => {
    const [entry, exit] = [energies[i], energies[i + 1]];
    const [up, down] = [1 / (2 * accelerate), 1 / (2 * brake)];
    const top = Math.max(Math.min(ceilings[i], (width + up * entry + down * exit) / (up + down)), entry, exit);
    const [rise, fall] = [up * (top - entry), down * (top - exit)];
    const ramps = [(2 * rise) / (Math.sqrt(entry) + Math.sqrt(top)), (2 * fall) / (Math.sqrt(exit) + Math.sqrt(top))];
    return time + ramps[0] + ramps[1] + (width - rise - fall) / Math.sqrt(top);
  }, 0);
}

/** The first time at which the profile is at a distance. */
export function timeOf(spline, distance) {
  let [early, late] = [0, durationOf(spline)];
  for (let step = 0; step < 55; step++) {
    const time = (early + late) / 2;
    if (distanceAtTime(spline, time) < distance) early = time;
    else late = time;
  }
  return late;
}

/**
 * The most of each limit that a run uses, where 1 is all of it. It looks in every cell and all through every piece of
 * the profile.
 */
export function measureUse(spline, cells, limits) {
  const { max, accelerate = Infinity, brake = Infinity, cornering = Infinity } = limits;
  const use = { max: 0, accelerate: 0, brake: 0, cornering: 0 };
  const note = (limit, share) => {
    use[limit] = Math.max(use[limit], share);
  };

  // A cell's mean curvature is reached somewhere inside it, where the speed is at least the least in the cell.
  for (const { from, to, curvature } of cells) {
    if (to - from < 1e-11 * spline.length || curvature * max ** 2 < cornering / 2) continue;
    const speeds = [from, (from + to) / 2, to].map((distance) => speedAtTime(spline, timeOf(spline, distance)));
    note('cornering', (Math.min(...speeds) ** 2 * curvature) / cornering);
  }

  const keyTimes = motionKeysOf(spline).map(({ time }) => time);
  const shares = [0, 0.001, 0.1, 0.3, 0.5, 0.7, 0.9, 0.999];
  const times = keyTimes.flatMap((time, i) => shares.map((x) => time + x * ((keyTimes[i + 1] ?? time) - time)));
  const speeds = times.map((time) => speedAtTime(spline, time));
  const clock = 1e-9 * durationOf(spline);
  speeds.forEach((speed, i) => {
    note('max', speed / max);
    if (i === 0) return;
    const change = Math.abs(speed - speeds[i - 1]) - 1e-6 * speed;
    const [limit, rate] = speed > speeds[i - 1] ? ['accelerate', accelerate] : ['brake', brake];
    note(limit, change / (rate * (times[i] - times[i - 1] + clock)));
  });
  return use;
}
