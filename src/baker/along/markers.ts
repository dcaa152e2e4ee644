import type { SplineDescription } from '../../description.js';
import type { TabledCurve } from '../tables/build.js';
import { distanceOfPlace } from './places.js';

export interface Marker {
  name: string;
  distance: number;
}

export function bakeMarkers(spline: SplineDescription, curve: TabledCurve): Marker[] {
  return [...(spline.markers ?? [])]
    .map(([name, place]) => ({ name, distance: distanceOfPlace(spline, curve, place, ['markers', name]) }))
    .sort((a, b) => a.distance - b.distance);
}
