// Phaser's entry needs a DOM, and its curves alone do not.
import Curves from '../../node_modules/phaser/src/curves/index.js';
import Vector2 from '../../node_modules/phaser/src/math/Vector2.js';
import { eachCubic } from './shared.js';

export const newVector = () => new Vector2();

export function prepare(path) {
  const { type, points } = path.source;
  const curve = new Curves.Path(...points[0]);
  if (path.radius) curve.add(new Curves.Ellipse(0, 0, path.radius));
  else if (type === 'polyline') for (const point of points.slice(1)) curve.lineTo(...point);
  else for (const cubic of eachCubic(path)) curve.add(new Curves.CubicBezier(cubic.flat()));
  const length = curve.getLength();
  return { length, pointAt: (distance, out) => curve.getPoint(distance / length, out) };
}
