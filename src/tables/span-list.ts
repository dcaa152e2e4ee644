import { SPAN_BEND, SPAN_DOUBLES, SPAN_FLOATS, SPAN_POSITION, SPAN_WARP } from '../../runtime/format.js';
import { RecordList } from '../encode/record-list.js';
import { RunningSum } from '../solver/quadrature.js';
import { BEND_TERMS } from '../solver/sextic.js';

/** Collects spans in order, and sums their lengths into distances. */
export class SpanList {
  private readonly records: RecordList;
  private readonly distance = new RunningSum();

  constructor(capacity: number) {
    this.records = new RecordList(SPAN_DOUBLES, capacity + 1);
  }

  /** Without a bend, the parameter is proportional to the distance. */
  add(position: number, length: number, bend?: Float64Array, warp = 0): void {
    const span = this.records.add();
    const { doubles, floats } = this.records;
    doubles[span * SPAN_DOUBLES] = this.distance.total;
    doubles[span * SPAN_DOUBLES + SPAN_POSITION] = position;
    for (let i = 0; bend && i < BEND_TERMS; i++) floats[span * SPAN_FLOATS + SPAN_BEND + i] = bend[i];
    floats[span * SPAN_FLOATS + SPAN_WARP] = warp;
    this.distance.add(length);
  }

  /** Adds the record that closes the table. */
  finish(segmentCount: number): { length: number; spans: Float64Array } {
    const length = this.distance.total;
    this.add(segmentCount, 0);
    const spans = this.records.finish();
    // A lookup divides by its span's length, so a spline that is one point gets a last span of length 1.
    if (length === 0) spans[spans.length - SPAN_DOUBLES] = 1;
    return { length, spans };
  }
}
