/** Joins two runs of rings where they meet at a corner, a step or a closed seam. */
import { combine, distanceBetween, dot, norm } from '../vec3.js';
import type { Ring } from './rings.js';

/** A mitre may reach this many times the profile's width, as in SVG. That allows a corner of 29°. */
const MITRE_LIMIT = 4;

/**
 * Slides the points of a run's first ring along the path, onto the plane that halves the corner. On the inside that takes
 * them past the rings that follow, whose points are then drawn in to them, so that no face folds over.
 */
function trim(run: readonly Ring[], other: Ring): void {
  const [end] = run;
  const halfway = combine(end.forward, 1, other.forward, 1);
  const inwards = Math.sign(run[run.length - 1].distance - end.distance);
  end.points.forEach((point, index) => {
    const slide = -dot(combine(point, 1, end.centre, -1), halfway) / dot(end.forward, halfway);
    end.points[index] = combine(point, 1, end.forward, slide);
    for (let i = 1; i < run.length - 1 && Math.abs(run[i].distance - end.distance) < inwards * slide; i++) {
      run[i].points[index] = end.points[index];
    }
  });
}

/** Gives whether the two rings that meet are now one. If not, faces must bridge them. */
export function join(arriving: readonly Ring[], leaving: readonly Ring[], tolerance: number): boolean {
  const [last, first] = [arriving[arriving.length - 1], leaving[0]];
  // A mitre is 1 / cos(turn / 2) times as wide as the profile, and the sum of two unit tangents is 2 cos(turn / 2) long.
  if (norm(combine(last.forward, 1, first.forward, 1)) >= 2 / MITRE_LIMIT) {
    trim([...arriving].reverse(), first);
    trim(leaving, last);
  }
  const meets = last.points.every((point, index) => distanceBetween(point, first.points[index]) <= tolerance / 10);
  if (meets) last.points = first.points;
  return meets;
}
