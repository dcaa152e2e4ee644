/**
 * The numbers that schema/arcbake.fbs fixes, shared with the baker. They are const enums because the compiler writes
 * those in as literals, whereas an engine loads and checks an imported constant at every use.
 */

export const FORMAT_VERSION = 1;
/** "ARCB", read as a big-endian number. */
export const FILE_IDENTIFIER = 0x41524342;

export const MAX_DEGREE = 16;
export const MAX_DIMENSION = 16;

export const enum SetField {
  Version,
  Size,
  Splines,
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
}

export const enum MarkerField {
  Name,
  Distance,
}

export const enum ChannelField {
  Name,
  ArrayLength,
  Distances,
  Values,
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
  BendPerRadian = 8192,
}

/** Likewise for a MotionKey, whose time is first. */
export const enum MotionKey {
  Doubles = 4,
  Distance = 1,
  StartSpeed = 2,
  EndSpeed = 3,
}

export const enum Bounds {
  SegmentsPerLeaf = 8,
  /** A box is a low corner and then a high one. */
  BoxFloats = 6,
}
