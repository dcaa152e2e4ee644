/**
 * The fastest run under a ceiling: the highest graph of energy against distance whose slope stays between those of full
 * braking and full acceleration.
 */
import { gain, type Limits } from './limits.js';
import { crossings, cutAt, heightAt, level, type Parabola, placeOfSlope } from './parabola.js';

/** Part of the run. */
export interface Leg extends Parabola {
  /** NaN where the run follows a ceiling that is not level. */
  acceleration: number;
}

/**
 * Cuts the ceiling at the stops, and wherever it starts or ceases to outrun acceleration or braking. After that, only
 * the ends of a piece can hold the run back anywhere outside it.
 */
function cutCeiling(ceiling: readonly Parabola[], stops: readonly number[], { accelerate, brake }: Limits): Parabola[] {
  const pieces: Parabola[] = [];
  let stop = 0;
  const addStopsUpTo = (distance: number): void => {
    for (; stops[stop] <= distance; stop++) pieces.push(level(stops[stop], stops[stop], 0));
  };
  for (const whole of ceiling) {
    const cuts = [placeOfSlope(whole, 2 * accelerate), placeOfSlope(whole, -2 * brake)];
    for (let i = stop; stops[i] < whole.to; i++) cuts.push(stops[i]);
    for (const piece of cutAt(whole, cuts)) {
      addStopsUpTo(piece.from);
      pieces.push(piece);
    }
  }
  addStopsUpTo(Infinity);
  return pieces;
}

/** The run's energy at the start of each piece, and at the end of the last. */
function sweep(pieces: readonly Parabola[], closed: boolean, { accelerate, brake }: Limits): number[] {
  const count = pieces.length;
  const energies = pieces.map(({ start }, i) => Math.min(start, i ? pieces[i - 1].end : Infinity));
  energies.push(pieces[count - 1].end);
  // A second lap carries each limit over a closed seam.
  for (let lap = 0; lap < (closed ? 2 : 1); lap++) {
    energies[0] = energies[count] = closed ? Math.min(energies[0], energies[count]) : 0;
    for (let i = 0; i < count; i++) {
      energies[i + 1] = Math.min(energies[i + 1], gain(energies[i], accelerate, pieces[i].to - pieces[i].from));
    }
    for (let i = count - 1; i >= 0; i--) {
      energies[i] = Math.min(energies[i], gain(energies[i + 1], brake, pieces[i].to - pieces[i].from));
    }
  }
  return energies;
}

/** Under one piece the run accelerates, follows the ceiling and then brakes. Any of the three may have no length. */
function legsUnder(piece: Parabola, entry: number, exit: number, { accelerate, brake }: Limits): Leg[] {
  const { from, to, start, end } = piece;
  const rising = (distance: number): number =>
    accelerate < Infinity ? gain(entry, accelerate, distance - from) : Infinity;
  const falling = (distance: number): number => (brake < Infinity ? gain(exit, brake, to - distance) : Infinity);
  const energyAt = (distance: number): number =>
    Math.min(rising(distance), heightAt(piece, distance), falling(distance));
  const leg = (first: number, last: number, acceleration: number, bulge = 0): Leg => ({
    from: first,
    to: last,
    start: energyAt(first),
    end: energyAt(last),
    bulge,
    acceleration,
  });
  if (rising(to) <= exit) return [leg(from, to, accelerate)];
  if (falling(from) <= entry) return [leg(from, to, -brake)];

  // Distances are rounded so as to lengthen a steep ramp, which might otherwise be lost, or made steeper.
  const rounding = 2 * Number.EPSILON * to;
  const inside = (distance: number): number => Math.min(Math.max(distance, from), to);
  /** Where a ramp crosses the ceiling. One that crosses within rounding of an end is taken to cross there. */
  const crossing = (ramp: (distance: number) => number, acceleration: number): number =>
    crossings(piece, ramp(from), 2 * acceleration)[0] ??
    (Math.abs(ramp(from) - start) < Math.abs(ramp(to) - end) ? from : to);

  let top = from;
  if (rising(to) <= end) top = to;
  else if (rising(from) < start) top = inside(crossing(rising, accelerate) + rounding);
  let drop = to;
  if (falling(from) <= start) drop = from;
  else if (falling(to) < end) drop = inside(crossing(falling, -brake) - rounding);

  if (top < drop) {
    const share = (drop - top) / (to - from);
    const isLevel = start === end && piece.bulge === 0;
    const along = leg(top, drop, isLevel ? 0 : NaN, piece.bulge * share * share);
    return [leg(from, top, accelerate), along, leg(drop, to, -brake)];
  }
  // The two ramps meet under the ceiling.
  let peak = accelerate < Infinity ? to : from;
  if (accelerate + brake < Infinity) {
    const meeting = from + (falling(from) - entry) / (2 * (accelerate + brake));
    peak = inside(meeting + (accelerate > brake ? rounding : -rounding));
  }
  return [leg(from, peak, accelerate), leg(peak, to, -brake)];
}

/** `stops` are distances, in order. An open curve also starts and ends at rest. */
export function findFastestRun(
  ceiling: readonly Parabola[],
  stops: readonly number[],
  closed: boolean,
  limits: Limits,
): Leg[] {
  const pieces = cutCeiling(ceiling, stops, limits);
  const energies = sweep(pieces, closed, limits);
  return pieces.flatMap((piece, i) =>
    piece.to > piece.from
      ? legsUnder(piece, energies[i], energies[i + 1], limits).filter(({ from, to }) => to > from)
      : [],
  );
}
