/** An orthographic view. Points are taken relative to its centre in float64, so far-off coordinates stay sharp. */
import { boxOf, type Vec3 } from '../model/positions.js';
import { clamp } from '../numbers.js';

export type Pixel = [number, number];

const HOME_YAW = 0.45;
const HOME_PITCH = 0.6;
const TOP_PITCH = Math.PI / 2;
/** Pixels kept clear round a fitted curve, for labels. */
const FIT_MARGIN = 48;
/** How far the view can zoom, as a multiple of the fitted scale. */
const FARTHEST = 1e-4;
const NEAREST = 1e7;
/** Foreshortened to less than this share, an axis or a plane is too thin to drag along. */
const EDGE_ON = 0.1;

const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export class Camera {
  /** Pixels for each unit. */
  scale = 1;
  width = 0;
  height = 0;
  /** The world's directions that run along the screen. */
  right: Vec3 = [1, 0, 0];
  down: Vec3 = [0, 1, 0];
  /** The world's point in the middle of the screen. */
  centre: Vec3 = [0, 0, 0];
  private toward: Vec3 = [0, 0, 1];
  private yaw = HOME_YAW;
  private pitch = HOME_PITCH;
  private fittedScale = 1;

  constructor(readonly isSpatial: boolean) {
    this.orbit(0, 0);
  }

  setYUp(yUp: boolean): void {
    if (!this.isSpatial) this.down = [0, yUp ? -1 : 1, 0];
  }

  project(point: Vec3): Pixel {
    const [x, y] = this.toView(point);
    return [this.width / 2 + this.scale * x, this.height / 2 + this.scale * y];
  }

  /** Where a direction points on the screen, foreshortened. */
  direction(vector: Vec3): Pixel {
    return [dot(vector, this.right), dot(vector, this.down)];
  }

  shows([x, y]: Pixel): boolean {
    return x >= 0 && x <= this.width && y >= 0 && y <= this.height;
  }

  /**
   * Where a point comes to when it slides along one or two of the world's axes, and moves by some pixels on the screen.
   * An axis that is seen end on, or a plane that is seen edge on, would send it far away for a pixel. There it keeps
   * to the axis that shows best, and failing that, takes the screen's up for that axis.
   */
  slide(from: Vec3, [x, y]: Pixel, axes: readonly number[]): Vec3 {
    const to: Vec3 = [...from];
    const [a, b] = axes.toSorted((i, j) => Math.hypot(...this.axis(j)) - Math.hypot(...this.axis(i)));
    const [ax, ay] = Math.hypot(...this.axis(a)) < EDGE_ON ? [0, -1] : this.axis(a);
    const [bx, by] = b === undefined ? [0, 0] : this.axis(b);
    const determinant = ax * by - ay * bx;
    if (Math.abs(determinant) < EDGE_ON) to[a] += (x * ax + y * ay) / (ax * ax + ay * ay) / this.scale;
    else {
      to[a] += (x * by - y * bx) / determinant / this.scale;
      to[b] += (y * ax - x * ay) / determinant / this.scale;
    }
    return to;
  }

  /** Where one of the world's axes points on the screen, foreshortened. */
  axis(index: number): Pixel {
    return [this.right[index], this.down[index]];
  }

  /** Moves the picture by some pixels. */
  pan(x: number, y: number): void {
    this.shift(-x / this.scale, -y / this.scale, 0);
  }

  /** What is under the anchor stays there. */
  zoom(factor: number, [x, y]: Pixel = [this.width / 2, this.height / 2]): void {
    this.pan(this.width / 2 - x, this.height / 2 - y);
    this.scale = clamp(this.scale * factor, FARTHEST * this.fittedScale, NEAREST * this.fittedScale);
    this.pan(x - this.width / 2, y - this.height / 2);
  }

  /** In radians. +Y stays up. */
  orbit(yaw: number, pitch: number): void {
    if (!this.isSpatial) return;
    this.yaw += yaw;
    this.pitch = clamp(this.pitch + pitch, -TOP_PITCH, TOP_PITCH);
    const [sinYaw, cosYaw] = [Math.sin(this.yaw), Math.cos(this.yaw)];
    const [sinPitch, cosPitch] = [Math.sin(this.pitch), Math.cos(this.pitch)];
    this.right = [cosYaw, 0, -sinYaw];
    this.down = [sinYaw * sinPitch, -cosPitch, cosYaw * sinPitch];
    this.toward = [sinYaw * cosPitch, sinPitch, cosYaw * cosPitch];
  }

  get isFromAbove(): boolean {
    return this.pitch === TOP_PITCH;
  }

  toggleTop(): void {
    [this.yaw, this.pitch] = this.isFromAbove ? [HOME_YAW, HOME_PITCH] : [0, TOP_PITCH];
    this.orbit(0, 0);
  }

  /** Slides the centre to the middle depth of some points. The picture stays as it is, but orbits then turn there. */
  focus(points: Vec3[]): void {
    const { min, max } = boxOf(points.map((point) => this.toView(point)));
    if (points.length) this.shift(0, 0, (min[2] + max[2]) / 2);
  }

  /** `above` and `below` are the pixels that the tool bar and the hint cover. */
  fit(points: Iterable<Vec3>, above: number, below: number): void {
    const { min, max } = boxOf(Array.from(points, (point) => this.toView(point)));
    this.shift((min[0] + max[0]) / 2, (min[1] + max[1]) / 2, (min[2] + max[2]) / 2);
    // A spline that is a single point, or a line seen end on, has no extent on the screen to go by.
    const least = 1e-3 * (max[2] - min[2]) || (max[0] > min[0] || max[1] > min[1] ? 0 : 10);
    const scaleFor = (pixels: number, axis: number): number =>
      Math.max(pixels - 2 * FIT_MARGIN, 0.7 * pixels, 1) / Math.max(max[axis] - min[axis], least);
    this.scale = this.fittedScale = Math.min(scaleFor(this.width, 0), scaleFor(this.height - above - below, 1));
    this.pan(0, (above - below) / 2);
  }

  private toView(point: Vec3): Vec3 {
    const offset: Vec3 = [point[0] - this.centre[0], point[1] - this.centre[1], point[2] - this.centre[2]];
    return [dot(offset, this.right), dot(offset, this.down), dot(offset, this.toward)];
  }

  private shift(x: number, y: number, depth: number): void {
    const { right, down, toward } = this;
    this.centre = this.centre.map((value, i) => value + x * right[i] + y * down[i] + depth * toward[i]) as Vec3;
  }
}
