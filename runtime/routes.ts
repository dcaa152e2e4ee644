/** The shortest way through a network of splines: Dijkstra's search, over exits. */
import { type Exit, exitTableOf } from './exits.js';
import { checkSpline } from './extras.js';
import { confine } from './file/seek.js';
import { Sample } from './sample.js';
import { countBelow, Probe } from './search.js';
import type { Spline } from './spline.js';

export interface Route {
  /** The distance travelled, in the source's units. */
  length: number;
  /** The exits to take, in order. */
  exits: Exit[];
}

/** The exits taken so far, last first. */
interface Trail {
  exit: Exit;
  before: Trail | undefined;
}

/** Standing at an exit after some length of travel, or at the goal if there is no `spline`. */
interface Visit {
  length: number;
  spline?: Spline;
  /** The exit's index on the spline. */
  index: number;
  trail: Trail | undefined;
}

/** A binary heap that gives the shortest visit first. */
class Frontier {
  private readonly heap: Visit[] = [];

  add(visit: Visit): void {
    const { heap } = this;
    let at = heap.length;
    for (; at > 0 && heap[(at - 1) >> 1].length > visit.length; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = visit;
  }

  take(): Visit | undefined {
    const { heap } = this;
    const last = heap.pop();
    if (!last || heap.length === 0) return last;
    const [shortest] = heap;
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && heap[child + 1].length < heap[child].length) child++;
      if (heap[child].length >= last.length) break;
      heap[at] = heap[child];
    }
    heap[at] = last;
    return shortest;
  }
}

const sample = /* @__PURE__ */ new Sample();
const probe = /* @__PURE__ */ new Probe();

function confined(spline: Spline, distance: number): number {
  checkSpline(spline);
  sample.distance = +distance;
  confine(spline, sample);
  return sample.distance;
}

/** The way forwards along one spline, over its seam if it has one. Otherwise a place behind is out of reach. */
const wayAlong = ({ closed, length }: Spline, from: number, to: number): number =>
  to >= from ? to - from : closed ? length - from + to : Infinity;

/**
 * The shortest way from one place to another, going forwards and taking exits, or `undefined` if there is none.
 *
 * @param fromDistance Where to start on `from`, in the source's units.
 * @param toDistance Where to arrive on `to`.
 * @example
 * const route = findRoute(gate, 0, keep, keep.length);
 * const enemy = new Follower(gate, { speed: 40, route });
 */
export function findRoute(from: Spline, fromDistance: number, to: Spline, toDistance: number): Route | undefined {
  const start = confined(from, fromDistance);
  const goal = confined(to, toDistance);
  const frontier = new Frontier();
  const reached = new Set<Exit>();

  // Each exit leads only to the next along its spline, so a spline with many is still walked just once.
  const headFor = (spline: Spline, index: number, distance: number, length: number, trail?: Trail): void => {
    const { all } = exitTableOf(spline);
    if (all.length === 0 || (index === all.length && !spline.closed)) return;
    const next = index % all.length;
    frontier.add({ length: length + wayAlong(spline, distance, all[next].distance), spline, index: next, trail });
  };
  const enter = (spline: Spline, distance: number, length: number, trail?: Trail): void => {
    const rest = spline === to ? wayAlong(spline, distance, goal) : Infinity;
    if (rest < Infinity) frontier.add({ length: length + rest, index: 0, trail });
    probe.value = distance;
    headFor(spline, countBelow(exitTableOf(spline).distances, probe), distance, length, trail);
  };

  if (!Number.isNaN(start + goal)) enter(from, start, 0);
  for (let visit = frontier.take(); visit; visit = frontier.take()) {
    const { length, spline, index, trail } = visit;
    if (!spline) {
      const exits: Exit[] = [];
      for (let step = trail; step; step = step.before) exits.push(step.exit);
      return { length, exits: exits.reverse() };
    }
    const exit = exitTableOf(spline).all[index];
    if (reached.has(exit)) continue;
    reached.add(exit);
    headFor(spline, index + 1, exit.distance, length, trail);
    enter(exit.to, exit.toDistance, length, { exit, before: trail });
  }
  return undefined;
}
