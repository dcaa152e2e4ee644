/** Reads the file's tables as plain data. Each part has its own function, so that a game ships only those that it uses. */
import { DAMAGED, follow, scalar, type Table, tables, text, vector } from './flatbuffer.js';
import {
  ChannelField,
  Exit,
  type ExitRecord,
  FILE_IDENTIFIER,
  FORMAT_VERSION,
  FrameKey,
  MAX_DEGREE,
  MAX_DIMENSION,
  MarkerField,
  type Motion,
  MotionKey,
  type Records,
  SetField,
  Span,
  SplineField,
  unpackExits,
  unpackMotion,
  viewRecords,
} from './format.js';

/** Checks a file's header, and hands each spline's table to `read`. Any fault is thrown as one sentence. */
export function readFile(view: DataView, read: (table: Table) => void): void {
  let problem = DAMAGED;
  try {
    const root: Table = [view, follow(view, 0)];
    if (view.getInt32(4) !== FILE_IDENTIFIER) problem = 'This is not an arcbake file.';
    else if (scalar(root, SetField.Version, Int32Array) > FORMAT_VERSION) {
      problem = 'This arcbake file is of a newer version.';
    } else if (scalar(root, SetField.Size, Int32Array) <= view.byteLength) {
      tables(root, SetField.Splines).forEach(read);
      return;
    }
  } catch {}
  throw new Error(problem);
}

const records = (table: Table, slot: number, size: number): Records =>
  viewRecords(vector(table, slot, Float64Array, size), size);

export interface StoredCurve {
  name: string;
  length: number;
  closed: boolean;
  tolerance: number;
  speedTolerance: number;
  dimension: number;
  degree: number;
  segmentCount: number;
  points: Float64Array;
  weights: Float64Array;
  knots: Float64Array;
  spans: Records;
}

/** Throws if the counts disagree, since the sizes of loops and of arrays go by them. */
export function readCurve(table: Table): StoredCurve {
  // A `Spline` takes its fields in this order, and wants those that every lookup reads first.
  const curve = {
    length: scalar(table, SplineField.Length, Float64Array),
    dimension: scalar(table, SplineField.Dimension, Uint8Array),
    name: text(table, SplineField.Name),
    closed: !!scalar(table, SplineField.Closed, Uint8Array),
    tolerance: scalar(table, SplineField.Tolerance, Float64Array),
    speedTolerance: scalar(table, SplineField.SpeedTolerance, Float64Array),
    degree: scalar(table, SplineField.Degree, Uint8Array),
    segmentCount: scalar(table, SplineField.SegmentCount, Int32Array),
    points: vector(table, SplineField.Points, Float64Array),
    weights: vector(table, SplineField.Weights, Float64Array),
    knots: vector(table, SplineField.Knots, Float64Array),
    spans: records(table, SplineField.Spans, Span.Doubles),
  };
  const { segmentCount, degree, dimension, points } = curve;
  const legs = segmentCount * degree;
  if (!(legs > 0 && legs + 1 === points.length / dimension && degree <= MAX_DEGREE && dimension <= MAX_DIMENSION))
    throw new RangeError();
  return curve;
}

export const readFrameKeys = (table: Table): Records => records(table, SplineField.Frames, FrameKey.Doubles);

/** Radians for each unit of distance. */
export const readTwist = (table: Table): number => scalar(table, SplineField.Twist, Float64Array);

export const readBounds = (table: Table): Float32Array => vector(table, SplineField.Bounds, Float32Array);

export const readMotion = (table: Table): Motion => unpackMotion(records(table, SplineField.Motion, MotionKey.Doubles));

export const readExits = (table: Table): ExitRecord[] => unpackExits(records(table, SplineField.Exits, Exit.Doubles));

/** As JSON, or empty if there is none. */
export const readData = (table: Table): string => text(table, SplineField.Data);

/** In order of distance. */
export interface Markers {
  names: string[];
  distances: Float64Array;
}

export function readMarkers(table: Table): Markers {
  const markers = tables(table, SplineField.Markers);
  return {
    names: markers.map((marker) => text(marker, MarkerField.Name)),
    distances: Float64Array.from(markers, (marker) => scalar(marker, MarkerField.Distance, Float64Array)),
  };
}

export interface Channel {
  /** 0 if a value is a plain number. */
  arrayLength: number;
  distances: Float64Array;
  values: Float64Array;
  /** Empty unless the channel is smooth. */
  slopes: Float64Array;
}

function readChannel(table: Table): Channel {
  const arrayLength = scalar(table, ChannelField.ArrayLength, Int32Array);
  const distances = vector(table, ChannelField.Distances, Float64Array);
  const values = vector(table, ChannelField.Values, Float64Array);
  if (!values.length || values.length !== distances.length * (arrayLength || 1)) throw new RangeError();
  return { arrayLength, distances, values, slopes: vector(table, ChannelField.Slopes, Float64Array) };
}

export const readChannels = (table: Table): Map<string, Channel> =>
  new Map(
    tables(table, SplineField.Channels).map((channel) => [text(channel, ChannelField.Name), readChannel(channel)]),
  );
