import { packSpans, type Records, type SpanRecord } from '../../../runtime/format.js';
import type { SpanProof } from '../proof/span.js';
import { type ErrorBounds, ErrorLedger } from '../proof/table.js';
import { RunningSum } from '../solver/quadrature.js';
import { type Bend, NO_BEND } from '../solver/sextic.js';

export interface Table {
  length: number;
  spans: Records;
  errorBounds: ErrorBounds;
}

/** Collects spans in order. It sums their lengths into distances, and their proofs into bounds. */
export class SpanList {
  private readonly spans: SpanRecord[] = [];
  private readonly distance = new RunningSum();
  private readonly ledger = new ErrorLedger();

  /** Without a bend, the parameter is proportional to the distance. */
  add(position: number, proof: SpanProof, bend: Bend = NO_BEND, warp = 0): void {
    const distance = this.distance.total;
    this.spans.push({ distance, position, bend, warp });
    this.ledger.add(distance, this.distance.add(proof.length), proof);
  }

  /** Adds the record that closes the table. `rounding` is the curve's `distanceRounding`. */
  finish(segmentCount: number, rounding: number): Table {
    const length = this.distance.total;
    // A lookup divides by its span's length, so a spline that is one point gets one span of length 1.
    if (length === 0) this.spans.push({ distance: 0, position: 0, bend: NO_BEND, warp: 0 });
    this.spans.push({ distance: length || 1, position: segmentCount, bend: NO_BEND, warp: 0 });
    return { length, spans: packSpans(this.spans), errorBounds: this.ledger.bounds(rounding) };
  }
}
