import { Follower, offsetPointAt, rotationAt, type Spline } from 'arcbake/runtime';
import { PerspectiveCamera } from 'three';
import type { Car } from './car.js';

const CHASE_LAG = 11;
const CHASE_HEIGHT = 4.6;
const CHASE_PITCH = -0.13;
/** The helicopter zooms in until the car seems this far away. */
const HELICOPTER_FRAMING = 60;

/** Keeps a car in view, from the road behind it or from a helicopter on a path of its own. */
export class RaceCamera extends PerspectiveCamera {
  isAirborne = false;
  private readonly helicopter: Follower;

  constructor(
    private readonly car: Car,
    flightPath: Spline,
  ) {
    super(62, 1, 1, 1500);
    this.helicopter = new Follower(flightPath);
  }

  advance(seconds: number): void {
    this.helicopter.advance(seconds);
    if (this.isAirborne) this.fly();
    else this.chase();
    this.updateProjectionMatrix();
  }

  private chase(): void {
    const { spline, distance } = this.car.follower;
    offsetPointAt(spline, distance - CHASE_LAG, 0.6 * this.car.offset, this.position);
    // Facing as the road does further on makes the camera look into the bends.
    rotationAt(spline, distance - CHASE_LAG / 4, this.quaternion, '-z');
    this.translateY(CHASE_HEIGHT).rotateX(CHASE_PITCH);
    this.zoom = 1;
  }

  private fly(): void {
    this.helicopter.spline.pointAt(this.helicopter.distance, this.position);
    this.lookAt(this.car.position);
    this.zoom = this.position.distanceTo(this.car.position) / HELICOPTER_FRAMING;
  }
}
