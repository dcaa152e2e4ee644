// Follower and Crowd against a plain model of the documented rules, on random settings, callbacks and cuttings of time.
import { bake } from 'arcbake';
import { Crowd, exitsOf, Follower, readSplines } from 'arcbake/runtime';
import { expect, test } from 'vitest';
import { ModelFollower } from '../support/follower-model.js';
import { seeded } from '../support/random-curves.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 1500);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const RUNS_IN_WORLD = 50;

/** A fork at an end, a branch from a middle, a merge into a ring and a way off it; and two roads on their own. */
const ROADS = [
  {
    name: 'stem',
    length: 6,
    points: [
      [0, 0],
      [3, 0],
      [6, 0],
    ],
  },
  {
    name: 'left',
    length: 4,
    points: [
      [6, 0],
      [6, -4],
    ],
  },
  {
    name: 'slip',
    length: 5,
    points: [
      [6, 0],
      [11, 0],
    ],
  },
  {
    name: 'spur',
    length: 3,
    points: [
      [3, 0],
      [3, 3],
    ],
  },
  {
    name: 'ring',
    length: 10,
    closed: true,
    points: [
      [11, 2],
      [11, 0],
      [14, 0],
      [14, 2],
    ],
  },
  {
    name: 'away',
    length: 2,
    points: [
      [14, 2],
      [16, 2],
    ],
  },
  {
    name: 'rail',
    length: 5,
    points: [
      [0, 20],
      [5, 20],
    ],
  },
  {
    name: 'oval',
    length: 6,
    closed: true,
    points: [
      [20, 20],
      [22, 20],
      [22, 21],
      [20, 21],
    ],
  },
];

const picker =
  (random) =>
  (...choices) =>
    choices[Math.floor(random() * choices.length)];

function makeWorld(random) {
  const pick = picker(random);
  const roads = ROADS.map((road) => {
    const place = () => pick(0, road.length, Math.floor(random() * road.length), Math.floor(random() * road.length));
    const markers = Array.from({ length: pick(0, 1, 3, 5) }, (_, i) => [`m${i}`, place()]).sort((a, b) => a[1] - b[1]);
    const waits = Object.fromEntries(markers.filter(() => random() < 0.4).map(([, at]) => [at, pick(1, 2)]));
    return { closed: false, ...road, markers, waits };
  });
  const splines = roads.map(({ name, closed, points, markers, waits }) => {
    const waitOf = (distance, i) => markers[i - 1]?.[1] !== distance && waits[distance] && { wait: waits[distance] };
    const placed = markers.map(([marker, distance], i) => [marker, { distance, ...waitOf(distance, i) }]);
    return { type: 'polyline', name, closed, points, speed: 1, markers: Object.fromEntries(placed) };
  });
  const set = readSplines(bake({ connect: 0.01, splines }).bytes);
  for (const road of roads) {
    road.exits = exitsOf(set.get(road.name)).map((exit) => ({ ...exit, to: roads[set.names.indexOf(exit.to.name)] }));
  }
  return { roads, set };
}

/** A member of a crowd, with a follower's properties. Two others keep it company. */
function asMember(spline, { onMarker, onEnd, onFork, ...options }) {
  const crowd = new Crowd({
    onMarker: onMarker && ((name, index) => index === 1 && onMarker(name, self)),
    onEnd: (index) => index === 1 && onEnd(self),
    onFork: onFork && ((exits, index) => (index === 1 ? onFork(exits, self) : exits.at(-1))),
  });
  for (const each of [{ speed: 3, mode: 'loop' }, options, { mode: 'ping-pong' }]) crowd.add(spline, each);
  const self = { advance: (seconds) => crowd.advance(seconds) };
  for (const name of ['Spline', 'Distance', 'Speed', 'Direction', 'Laps']) {
    Object.defineProperty(self, name.toLowerCase(), {
      get: () => crowd[`get${name}`](1),
      set: (value) => crowd[`set${name}`](1, value),
    });
  }
  return self;
}

/** Plays one seeded story, and gives all that happened. The story's dice do not depend on how time is cut. */
function play(seed, start, create, cut) {
  const random = seeded(seed);
  const pick = picker(random);
  const log = [];
  const note = (what, { spline, distance, laps }) =>
    log.push(`${what} on ${spline.name} at ${distance.toFixed(6)}, lap ${laps}`);
  const speed = () => pick(undefined, undefined, 1, 2.5, -1, -0.7, 0);
  const meddle = (self, chance) => {
    if (random() > chance) return;
    pick(
      () => Object.assign(self, { speed: speed() }),
      () => Object.assign(self, { speed: speed() }),
      () => Object.assign(self, { direction: -self.direction }),
      () => Object.assign(self, { distance: Math.floor(random() * self.spline.length) + pick(0, 0.5, 1) }),
    )();
  };
  const chance = pick(0, 0.1, 0.4);
  const report = (what, self) => {
    note(what, self);
    meddle(self, chance);
  };
  const onFork = (exits, self) => {
    note(`fork of ${exits.length}`, self);
    return pick(undefined, ...exits);
  };
  const traveller = create(start, {
    speed: speed(),
    distance: pick(undefined, 0, 1, 1.5, start.length),
    mode: pick(undefined, 'once', 'loop', 'ping-pong'),
    onMarker: pick(
      (name, self) => report(name, self),
      (name, self) => report(name, self),
      undefined,
    ),
    onEnd: (self) => report('end', self),
    onFork: pick(onFork, undefined),
  });
  for (let act = 0; act < 5; act++) {
    for (let left = 14 * random(); left > 0; ) {
      const step = Math.min(cut(), left);
      traveller.advance(step);
      left -= step;
    }
    note(`heading ${traveller.direction}`, traveller);
    meddle(traveller, 0.7);
  }
  return log;
}

test(`${RUNS} stories go as the model has them, for a follower and in a crowd`, {
  timeout: 120_000 + 20 * RUNS,
}, () => {
  const kinds = new Set();
  let world;
  for (let seed = SEED; seed < SEED + RUNS; seed++) {
    if (!world || seed % RUNS_IN_WORLD === 0) world = makeWorld(seeded(Math.floor(seed / RUNS_IN_WORLD) + 1));
    const index = seed % ROADS.length;
    const expected = play(
      seed,
      world.roads[index],
      (...args) => new ModelFollower(...args),
      () => Infinity,
    );
    const random = seeded(seed + 1);
    for (const create of [(...args) => new Follower(...args), asMember]) {
      for (const cut of [() => Infinity, () => 1 / 30, () => 0.5, () => 5 * random() ** 3]) {
        const log = play(seed, world.set.get(index), create, cut);
        if (`${log}` !== `${expected}`) expect(log, `seed ${seed}, ${create.name}, ${cut}`).toEqual(expected);
      }
    }
    for (const event of expected) kinds.add(event.split(' on ')[0]);
  }
  expect([...kinds]).toEqual(expect.arrayContaining(['m0', 'm4', 'end', 'fork of 1', 'fork of 2', 'heading -1']));
});
