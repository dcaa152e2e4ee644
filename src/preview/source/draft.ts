/** Quick bakes in the page, which show an edit before the server has it. */
import { readSplines, type Spline } from '../../../runtime/index.js';
import { BakeError, bake, type Source } from '../../index.js';
import type { Entry, PointEntry } from './entry.js';

/** As loose as the baker goes. A dot that is 5% fast for the length of a drag cannot be told from a true one. */
const SPEED_TOLERANCE = 0.05;
/** An outline is wanted for its shape, and no distance along it is looked up. */
const ANY_DISTANCE = 1e30;

function tryBake(splines: readonly Entry[], tolerance: number): Spline[] | undefined {
  try {
    return [...readSplines(bake({ splines } as Source, { tolerance, speedTolerance: SPEED_TOLERANCE }).bytes)];
  } catch (error) {
    if (error instanceof BakeError) return undefined;
    throw error;
  }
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
export const bakeOutline = (entry: PointEntry): Spline | undefined => tryBake([outlineOf(entry)], ANY_DISTANCE)?.[0];

/** A spline and then its lanes. If they do not bake, the spline alone, and failing that, the curve through its points. */
export function bakeDraft(entry: PointEntry, lanes: readonly Entry[], tolerance: number): Spline[] | undefined {
  return (
    (lanes.length > 0 ? tryBake([entry, ...lanes].map(pictureOf), tolerance) : undefined) ??
    tryBake([pictureOf(entry)], tolerance) ??
    tryBake([{ ...outlineOf(entry), name: entry.name }], tolerance)
  );
}
