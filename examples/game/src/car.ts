import type { Follower } from 'arcbake/runtime';
import { type ColorRepresentation, Group, MathUtils, MeshBasicMaterial } from 'three';
import { LANE_WIDTH } from './road.js';
import { box, paint, place } from './shapes.js';

export const CAR_LENGTH = 4;
export const CAR_WIDTH = 1.9;

const STEERING_RATE = 9;
const shadow = new MeshBasicMaterial({ color: 'black', opacity: 0.3, transparent: true });

/** A car that keeps to its follower, in one of the lanes -1, 0 and 1 from right to left. */
export class Car extends Group {
  /** How far left of the road's middle it is. */
  offset: number;
  speed = 0;
  private readonly brakeLights = new MeshBasicMaterial();

  constructor(
    readonly follower: Follower,
    public lane: number,
    color: ColorRepresentation,
  ) {
    super();
    this.offset = lane * LANE_WIDTH;
    const [body, dark] = [paint(color), paint('#23263a')];
    this.add(
      box(shadow, [CAR_WIDTH + 0.5, 0, CAR_LENGTH + 0.5], [0, 0.08, 0]),
      box(body, [CAR_WIDTH, 0.55, CAR_LENGTH], [0, 0.65, 0]),
      box(dark, [1.55, 0.45, 1.9], [0, 1.15, -0.1]),
      box(body, [1.6, 0.08, 1.7], [0, 1.4, -0.1]),
      box(dark, [CAR_WIDTH + 0.2, 0.65, 0.75], [0, 0.38, 1.25]),
      box(dark, [CAR_WIDTH + 0.2, 0.65, 0.75], [0, 0.38, -1.25]),
      ...[-0.6, 0.6].map((x) => box(this.brakeLights, [0.5, 0.2, 0.1], [x, 0.72, -CAR_LENGTH / 2])),
    );
  }

  drive(seconds: number, pace = 1): void {
    const { spline, distance: from } = this.follower;
    const to = this.follower.advance(seconds * pace);
    const speed = seconds && MathUtils.euclideanModulo(to - from, spline.length) / seconds;
    const isBraking = this.speed - speed > 2 * seconds;
    this.brakeLights.color.set(isBraking ? '#fff0b0' : '#8c1420');
    this.speed = speed;

    const target = this.lane * LANE_WIDTH;
    this.offset = MathUtils.damp(this.offset, target, STEERING_RATE, seconds);
    place(this, spline, to);
    this.translateX(this.offset).rotateY(0.08 * (target - this.offset));
  }
}
