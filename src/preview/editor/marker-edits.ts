/** Markers as the editor shows and changes them, which takes the baked curve as well as the entry. */
import { distanceAt, type Spline } from '../../../runtime/index.js';
import { markersOf } from '../../../runtime/internal.js';
import { domainOf } from '../model/positions.js';
import { waitAt } from '../model/waits.js';
import { clamp, roundTo } from '../numbers.js';
import { isReshaped } from '../source/draft.js';
import { type Entry, hasPoints, ImpossibleEdit, type Marker, type Place } from '../source/entry.js';
import { freeName, placedAt, withMarker } from '../source/places.js';

/** An import of every spline of a file has no one curve to place things on. */
export const takesPlaces = (entry: Entry): boolean => entry.select !== '*';

/** An import's own markers replace all those that it imports, so it starts from a copy of them. */
export function withOwnMarkers(entry: Entry, spline: Spline): Entry {
  if (entry.type !== 'import' || entry.markers || !takesPlaces(entry)) return entry;
  const { names, distances } = markersOf(spline);
  const markers = names.map((name, i): [string, Marker] => {
    const wait = distances[i] === distances[i - 1] ? undefined : waitAt(spline, distances[i]);
    return [name, { fraction: roundTo(distances[i] / (spline.length || 1), 1e-6), wait }];
  });
  return { ...entry, markers: Object.fromEntries(markers) };
}

export function distanceOfMarker(spline: Spline, name: string, { t = 0, distance, fraction }: Marker): number {
  if (fraction !== undefined) return fraction * spline.length;
  const { names, distances } = markersOf(spline);
  return distance ?? distances[names.indexOf(name)] ?? distanceAt(spline, t);
}

/**
 * A distance as a place, of the same kind as `like`. By default that is `t`, which stays put when other points move.
 * A reshaped spline's bake does not say what `t` a distance has, so there it is a fraction.
 */
export function placeAt(entry: Entry, spline: Spline, distance: number, like: Place = {}): Place {
  if (like.distance !== undefined) return { distance: roundTo(distance, 1e-4 * spline.length) };
  if (like.fraction !== undefined || !hasPoints(entry) || isReshaped(entry)) {
    return { fraction: roundTo(distance / (spline.length || 1), 1e-4) };
  }
  const [first, last] = domainOf(spline);
  return {
    t: clamp(roundTo(spline.parameterAt(distance), (1e-3 * (last - first)) / spline.segmentCount), first, last),
  };
}

export function withMarkerAt(entry: Entry, spline: Spline, name: string, distance: number): Entry {
  const own = withOwnMarkers(entry, spline);
  const marker = own.markers?.[name] ?? {};
  return withMarker(own, name, placedAt(marker, placeAt(entry, spline, distance, marker)));
}

export function withNewMarker(entry: Entry, spline: Spline, place: Place): { entry: Entry; name: string } {
  if (!takesPlaces(entry)) throw new ImpossibleEdit('To give this spline markers, import it by its name.');
  const own = withOwnMarkers(entry, spline);
  const name = freeName('marker', [...markersOf(spline).names, ...Object.keys(own.markers ?? {})]);
  return { entry: withMarker(own, name, place), name };
}
