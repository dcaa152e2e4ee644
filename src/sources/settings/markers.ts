/** Finds which of an editor's named points lie on a path, and where along it. */
import { buildCurve, type Curve } from '../../baker/curves/build.js';
import { gapBetween } from '../../baker/curves/chain.js';
import { Finder } from '../../baker/network/finder.js';
import type { Point, SplineDescription } from '../../description.js';
import type { SourceLocation } from '../../errors.js';
import { MAX_SEGMENTS } from '../../limits.js';
import { quote } from '../messages.js';
import type { ReadContext } from '../reader.js';
import { settingsAmong } from './fields.js';
import type { Property } from './property.js';

/** A Tiled point, a Godot marker node or an empty: something that may mark a place on a path. */
export interface Pin {
  name: string;
  /** In the same coordinates as the path. */
  point: Point;
  properties(): readonly Property[];
  locate(): SourceLocation;
}

/** How near a pin must be to a 2D path, in pixels: about as near as a click comes. */
const REACH_2D = 4;
/** A 3D scene has no set scale, so there the reach is this share of the path's size. */
const REACH_3D = 0.01;
/** A pin within this many times the reach was probably meant to be on the path. */
const NEAR_MISS = 2;

/** The most work for a file, counted in looks at a pin. Each step of a search along a path costs as much as many. */
const MAX_LOOKS = 100 * MAX_SEGMENTS;
const LOOKS_IN_STEP = 20;

export class MarkerFinder {
  /** All the paths of a map share one list of pins, which is sorted by x once. */
  private readonly sorted = new Map<readonly Pin[], Pin[]>();
  private readonly placed = new Set<Pin>();
  private readonly nearMisses = new Map<Pin, string>();
  private looks = 0;
  private firstSkipped?: Pin;

  constructor(private readonly context: ReadContext) {}

  /** The pins that lie on a path, in order along it. */
  find(spline: SplineDescription, pins: readonly Pin[]): [Pin, position: number][] {
    const curve = buildCurve(spline);
    const [low, high] = boundsOf(curve);
    const reach = curve.dimension === 2 ? REACH_2D : REACH_3D * gapBetween(low, high);
    const within = NEAR_MISS * reach;

    const found: [Pin, number][] = [];
    let finder: Finder | undefined;
    for (const pin of this.pinsInBox(
      pins,
      low.map((value) => value - within),
      high.map((value) => value + within),
    )) {
      finder ??= new Finder([curve], () => {
        this.looks += LOOKS_IN_STEP;
      });
      const { position = 0, gap = Infinity } = finder.nearest(pin.point, within, () => true) ?? {};
      if (gap <= reach) found.push([pin, position]);
      else if (gap <= within) {
        const [far, near] = [gap, reach].map((length) => Number(length.toPrecision(3)));
        this.nearMisses.set(pin, `it is ${far} from ${quote(spline.name)}. Move it within ${near}`);
      }
    }
    for (const [pin] of found) this.placed.add(pin);
    return found.sort(([, a], [, b]) => a - b);
  }

  /** Warns of each pin that marks nothing, although it nearly does or has settings. */
  warnOfMisses(): void {
    if (this.firstSkipped) {
      const reason = 'There are too many points near too many paths to compare them all, so some are not made markers.';
      this.context.warn({ reason, location: this.firstSkipped.locate() });
    }
    for (const pin of [...this.sorted.keys()].flat()) {
      if (this.placed.has(pin)) continue;
      const cause = this.nearMisses.get(pin) ?? (settingsAmong(pin.properties()).size > 0 && 'it is not on a path');
      if (cause)
        this.context.warn({ reason: `${quote(pin.name)} is not a marker, because ${cause}.`, location: pin.locate() });
    }
  }

  private *pinsInBox(pins: readonly Pin[], low: Point, high: Point): Generator<Pin> {
    const byX = this.sorted.get(pins) ?? pins.toSorted((a, b) => a.point[0] - b.point[0]);
    this.sorted.set(pins, byX);
    for (let index = firstFrom(byX, low[0]); byX[index]?.point[0] <= high[0]; index++) {
      const pin = byX[index];
      if (++this.looks > MAX_LOOKS) {
        this.firstSkipped ??= pin;
        return;
      }
      if (pin.point.every((value, axis) => value >= low[axis] && value <= high[axis])) yield pin;
    }
  }
}

/** The box round a curve's control points, which holds the curve. */
function boundsOf({ points, dimension }: Curve): [low: Point, high: Point] {
  const [low, high] = [[...points.subarray(0, dimension)], [...points.subarray(0, dimension)]];
  points.forEach((value, index) => {
    const axis = index % dimension;
    low[axis] = Math.min(low[axis], value);
    high[axis] = Math.max(high[axis], value);
  });
  return [low, high];
}

function firstFrom(byX: readonly Pin[], x: number): number {
  let [low, high] = [0, byX.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (byX[middle].point[0] < x) low = middle + 1;
    else high = middle;
  }
  return low;
}
