import { Extra, extra } from './extras.js';
import type { Table } from './file/flatbuffer.js';
import { spanDistance, spanPosition } from './file/format.js';
import type { Spline } from './spline.js';

function readJoints(_: Table, { spans, segmentCount, length }: Spline): Float64Array {
  let span = 0;
  return Float64Array.from({ length: segmentCount + 1 }, (_, joint) => {
    while (span < spans.count - 1 && spanPosition(spans, span) < joint) span++;
    return Math.min(spanDistance(spans, span), length);
  });
}

/** The distance at the start of each segment, and then the length. */
export const jointsOf = (spline: Spline): Float64Array => extra(spline, Extra.Joints, readJoints);
