/** The rules: pass the traffic without touching it, and set the best lap. */
import { distanceBetween, Follower, type Spline } from 'arcbake/runtime';
import { MathUtils } from 'three';
import { CAR_LENGTH, CAR_WIDTH, Car } from './car.js';
import { Traffic } from './traffic.js';

const PACE_AFTER_BUMP = 0.25;
const PACE_PER_PASS = 0.03;
const TOP_PACE = 1.4;

export class Race {
  readonly player: Car;
  readonly traffic: Traffic;
  lapTime = 0;
  bestLap = Infinity;
  /** The cars passed since the last bump. */
  streak = 0;
  /** How fast the player's clock runs through the baked speed profile. */
  private pace = 0;

  constructor(
    private readonly circuit: Spline,
    private readonly announce: (news: string) => void,
  ) {
    // With no speed of its own, a follower keeps to the baked profile.
    this.player = new Car(
      new Follower(circuit, { onMarker: (name) => this.passGate(name), onEnd: () => this.endLap() }),
    );
    this.traffic = new Traffic(circuit);
  }

  /** 1 is a lane to the right, and -1 a lane to the left. */
  steer(lanes: 1 | -1): void {
    this.player.lane = MathUtils.clamp(this.player.lane + lanes, -1, 1);
  }

  advance(seconds: number): void {
    const { crowd } = this.traffic;
    this.lapTime += seconds;
    this.pace = MathUtils.damp(this.pace, Math.min(1 + PACE_PER_PASS * this.streak, TOP_PACE), 1.2, seconds);
    const gapsBefore = Array.from({ length: crowd.count }, (_, car) => this.gapTo(car));
    this.player.drive(seconds, this.pace);
    this.traffic.advance(seconds);
    gapsBefore.forEach((gapBefore, car) => {
      const gap = this.gapTo(car);
      const isInLine = Math.abs(crowd.getOffset(car) - this.player.offset) < CAR_WIDTH;
      // The gap also changes sign on the far side of the circuit.
      const hasPassed = gapBefore > 0 && gap <= 0 && gap > -this.circuit.length / 4;
      if (isInLine && Math.abs(gap) < CAR_LENGTH) this.bump(car, gap);
      else if (hasPassed) this.streak++;
    });
  }

  /** How far a car is ahead of the player. */
  private gapTo(car: number): number {
    return distanceBetween(this.circuit, this.player.follower.distance, this.traffic.crowd.getDistance(car));
  }

  /** Shunts the other car clear, at the cost of the player's pace. */
  private bump(car: number, gap: number): void {
    this.traffic.crowd.setDistance(car, this.player.follower.distance + (gap < 0 ? -CAR_LENGTH : CAR_LENGTH));
    this.pace = PACE_AFTER_BUMP;
    this.streak = 0;
    this.announce('Bump!');
  }

  private passGate(name: string): void {
    this.announce(`${name} ${this.lapTime.toFixed(1)} s`);
  }

  private endLap(): void {
    if (this.lapTime < this.bestLap) this.passGate('Best lap');
    this.bestLap = Math.min(this.bestLap, this.lapTime);
    this.lapTime = 0;
  }
}
