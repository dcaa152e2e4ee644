/** A line to plot against distance. However many samples it is given, it stays small and keeps every peak. */

const BINS = 1024;

export interface Sample {
  /** The share of the spline's length. */
  x: number;
  y: number;
}

export class Series {
  /** The largest size of any value. */
  peak = 0;
  private readonly bins: { low: Sample; high: Sample }[] = [];

  constructor(private readonly length: number) {}

  add(distance: number, y: number): void {
    const x = distance / this.length;
    if (!Number.isFinite(x + y)) return;
    this.peak = Math.max(this.peak, Math.abs(y));
    const index = Math.floor(x * BINS);
    const bin = this.bins[index];
    if (!bin) this.bins[index] = { low: { x, y }, high: { x, y } };
    else if (y < bin.low.y) bin.low = { x, y };
    else if (y > bin.high.y) bin.high = { x, y };
  }

  /** In order of distance. */
  samples(): Sample[] {
    return this.bins.flatMap(({ low, high }) => (low.x <= high.x ? [low, high] : [high, low]));
  }
}
