/**
 * The file's layout, as schema/arcbake.fbs fixes it: the slots of each table, and what is where in each struct. No other
 * module knows an offset. They are const enums because the compiler writes those in as literals.
 */
import { countUpTo, type Probe } from '../search.js';

export const FORMAT_VERSION = 1;
/** "ARCB", read as a big-endian number. */
export const FILE_IDENTIFIER = 0x41524342;

export const MAX_DEGREE = 16;
export const MAX_DIMENSION = 16;

/** Each table's slots, in the schema's order. `Count` stays last: a builder silently drops a slot past it. */
export const enum SetField {
  Version,
  Size,
  Splines,
  Count,
}

export const enum SplineField {
  Name,
  Length,
  Closed,
  Dimension,
  Degree,
  SegmentCount,
  Tolerance,
  SpeedTolerance,
  Points,
  Weights,
  Knots,
  Spans,
  Buckets,
  BucketScale,
  BucketUnit,
  Frames,
  Twist,
  Bounds,
  Motion,
  Markers,
  Channels,
  Exits,
  Data,
  Count,
}

export const enum MarkerField {
  Name,
  Distance,
  Count,
}

export const enum ChannelField {
  Name,
  ArrayLength,
  Distances,
  Values,
  Slopes,
  Count,
}

/** The size of a Span and the offsets of its fields: as float64s, where the distance is first, and as float32s. */
export const enum Span {
  Doubles = 5,
  Position = 1,
  Floats = 10,
  Bend = 4,
  Warp = 9,
}

/** Likewise for a FrameKey, whose position is first, as float64s, float32s and int16s. */
export const enum FrameKey {
  Doubles = 4,
  Floats = 8,
  StartAngle = 2,
  EndAngle = 3,
  Shorts = 16,
  Axis = 8,
  Bend = 11,
}

/** Likewise for a MotionKey, whose time is first. */
export const enum MotionKey {
  Doubles = 4,
  Distance = 1,
  StartSpeed = 2,
  EndSpeed = 3,
}

/** Likewise for an Exit, whose distance is first, as float64s and int32s. */
export const enum Exit {
  Doubles = 3,
  ToDistance = 1,
  Ints = 6,
  To = 4,
}

export const enum Bounds {
  SegmentsPerLeaf = 8,
  /** A box is a low corner and then a high one. */
  BoxFloats = 6,
}

/** A vector of structs, as three views of the same bytes. Only this module knows what is where in them. */
export interface Records {
  readonly count: number;
  readonly doubles: Float64Array;
  readonly floats: Float32Array;
  readonly shorts: Int16Array;
}

/** Views a vector of structs that are each `size` float64s long. */
export function viewRecords(doubles: Float64Array, size: number): Records {
  const { buffer, byteOffset, length } = doubles;
  return {
    count: length / size,
    doubles,
    floats: new Float32Array(buffer, byteOffset, 2 * length),
    shorts: new Int16Array(buffer, byteOffset, 4 * length),
  };
}

const newRecords = (count: number, size: number): Records => viewRecords(new Float64Array(count * size), size);

/** The coefficients in the bend of a span or a frame key. */
export const BEND_TERMS = 5;

/** One entry of the distance table. It ends where the next begins, and the last holds only the spline's end. */
export interface SpanRecord {
  distance: number;
  /** A segment's index plus the Bézier parameter within it. */
  position: number;
  /** The share of the span's positions covered is w + w (1 − w) bend(w). Lowest power first; missing terms are 0. */
  bend: ArrayLike<number>;
  /** Which end is at rest: 1 the start, -1 the end, 0 neither. */
  warp: number;
}

export const spanDistance = ({ doubles }: Records, index: number): number => doubles[index * Span.Doubles];

export const spanPosition = ({ doubles }: Records, index: number): number =>
  doubles[index * Span.Doubles + Span.Position];

export function readSpan(spans: Records, index: number): SpanRecord {
  const { floats } = spans;
  const bend = index * Span.Floats + Span.Bend;
  return {
    distance: spanDistance(spans, index),
    position: spanPosition(spans, index),
    bend: [floats[bend], floats[bend + 1], floats[bend + 2], floats[bend + 3], floats[bend + 4]],
    warp: floats[index * Span.Floats + Span.Warp],
  };
}

/** Both ends of a span. Lookups load spans into one of these, so that they allocate nothing. */
export class LoadedSpan {
  /** Distances along the spline. */
  start = NaN;
  end = NaN;
  segment = 0;
  /** The Bézier parameter at the start, and its change over the span. */
  from = NaN;
  width = NaN;
}

/** `here` is where the span is, as `seek` gives it. */
export function loadSpan({ doubles }: Records, here: number, span: LoadedSpan): void {
  const next = here + Span.Doubles;
  span.start = doubles[here];
  span.end = doubles[next];
  span.segment = doubles[here + Span.Position] | 0;
  span.from = doubles[here + Span.Position] - span.segment;
  span.width = doubles[next + Span.Position] - doubles[here + Span.Position];
}

