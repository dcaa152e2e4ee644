import { Extra, extra } from './extras.js';
import { type Markers, readMarkers } from './file/read.js';
import type { Spline } from './spline.js';
import { unknownName } from './spline-set.js';

export const markersOf = (spline: Spline): Markers => extra(spline, Extra.Markers, readMarkers);

/**
 * The names of a spline's markers, in order of distance.
 *
 * @example
 * for (const name of markerNames(line)) addStation(name);
 */
export const markerNames = (spline: Spline): readonly string[] => markersOf(spline).names;

/**
 * A marker's distance from the start, in the source's units. An unknown name throws.
 *
 * @example
 * road.pointAt(markerDistance(road, 'gate'), gate.position);
 */
export function markerDistance(spline: Spline, name: string): number {
  const { names, distances } = markersOf(spline);
  const index = names.indexOf(name);
  if (index < 0) unknownName('marker', name, names);
  return distances[index];
}
