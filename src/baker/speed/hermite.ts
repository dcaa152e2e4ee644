/** A piece of a speed profile: distance as a cubic Hermite in time, between two moments. */

export interface Moment {
  time: number;
  distance: number;
  speed: number;
}

/** Whether its speed keeps above half that of its slower end, which the runtime needs to never run back. */
export function isSteady(from: Moment, to: Moment): boolean {
  const mean = (to.distance - from.distance) / (to.time - from.time);
  return 3 * mean - from.speed - to.speed >= Math.min(from.speed, to.speed) / 2;
}

export function hermiteAt(from: Moment, to: Moment, time: number): Moment & { acceleration: number } {
  const duration = to.time - from.time;
  const x = (time - from.time) / duration;
  const mean = (to.distance - from.distance) / duration;
  const square = 3 * mean - 2 * from.speed - to.speed;
  const cube = from.speed + to.speed - 2 * mean;
  return {
    time,
    distance: from.distance + duration * x * (from.speed + x * (square + x * cube)),
    speed: from.speed + x * (2 * square + 3 * x * cube),
    acceleration: (2 * square + 6 * x * cube) / duration,
  };
}
