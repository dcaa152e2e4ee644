import { bake } from 'arcbake';
import * as runtime from 'arcbake/runtime';
import { Matrix4, Quaternion, Vector3 } from 'three';

const { angleAt, Crowd, Follower, readSplines, rotationAt, upAt } = runtime;

export const prepare = ({ source }) => readSplines(bake(source).bytes).get();
export const { closestDistance } = runtime;

export const LOOKUPS = {
  pointAt: (spline, distances, i, out) => spline.pointAt(distances[i], out),
  tangentAt: (spline, distances, i, out) => spline.tangentAt(distances[i], out),
  angleAt: (spline, distances, i, out) => {
    out.x = angleAt(spline, distances[i]);
  },
  upAt: (spline, distances, i, out) => upAt(spline, distances[i], out),
  rotationAt: (spline, distances, i, out) => rotationAt(spline, distances[i], out),
};

const optionsOf = (spline, { share, speed }) => ({ distance: share * spline.length, speed, mode: 'loop' });

export function crowd(splines, members, out) {
  const all = new Crowd();
  for (const member of members) all.add(splines[member.path], optionsOf(splines[member.path], member));
  return (seconds) => {
    all.advance(seconds);
    if (splines[0].dimension > 2) all.matrices(out);
    else all.sprites(out);
  };
}

export function oneByOne(splines, members, out) {
  const followers = members.map(
    (member) => new Follower(splines[member.path], optionsOf(splines[member.path], member)),
  );
  const [point, rotation, scale, matrix] = [new Vector3(), new Quaternion(), new Vector3(1, 1, 1), new Matrix4()];
  const frame3d = (seconds) => {
    for (let i = 0; i < followers.length; i++) {
      const distance = followers[i].advance(seconds);
      const { spline } = followers[i];
      matrix
        .compose(spline.pointAt(distance, point), rotationAt(spline, distance, rotation), scale)
        .toArray(out, 16 * i);
    }
  };
  const frame2d = (seconds) => {
    for (let i = 0; i < followers.length; i++) {
      const distance = followers[i].advance(seconds);
      const { spline } = followers[i];
      spline.pointAt(distance, point);
      out[3 * i] = point.x;
      out[3 * i + 1] = point.y;
      out[3 * i + 2] = angleAt(spline, distance);
    }
  };
  return splines[0].dimension > 2 ? frame3d : frame2d;
}
