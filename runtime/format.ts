/** The numbers that schema/arcbake.fbs fixes, shared with the baker. Plain constants, so that minifiers inline them. */

export const FORMAT_VERSION = 1;
/** "ARCB", read as a big-endian number. */
export const FILE_IDENTIFIER = 0x41524342;

export const MAX_DEGREE = 16;
export const MAX_DIMENSION = 16;

// The slots of a SplineSet.
export const VERSION = 0;
export const SPLINES = 1;

// The slots of a Spline. A Marker and a Channel also have their name first.
export const NAME = 0;
export const LENGTH = 1;
export const CLOSED = 2;
export const DIMENSION = 3;
export const DEGREE = 4;
export const TOLERANCE = 5;
export const SPEED_TOLERANCE = 6;
export const POINTS = 7;
export const WEIGHTS = 8;
export const KNOTS = 9;
export const SPANS = 10;
export const BUCKETS = 11;
export const FRAMES = 12;
export const TWIST = 13;
export const BOUNDS = 14;
export const MOTION = 15;
export const MARKERS = 16;
export const CHANNELS = 17;

export const MARKER_DISTANCE = 1;
export const CHANNEL_ARRAY_LENGTH = 1;
export const CHANNEL_DISTANCES = 2;
export const CHANNEL_VALUES = 3;

// A Span, seen as float64s (distance, position) and as float32s (bend, warp).
export const SPAN_DOUBLES = 5;
export const SPAN_POSITION = 1;
export const SPAN_FLOATS = 10;
export const SPAN_BEND = 4;
export const SPAN_WARP = 9;

// A FrameKey, seen as float64s (position), float32s (angles) and int16s (axis, bend).
export const FRAME_DOUBLES = 4;
export const FRAME_FLOATS = 8;
export const FRAME_START_ANGLE = 2;
export const FRAME_END_ANGLE = 3;
export const FRAME_SHORTS = 16;
export const FRAME_AXIS = 8;
export const FRAME_BEND = 11;
export const FRAME_BEND_PER_RADIAN = 8192;

// A MotionKey, whose time comes first.
export const MOTION_DOUBLES = 4;
export const MOTION_DISTANCE = 1;
export const MOTION_START_SPEED = 2;
export const MOTION_END_SPEED = 3;

export const SEGMENTS_PER_LEAF = 8;
export const BOX_FLOATS = 6;
