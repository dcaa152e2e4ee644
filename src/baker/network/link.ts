/** `next` and `connect`: moves ends to meet, and lists where each spline leads. */
import { pointOn } from '../../../runtime/internal.js';
import { type Connection, fail, type Point, type SplineDescription } from '../../description.js';
import { BakeError } from '../../errors.js';
import { MAX_SEGMENTS } from '../../limits.js';
import { quote, suggest } from '../../sources/messages.js';
import type { WarningList } from '../../warning-list.js';
import type { Curve } from '../curves/build.js';
import { gapBetween } from '../curves/chain.js';
import { spotAt } from '../curves/positions.js';
import { coordinateRounding } from '../proof/rounding.js';
import { Finder } from './finder.js';
import { findJunctions, type Junction, type Stop, stopOf } from './junctions.js';
import { followersOf, moveTip, type Tip, tipPoint, withTwoHandles } from './tips.js';

/** An exit, in positions. */
export interface Link {
  position: number;
  to: Stop;
}

/** A spline of the file. Linking may replace its curve with one whose tips have moved. */
export interface Road {
  spline: SplineDescription;
  curve: Curve;
  tolerance: number;
  links: Link[];
}

const MAX_EXITS = 4 * MAX_SEGMENTS;
/** A tip in an ordinary network takes about 100 steps. */
const STEPS_PER_SEGMENT = 1000;
const SPARE_STEPS = 20_000_000;

const pointAt = (curve: Curve, position: number): Point =>
  position % curve.segmentCount === 0 ? tipPoint(curve, position > 0) : pointOn(curve, ...spotAt(curve, position));

const rounded = (distance: number): number => Number(distance.toPrecision(3));

/**
 * Moves every tip to its junction. Moving a tip bends its curve, and with it any junction on that part, so those are
 * done again. Each time the move is only a share of the last, so they soon settle.
 */
function moveTips(curves: Curve[], junctions: readonly Junction[], spend: () => void): void {
  const roundings = curves.map(coordinateRounding);
  const hosted = curves.map((): Junction[] => []);
  for (const junction of junctions) if (junction.through) hosted[junction.at.index].push(junction);
  const gapOf = (tip: Tip, { index, position }: Stop): number =>
    gapBetween(tipPoint(curves[tip.index], tip.isEnd), pointAt(curves[index], position));
  const moves = junctions.flatMap(({ tips, at }) => tips.map((tip) => ({ tip, distance: gapOf(tip, at) })));
  for (const { tip, distance } of moves) {
    if (distance > 1e4 * roundings[tip.index]) curves[tip.index] = withTwoHandles(curves[tip.index]);
  }
  const followers = new Map(
    moves.map(({ tip, distance }) => [tip, followersOf(curves[tip.index], tip.isEnd, distance)]),
  );
  const queue = new Set(junctions);
  for (const junction of queue) {
    queue.delete(junction);
    const { tips, at } = junction;
    const target = pointAt(curves[at.index], at.position);
    for (const tip of tips) {
      spend();
      const distance = gapBetween(tipPoint(curves[tip.index], tip.isEnd), target);
      if (distance === 0) continue;
      moveTip(curves[tip.index], tip.isEnd, followers.get(tip) ?? new Map(), target);
      if (distance <= 8 * roundings[tip.index]) continue;
      for (const other of hosted[tip.index]) {
        spend();
        queue.add(other);
      }
    }
  }
}

/**
 * For each junction, the places of all the curves that run through it, in order. There are several where a road has a
 * spline for each direction, or routes share a stretch. Each must pass within `tolerance`, or a follower would jump.
 */
function findThroughStops(
  curves: readonly Curve[],
  junctions: readonly Junction[],
  tolerance: number,
  spend: () => void,
): Stop[][] {
  let finder: Finder | undefined;
  const isTip = ({ index, position }: Stop): boolean =>
    !curves[index].closed && position % curves[index].segmentCount === 0;
  return junctions.map(({ tips, at, through }) => {
    if (!through) return [];
    finder ??= new Finder(curves, spend);
    const own = new Set([at, ...tips].map(({ index }) => index));
    const others = finder.nearestOnEach(pointAt(curves[at.index], at.position), tolerance, (index) => !own.has(index));
    return [at, ...others.filter((stop) => !isTip(stop))].sort((a, b) => a.index - b.index);
  });
}

/** Every way into a junction leads to every way out, but curves that run through it do not lead to each other. */
function* waysThrough(curves: readonly Curve[], { tips }: Junction, through: readonly Stop[]): Generator<[Stop, Stop]> {
  const stopsOf = (wanted: boolean): Stop[] =>
    tips.filter(({ isEnd }) => isEnd === wanted).map((tip) => stopOf(curves, tip));
  const [ends, starts] = [stopsOf(true), stopsOf(false)];
  for (const end of ends) for (const onward of [...starts, ...through]) yield [end, onward];
  for (const stop of through) for (const start of starts) yield [stop, start];
}

