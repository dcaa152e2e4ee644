import { Span } from '../../../runtime/format.js';
import { RecordList } from '../record-list.js';
import { RunningSum } from '../solver/quadrature.js';
import { BEND_TERMS } from '../solver/sextic.js';

/** Collects spans in order, and sums their lengths into distances. */
export class SpanList {
  private readonly records: RecordList;
  private readonly distance = new RunningSum();

  constructor(capacity: number) {
    this.records = new RecordList(Span.Doubles, capacity + 1);
  }

  /** Without a bend, the parameter is proportional to the distance. */
  add(position: number, length: number, bend?: Float64Array, warp = 0): void {
    const span = this.records.add();
    const { doubles, floats } = this.records;
    doubles[span * Span.Doubles] = this.distance.total;
    doubles[span * Span.Doubles + Span.Position] = position;
    for (let i = 0; bend && i < BEND_TERMS; i++) floats[span * Span.Floats + Span.Bend + i] = bend[i];
    floats[span * Span.Floats + Span.Warp] = warp;
    this.distance.add(length);
  }

  /** Adds the record that closes the table. */
  finish(segmentCount: number): { length: number; spans: Float64Array } {
    const length = this.distance.total;
    if (length === 0) this.add(0, 0);
    this.add(segmentCount, 0);
    const spans = this.records.finish();
    // A lookup divides by its span's length, so a spline that is one point gets one span of length 1.
    if (length === 0) spans[spans.length - Span.Doubles] = 1;
    return { length, spans };
  }
}
