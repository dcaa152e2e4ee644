/** Keeps fitted spans from one bake to the next. A drag moves only a few segments, so the rest need no new fit or proof. */
import type { Curve } from '../curves/build.js';
import type { Stretch } from '../solver/stretches.js';
import type { ProvedSpan } from './span-fitter.js';

interface Remembered {
  /** All that the segment's spans depend on. */
  inputs: number[];
  /** By the start of their stretch. */
  spans: Map<number, ProvedSpan[]>;
}

function inputsOf({ degree, dimension, points, weights }: Curve, segment: number, limits: number[]): number[] {
  const inputs = [degree, dimension, ...limits];
  for (let i = 0; i < (degree + 1) * dimension; i++) inputs.push(points[segment * degree * dimension + i]);
  for (let i = 0; i <= degree && weights.length > 0; i++) inputs.push(weights[segment * (degree + 1) + i]);
  return inputs;
}

/** For one spline. It holds the last version of each segment. */
export class SpanMemory {
  private readonly segments: Remembered[] = [];

  /** The spans that `fit` gave for this stretch last time, if its segment and `limits` are the same; or else new ones. */
  recall(curve: Curve, { segment, from }: Stretch, limits: number[], fit: () => ProvedSpan[]): ProvedSpan[] {
    const inputs = inputsOf(curve, segment, limits);
    const last = this.segments[segment]?.inputs;
    if (last?.length !== inputs.length || last.some((input, i) => input !== inputs[i])) {
      this.segments[segment] = { inputs, spans: new Map() };
    }
    const { spans } = this.segments[segment];
    const found = spans.get(from) ?? fit();
    spans.set(from, found);
    return found;
  }
}