/** Connects the roads at some indices, which share a `connect`, a space and a dimension. */
function connect(
  roads: readonly Road[],
  indices: readonly number[],
  { within, locate }: Connection,
  warnings: WarningList,
): void {
  const curves = indices.map((index) => ({ ...roads[index].curve, points: roads[index].curve.points.slice() }));
  let stepsLeft = curves.reduce((sum, { segmentCount }) => sum + STEPS_PER_SEGMENT * segmentCount, SPARE_STEPS);
  const refuse = (): never => {
    throw new BakeError('Too many splines lie within "connect" of each other. Use a smaller distance.', locate());
  };
  const spend = (): void => {
    if (--stepsLeft < 0) refuse();
  };
  const rounding = curves.reduce((largest, curve) => Math.max(largest, coordinateRounding(curve)), 0);
  const { junctions, misses } = findJunctions(curves, within + 1e4 * rounding, spend);
  moveTips(curves, junctions, spend);
  indices.forEach((index, i) => {
    roads[index].curve = curves[i];
  });

  let exits = 0;
  const tolerance = indices.reduce((least, index) => Math.min(least, roads[index].tolerance, within), Infinity);
  const throughStops = findThroughStops(curves, junctions, tolerance + 1e4 * rounding, spend);
  for (const [i, junction] of junctions.entries()) {
    for (const [from, to] of waysThrough(curves, junction, throughStops[i])) {
      if (++exits > MAX_EXITS) refuse();
      roads[indices[from.index]].links.push({
        position: from.position,
        to: { index: indices[to.index], position: to.position },
      });
    }
  }
  for (const { tip, nearest } of misses) {
    const [{ spline }, other] = [roads[indices[tip.index]], roads[indices[nearest.index]]];
    const what = `The ${tip.isEnd ? 'end' : 'start'} of ${quote(spline.name)} is ${rounded(nearest.gap)} from ${quote(other.spline.name)}`;
    warnings.add(`${what}, and "connect" is ${within}, so they are not connected.`, () => spline.locate([]));
  }
}

/** Those that `next` names come first, so that a follower takes the first of them unless it is told otherwise. */
function linkNext(roads: readonly Road[], warnings: WarningList): void {
  const indexOf = new Map(roads.map(({ spline }, index) => [spline.name, index]));
  for (const road of roads) {
    const { spline, curve, tolerance } = road;
    if (!spline.next?.length) continue;
    const position = curve.segmentCount;
    const named = new Set<number>();
    spline.next.forEach((name, i) => {
      const index =
        indexOf.get(name) ??
        fail(
          spline,
          ['next', i],
          `This file has no spline named ${quote(name)}. ${suggest(name, [...indexOf.keys()])}`,
        );
      const target = roads[index].curve;
      if (target.dimension !== curve.dimension) {
        fail(
          spline,
          ['next', i],
          `Mixed dimensions: ${quote(name)} is ${target.dimension}D, but this spline is ${curve.dimension}D.`,
        );
      }
      named.add(index);
      const gap = gapBetween(tipPoint(curve, true), tipPoint(target, false));
      if (gap <= tolerance) return;
      const what = `The end of ${quote(spline.name)} is ${rounded(gap)} from the start of ${quote(name)}, so followers will jump`;
      warnings.add(`${what}. Move them together, or set "connect" to more than that.`, () =>
        spline.locate(['next', i]),
      );
    });
    const isNamed = ({ position: from, to }: Link): boolean =>
      from === position && to.position === 0 && named.has(to.index);
    const links = [...named].map((index) => ({ position, to: { index, position: 0 } }));
    road.links = [...links, ...road.links.filter((link) => !isNamed(link))];
  }
}

/** Fills in each road's `links`. */
export function linkRoads(roads: readonly Road[], warnings: WarningList): void {
  const networks = new Map<Connection, Map<string, number[]>>();
  roads.forEach(({ spline: { connect: connection, space = '' }, curve }, index) => {
    if (!connection) return;
    const groups = networks.get(connection) ?? new Map<string, number[]>();
    const key = `${curve.dimension} ${space}`;
    if (!groups.get(key)?.push(index)) groups.set(key, [index]);
    networks.set(connection, groups);
  });
  for (const [connection, groups] of networks)
    for (const indices of groups.values()) connect(roads, indices, connection, warnings);
  linkNext(roads, warnings);
}