/** Copies a span's bend, and then its warp, to `out` from `first` on. */
export function readBend({ floats }: Records, here: number, out: Float32Array, first: number): void {
  for (let i = 0; i <= BEND_TERMS; i++) out[first + i] = floats[2 * here + Span.Bend + i];
}

/** Loads the last span that starts at or before a position. */
export const loadSpanAt = (spans: Records, position: Probe, span: LoadedSpan): void =>
  loadSpan(spans, Span.Doubles * findSpanByPosition(spans, position), span);

/** The index of the last span that starts at or before a position. */
export const findSpanByPosition = ({ doubles, count }: Records, position: Probe): number =>
  Math.max(countUpTo(doubles, position, count - 1, Span.Doubles, Span.Position) - 1, 0);

export function packSpans(spans: readonly SpanRecord[]): Records {
  const records = newRecords(spans.length, Span.Doubles);
  spans.forEach(({ distance, position, bend, warp }, index) => {
    records.doubles[index * Span.Doubles] = distance;
    records.doubles[index * Span.Doubles + Span.Position] = position;
    for (let i = 0; i < bend.length; i++) records.floats[index * Span.Floats + Span.Bend + i] = bend[i];
    records.floats[index * Span.Floats + Span.Warp] = warp;
  });
  return records;
}

/** A frame key's bend is stored in whole numbers of 1 / this radians. */
export const FRAME_BEND_PER_RADIAN = 8192;

/** A stretch over which up is a fixed axis, made square to the tangent and turned about it. */
export interface FrameRecord {
  position: number;
  startAngle: number;
  endAngle: number;
  /** Whole numbers that fit an int16, as are those of `bend`. */
  axis: { readonly x: number; readonly y: number; readonly z: number };
  bend: ArrayLike<number>;
}

export function packFrameKeys(keys: readonly FrameRecord[]): Records {
  const records = newRecords(keys.length, FrameKey.Doubles);
  keys.forEach(({ position, startAngle, endAngle, axis, bend }, index) => {
    records.doubles[index * FrameKey.Doubles] = position;
    records.floats[index * FrameKey.Floats + FrameKey.StartAngle] = startAngle;
    records.floats[index * FrameKey.Floats + FrameKey.EndAngle] = endAngle;
    records.shorts.set([axis.x, axis.y, axis.z], index * FrameKey.Shorts + FrameKey.Axis);
    records.shorts.set(bend, index * FrameKey.Shorts + FrameKey.Bend);
  });
  return records;
}

/** A stretch of the speed profile, up to the next key. The last holds only the duration and the length. */
export interface MotionRecord {
  time: number;
  distance: number;
  startSpeed: number;
  endSpeed: number;
}

/** One float64 field of every record. */
const column = ({ doubles, count }: Records, offset: number): Float64Array =>
  Float64Array.from({ length: count }, (_, index) => doubles[(index * doubles.length) / count + offset]);

/** A profile as columns: one entry for each key, and then one for the end. All are empty if the spline has no speed. */
export interface Motion {
  readonly times: Float64Array;
  readonly distances: Float64Array;
  readonly startSpeeds: Float64Array;
  readonly endSpeeds: Float64Array;
}

export const unpackMotion = (keys: Records): Motion => ({
  times: column(keys, 0),
  distances: column(keys, MotionKey.Distance),
  startSpeeds: column(keys, MotionKey.StartSpeed),
  endSpeeds: column(keys, MotionKey.EndSpeed),
});

export function packMotionKeys(keys: readonly MotionRecord[]): Records {
  const records = newRecords(keys.length, MotionKey.Doubles);
  keys.forEach(({ time, distance, startSpeed, endSpeed }, index) => {
    records.doubles.set([time, distance, startSpeed, endSpeed], index * MotionKey.Doubles);
  });
  return records;
}

export interface ExitRecord {
  distance: number;
  /** The index in the file of the spline that it leads to. */
  to: number;
  toDistance: number;
}

export function unpackExits({ doubles, count }: Records): ExitRecord[] {
  const ints = new Int32Array(doubles.buffer, doubles.byteOffset, 2 * doubles.length);
  return Array.from({ length: count }, (_, index) => ({
    distance: doubles[index * Exit.Doubles],
    to: ints[index * Exit.Ints + Exit.To],
    toDistance: doubles[index * Exit.Doubles + Exit.ToDistance],
  }));
}

export function packExits(exits: readonly ExitRecord[]): Records {
  const records = newRecords(exits.length, Exit.Doubles);
  const ints = new Int32Array(records.doubles.buffer);
  exits.forEach(({ distance, to, toDistance }, index) => {
    records.doubles[index * Exit.Doubles] = distance;
    records.doubles[index * Exit.Doubles + Exit.ToDistance] = toDistance;
    ints[index * Exit.Ints + Exit.To] = to;
  });
  return records;
}
