/**
 * Markers, channels and speeds that are tied to positions on a curve, so that they stay where they are in space while
 * the curve is reversed, rounded, offset or joined to others.
 */
import type { Blend, ChannelDescription, FieldPath, MarkerPlace, Place, SplineDescription } from '../../description.js';
import { bakeChannels } from '../along/channels.js';
import { distanceOfPlace, sortAlong } from '../along/places.js';
import { distanceAtPosition, positionAtDistance } from '../curves/positions.js';
import type { TabledCurve } from '../tables/build.js';

type Anchored<T> = T & { position: number };

export interface AnchoredChannel {
  /** Steps are already pairs of keys, which hold in either direction. */
  blend: Exclude<Blend, 'step'>;
  keys: readonly Anchored<{ value: number | readonly number[] }>[];
  /** It is an editor's tilt, which only another `roll` replaces, and which a mirror turns the other way. */
  isTilt?: boolean;
}

export interface Anchors {
  markers: ReadonlyMap<string, Anchored<{ wait?: number }>>;
  channels: ReadonlyMap<string, AnchoredChannel>;
  speeds?: readonly Anchored<{ speed: number }>[];
}

export const NO_ANCHORS: Anchors = { markers: new Map(), channels: new Map() };

/** What a spline says of places, and how to find them on its curve. */
export interface Placing {
  spline: SplineDescription;
  /** What it has from the splines that it is made of. Its own win over these. */
  inherited: Anchors;
  /** Where one of the author's parameters has gone, if the curve's own knots no longer say. */
  positionOf?(parameter: number): number;
}

export function mapValues<T, U>(map: ReadonlyMap<string, T>, convert: (value: T, name: string) => U): Map<string, U> {
  return new Map([...map].map(([name, value]) => [name, convert(value, name)]));
}

/** `reverses` says that the move turns the order round. */
export function moveAnchors(anchors: Anchors, move: (position: number) => number, reverses = false): Anchors {
  const moved = <T>(item: Anchored<T>): Anchored<T> => ({ ...item, position: move(item.position) });
  const allMoved = <T>(items: readonly Anchored<T>[]): Anchored<T>[] =>
    (reverses ? items.toReversed() : items).map(moved);
  return {
    markers: mapValues(anchors.markers, moved),
    channels: mapValues(anchors.channels, (channel) => ({ ...channel, keys: allMoved(channel.keys) })),
    speeds: anchors.speeds && allMoved(anchors.speeds),
  };
}

/** Makes the roll lean the other way, and adds an angle to it. */
export function flipRoll(anchors: Anchors, added = 0): Anchors {
  const roll = anchors.channels.get('roll');
  if (!roll) return anchors;
  const keys = roll.keys.map(({ position, value }) => ({ position, value: added - Number(value) }));
  return { ...anchors, channels: new Map(anchors.channels).set('roll', { ...roll, keys }) };
}

const speedKeysOf = ({ speed }: SplineDescription) =>
  typeof speed === 'object' && 'along' in speed ? speed.along : undefined;

/** The spline with all that it inherits, and with every place given so that it can be found on the finished curve. */
export function settle({ spline, inherited, positionOf }: Placing, table: TabledCurve): SplineDescription {
  if (inherited === NO_ANCHORS && !positionOf) return spline;
  const fromAnchor = <T>({ position, ...rest }: Anchored<T>) => ({
    ...rest,
    distance: distanceAtPosition(table, position),
  });
  const fromOwn = <T extends Place>(place: T, field: FieldPath): T => {
    if (!positionOf || !('t' in place)) return place;
    // Shaping keeps the range of the parameter, so this refuses what is out of it.
    distanceOfPlace(spline, table, place, field);
    const { t, ...rest } = place as T & { t: number };
    return { ...rest, distance: distanceAtPosition(table, positionOf(t)) } as unknown as T;
  };
  const allFromOwn = <T extends Place>(places: readonly T[], field: FieldPath): T[] =>
    places.map((place, index) => fromOwn(place, [...field, index]));
  // A reversed lap has its seam at both ends, and a marker there belongs at the start.
  const atSeam = (place: MarkerPlace): MarkerPlace =>
    spline.reverse && table.closed && 'distance' in place && place.distance === table.length
      ? { ...place, distance: 0 }
      : place;

  const markers = new Map<string, MarkerPlace>(mapValues(inherited.markers, (marker) => atSeam(fromAnchor(marker))));
  for (const [name, place] of spline.markers ?? []) markers.set(name, atSeam(fromOwn(place, ['markers', name])));
  const channels = new Map<string, ChannelDescription>(
    mapValues(inherited.channels, ({ blend, keys }) => ({ blend, keys: keys.map(fromAnchor) })),
  );
  for (const [name, { blend, keys }] of spline.channels ?? []) {
    channels.set(name, { blend, keys: allFromOwn(keys, ['channels', name]) });
  }
  const ownSpeeds = speedKeysOf(spline);
  const speed = ownSpeeds
    ? { along: allFromOwn(ownSpeeds, ['speed', 'along']) }
    : (spline.speed ?? (inherited.speeds && { along: inherited.speeds.map(fromAnchor) }));
  return { ...spline, markers, channels, speed };
}

/** Ties all that a spline has to its finished curve. `measure` is called only if there is something to tie. */
export function anchorAll(placing: Placing, measure: () => TabledCurve): Anchors {
  const own = placing.spline;
  if (!own.markers?.size && !own.channels?.size && !own.tilts?.length && !speedKeysOf(own)) return placing.inherited;
  const table = measure();
  const spline = settle(placing, table);
  const positionOf = (distance: number): number => positionAtDistance(table, distance);
  const markers = mapValues(spline.markers ?? new Map<string, MarkerPlace>(), (place, name) => ({
    position: positionOf(distanceOfPlace(spline, table, place, ['markers', name])),
    wait: place.wait,
  }));
  const channels = bakeChannels(spline, table).map(({ name, arrayLength, keys, slopes }): [string, AnchoredChannel] => {
    const given = spline.channels?.get(name);
    const isTilt = !given || (!own.channels?.has(name) && placing.inherited.channels.get(name)?.isTilt);
    // The keys that were added at a seam would change the slopes of a smooth channel if it were blended again.
    const placed =
      given && slopes && table.closed
        ? sortAlong(spline, table, given.keys, ['channels', name]).map(({ distance, item }) => ({
            distance,
            value: item.value,
          }))
        : keys.map(({ distance, value }) => ({ distance, value: arrayLength ? value : value[0] }));
    const anchored = placed.map(({ distance, value }) => ({ position: positionOf(distance), value }));
    return [name, { blend: slopes ? 'smooth' : 'linear', keys: anchored, isTilt }];
  });
  const speedKeys = speedKeysOf(spline);
  const speeds = speedKeys && sortAlong(spline, table, speedKeys, ['speed', 'along']);
  return {
    markers,
    channels: new Map(channels),
    speeds: speeds?.map(({ distance, item }) => ({ position: positionOf(distance), speed: item.speed })),
  };
}
