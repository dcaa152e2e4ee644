/** Quick bakes in the page, which show an edit before the server has it. */
import { readSplines, type Spline } from '../../../runtime/index.js';
import { bakeSpline, planSplines } from '../../baker/bake-spline.js';
import { buildCurve, type Curve } from '../../baker/curves/build.js';
import { encode } from '../../baker/encode/encode.js';
import { SpanMemory } from '../../baker/tables/span-memory.js';
import { BakeError } from '../../errors.js';
import { describeSource } from '../../sources/source-format/read.js';
import type { Entry, PointEntry } from './entry.js';
import { strideOf } from './points.js';

/** As loose as the baker goes. A dot that is 5% fast for the length of a drag cannot be told from a true one. */
const SPEED_TOLERANCE = 0.05;
/** A lane takes some six times as long to bake as its spline. This many segments of lanes still fit in a frame. */
const MOST_QUICK_LANE_SEGMENTS = 40;

/** For the drafted spline, and then for each of its lanes. */
const memories: SpanMemory[] = [];

function unlessRefused<Result>(make: () => Result): Result | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof BakeError) return undefined;
    throw error;
  }
}

/** As `bake`, but without the report, whose measuring would add a fifth to the time. */
function tryBake(splines: readonly Entry[], tolerance: number): Spline[] | undefined {
  return unlessRefused(() => {
    const plans = planSplines(describeSource({ splines }), { tolerance, speedTolerance: SPEED_TOLERANCE }, []);
    const segments = plans.reduce((sum, { curve }) => sum + curve.segmentCount, 0);
    while (memories.length < plans.length) memories.push(new SpanMemory());
    const bytes = encode(plans.length, segments, (index) =>
      bakeSpline(plans[index], { onSegment() {}, memory: memories[index] }),
    );
    return [...readSplines(bytes)];
  });
}

/** What makes the curve through the points. */
function outlineOf(entry: Entry): Entry {
  const { type, points, tangents, weights, knots, degree, alpha, tension, closed, plane, scale, translate } = entry;
  return { type, points, tangents, weights, knots, degree, alpha, tension, closed, plane, scale, translate };
}

/** All that bears on the picture. Speed is left out, since limits take longer to bake than a frame lasts. */
function pictureOf(entry: Entry): Entry {
  const { name, select, times, reverse, round, offset, frame, markers = {}, channels } = entry;
  const byParameter = Object.entries(markers).flatMap(([key, { t }]) => (t === undefined ? [] : [[key, { t }]]));
  return {
    ...outlineOf(entry),
    ...{ name, select, times, reverse, round, offset, frame },
    markers: byParameter.length > 0 ? Object.fromEntries(byParameter) : undefined,
    channels: channels?.roll && { roll: channels.roll },
  };
}

/** Whether the baked spline differs from the curve through its points, in shape or in direction. */
export const isReshaped = ({ reverse, round, offset }: Entry): boolean => !!(reverse || round || offset);

/** The curve through the points, before `reverse`, `round` and `offset`. */
export const buildOutline = (entry: PointEntry): Curve | undefined =>
  unlessRefused(() => buildCurve(describeSource(outlineOf(entry))[0]));

/** Whether a spline's own `offset`, and its lanes, are too slow to bake in every frame of a drag. */
export const hasSlowLanes = (entry: PointEntry, lanes: readonly Entry[]): boolean =>
  (entry.points.length / strideOf(entry)) * (lanes.length + (entry.offset ? 1 : 0)) > MOST_QUICK_LANE_SEGMENTS;

/** A spline and then its lanes. If they do not bake, the spline alone, and failing that, the curve through its points. */
export function bakeDraft(entry: PointEntry, lanes: readonly Entry[], tolerance: number): Spline[] | undefined {
  return (
    (lanes.length > 0 ? tryBake([entry, ...lanes].map(pictureOf), tolerance) : undefined) ??
    tryBake([pictureOf(entry)], tolerance) ??
    tryBake([{ ...outlineOf(entry), name: entry.name }], tolerance)
  );
}
