import { exactPointAt } from 'arcbake/runtime';
import { prepare as bakeAndRead } from './arcbake.js';

export function prepare(path) {
  const spline = bakeAndRead(path);
  return { length: spline.length, pointAt: (distance, out) => exactPointAt(spline, distance, out) };
}
