/** From a mesh primitive of lines to polylines. */
import type { Point } from '../../description.js';
import { MAX_SEGMENTS } from '../../limits.js';
import { samePoint, withoutRepeats } from '../chains.js';
import type { Field } from '../field.js';
import { TOO_MANY_SEGMENTS } from '../messages.js';
import { type Accessors, componentOf, referred, wholeNumber } from './accessors.js';

export interface Polyline {
  points: Point[];
  closed: boolean;
}

const [LINES, LINE_LOOP, LINE_STRIP] = [1, 2, 3];

/** Stands for the largest value of an index's type, which ends one strip or loop and starts another. */
const RESTART = -1;

export const isLines = (primitive: Field): boolean =>
  [LINES, LINE_LOOP, LINE_STRIP].includes(primitive.get('mode').value as number);

export async function polylinesOf(primitive: Field, accessors: Accessors): Promise<Polyline[]> {
  const mode = primitive.get('mode').value;
  const positions = referred(primitive.get('attributes').get('POSITION'), 'accessors');
  const indices = await indicesOf(primitive, wholeNumber(positions.get('count')), accessors);
  const used = indices.filter((index) => index !== RESTART);
  if (used.length === 0) return [];

  // The vertices may be shared with a large mesh, so only the range that the lines use is fetched.
  const [first, last] = [Math.min, Math.max].map((pick) => used.reduce((best, index) => pick(best, index)));
  const read = await accessors.read(positions, 'VEC3', first, last + 1);
  const pointAt = (index: number): Point => {
    const point = read(index);
    return point.every(Number.isFinite)
      ? point
      : positions.fail(`Vertex ${index} has a coordinate that is not a finite number.`);
  };

  const runs = mode === LINES ? chainEdges(weldLooseEnds(indices, pointAt)) : splitAtRestarts(indices);
  return runs.flatMap((run) => {
    const points = withoutRepeats(run.map(pointAt));
    if (points.length < 2) return [];
    const returns = samePoint(points[0], points[points.length - 1]);
    return [{ points: returns ? points.slice(0, -1) : points, closed: returns || mode === LINE_LOOP }];
  });
}

async function indicesOf(primitive: Field, vertexCount: number, accessors: Accessors): Promise<number[]> {
  const reference = primitive.get('indices');
  const accessor = reference.isGiven ? referred(reference, 'accessors') : undefined;
  const length = accessor ? wholeNumber(accessor.get('count')) : vertexCount;
  const isPairs = primitive.get('mode').value === LINES;
  if ((isPairs ? length / 2 : length - 1) > MAX_SEGMENTS) primitive.fail(TOO_MANY_SEGMENTS);
  if (isPairs && length % 2 === 1) primitive.fail(`Lines take two vertices each, but there are ${length}.`);
  if (!accessor) return Array.from({ length }, (_, index) => index);

  const read = await accessors.read(accessor, 'SCALAR', 0, length);
  const { largest } = componentOf(accessor);
  return Array.from({ length }, (_, at) => {
    const [index] = read(at);
    if (Number.isInteger(index) && index >= 0 && index < vertexCount) return index;
    return index === largest && !isPairs
      ? RESTART
      : accessor.fail(`There are ${vertexCount} vertices, but an index is ${index}.`);
  });
}

function splitAtRestarts(indices: readonly number[]): number[][] {
  const runs: number[][] = [[]];
  for (const index of indices) {
    if (index === RESTART) runs.push([]);
    else runs[runs.length - 1].push(index);
  }
  return runs;
}

/**
 * Exporters may give each line vertices of its own, so the loose end of a line is joined to any vertex in its place.
 * Vertices that lines already pass through are kept apart, so that a figure of eight stays one loop.
 */
function weldLooseEnds(ends: readonly number[], pointAt: (index: number) => Point): number[] {
  const uses = new Map<number, number>();
  for (const vertex of ends) uses.set(vertex, (uses.get(vertex) ?? 0) + 1);
  const vertexAt = new Map<string, number>();
  for (const [vertex, count] of uses) {
    const place = String(pointAt(vertex));
    if (count > 1 || !vertexAt.has(place)) vertexAt.set(place, vertex);
  }
  return ends.map((vertex) => (uses.get(vertex) === 1 ? (vertexAt.get(String(pointAt(vertex))) ?? vertex) : vertex));
}

/**
 * Joins edges, given as pairs of ends in any order, into runs of vertices. A run stops where other than two edges
 * meet, and goes the way that its earliest edge does. A loop starts with that edge, and ends with its first vertex.
 */
function chainEdges(ends: readonly number[]): number[][] {
  const neighbours = new Map<number, Set<number>>();
  const link = (from: number, to: number): void => {
    if (from !== to) neighbours.set(from, (neighbours.get(from) ?? new Set<number>()).add(to));
  };
  for (let at = 0; at < ends.length; at += 2) {
    link(ends[at], ends[at + 1]);
    link(ends[at + 1], ends[at]);
  }
  const stops = new Set([...neighbours].filter(([, others]) => others.size !== 2).map(([vertex]) => vertex));

  /** Takes an edge away, and says whether it was still there. */
  const take = (from: number, to: number): boolean =>
    neighbours.get(from)?.delete(to) === true && neighbours.get(to)?.delete(from) === true;
  const walkFrom = (start: number): number[] => {
    const run = [start];
    for (let vertex = start; !stops.has(vertex); run.push(vertex)) {
      const [next] = neighbours.get(vertex) ?? [];
      if (next === undefined) break;
      take(vertex, next);
      vertex = next;
    }
    return run;
  };

  const runs: number[][] = [];
  for (let at = 0; at < ends.length; at += 2) {
    if (!take(ends[at], ends[at + 1])) continue;
    const onwards = walkFrom(ends[at + 1]);
    runs.push(walkFrom(ends[at]).reverse().concat(onwards));
  }
  return runs;
}
