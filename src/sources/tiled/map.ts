/** What matters of a Tiled map, whether it was saved as XML or as JSON. */
import type { Point } from '../../description.js';
import type { SourceLocation } from '../../errors.js';

/** Objects of any other kind are not paths. */
export type Outline =
  { kind: 'polyline' | 'polygon'; points: readonly Point[] } | { kind: 'ellipse' | 'capsule' | 'other' };

/** What an object may take from a template. Whatever the object does not set is `undefined`. */
export interface Traits {
  name?: string;
  width?: number;
  height?: number;
  /** In degrees, clockwise on the screen. */
  rotation?: number;
  outline?: Outline;
  smooth?: boolean;
}

export interface MapObject extends Traits {
  id?: number;
  position: Point;
  /** The sum of the offsets of its layer and that layer's groups, in pixels on the screen. */
  offset: Point;
  template?: string;
  locate(): SourceLocation;
}

export interface TiledMap {
  orientation: string;
  /** Read only for an isometric map. The height is in tiles. */
  grid(): { tileWidth: number; tileHeight: number; height: number };
  objects: MapObject[];
  locate(): SourceLocation;
}
