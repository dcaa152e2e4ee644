/** A growing vector of structs in the layout of the file, so that encoding it is one copy. */
export class RecordList {
  count = 0;
  /** Three views of the same bytes. They are replaced as the list grows. */
  doubles: Float64Array;
  floats: Float32Array;
  shorts: Int16Array;

  /** A record is `size` float64s long. */
  constructor(
    private readonly size: number,
    capacity: number,
  ) {
    this.doubles = new Float64Array(size * capacity);
    this.floats = new Float32Array(this.doubles.buffer);
    this.shorts = new Int16Array(this.doubles.buffer);
  }

  /** Adds a record of zeros, and gives its index. */
  add(): number {
    if (this.count * this.size === this.doubles.length) {
      const old = this.shorts;
      this.doubles = new Float64Array(2 * this.doubles.length + this.size);
      this.floats = new Float32Array(this.doubles.buffer);
      this.shorts = new Int16Array(this.doubles.buffer);
      this.shorts.set(old);
    }
    return this.count++;
  }

  finish(): Float64Array {
    return this.doubles.subarray(0, this.count * this.size);
  }
}
