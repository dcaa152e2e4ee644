import { MotionPathPlugin } from 'gsap/MotionPathPlugin.js';

export function prepare({ cubics }) {
  const rawPath = MotionPathPlugin.cacheRawPathMeasurements([cubics.flat()]);
  const length = rawPath.totalLength;
  return { length, pointAt: (distance) => MotionPathPlugin.getPositionOnPath(rawPath, distance / length) };
}
