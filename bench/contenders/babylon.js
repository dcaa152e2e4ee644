import { Curve3, Path3D } from '@babylonjs/core/Maths/math.path.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { eachCubic } from './shared.js';

/** Path3D takes a polyline and has no default for how fine. Fewer points would be quicker, and further off. */
const POINTS_PER_CUBIC = 20;

export function prepare(path) {
  const vector = (point) => new Vector3(...point);
  const sample = (cubic, i) =>
    Curve3.CreateCubicBezier(...cubic.map(vector), POINTS_PER_CUBIC)
      .getPoints()
      .slice(i ? 1 : 0);
  const path3d = new Path3D(
    path.source.type === 'polyline' ? path.source.points.map(vector) : eachCubic(path).flatMap(sample),
  );
  const length = path3d.length();
  return { length, pointAt: (distance) => path3d.getPointAt(distance / length) };
}
