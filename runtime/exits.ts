import { Extra, extra } from './extras.js';
import type { Table } from './file/flatbuffer.js';
import { readExits } from './file/read.js';
import type { Spline } from './spline.js';

/** A place where something that is going forwards may pass from one spline to another. */
export interface Exit {
  /** Where it is on the spline that it leaves. */
  readonly distance: number;
  readonly to: Spline;
  /** Where it arrives on `to`. */
  readonly toDistance: number;
}

/** @internal In order of distance. */
export interface Exits {
  readonly all: readonly Exit[];
  readonly distances: Float64Array;
  /** For each exit, all those that leave from its place. */
  readonly forks: readonly (readonly Exit[])[];
}

function read(table: Table, { siblings }: Spline): Exits {
  const all = readExits(table).map(({ distance, to, toDistance }) => {
    if (!siblings[to]) throw new RangeError();
    return { distance, to: siblings[to], toDistance };
  });
  let fork: Exit[] = [];
  const forks = all.map((exit) => {
    if (fork[0]?.distance !== exit.distance) fork = [];
    fork.push(exit);
    return fork;
  });
  return { all, forks, distances: Float64Array.from(all, (exit) => exit.distance) };
}

/** @internal */
export const exitTableOf = (spline: Spline): Exits => extra(spline, Extra.Exits, read);

/**
 * The places where a spline leads to others, in order of distance. The source's `next` and `connect` make them.
 *
 * @example
 * const branches = exitsOf(road).map((exit) => exit.to.name);
 */
export const exitsOf = (spline: Spline): readonly Exit[] => exitTableOf(spline).all;
