/** What matters of a Tiled map, whether it was saved as XML or as JSON. */
import type { Point } from '../../description.js';
import type { SourceLocation } from '../../errors.js';
import type { Property } from '../settings/property.js';

/** Rectangles, tiles and text are of the kind `other`. */
export type Outline =
  { kind: 'polyline' | 'polygon'; points: readonly Point[] } | { kind: 'ellipse' | 'capsule' | 'point' | 'other' };

/** What an object may take from a template. Whatever the object does not set is `undefined`. */
export interface Traits {
  name?: string;
  width?: number;
  height?: number;
  /** In degrees, clockwise on the screen. */
  rotation?: number;
  outline?: Outline;
  class?: string;
  visible?: boolean;
  properties: readonly Property[];
}

export interface Layer {
  name?: string;
  /** The sum of its offset and those of its groups, in pixels on the screen. */
  offset: Point;
  /** It or one of its groups is hidden. */
  hidden: boolean;
  properties: readonly Property[];
}

export const TOP: Layer = { offset: [0, 0], hidden: false, properties: [] };

/** A layer as it is within its group. */
export function within(group: Layer, own: Layer): Layer {
  return {
    ...own,
    offset: own.offset.map((value, axis) => group.offset[axis] + value),
    hidden: group.hidden || own.hidden,
  };
}

export interface MapObject extends Traits {
  id?: number;
  position: Point;
  layer: Layer;
  /** Those of its template, which its own override. */
  inherited?: readonly Property[];
  template?: string;
  locate(): SourceLocation;
}

export interface TiledMap {
  orientation: string;
  /** One of the map's sizes, such as `tilewidth`. It is an error to lack one that has no `otherwise`. */
  size(name: string, otherwise?: number): number;
  properties: readonly Property[];
  layers: Layer[];
  objects: MapObject[];
  locate(): SourceLocation;
}
