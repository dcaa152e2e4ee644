/** Between a spline's points as they are written, and the world, where `plane`, `scale` and `translate` put them. */
import type { Point } from '../../description.js';
import type { Vec3 } from '../model/positions.js';
import { roundTo } from '../numbers.js';
import type { Entry } from '../source/entry.js';

export const HEIGHT = 1;
const GROUND = [0, 2];

export class Space {
  /** The world's axis for each of a point's numbers, up to three. */
  private readonly axes: readonly number[];

  constructor(
    private readonly entry: Entry,
    readonly dimension: number,
  ) {
    this.axes = [...(entry.plane ?? 'xyz').slice(0, dimension)].map((letter) => 'xyz'.indexOf(letter));
  }

  get hasHeight(): boolean {
    return this.axes.length === 3;
  }

  /** The world's axes that a plain drag moves along: the ground in 3D, and otherwise the spline's own plane. */
  get dragAxes(): readonly number[] {
    return this.hasHeight ? GROUND : this.axes;
  }

  toWorld(point: Point): Vec3 {
    const { translate } = this.entry;
    const world = [0, 1, 2].map((axis) => translate?.[axis] ?? 0) as Vec3;
    for (const [i, axis] of this.axes.entries()) world[axis] += point[i] * this.scaleOf(axis);
    return world;
  }

  /**
   * `point` moved to `target`, and rounded to `resolution` in the world's units. Along an axis where the two agree
   * already, the number stays as it was written.
   */
  moved(point: Point, target: Vec3, resolution: number): Point {
    const from = this.toWorld(point);
    return point.map((x, i) => {
      const axis = this.axes[i];
      const scale = axis === undefined ? 0 : this.scaleOf(axis);
      if (!scale || Math.abs(target[axis] - from[axis]) < resolution / 2) return x;
      return roundTo(x + (target[axis] - from[axis]) / scale, resolution / Math.abs(scale));
    });
  }

  private scaleOf(axis: number): number {
    const { scale = 1 } = this.entry;
    return typeof scale === 'number' ? scale : (scale[axis] ?? 1);
  }
}
