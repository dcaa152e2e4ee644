/** Builds a curve's distance table, stretch by stretch. */
import type { Records } from '../../../runtime/format.js';
import type { SplineDescription } from '../../description.js';
import type { Curve } from '../curves/build.js';
import { Hodograph } from '../solver/hodograph.js';
import { step } from '../solver/stepper.js';
import type { Stretch } from '../solver/stretches.js';
import { type Allowance, fitSpan, isStall, type Span, type SpanFit, type Warp } from './span-fitter.js';
import { SpanList } from './span-list.js';
import { exemptLength } from './stall.js';
import { checkReachable, roundingOf, SMALLEST_RELATIVE_TOLERANCE, type Tolerances } from './tolerances.js';

export interface TabledCurve extends Curve {
  length: number;
  spans: Records;
}

/** What a whole bake asks of each table. */
export interface TableRun {
  /** The share of each tolerance that a span may use where it is checked. The rest covers peaks between checks. */
  margin: number;
  onSegment(): void;
}

interface TableOptions extends Tolerances, TableRun {
  /** The part of the tolerance that rounding may use. */
  rounding: number;
}

/** A looser speed would let the error take shapes that the checks are not spaced for. */
const LOOSEST_SPEED = 0.05;
/** Far more than any stretch needs at the smallest tolerances. Past it, the final measurement refuses the spline. */
const MAX_SPANS_IN_STRETCH = 20_000;

/** Spans grow away from each stall, so that the ones that are warped to suit it are as long as they can be. */
function fitStretch(curve: Hodograph, { segment, from, to, meanSpeed }: Stretch, allowance: Allowance): Span[] {
  const fitter =
    (warp: Warp) =>
    (start: number, end: number): SpanFit =>
      fitSpan(curve, start, end, warp, allowance);
  const last = isStall(curve, to, meanSpeed) ? step(fitter(-1), { segment, anchor: to, limit: from }) : undefined;
  const limit = last?.end ?? to;
  const spans: Span[] = [];
  for (let anchor = from, width = 1; anchor < limit; ) {
    const warp = anchor === from && isStall(curve, from, meanSpeed) ? 1 : 0;
    const { fit, end, nextWidth } =
      spans.length < MAX_SPANS_IN_STRETCH
        ? step(fitter(warp), { segment, anchor, limit }, width)
        : { fit: fitter(warp)(anchor, limit), end: limit, nextWidth: width };
    spans.push(fit.span);
    anchor = end;
    width = nextWidth;
  }
  if (last && limit < to) spans.push(last.fit.span);
  return spans;
}

function buildTable(curve: Curve, stretches: readonly Stretch[], options: TableOptions): TabledCurve {
  const { tolerance, rounding, margin } = options;
  const hodograph = new Hodograph(curve);
  const speed = margin * Math.min(options.speedTolerance, LOOSEST_SPEED);
  const list = new SpanList();

  let next = 0;
  for (let segment = 0; segment < curve.segmentCount; segment++) {
    options.onSegment();
    // A span ends where the next begins, so an empty segment needs one of its own to stop the span before it.
    if (stretches[next]?.segment !== segment && next > 0) list.add(segment, 0);
    for (; stretches[next]?.segment === segment; next++) {
      const { steady, meanSpeed } = stretches[next];
      if (steady) {
        list.add(segment, meanSpeed);
        continue;
      }
      // A tolerance that is too fine is refused once the length is known. Until then it must not stall the fit.
      const finest = 0.25 * SMALLEST_RELATIVE_TOLERANCE * meanSpeed;
      const usable = Math.max(tolerance - rounding, finest);
      const allowance = { distance: margin * usable, speed, exempt: exemptLength(usable, meanSpeed), meanSpeed };
      for (const span of fitStretch(hodograph.load(segment), stretches[next], allowance)) {
        list.add(segment + span.from, span.length, span.bend, span.warp);
      }
    }
  }
  const { length, spans } = list.finish(curve.segmentCount);
  return { ...curve, length, spans };
}

/** Gives a curve its distance table. Fails, at the spline's `tolerance`, if float64 cannot keep that. */
export function tableCurve(
  spline: SplineDescription,
  shape: Curve,
  stretches: readonly Stretch[],
  tolerances: Tolerances,
  run: TableRun,
): TabledCurve {
  const rounding = roundingOf(spline, shape);
  const curve = buildTable(shape, stretches, { ...tolerances, ...run, rounding });
  checkReachable(spline, tolerances.tolerance, curve.length, rounding);
  return curve;
}
