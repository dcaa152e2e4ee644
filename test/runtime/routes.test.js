import { bake } from 'arcbake';
import { Crowd, dataOf, exitsOf, Follower, findRoute, readSplines } from 'arcbake/runtime';
import { expect, test } from 'vitest';
import { updateSet } from '../../src/vite/browser/update-set.js';
import { seeded } from '../support/random-curves.js';
import { expectNear, line, splineOf } from '../support/splines.js';

const road = (name, points, fields) => ({ type: 'polyline', name, points, ...fields });
const setOf = (splines, fields) => readSplines(bake({ splines, ...fields }).bytes);

/** Two ways from the gate to the keep: 30 long and 10 long. */
const castle = (bend = 10) =>
  setOf([
    road(
      'gate',
      [
        [0, 0],
        [5, 0],
      ],
      { next: ['long', 'short'], markers: { leave: { fraction: 1 } } },
    ),
    road(
      'long',
      [
        [5, 0],
        [5, bend],
        [15, bend],
        [15, 0],
      ],
      { next: ['keep'] },
    ),
    road(
      'short',
      [
        [5, 0],
        [15, 0],
      ],
      { next: ['keep'], markers: { enter: { t: 0 } } },
    ),
    road('keep', [
      [15, 0],
      [20, 0],
    ]),
  ]);
const where = ({ spline, distance }) => `${spline.name} ${distance}`;

test('with no route and no onFork, a follower takes the first exit at each end, and keeps the rest of its time', () => {
  const ends = [];
  const follower = new Follower(castle().get('gate'), { speed: 2, onEnd: (self) => ends.push(where(self)) });
  expect([4, 14, 9].map((seconds) => follower.advance(seconds) && where(follower))).toEqual([
    'long 3',
    'keep 1',
    'keep 5',
  ]);
  expect(ends).toEqual(['keep 5']);
});

test('onFork chooses between the markers of the two sides, each of which fires once', () => {
  const log = [];
  const follower = new Follower(castle().get('gate'), {
    speed: 1,
    onMarker: (name) => log.push(name),
    onFork: (exits) => log.push(exits.map(({ to }) => to.name).join('/')) && exits[1],
    onEnd: (self) => log.push(where(self)),
  });
  for (let frame = 0; frame < 40; frame++) follower.advance(0.5);
  expect(log).toEqual(['leave', 'long/short', 'enter', 'keep', 'short 10']);
});

test('going backwards takes no exit, and a start is an end', () => {
  const follower = new Follower(castle().get('gate'), { speed: 1 });
  follower.advance(7);
  follower.direction = -1;
  follower.advance(9);
  expect(where(follower)).toBe('long 0');
});

test('a choice that is not an exit, and a way on with no speed to follow, are errors', () => {
  expect(() => new Follower(castle().get(), { speed: 1, onFork: () => 1 }).advance(9)).toThrow('one of its exits');
  const set = setOf([
    line(1, { name: 'a', speed: 1, next: ['b'] }),
    road('b', [
      [1, 0],
      [2, 0],
    ]),
  ]);
  expect(() => new Follower(set.get()).advance(2)).toThrow('"b" has no "speed"');
});

test('findRoute gives the shortest way, which a follower and a crowd then take, even after a hot edit', () => {
  const set = castle();
  const [gate, keep] = [set.get('gate'), set.get('keep')];
  const route = findRoute(gate, 1, keep, 2);
  expect(route).toEqual({ length: 16, exits: [exitsOf(gate)[1], exitsOf(set.get('short'))[0]] });
  expect([findRoute(keep, 0, gate, 0), findRoute(gate, 3, gate, 1), findRoute(gate, NaN, keep, 0)]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
  expect(findRoute(gate, 1, gate, 3)).toEqual({ length: 2, exits: [] });

  const [early, late] = [0, 1].map(() => new Follower(gate, { speed: 1, distance: 1, route }));
  const crowd = new Crowd();
  crowd.add(gate, { speed: 1, distance: 1, route });
  for (const each of [early, crowd]) each.advance(16);
  updateSet(set, castle(12));
  late.advance(16);
  expect([where(early), where(late), crowd.getDistance(0)]).toEqual(['keep 2', 'keep 2', 2]);
  expect([early.spline, late.spline, crowd.getSpline(0)].every((spline) => spline === keep)).toBe(true);
});

test('a route goes over the seam of a ring, and stops taking exits when it is done', () => {
  const set = setOf(
    [
      road(
        'ring',
        [
          [0, 0],
          [10, 0],
          [10, 10],
          [0, 10],
        ],
        { closed: true },
      ),
      road('in', [
        [-5, 5],
        [0, 5],
      ]),
      road('out', [
        [5, 0],
        [5, -5],
      ]),
      road('beyond', [
        [5, -5],
        [5, -9],
      ]),
    ],
    { connect: 0.1 },
  );
  const route = findRoute(set.get('in'), 0, set.get('out'), 5);
  expectNear(route.length, 5 + 5 + 5 + 5, 1e-9);
  expectNear(findRoute(set.get('ring'), 30, set.get('ring'), 10).length, 20, 1e-9);
  const follower = new Follower(set.get('in'), { speed: 1, route });
  follower.advance(99);
  expect(where(follower)).toBe('out 5');
});

test('on random networks, lengths are those of Floyd and Warshall, and following a route ends at its goal', () => {
  for (let seed = 1; seed <= 15; seed++) {
    const random = seeded(seed);
    const towns = Array.from({ length: 9 }, () => [100 * random(), 100 * random()]);
    const links = towns.flatMap((_, a) => towns.map((_, b) => [a, b])).filter(([a, b]) => a !== b && random() < 0.22);
    const lengthOf = ([a, b]) => Math.hypot(towns[a][0] - towns[b][0], towns[a][1] - towns[b][1]);
    const best = towns.map((_, a) => towns.map((_, b) => (a === b ? 0 : Infinity)));
    for (const link of links) best[link[0]][link[1]] = lengthOf(link);
    for (const via of towns.keys()) {
      for (const row of best) for (const b of towns.keys()) row[b] = Math.min(row[b], row[via] + best[via][b]);
    }
    const nextOf = (town) => links.filter(([a]) => a === town).map(String);
    const set = setOf(
      links.map((link) =>
        road(
          String(link),
          link.map((town) => towns[town]),
          { next: nextOf(link[1]) },
        ),
      ),
    );
    for (const from of links) {
      for (const to of links.filter((link) => link !== from)) {
        const route = findRoute(set.get(String(from)), 0, set.get(String(to)), 0.5);
        const expected = lengthOf(from) + best[from[1]][to[0]] + 0.5;
        expect(route === undefined).toBe(expected === Infinity);
        if (!route) continue;
        const follower = new Follower(set.get(String(from)), { speed: 1, route });
        expectNear([route.length, follower.advance(route.length)], [expected, 0.5], 1e-9);
        expect(follower.spline.name).toBe(String(to));
      }
    }
  }
});

test('dataOf gives any JSON back, and undefined for none', () => {
  for (const data of [{ waves: [1, 2], 道: null }, 0, false, '', 'é'.repeat(100_000), undefined]) {
    expect(dataOf(splineOf(line(1, { data })))).toEqual(data);
  }
});
