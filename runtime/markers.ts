import { extra } from './extras.js';
import { scalar, type Table, tables, text } from './flatbuffer.js';
import { MarkerField, SplineField } from './format.js';
import type { Spline } from './spline.js';
import { unknownName } from './spline-set.js';

/** In order of distance. */
export interface Markers {
  names: string[];
  distances: Float64Array;
}

function readMarkers(table: Table): Markers {
  const markers = tables(table, SplineField.Markers);
  return {
    names: markers.map((marker) => text(marker, MarkerField.Name)),
    distances: Float64Array.from(markers, (marker) => scalar(marker, MarkerField.Distance, Float64Array)),
  };
}

export const markersOf = (spline: Spline): Markers => extra(spline, SplineField.Markers, readMarkers);

/** The names of a spline's markers, in order of distance. */
export const markerNames = (spline: Spline): readonly string[] => markersOf(spline).names;

/** The distance of a marker. An unknown name throws. */
export function markerDistance(spline: Spline, name: string): number {
  const { names, distances } = markersOf(spline);
  const index = names.indexOf(name);
  if (index < 0) unknownName('marker', name, names);
  return distances[index];
}
