import * as THREE from 'three';
import { eachCubic } from './shared.js';

export const newVector = (dimension) => (dimension > 2 ? new THREE.Vector3() : new THREE.Vector2());

const vector = (point) => newVector(point.length).fromArray(point);

/** A lone curve looks a distance up with `getPointAt`. */
function lone(curve) {
  const length = curve.getLength();
  // A Catmull-Rom curve is always 3D.
  const point = curve.isCatmullRomCurve3 ? new THREE.Vector3() : undefined;
  return { length, pointAt: (distance, out) => curve.getPointAt(distance / length, point ?? out) };
}

export function prepare(path) {
  const { type, points, closed } = path.source;
  if (path.radius) return lone(new THREE.EllipseCurve(0, 0, path.radius, path.radius));
  if (type === 'catmull-rom')
    return lone(
      new THREE.CatmullRomCurve3(
        points.map((point) => new THREE.Vector3(...point)),
        closed,
      ),
    );
  const curve = new THREE.CurvePath();
  const Cubic = points[0].length > 2 ? THREE.CubicBezierCurve3 : THREE.CubicBezierCurve;
  curve.curves =
    type === 'polyline'
      ? points.slice(1).map((point, i) => new THREE.LineCurve(vector(points[i]), vector(point)))
      : eachCubic(path).map((cubic) => new Cubic(...cubic.map(vector)));
  // This builds every curve's table. CurvePath.getPoint is already by length, and quicker than its getPointAt.
  const length = curve.getLength();
  return { length, pointAt: (distance, out) => curve.getPoint(distance / length, out), curve };
}

export function oneByOne(curves, members, out) {
  const movers = members.map(({ path, share, speed }) => {
    const { curve, length } = curves[path];
    return { curve, length, distance: share * length, speed };
  });
  const [point, tangent, origin, matrix] = [newVector(3), newVector(3), newVector(3), new THREE.Matrix4()];
  return (seconds) => {
    for (let i = 0; i < movers.length; i++) {
      const mover = movers[i];
      mover.distance += mover.speed * seconds;
      if (mover.distance > mover.length) mover.distance -= mover.length;
      mover.curve.getPoint(mover.distance / mover.length, point);
      mover.curve.getTangent(mover.distance / mover.length, tangent);
      matrix
        .lookAt(tangent, origin, THREE.Object3D.DEFAULT_UP)
        .setPosition(point)
        .toArray(out, 16 * i);
    }
  };
}
