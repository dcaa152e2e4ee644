/** Writes baked splines as schema/arcbake.fbs describes. */
import { Builder, type Offset } from 'flatbuffers';
import {
  ChannelField,
  type ExitRecord,
  FORMAT_VERSION,
  MarkerField,
  type MotionRecord,
  packExits,
  packFrameKeys,
  packMotionKeys,
  type Records,
  SetField,
  SplineField,
} from '../../../runtime/file/format.js';
import type { Channel } from '../along/channels.js';
import type { Marker } from '../along/markers.js';
import type { Frames } from '../frames/build.js';
import type { TabledCurve } from '../tables/build.js';
import type { Tolerances } from '../tables/tolerances.js';

export interface BakedSpline extends Tolerances {
  name: string;
  curve: TabledCurve;
  frames: Frames;
  bounds: Float32Array;
  motion: readonly MotionRecord[];
  markers: readonly Marker[];
  channels: readonly Channel[];
  /** In order of distance. */
  exits?: readonly ExitRecord[];
  /** As JSON. */
  data?: string;
}

type Numbers = Float64Array | Float32Array | Uint16Array;

/** Copies an array in one go, many times faster than adding each item. A struct covers `stride` items. */
function writeVector(builder: Builder, items: Numbers, stride = 1): Offset {
  if (items.length === 0) return 0;
  builder.startVector(items.BYTES_PER_ELEMENT * stride, items.length / stride, items.BYTES_PER_ELEMENT);
  // The builder has no public way to claim room without filling it byte by byte.
  const cursor = builder as unknown as { space: number };
  cursor.space -= items.byteLength;
  builder
    .dataBuffer()
    .bytes()
    .set(new Uint8Array(items.buffer, items.byteOffset, items.byteLength), cursor.space);
  return builder.endVector();
}

const writeRecords = (builder: Builder, { doubles, count }: Records): Offset =>
  writeVector(builder, doubles, doubles.length / count);

function writeTables(builder: Builder, tables: readonly Offset[]): Offset {
  if (tables.length === 0) return 0;
  builder.startVector(4, tables.length, 4);
  for (const table of tables.toReversed()) builder.addOffset(table);
  return builder.endVector();
}

function writeMarker(builder: Builder, { name, distance }: Marker): Offset {
  const nameOffset = builder.createString(name);
  builder.startObject(MarkerField.Count);
  builder.addFieldFloat64(MarkerField.Distance, distance, 0);
  builder.addFieldOffset(MarkerField.Name, nameOffset, 0);
  return builder.endObject();
}

function writeChannel(builder: Builder, { name, arrayLength, keys, slopes = [] }: Channel): Offset {
  const nameOffset = builder.createString(name);
  const distances = writeVector(builder, new Float64Array(keys.map((key) => key.distance)));
  const values = writeVector(builder, new Float64Array(keys.flatMap((key) => key.value)));
  const slopesOffset = writeVector(builder, new Float64Array(slopes.flat()));
  builder.startObject(ChannelField.Count);
  builder.addFieldOffset(ChannelField.Name, nameOffset, 0);
  builder.addFieldInt32(ChannelField.ArrayLength, arrayLength, 0);
  builder.addFieldOffset(ChannelField.Distances, distances, 0);
  builder.addFieldOffset(ChannelField.Values, values, 0);
  builder.addFieldOffset(ChannelField.Slopes, slopesOffset, 0);
  return builder.endObject();
}

/** The format requires buckets. A reader can derive its own, so one that starts every search at the first span will do. */
const ONE_BUCKET = Uint16Array.of(0);

function writeSpline(builder: Builder, spline: BakedSpline): Offset {
  const { curve, frames } = spline;
  const markers = (): Offset[] => spline.markers.map((marker) => writeMarker(builder, marker));
  const channels = (): Offset[] => spline.channels.map((channel) => writeChannel(builder, channel));
  const offsets = [
    [SplineField.Points, writeVector(builder, curve.points)],
    [SplineField.Weights, writeVector(builder, curve.weights)],
    [SplineField.Knots, writeVector(builder, curve.knots)],
    [SplineField.Spans, writeRecords(builder, curve.spans)],
    [SplineField.Buckets, writeVector(builder, ONE_BUCKET)],
    [SplineField.Frames, writeRecords(builder, packFrameKeys(frames.keys))],
    [SplineField.Bounds, writeVector(builder, spline.bounds)],
    [SplineField.Motion, writeRecords(builder, packMotionKeys(spline.motion))],
    [SplineField.Markers, writeTables(builder, markers())],
    [SplineField.Channels, writeTables(builder, channels())],
    [SplineField.Exits, writeRecords(builder, packExits(spline.exits ?? []))],
    [SplineField.Data, spline.data === undefined ? 0 : builder.createString(spline.data)],
    [SplineField.Name, builder.createString(spline.name)],
  ];
  builder.startObject(SplineField.Count);
  builder.addFieldFloat64(SplineField.Length, curve.length, 0);
  builder.addFieldFloat64(SplineField.Tolerance, spline.tolerance, 0);
  builder.addFieldFloat64(SplineField.SpeedTolerance, spline.speedTolerance, 0);
  builder.addFieldFloat64(SplineField.Twist, frames.twist, 0);
  builder.addFieldInt32(SplineField.SegmentCount, curve.segmentCount, 0);
  for (const [slot, offset] of offsets) builder.addFieldOffset(slot, offset, 0);
  builder.addFieldInt8(SplineField.Closed, Number(curve.closed), 0);
  builder.addFieldInt8(SplineField.Dimension, curve.dimension, 0);
  builder.addFieldInt8(SplineField.Degree, curve.degree, 0);
  return builder.endObject();
}

/** Room for an ordinary segment, so that the builder seldom has to grow. */
const BYTES_PER_SEGMENT = 264;

/** Asks for each spline only when it is ready to write it, so that just one is in memory at a time. */
export function encode(
  splineCount: number,
  segmentCount: number,
  splineAt: (index: number) => BakedSpline,
): Uint8Array<ArrayBuffer> {
  const builder = new Builder(BYTES_PER_SEGMENT * (segmentCount + splineCount + 1));
  const splines = Array.from({ length: splineCount }, (_, index) => writeSpline(builder, splineAt(index)));
  const tables = writeTables(builder, splines);
  builder.startObject(SetField.Count);
  builder.addFieldInt32(SetField.Version, FORMAT_VERSION, 0);
  builder.addFieldOffset(SetField.Splines, tables, 0);
  // The size is known only at the end, so room is kept for it. Offsets count from the back of the file.
  builder.addFieldInt32(SetField.Size, -1, 0);
  const sizeOffset = builder.offset();
  builder.finish(builder.endObject(), 'ARCB');
  const bytes = builder.asUint8Array().slice();
  new DataView(bytes.buffer).setInt32(bytes.length - sizeOffset, bytes.length, true);
  return bytes;
}
