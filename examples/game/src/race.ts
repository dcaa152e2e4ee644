/** The rules: pass the traffic without touching it, and set the best lap. */
import { Follower, type Spline } from 'arcbake/runtime';
import { MathUtils } from 'three';
import { CAR_LENGTH, CAR_WIDTH, Car } from './car.js';

const TRAFFIC_COUNT = 15;
const TRAFFIC_COLORS = ['#4cc9f0', '#ffd166', '#f4f1ea', '#9b7bf0', '#4ad6a0'];
/** Cars in one lane share a speed, so they keep their distance. */
const LANE_SPEEDS = [11, 14, 17];

const PACE_AFTER_BUMP = 0.25;
const PACE_PER_PASS = 0.03;
const TOP_PACE = 1.4;

export class Race {
  readonly player: Car;
  readonly traffic: Car[];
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
    this.player = new Car(new Follower(circuit, { onMarker: (name) => this.passGate(name) }), 0, '#ff4d3d');
    this.traffic = Array.from({ length: TRAFFIC_COUNT }, (_, index) => {
      const follower = new Follower(circuit, { speed: LANE_SPEEDS[index % 3] });
      follower.distance = (circuit.length * (index + 0.5)) / TRAFFIC_COUNT;
      return new Car(follower, (index % 3) - 1, TRAFFIC_COLORS[index % TRAFFIC_COLORS.length]);
    });
  }

  /** 1 is a lane to the left, and -1 a lane to the right. */
  steer(lanes: 1 | -1): void {
    this.player.lane = MathUtils.clamp(this.player.lane + lanes, -1, 1);
  }

  advance(seconds: number): void {
    this.lapTime += seconds;
    this.pace = MathUtils.damp(this.pace, Math.min(1 + PACE_PER_PASS * this.streak, TOP_PACE), 1.2, seconds);
    const gapsBefore = this.traffic.map((car) => this.gapTo(car));
    this.player.drive(seconds, this.pace);
    this.traffic.forEach((car, index) => {
      car.drive(seconds);
      const gap = this.gapTo(car);
      const isInLine = Math.abs(car.offset - this.player.offset) < CAR_WIDTH;
      // The gap also changes sign on the far side of the circuit.
      const hasPassed = gapsBefore[index] > 0 && gap <= 0 && gap > -this.circuit.length / 4;
      if (isInLine && Math.abs(gap) < CAR_LENGTH) this.bump(car, gap);
      else if (hasPassed) this.streak++;
    });
  }

  /** How far a car is ahead of the player, the shorter way round. */
  private gapTo({ follower }: Car): number {
    const { length } = this.circuit;
    const gap = follower.distance - this.player.follower.distance;
    return gap - length * Math.round(gap / length);
  }

  /** Shunts the other car clear, at the cost of the player's pace. */
  private bump({ follower }: Car, gap: number): void {
    follower.distance += (gap < 0 ? -CAR_LENGTH : CAR_LENGTH) - gap;
    this.pace = PACE_AFTER_BUMP;
    this.streak = 0;
    this.announce('Bump!');
  }

  private passGate(name: string): void {
    const isLap = name === 'Finish';
    this.announce(`${isLap && this.lapTime < this.bestLap ? 'Best lap' : name} ${this.lapTime.toFixed(1)} s`);
    if (!isLap) return;
    this.bestLap = Math.min(this.bestLap, this.lapTime);
    this.lapTime = 0;
  }
}
