import { cross, dot, norm, unit, type Vec3 } from '../../../runtime/vec3.js';
import type { Curve } from '../curves/build.js';

/** Calls `visit` with each leg of the control polygon, and how far rounding may have bent it, until it gives false. */
function everyLeg({ points, dimension }: Curve, visit: (leg: Vec3, slack: number) => boolean): boolean {
  for (let i = 0; i + dimension < points.length; i += dimension) {
    const along = (axis: number): number => (axis < dimension ? points[i + dimension + axis] - points[i + axis] : 0);
    const leg = { x: along(0), y: along(1), z: along(2) };
    let size = 0;
    for (let axis = 0; axis < dimension; axis++) size += Math.abs(points[i + axis]);
    if (!visit(leg, Math.min(1e-12 * norm(leg) + 4 * Number.EPSILON * size, 1e-4 * norm(leg)))) return false;
  }
  return true;
}

/** The normal of the plane that a curve lies in; `'straight'` if it lies in a line; or nothing. */
export function findPlane(curve: Curve, tangent: Vec3): Vec3 | 'straight' | undefined {
  if (everyLeg(curve, (leg, slack) => norm(cross(tangent, leg)) <= slack)) return 'straight';
  if (curve.dimension === 2) return { x: 0, y: 0, z: 1 };
  let widest = { x: 0, y: 0, z: 0 };
  // A curve that is not flat nearly always shows it at once, long before the best normal is found.
  const mayBeFlat = everyLeg(curve, (leg) => {
    if (Math.abs(dot(widest, leg)) > 1e-3 * norm(widest) * norm(leg) && norm(widest) > 1e-3 * norm(leg)) return false;
    const normal = cross(tangent, leg);
    if (norm(normal) > norm(widest)) widest = normal;
    return true;
  });
  const normal = unit(widest);
  return mayBeFlat && everyLeg(curve, (leg, slack) => Math.abs(dot(normal, leg)) <= slack) ? normal : undefined;
}
