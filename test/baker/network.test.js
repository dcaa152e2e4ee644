import { bake } from 'arcbake';
import { exitsOf, findRoute, readSplines } from 'arcbake/runtime';
import { expect, test } from 'vitest';
import { seeded } from '../support/random-curves.js';
import { circle, expectNear } from '../support/splines.js';

const road = (name, flat, fields) => ({
  name,
  type: 'polyline',
  points: flat.flatMap((x, i) => (i % 2 ? [] : [[x, flat[i + 1]]])),
  ...fields,
});

function network(connect, ...splines) {
  const { bytes, report } = bake({ connect, splines });
  const set = readSplines(bytes);
  const short = (distance) => Number(distance.toFixed(6));
  const exits = [...set].flatMap((from) =>
    exitsOf(from).map(
      ({ distance, to, toDistance }) => `${from.name} ${short(distance)} > ${to.name} ${short(toDistance)}`,
    ),
  );
  return { set, exits, warnings: report.warnings.map(({ reason }) => reason) };
}

function expectNoJumps(set) {
  for (const from of set) {
    for (const { distance, to, toDistance } of exitsOf(from))
      expectNear(from.pointAt(distance), to.pointAt(toDistance), 2e-3);
  }
}

const MAIN = road('main', [0, 0, 100, 0]);

test('next leads from the exact end to each start, in the order given', () => {
  const { set, exits, warnings } = network(
    undefined,
    road('in', [0, 0, 1, 1], { next: ['right', 'left'] }),
    road('left', [1, 1, 1, 5]),
    road('right', [1, 1, 5, 1, 0, 0], { next: 'in' }),
  );
  expect(exits).toEqual(['in 1.414214 > right 0', 'in 1.414214 > left 0', 'right 9.09902 > in 0']);
  expect(exitsOf(set.get('in'))[0].distance).toBe(set.get('in').length);
  expect(warnings).toEqual([]);
});

test('a branch is linked to every spline that runs through its junction, and to none that runs beside it', () => {
  const { set, exits } = network(
    4,
    road('east', [0, 0, 100, 0]),
    { name: 'west', type: 'import', select: 'east', reverse: true },
    road('verge', [20, -1, 60, -1, 40, -30], { closed: true }),
    road('side', [50, 2, 50, 80]),
    road('in', [70, -80, 70, -2]),
  );
  expect(exits.filter((exit) => /side|in /.test(exit))).toEqual([
    'east 50 > side 0',
    'west 50 > side 0',
    'in 80 > east 70',
    'in 80 > west 30',
  ]);
  expect(findRoute(set.get('west'), 0, set.get('side'), 10).length).toBeCloseTo(60, 6);
  expectNoJumps(set);
});

test.each([
  ['a long last side', [0, 20, 50, 20, 50, 0]],
  ['a last side that is nearly all arc', [0, 6.5, 50, 6.5, 50, 0]],
])('a rounded path with %s stays smooth when its end is moved', (_, points) => {
  const { set, exits } = network(4, road('on', [53, 0, 53, -50]), road('bend', points, { round: 6 }));
  const bend = set.get('bend');
  expect(exits).toHaveLength(1);
  expectNoJumps(set);
  for (let s = 0; s < bend.length - 0.002; s += 0.002) expectNear(bend.tangentAt(s), bend.tangentAt(s + 0.002), 0.02);
});

test('an end that sticks out past a branch is not warned of as missing it', () => {
  expect(network(4, MAIN, road('side', [95, 2, 95, 80]))).toMatchObject({ exits: ['main 95 > side 0'], warnings: [] });
});

test('connect on a spline says where it belongs', () => {
  expect(() => bake({ ...MAIN, connect: 4 })).toThrow(/^connect: .* beside "splines"/);
});

test('next across a gap is warned of, unless connect closes it, and a wrong name is an error', () => {
  const splines = [road('a', [0, 0, 10, 0], { next: ['b'] }), road('b', [11, 0, 20, 0])];
  expect(network(undefined, ...splines).warnings).toEqual([expect.stringContaining('"a" is 1 from the start of "b"')]);
  expect(network(2, ...splines)).toMatchObject({ exits: ['a 10 > b 0'], warnings: [] });
  expect(() => bake(road('a', [0, 0, 1, 0], { next: ['a', 'z'] }))).toThrow(
    'next[1]: This file has no spline named "z"',
  );
});

