import { packSpans, type Records, type SpanRecord, viewRecords } from '../../../runtime/file/format.js';
import type { SpanProof } from '../proof/span.js';
import { type ErrorBounds, ErrorLedger } from '../proof/table.js';
import { RunningSum } from '../solver/quadrature.js';
import { type Bend, NO_BEND } from '../solver/sextic.js';

export interface Table {
  length: number;
  spans: Records;
  errorBounds: ErrorBounds;
}

/** Spans are packed this many at a time, so that the garbage collector does not have to copy a long table about. */
const BATCH = 256;

/** Collects spans in order. It sums their lengths into distances, and their proofs into bounds. */
export class SpanList {
  private readonly packed: Records[] = [];
  private readonly spans: SpanRecord[] = [];
  private readonly distance = new RunningSum();
  private readonly ledger = new ErrorLedger();

  /** Without a bend, the parameter is proportional to the distance. */
  add(position: number, proof: SpanProof, bend: Bend = NO_BEND, warp = 0): void {
    const distance = this.distance.total;
    this.spans.push({ distance, position, bend, warp });
    if (this.spans.length === BATCH) this.packed.push(packSpans(this.spans.splice(0)));
    this.ledger.add(distance, this.distance.add(proof.length), proof);
  }

  /** Adds the record that closes the table. `rounding` is the curve's `distanceRounding`. */
  finish(segmentCount: number, rounding: number): Table {
    const length = this.distance.total;
    // A lookup divides by its span's length, so a spline that is one point gets one span of length 1.
    if (length === 0) this.spans.push({ distance: 0, position: 0, bend: NO_BEND, warp: 0 });
    this.spans.push({ distance: length || 1, position: segmentCount, bend: NO_BEND, warp: 0 });
    return {
      length,
      spans: joinBatches([...this.packed, packSpans(this.spans)]),
      errorBounds: this.ledger.bounds(rounding),
    };
  }
}

function joinBatches(batches: readonly Records[]): Records {
  if (batches.length === 1) return batches[0];
  const size = batches[0].doubles.length / BATCH;
  const doubles = new Float64Array(batches.reduce((sum, batch) => sum + batch.doubles.length, 0));
  for (const [index, batch] of batches.entries()) doubles.set(batch.doubles, index * BATCH * size);
  return viewRecords(doubles, size);
}
