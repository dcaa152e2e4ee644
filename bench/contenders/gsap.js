import { MotionPathPlugin } from 'gsap/MotionPathPlugin.js';

export function prepare({ cubics }) {
  const rawPath = MotionPathPlugin.cacheRawPathMeasurements([cubics.flat()]);
  const length = rawPath.totalLength;
  return { length, pointAt: (distance) => MotionPathPlugin.getPositionOnPath(rawPath, distance / length), rawPath };
}

export function oneByOne(curves, members, out) {
  const movers = members.map(({ path, share, speed }) => {
    const { rawPath, length } = curves[path];
    return { rawPath, length, distance: share * length, speed };
  });
  return (seconds) => {
    for (let i = 0; i < movers.length; i++) {
      const mover = movers[i];
      mover.distance += mover.speed * seconds;
      if (mover.distance > mover.length) mover.distance -= mover.length;
      const { x, y, angle } = MotionPathPlugin.getPositionOnPath(mover.rawPath, mover.distance / mover.length, true);
      out[3 * i] = x;
      out[3 * i + 1] = y;
      out[3 * i + 2] = angle;
    }
  };
}
