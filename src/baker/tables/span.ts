/** A span of the distance table, as schema/arcbake.fbs defines it. Its sextic's argument, w, runs from 0 to 1. */
import { type Bend, sexticAt } from '../solver/sextic.js';

/** Which end of a span is at rest: 1 the start, -1 the end, 0 neither. */
export type Warp = 0 | 1 | -1;

export interface Span {
  /** The Bézier parameters at its ends. */
  from: number;
  to: number;
  length: number;
  bend: Bend;
  warp: Warp;
}

/** Whether a span's parameter is simply proportional to its distance. */
export function isLine(bend: ArrayLike<number>, warp: number): boolean {
  for (let i = 0; i < bend.length; i++) if (bend[i] !== 0) return false;
  return warp === 0;
}

export const parameterAt = ({ from, to, bend }: Span, w: number): number => from + (to - from) * sexticAt(bend, w);

/** u: the share of the span's length that is covered at w. */
export const shareAt = (warp: number, w: number): number => (warp === 0 ? w : warp > 0 ? w * w : w * (2 - w));

/** du/dw. */
export const shareSlopeAt = (warp: Warp, w: number): number => (warp === 0 ? 1 : warp > 0 ? 2 * w : 2 * (1 - w));

/** The inverse of `shareAt`. */
export const argumentAt = (warp: Warp, share: number): number =>
  warp === 0 ? share : warp > 0 ? Math.sqrt(share) : 1 - Math.sqrt(1 - share);
