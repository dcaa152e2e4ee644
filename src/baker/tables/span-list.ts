import { packSpans, type Records, type SpanRecord } from '../../../runtime/format.js';
import { RunningSum } from '../solver/quadrature.js';

/** Collects spans in order, and sums their lengths into distances. */
export class SpanList {
  private readonly spans: SpanRecord[] = [];
  private readonly distance = new RunningSum();

  /** Without a bend, the parameter is proportional to the distance. */
  add(position: number, length: number, bend: Iterable<number> = [], warp = 0): void {
    this.spans.push({ distance: this.distance.total, position, bend: [...bend], warp });
    this.distance.add(length);
  }

  /** Adds the record that closes the table. */
  finish(segmentCount: number): { length: number; spans: Records } {
    const length = this.distance.total;
    // A lookup divides by its span's length, so a spline that is one point gets one span of length 1.
    if (length === 0) this.add(0, 1);
    this.add(segmentCount, 0);
    return { length, spans: packSpans(this.spans) };
  }
}
