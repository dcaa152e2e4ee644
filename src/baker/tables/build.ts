/** Builds a curve's distance table, stretch by stretch, and proves its bounds. */
import { fail, type SplineDescription } from '../../description.js';
import type { Curve } from '../curves/build.js';
import { distanceRounding } from '../proof/rounding.js';
import { Segment } from '../proof/segment.js';
import { proveSteady } from '../proof/span.js';
import { Hodograph } from '../solver/hodograph.js';
import { step } from '../solver/stepper.js';
import type { Stretch } from '../solver/stretches.js';
import type { Warp } from './span.js';
import { type Budget, fitSpan, type ProvedSpan, type SpanFit } from './span-fitter.js';
import { SpanList, type Table } from './span-list.js';
import type { SpanMemory } from './span-memory.js';
import { checkReachable, conversionRounding, type Tolerances } from './tolerances.js';

export interface TabledCurve extends Curve, Table {
  /** For errors in what is built on the curve. */
  source: Pick<SplineDescription, 'locate'>;
}

/** What a whole bake asks of each table. */
export interface TableRun {
  onSegment(): void;
  /** The last bake of nearly the same spline, whose unchanged spans are used again. */
  memory?: SpanMemory;
}

/** The share of each tolerance that a span's own error may use. The rest is for the errors that add up along it. */
const SPAN_SHARE = 0.93;
/** Whatever the tolerance, more than this would show as a stutter. */
const LOOSEST_SPEED = 0.05;
/** A thousandth of what the exact lookups promise, as a share of the segment's length. */
const QUADRATURE_ACCURACY = 1e-13;
/** Far more than any stretch needs at the smallest tolerances. */
const MAX_SPANS_IN_STRETCH = 20_000;

/**
 * Spans grow away from each stall, so that the ones that are warped to suit it are as long as they can be. Gives
 * nothing if some part cannot be proved, however finely it is split.
 */
function fitStretch(segment: Segment, { from, to }: Stretch, budget: Budget): ProvedSpan[] | undefined {
  const fitter =
    (warp: Warp) =>
    (start: number, end: number): SpanFit =>
      fitSpan(segment, start, end, warp, budget);
  const { index } = segment;
  const last = segment.isStall(to) ? step(fitter(-1), { segment: index, anchor: to, limit: from }) : undefined;
  if (last && !last.fit.proved) return undefined;
  const limit = last?.end ?? to;
  const spans: ProvedSpan[] = [];
  for (let anchor = from, width = 1; anchor < limit; ) {
    const warp = anchor === from && segment.isStall(from) ? 1 : 0;
    const { fit, end, nextWidth } = step(fitter(warp), { segment: index, anchor, limit }, width);
    if (!fit.proved || spans.push(fit.proved) > MAX_SPANS_IN_STRETCH) return undefined;
    anchor = end;
    width = nextWidth;
  }
  if (last?.fit.proved) spans.push(last.fit.proved);
  return spans;
}

/** Gives a curve its distance table. Fails, at the spline's `tolerance`, unless that is proved to hold. */
export function tableCurve(
  spline: SplineDescription,
  curve: Curve,
  stretches: readonly Stretch[],
  { tolerance, speedTolerance }: Tolerances,
  run: TableRun,
): TabledCurve {
  const rounding = distanceRounding(curve);
  const heldBack = rounding + conversionRounding(spline, curve);
  checkReachable(spline, curve, stretches, tolerance, heldBack);
  const refuse = (part: string): never =>
    fail(
      spline,
      ['tolerance'],
      `${part} cannot be proved to keep a tolerance of ${tolerance} and a speed tolerance of ${speedTolerance}. Try larger ones.`,
    );
  const distance = SPAN_SHARE * (tolerance - heldBack);
  const speed = SPAN_SHARE * Math.min(speedTolerance, LOOSEST_SPEED);
  const hodograph = new Hodograph(curve);
  const fit = (stretch: Stretch): ProvedSpan[] => {
    // An exempt part takes up to half of the segment's tolerance, which must leave it within the budget.
    const exempt = Math.min(tolerance - rounding, 1.5 * distance);
    const segment = new Segment(hodograph, stretch.segment, exempt, speedTolerance);
    const budget = { distance, speed, quadrature: QUADRATURE_ACCURACY * stretch.meanSpeed };
    return fitStretch(segment, stretch, budget) ?? refuse(`Segment ${stretch.segment + 1} of this spline`);
  };
  const list = new SpanList();

  for (let index = 0, next = 0; index < curve.segmentCount; index++) {
    run.onSegment();
    // A span ends where the next begins, so an empty segment needs one of its own to stop the span before it.
    if (stretches[next]?.segment !== index && next > 0) list.add(index, proveSteady(0));
    for (; stretches[next]?.segment === index; next++) {
      const stretch = stretches[next];
      if (stretch.steady) {
        list.add(index, proveSteady(stretch.meanSpeed));
        continue;
      }
      const spans = run.memory?.recall(curve, stretch, [tolerance, speedTolerance], () => fit(stretch)) ?? fit(stretch);
      for (const { span, proof } of spans) list.add(index + span.from, proof, span.bend, span.warp);
    }
  }
  const table = list.finish(curve.segmentCount, rounding);
  const { distanceBound, speedBound } = table.errorBounds;
  if (table.length > 0 && !(distanceBound <= tolerance && speedBound <= speedTolerance)) refuse('This spline');
  return { ...curve, ...table, source: spline };
}
