/**
 * The source format as `bake` takes it. The types are loose, so that a source held in a plain `const` fits:
 * `bake` checks everything when it runs.
 */

/** Offers the words for completion, yet takes the `string` that a plain `const` widens them to. */
type OneOf<Word extends string> = Word | (string & {});

/** 1 to 16 numbers, or a vector of three.js, Babylon, Phaser or Pixi. */
type SourcePoint = ArrayLike<number> | { readonly x: number; readonly y: number; readonly z?: number };

/** A place on a spline. Give exactly one. */
interface SourcePlace {
  /** The spline's own parameter. */
  t?: number;
  /** From the start, in source units. */
  distance?: number;
  /** Of the length, from 0 to 1. */
  fraction?: number;
}

type SourceSpeed =
  | number
  | {
      duration: number;
      shape?: readonly (readonly number[])[] | ((fraction: number) => number);
      /** A keyword of CSS, or the four numbers of `cubic-bezier`. */
      ease?: OneOf<'linear' | 'ease' | 'ease-in' | 'ease-out' | 'ease-in-out'> | readonly number[];
    }
  | { along: readonly (SourcePlace & { speed: number })[] }
  | { max: number; accelerate?: number; brake?: number; cornering?: number };

type SourceKeys = readonly (SourcePlace & { value: number | readonly number[] })[];
type SourceChannel = SourceKeys | { keys: SourceKeys; blend?: OneOf<'linear' | 'step' | 'smooth'> };

interface SourceSettings {
  $schema?: string;
  /** The most that a looked-up point may be off, in source units. */
  tolerance?: number;
  /** The most that speed may be off: 0.001 is 0.1%. */
  speedTolerance?: number;
}

export interface SourceSpline extends SourceSettings {
  name?: string;
  type: OneOf<
    'polyline' | 'bezier' | 'catmull-rom' | 'hermite' | 'nurbs' | 'bspline' | 'polynomial' | 'svg' | 'join' | 'import'
  >;
  /** For every type but `polynomial`, `svg`, `join` and `import`. */
  points?: readonly SourcePoint[];
  /** For `bezier` and `nurbs`. The default is 3. */
  degree?: number;
  /** For `catmull-rom`: 0 is uniform, 0.5 centripetal (the default) and 1 chordal. */
  alpha?: number;
  /** For uniform `catmull-rom`. The default is 0.5. */
  tension?: number;
  /** For `hermite`: the derivative at each point. */
  tangents?: readonly SourcePoint[];
  /** For `nurbs`. */
  knots?: ArrayLike<number>;
  /** For `nurbs`. */
  weights?: ArrayLike<number>;
  /** For `polynomial`: one array an axis, constant term first. */
  coefficients?: readonly ArrayLike<number>[];
  /** For `polynomial`. The default is [0, 1]. */
  domain?: readonly number[];
  /** For `svg`: path data with one subpath. */
  d?: string;
  /** For `join`: names of splines in the source, or splines written in place. */
  parts?: readonly (string | SourceSpline)[];
  /** For `import`: the name of another spline in the source. */
  select?: string;
  closed?: boolean;
  /** The parameter at each segment boundary. */
  times?: ArrayLike<number>;
  plane?: OneOf<'xy' | 'xz' | 'yz'>;
  scale?: number | SourcePoint;
  translate?: SourcePoint;
  /** Runs the spline from its end. */
  reverse?: boolean;
  /** The radius of the arc that replaces each corner. */
  round?: number;
  /** Makes a lane, this far to the traveller's right. */
  offset?: number;
  /** `wait` is the seconds that the speed profile stops there. */
  markers?: Readonly<Record<string, (SourcePlace & { wait?: number }) | undefined>>;
  channels?: Readonly<Record<string, SourceChannel | undefined>>;
  frame?: OneOf<'transport' | 'upright'>;
  speed?: SourceSpeed;
  /** Any JSON, which `dataOf` gives to the game. */
  data?: unknown;
  /** The splines whose starts this one's end leads to. */
  next?: string | readonly string[];
}

interface SourceList extends SourceSettings {
  splines: readonly SourceSpline[];
  /** A start or end within this distance of another spline is moved to meet it, and makes an exit. */
  connect?: number;
}

/** One spline, or a list of them. */
export type Source = SourceSpline | SourceList;
