import { checkSpline } from '../extras.js';
import type { Spline } from '../spline.js';
import { findCuts, isCorner, placeStations, splitRuns } from './stations.js';

/**
 * A polyline to draw, with both ends and every corner, and more points only where the spline bends.
 *
 * @param tolerance How far the polyline may be from the spline, in the source's units.
 * @returns `dimension` numbers for each point. On a closed spline, the last point is the first again.
 * @example
 * graphics.poly([...flatten(road, 0.25)], road.closed).stroke({ width: 24 });
 */
export function flatten(spline: Spline, tolerance: number): Float64Array {
  checkSpline(spline);
  const size = spline.dimension;
  const pointsAt = (distance: number): Float64Array => spline.pointsAt([distance], new Float64Array(size));
  const cuts = spline.length > 0 ? findCuts(spline) : [0, 0];
  const runs = placeStations(
    splitRuns(cuts, (cut) => isCorner(spline, cut)),
    { size, pointsAt },
    tolerance,
  );
  const stations = runs.flatMap((run, i) => run.slice(i > 0 ? 1 : 0));
  if (spline.closed) stations[stations.length - 1] = stations[0];
  const points = new Float64Array(size * stations.length);
  for (const [i, station] of stations.entries()) points.set(station.points, size * i);
  return points;
}
