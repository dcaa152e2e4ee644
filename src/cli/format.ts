/** Quantities as people read them. */

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en-US')} ${noun}${amount === 1 ? '' : 's'}`;
}

export function significant(value: number, digits: number): string {
  return String(Number(value.toPrecision(digits)));
}

/** The least number of so many significant digits that is no less than a positive value. */
export function roundUp(value: number, digits: number): number {
  const nearest = Number(value.toPrecision(digits));
  if (nearest >= value) return nearest;
  const lastPlace = 10 ** (Math.floor(Math.log10(value)) + 1 - digits);
  return Number((nearest + lastPlace).toPrecision(digits));
}

export function percent(fraction: number): string {
  return fraction < 1e-8 ? '<0.000001%' : `${significant(fraction * 100, 2)}%`;
}

export function size(bytes: number): string {
  if (bytes < 1e3) return `${bytes} B`;
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}
