import { distanceBetween, type Follower } from 'arcbake/runtime';
import { BoxGeometry, type BufferGeometry, Group, MathUtils, Mesh, MeshBasicMaterial, type Vector3Tuple } from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { LANE_WIDTH } from './road.js';
import { paint, place } from './shapes.js';

export const CAR_LENGTH = 4;
export const CAR_WIDTH = 1.9;

const STEERING_RATE = 9;
const BRAKE_LIGHT = '#8c1420';

const boxes = (...all: [size: Vector3Tuple, centre: Vector3Tuple][]): BufferGeometry =>
  mergeGeometries(all.map(([size, centre]) => new BoxGeometry(...size).translate(...centre)));

/** The parts of a car, which faces +Z. */
export const buildCarParts = (colour: string) => ({
  body: new Mesh(
    boxes(
      [
        [CAR_WIDTH, 0.55, CAR_LENGTH],
        [0, 0.65, 0],
      ],
      [
        [1.6, 0.08, 1.7],
        [0, 1.4, -0.1],
      ],
    ),
    paint(colour),
  ),
  trim: new Mesh(
    boxes(
      [
        [1.55, 0.45, 1.9],
        [0, 1.15, -0.1],
      ],
      [
        [CAR_WIDTH + 0.2, 0.65, 0.75],
        [0, 0.38, 1.25],
      ],
      [
        [CAR_WIDTH + 0.2, 0.65, 0.75],
        [0, 0.38, -1.25],
      ],
    ),
    paint('#23263a'),
  ),
  lights: new Mesh(
    boxes(
      [
        [0.5, 0.2, 0.1],
        [-0.6, 0.72, -CAR_LENGTH / 2],
      ],
      [
        [0.5, 0.2, 0.1],
        [0.6, 0.72, -CAR_LENGTH / 2],
      ],
    ),
    new MeshBasicMaterial({ color: BRAKE_LIGHT }),
  ),
  shadow: new Mesh(
    boxes([
      [CAR_WIDTH + 0.5, 0, CAR_LENGTH + 0.5],
      [0, 0.08, 0],
    ]),
    new MeshBasicMaterial({ color: 'black', opacity: 0.3, transparent: true }),
  ),
});

/** The player's car. It keeps to its follower, in one of the lanes -1, 0 and 1 from left to right. */
export class Car extends Group {
  lane = 0;
  /** How far right of the road's middle it is. */
  offset = 0;
  speed = 0;
  private readonly parts = buildCarParts('#ff4d3d');

  constructor(readonly follower: Follower) {
    super();
    this.add(...Object.values(this.parts));
  }

  drive(seconds: number, pace: number): void {
    const { spline, distance: from } = this.follower;
    const to = this.follower.advance(seconds * pace);
    const speed = seconds && distanceBetween(spline, from, to) / seconds;
    const isBraking = this.speed - speed > 2 * seconds;
    this.parts.lights.material.color.set(isBraking ? '#fff0b0' : BRAKE_LIGHT);
    this.speed = speed;

    const target = this.lane * LANE_WIDTH;
    this.offset = MathUtils.damp(this.offset, target, STEERING_RATE, seconds);
    place(this, spline, to, this.offset).rotateY(0.08 * (this.offset - target));
  }
}
