/**
 * The plain description of a spline: what every reader yields and the baker takes.
 *
 * A reader vouches for types: numbers are finite, and all points of a spline have one dimension. The baker checks
 * meaning (counts, order, ranges), and reports faults through `locate`.
 */
import { BakeError, type SourceLocation, type Warning } from './errors.js';

export type Point = readonly number[];

/** One Bézier segment of degree `points.length - 1`; a conic or other rational curve if it has weights. */
export interface Piece {
  points: readonly Point[];
  weights?: readonly number[];
}

export interface CatmullRomShape {
  type: 'catmull-rom';
  points: readonly Point[];
  alpha?: number;
  tension?: number;
}

export interface NurbsShape {
  type: 'nurbs';
  points: readonly Point[];
  degree?: number;
  knots?: readonly number[];
  weights?: readonly number[];
}

export interface PolynomialShape {
  type: 'polynomial';
  coefficients: readonly (readonly number[])[];
  domain?: readonly [number, number];
}

/** The curve types of the source format, and `pieces`: a chain in which each piece starts where the last ended. */
export type Shape =
  | { type: 'polyline'; points: readonly Point[] }
  | { type: 'bezier'; points: readonly Point[]; degree?: number }
  | { type: 'hermite'; points: readonly Point[]; tangents: readonly Point[] }
  | { type: 'pieces'; pieces: readonly Piece[] }
  | CatmullRomShape
  | NurbsShape
  | PolynomialShape;

/** A shape made of other splines, as they are once placed and shaped. */
export type DerivedShape =
  /** The parts end to end, with their markers and channels. */
  | { type: 'join'; parts: readonly SplineDescription[] }
  /** The original's curve and parameter. Its markers, channels and speeds at places count unless the copy has its own. */
  | { type: 'copy'; original: SplineDescription };

/** Applied in this order. */
export interface Placement {
  plane?: 'xy' | 'xz' | 'yz';
  scale?: number | Point;
  translate?: Point;
}

/** The most that a placement stretches any distance. */
export const stretchOf = ({ scale = 1 }: Placement): number => Math.max(...[scale].flat().map(Math.abs));

export type Place = { t: number } | { distance: number } | { fraction: number };

export type ChannelKey = Place & { value: number | readonly number[] };

export type Blend = 'linear' | 'step' | 'smooth';

export interface ChannelDescription {
  keys: readonly ChannelKey[];
  blend?: Blend;
}

/** `wait` is in seconds. */
export type MarkerPlace = Place & { wait?: number };

/** A keyword of CSS, or the four numbers of `cubic-bezier`. */
export type Ease = 'linear' | 'ease' | 'ease-in' | 'ease-out' | 'ease-in-out' | readonly number[];

export interface TimedSpeed {
  duration: number;
  ease?: Ease;
  shape?: readonly (readonly [number, number])[] | ((fraction: number) => number);
}

export interface PlacedSpeed {
  along: readonly (Place & { speed: number })[];
}

/** A limit that is left out does not apply. */
export interface LimitedSpeed {
  max: number;
  accelerate?: number;
  brake?: number;
  cornering?: number;
}

export type Speed = number | TimedSpeed | PlacedSpeed | LimitedSpeed;

/** An editor's tilt, in radians, right-handed about the forward tangent. */
export interface Tilt {
  /** The index of a segment plus the way through it, whatever the spline's own parameter. */
  position: number;
  angle: number;
}

/** The keys that lead from a spline to one of its fields, as the source format spells them. */
export type FieldPath = readonly (string | number)[];

/** A file's `connect`. Only splines that share one of these objects are connected. */
export interface Connection {
  within: number;
  locate(): SourceLocation;
}

export interface SplineDescription {
  /** Unique in its source. */
  name: string;
  shape: Shape | DerivedShape;
  /** The shape wraps round if its type can; otherwise a line closes any gap. */
  closed: boolean;
  /** Closes any gap with a line and never wraps the shape, as `closed` does on an import. */
  closedByLine?: boolean;
  times?: readonly number[];
  /** Applied first to last. An import adds its own after those of the spline that it names. */
  placements?: readonly Placement[];
  /** From an SVG's user units to CSS pixels, for an import with `"units": "px"`. */
  toPixels?: Placement;
  /** These three follow the placements, in this order. */
  reverse?: boolean;
  round?: number;
  offset?: number;
  tolerance?: number;
  speedTolerance?: number;
  markers?: ReadonlyMap<string, MarkerPlace>;
  channels?: ReadonlyMap<string, ChannelDescription>;
  /** In order, and linear in position between entries. They become the channel `roll`, unless there is one. */
  tilts?: readonly Tilt[];
  frame?: 'transport' | 'upright';
  speed?: Speed;
  /** Plain JSON, for the game. */
  data?: unknown;
  /** The names of the splines whose starts this one's end leads to. */
  next?: readonly string[];
  connect?: Connection;
  /** Splines in different spaces, such as the levels of one project, never connect. */
  space?: string;
  /** Warnings that later settings may answer. It is asked of the finished spline, after any imports of it. */
  review?(spline: SplineDescription): Warning[];
  /** Where a field is in the source, or failing that, the nearest thing that holds it. Called only on a fault. */
  locate(field: FieldPath): SourceLocation;
}

/** Whether any of `reverse`, `round` and `offset` has an effect. */
export const isShaped = ({
  reverse,
  round,
  offset,
}: Pick<SplineDescription, 'reverse' | 'round' | 'offset'>): boolean => Boolean(reverse || round || offset);

/** The splines that a shape is made of. */
export function splinesIn(shape: Shape | DerivedShape): readonly SplineDescription[] {
  if (shape.type === 'join') return shape.parts;
  return shape.type === 'copy' ? [shape.original] : [];
}

/** Stops the bake with an error at one of a spline's fields. */
export function fail(spline: Pick<SplineDescription, 'locate'>, field: FieldPath, reason: string): never {
  throw new BakeError(reason, spline.locate(field));
}
