/** Rounds numbers to few bits, so that the file compresses. */

const BITS = new DataView(new ArrayBuffer(8));

/** The largest power of two that is no more than a positive number: its exponent, with the fraction cleared. */
export function powerOfTwoBelow(value: number): number {
  BITS.setFloat64(0, value);
  BITS.setUint32(0, BITS.getUint32(0) & 0x7ff00000);
  BITS.setUint32(4, 0);
  return BITS.getFloat64(0);
}

/** Adding zero turns -0 into 0, whose bytes are all zero. */
export const roundToGrid = (value: number, grid: number): number => Math.round(value / grid) * grid + 0;
