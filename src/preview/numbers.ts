/** Choosing and showing numbers. */
import { roundUp } from '../cli/format.js';

export const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

/** The smallest of 1, 2 or 5 times a power of ten that is at least `least`. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/** At least `digits` significant digits, and all of the whole part. */
export function formatNumber(value: number, digits = 4): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-5 || size >= 1e12)) return Number(value.toPrecision(digits)).toExponential();
  if (size >= 10 ** digits) return Math.round(value).toLocaleString('en');
  return (value || 0).toLocaleString('en', { maximumSignificantDigits: digits });
}

/** With as many decimals as tell apart values that differ by `step`, so that a changing number holds its width. */
export function formatFixed(value: number, step: number): string {
  const text = value.toFixed(step > 0 ? clamp(Math.ceil(-Math.log10(step) - 1e-9), 0, 20) : 0);
  return Number(text) === 0 ? text.replace('-', '') : text;
}

export const formatPercent = (share: number): string => `${formatNumber(100 * share, 2)}%`;

export const formatError = (distance: number): string => formatNumber(distance, 2);

/** A bound is rounded up, so that what is shown still holds. */
export const formatBound = (bound: number, format: (value: number) => string): string => format(roundUp(bound, 2));

export function formatBytes(bytes: number): string {
  if (bytes < 1e3) return `${bytes} B`;
  return bytes < 1e6 ? `${formatNumber(bytes / 1e3, 3)} kB` : `${formatNumber(bytes / 1e6, 3)} MB`;
}

export const counted = (count: number, noun: string): string =>
  `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;

/** Rounds to the power of ten at or below `resolution`, so that the number is short when it is written. */
export function roundTo(value: number, resolution: number): number {
  return Number(value.toFixed(clamp(Math.ceil(-Math.log10(resolution) - 1e-9), 0, 100))) || 0;
}

function countDecimals(value: number): number {
  const [digits, exponent] = Math.abs(value).toExponential().split('e');
  return Math.max(digits.replace('.', '').length - 1 - Number(exponent), 0);
}

/** Adds numbers as they are written: 0.1 and 0.2 make 0.3. */
export function decimalSum(...terms: number[]): number {
  const sum = terms.reduce((total, term) => total + term);
  return roundTo(sum, 10 ** -Math.max(...terms.map(countDecimals)));
}