test('a branch leaves from the middle of a spline and merges back, whichever comes first in the file', () => {
  const branch = road('branch', [20, 3, 20, 30, 70, 30, 70, -2]);
  for (const splines of [
    [MAIN, branch],
    [branch, MAIN],
  ]) {
    const { set, exits } = network(4, ...splines);
    expect(exits.toSorted()).toEqual(['branch 110 > main 70', 'main 20 > branch 0']);
    expect(set.get('main').length).toBe(100);
    expectNoJumps(set);
  }
});

test('branches from one place share one distance', () => {
  const { set } = network(4, MAIN, road('up', [50, 1, 50, 30]), road('down', [51, -2, 50, -30]));
  const [first, second] = exitsOf(set.get('main'));
  expect([first.to.name, second.to.name, first.distance]).toEqual(['up', 'down', second.distance]);
  expectNoJumps(set);
});

test('every end at a junction leads to every start there', () => {
  const { set, exits } = network(
    2,
    road('a', [0, 0, 10, 0]),
    road('b', [10, 10, 10, 1]),
    road('c', [11, 0, 20, 0]),
    road('d', [10, -1, 10, -10]),
  );
  expect(exits).toEqual(['a 10 > c 0', 'a 10 > d 0', 'b 10 > c 0', 'b 10 > d 0']);
  expectNoJumps(set);
});

test("a branch near a spline's start lands on it, and does not pull it", () => {
  const { set, exits } = network(4, road('branch', [3, 1, 3, 30]), MAIN);
  expect(exits).toEqual(['main 3 > branch 0']);
  expect(set.get('main').length).toBe(100);
});

test('a closed spline has exits, and its seam is at 0', () => {
  const { exits } = network(2, circle(10, { name: 'ring' }), road('out', [11, 0, 30, 0]), road('in', [0, 30, 0, 9]));
  expect(exits).toEqual(['ring 0 > out 0', expect.stringMatching(/^in 20 > ring 15\.70796/)]);
});

test('crossing is not connecting, and an end that just misses is warned of', () => {
  const { exits, warnings } = network(4, MAIN, road('across', [50, -30, 50, 30]), road('near', [20, 40, 20, 5]));
  expect(exits).toEqual([]);
  expect(warnings).toEqual(['The end of "near" is 5 from "main", and "connect" is 4, so they are not connected.']);
});

test('splines that end on each other still meet once both have moved', () => {
  const { set, exits } = network(4, road('a', [0, 0, 100, 0]), {
    name: 'b',
    type: 'bezier',
    points: [
      [30, 3],
      [30, 60],
      [103, 60],
      [103, -40],
    ],
  });
  expect(exits).toHaveLength(2);
  expectNoJumps(set);
});

test('random curves, rounded paths and lanes meet with no jump', () => {
  for (let seed = 1; seed <= 6; seed++) {
    const random = seeded(seed);
    const splines = Array.from({ length: 30 }, (_, i) => ({
      type: i % 2 ? 'polyline' : 'catmull-rom',
      points: Array.from({ length: 3 }, () => [200 * random(), 200 * random()]),
      round: i % 3,
      offset: i % 5 ? 0 : 0.5,
    }));
    const { set, exits } = network(6, ...splines);
    expect(exits.length).toBeGreaterThan(20);
    expectNoJumps(set);
  }
});

test('a grid of 3,120 streets connects, and routes across it', () => {
  const splines = [];
  for (let i = 0; i < 40; i++) {
    for (let j = 0; j < 39; j++) {
      splines.push(
        road(`x${i},${j}`, [10 * j, 10 * i, 10 * j + 10, 10 * i]),
        road(`y${i},${j}`, [10 * i, 10 * j, 10 * i, 10 * j + 10]),
      );
    }
  }
  const { set } = network(1, ...splines);
  expect(findRoute(set.get('x0,0'), 0, set.get('y39,38'), 10).length).toBe(780);
});
