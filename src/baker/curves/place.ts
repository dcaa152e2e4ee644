import { fail, type Placement, type SplineDescription } from '../../description.js';
import type { Chain } from './chain.js';

/** The axes of space that a 2D curve's x and y go to. */
const PLANE_AXES = { xy: [0, 1], xz: [0, 2], yz: [1, 2] } as const;

function layInPlane(chain: Chain, plane: keyof typeof PLANE_AXES): Chain {
  const [first, second] = PLANE_AXES[plane];
  const count = chain.points.length / 2;
  const points = new Float64Array(3 * count);
  for (let i = 0; i < count; i++) {
    points[3 * i + first] = chain.points[2 * i];
    points[3 * i + second] = chain.points[2 * i + 1];
  }
  return { ...chain, dimension: 3, points };
}

/** Applies `plane`, `scale` and `translate`. A Bézier curve follows its control points under all three. */
export function place(spline: SplineDescription, chain: Chain, placement: Placement): Chain {
  const { plane, scale = 1, translate } = placement;
  if (plane && chain.dimension !== 2) {
    fail(spline, ['plane'], `"plane" lays a 2D curve in 3D, but this curve is ${chain.dimension}D.`);
  }
  const placed = plane ? layInPlane(chain, plane) : chain;
  const { dimension } = placed;
  for (const field of ['scale', 'translate'] as const) {
    const value = placement[field];
    if (typeof value !== 'object' || value.length === dimension) continue;
    const when = plane ? ' once it is laid in its plane' : '';
    fail(spline, [field], `"${field}" has ${value.length} numbers, but the curve is ${dimension}D${when}.`);
  }
  if (scale === 1 && !translate) return placed;
  const points = placed.points.map((x, i) => {
    const axis = i % dimension;
    return x * (typeof scale === 'number' ? scale : scale[axis]) + (translate?.[axis] ?? 0);
  });
  return { ...placed, points };
}

/** Whether the placements turn a curve into its mirror image, in which a tilt leans the other way. */
export function mirrors(placements: readonly Placement[]): boolean {
  const factors = placements.flatMap(({ scale = 1 }) => (typeof scale === 'number' ? [scale, scale, scale] : scale));
  return factors.filter((factor) => factor < 0).length % 2 === 1;
}
