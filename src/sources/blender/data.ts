/** What the script in Blender reports of a file: its curves as Blender holds them, in Blender's axes. */
import type { Transform } from '../space.js';

/** The samples a control point in a NURBS spline's `roughLength`. */
export const ROUGH_RESOLUTION = 4;

interface AnySpline {
  cyclic: boolean;
  /** Each starts with x, y, z and tilt. Then come a Bézier point's two handles, or any other point's weight. */
  points: number[][];
}

export interface BezierSpline extends AnySpline {
  type: 'bezier';
  easing: 'LINEAR' | 'EASE' | 'CARDINAL' | 'BSPLINE';
}

export interface NurbsSpline extends AnySpline {
  type: 'nurbs';
  order: number;
  endpoint: boolean;
  bezier: boolean;
  /** Blender's length of a polyline through the spline. It is zero if the settings need another count of points. */
  roughLength: number;
}

export type BlendSpline = BezierSpline | NurbsSpline | (AnySpline & { type: 'poly' });

export interface BlendCurve {
  /** `FLAT` is a 2D curve, which has neither twist nor tilt. */
  twist: 'MINIMUM' | 'Z_UP' | 'TANGENT' | 'FLAT';
  splines: BlendSpline[];
}

/** Custom properties, as JSON. */
export type BlendProperties = Record<string, unknown>;

/** A curve object. Each instance of its collection uses it again. */
export interface BlendObject {
  /** An index into `curves`, since objects can share one. */
  curve: number;
  /** The object's own, over those of its curve. */
  properties: BlendProperties;
  collection: string | null;
  /** The empties under it, in its own coordinates. */
  empties: { name: string; point: number[]; properties: BlendProperties }[];
}

export interface BlendData {
  /** `object` is an index into `objects`. */
  uses: { name: string; matrix: Transform; object: number }[];
  objects: BlendObject[];
  /** The `arcbake_` properties of each scene, the open one last. */
  scenes: { name: string; properties: BlendProperties }[];
  curves: BlendCurve[];
  /** The linked files, by paths that are absolute or relative to this one's folder. */
  libraries: string[];
  /** `name` is an object's, or empty for the whole file. */
  warnings: { name: string; reason: string }[];
  fromLaterBlender: boolean;
}
