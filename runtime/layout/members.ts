/**
 * The working layout of a crowd: each member's own copy of the span, segment and frame key that it is on. A member keeps
 * those for many frames, so placing a crowd reads memory in order and seldom searches. Reading is most of the cost, so what
 * the file holds as float32 stays so, and what few members need is kept apart.
 */
import { BEND_TERMS, LoadedSpan, loadSpan, readBend } from '../file/format.js';
import { LoadedKey, loadKey } from '../file/frame-keys.js';
import { seek } from '../file/seek.js';
import { framesOf } from '../frames.js';
import { Sample } from '../sample.js';
import type { Spline } from '../spline.js';
import { Form, fill, Segment } from './segments.js';

/** In `paths`. */
export const enum Path {
  /** The span's distances. */
  Start,
  End,
  /** Its first Bézier parameter, and the change in that. */
  From,
  Width,
  /** As in a segment's record. */
  X,
  Y = 8,
  Z = 12,
  Slowest = 16,
  Size,
}

/** In `fits`. */
export const enum Fit {
  Bend,
  Warp = 5,
  IsRational,
  Dimension,
  Size,
}

/** In `weights`: the factors of t, t² and t³. */
export const enum Weights {
  Size = 3,
}

/** In `stretches`: where the key applies. */
export const enum Stretch {
  /** In the parameter of the member's segment. */
  Start,
  /** 1 over its width. */
  Scale,
  Twist,
  Size,
}

/** In `keys`. */
export const enum Key {
  Axis,
  StartAngle = 3,
  EndAngle,
  Bend,
  HasRoll = 10,
  Size,
}

/** Room for the records of some number of members. */
export class MemberRecords {
  readonly paths: Float64Array;
  readonly fits: Float32Array;
  readonly weights: Float64Array;
  readonly stretches: Float64Array;
  readonly keys: Float32Array;
  readonly segments: Int32Array;

  constructor(readonly capacity: number) {
    this.paths = new Float64Array(capacity * Path.Size).fill(NaN);
    this.fits = new Float32Array(capacity * Fit.Size);
    this.weights = new Float64Array(capacity * Weights.Size);
    this.stretches = new Float64Array(capacity * Stretch.Size);
    this.keys = new Float32Array(capacity * Key.Size);
    this.segments = new Int32Array(capacity).fill(-1);
  }
}

/** One entry for each member. */
export interface Places {
  readonly splines: readonly Spline[];
  readonly distances: Float64Array;
  readonly offsets: Float64Array;
  readonly records: MemberRecords;
}

const sample = /* @__PURE__ */ new Sample();
const span = /* @__PURE__ */ new LoadedSpan();
const key = /* @__PURE__ */ new LoadedKey();

/** Marks a member's records as out of date, as when it changes spline. */
export function forget({ paths, segments, capacity }: MemberRecords, index: number): void {
  if (index >= capacity) return;
  paths[index * Path.Size + Path.End] = NaN;
  segments[index] = -1;
}

/** Fills a member's span, and its segment if that has changed too. */
export function fillPath({ splines, distances, records }: Places, index: number): void {
  const { paths, fits, weights } = records;
  const spline = splines[index];
  const path = index * Path.Size;
  const fit = index * Fit.Size;
  sample.distance = distances[index];
  const found = seek(spline, sample);
  loadSpan(spline.spans, found, span);
  readBend(spline.spans, found, fits, fit + Fit.Bend);
  paths[path + Path.Start] = span.start;
  paths[path + Path.End] = span.end;
  paths[path + Path.From] = span.from;
  paths[path + Path.Width] = span.width;
  if (records.segments[index] === span.segment) return;

  const { segments } = spline;
  const segment = span.segment * Segment.Size;
  records.segments[index] = span.segment;
  records.stretches[index * Stretch.Size + Stretch.Scale] = NaN;
  fits[fit + Fit.Dimension] = spline.dimension;
  fits[fit + Fit.IsRational] = +(fill(spline, span.segment) === Form.Rational);
  for (let i = 0; i <= Path.Slowest - Path.X; i++) paths[path + Path.X + i] = segments[segment + Segment.X + i];
  if (fits[fit + Fit.IsRational] === 0) return;
  for (let i = 0; i < Weights.Size; i++) weights[index * Weights.Size + i] = segments[segment + Segment.Weight + 1 + i];
}

/** Fills a member's frame key, for the sample's parameter on the member's segment. */
export function fillKey({ splines, records }: Places, index: number, at: Sample): void {
  const { stretches, keys } = records;
  const frames = framesOf(splines[index]);
  at.segment = records.segments[index];
  loadKey(frames, at, key);
  const stretch = index * Stretch.Size;
  stretches[stretch + Stretch.Start] = key.start - at.segment;
  stretches[stretch + Stretch.Scale] = 1 / (key.end - key.start);
  stretches[stretch + Stretch.Twist] = frames.twist;
  const first = index * Key.Size;
  for (let i = 0; i < 3; i++) keys[first + Key.Axis + i] = key.axis[i];
  keys[first + Key.StartAngle] = key.startAngle;
  keys[first + Key.EndAngle] = key.endAngle;
  for (let i = 0; i < BEND_TERMS; i++) keys[first + Key.Bend + i] = key.bend[i];
  keys[first + Key.HasRoll] = frames.roll ? 1 : 0;
}
