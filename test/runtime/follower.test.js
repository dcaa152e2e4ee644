import { channelAt, channelNames, Follower, markerDistance, markerNames } from 'arcbake/runtime';
import { Color, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { seeded } from '../support/random-curves.js';
import { expectNear, line, splineOf } from '../support/splines.js';

const markers = { end: { fraction: 1 }, a: { distance: 2 }, twin: { distance: 2 }, b: { t: 0.7 }, start: { t: 0 } };
const rail = (fields) => splineOf(line(10, { markers, ...fields }));
const square = (fields) =>
  splineOf({
    type: 'polyline',
    closed: true,
    points: [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ],
    ...fields,
  });
const EASED = {
  duration: 10,
  shape: [
    [0, 0],
    [0.5, 1],
    [1, 0],
  ],
};

function logged(spline, options) {
  const log = [];
  const follower = new Follower(spline, { onMarker: (name) => log.push(name), onEnd: () => log.push('|'), ...options });
  return { follower, events: () => log.splice(0).join(' ') };
}

test('markers have distances, and an unknown one lists the rest', () => {
  expect(markerNames(rail())).toEqual(['start', 'a', 'twin', 'b', 'end']);
  expectNear(
    markerNames(rail()).map((name) => markerDistance(rail(), name)),
    [0, 2, 2, 7, 10],
    1e-12,
  );
  expect(() => markerDistance(rail(), 'toString')).toThrow('no marker "toString" among: start, a, twin, b, end.');
});

test('a channel is linear between keys, held past the ends, and may step', () => {
  const width = [
    { distance: 6, value: 8 },
    { distance: 2, value: 4 },
    { distance: 6, value: 1 },
  ];
  const colour = [
    { t: 0, value: [0, 10] },
    { t: 1, value: [1, 0] },
  ];
  const spline = rail({ channels: { width, colour } });
  expect([-1, 2, 3, 7, 99, NaN].map((s) => channelAt(spline, 'width', s))).toEqual([4, 4, 5, 1, 1, NaN]);
  expect(channelAt(spline, 'colour', 5)).toEqual([0.5, 5]);
  expect(channelAt(spline, 'colour', 10, new Float32Array(2))).toEqual(Float32Array.of(1, 0));
  expect(channelNames(spline)).toEqual(['width', 'colour']);
  expect(() => channelAt(spline, 'height', 0)).toThrow('no channel "height" among: width, colour.');
  expect(() => rail({ channels: { mixed: [width[0], colour[0]] } })).toThrow(
    'an array of 2, but the first is a number',
  );
});

test('a channel joins over a closed seam', () => {
  const spline = square({
    channels: {
      width: [
        { distance: 1, value: 0 },
        { distance: 2, value: 6 },
      ],
    },
  });
  expectNear(
    [3, 4, 0, 0.5, 4.5, -1].map((s) => channelAt(spline, 'width', s)),
    [4, 2, 2, 1, 1, 4],
    1e-12,
  );
});

describe.each([
  ['its own speed', () => rail(), { speed: 1 }],
  ['the baked profile', () => rail({ speed: EASED }), {}],
])('with %s', (_, makeSpline, options) => {
  test('once: every marker fires in order, and the end once', () => {
    const { follower, events } = logged(makeSpline(), options);
    expectNear(follower.advance(5), 5, 1e-12);
    expect(events()).toBe('start a twin');
    expect([follower.advance(50), follower.advance(1), events()]).toEqual([10, 10, 'b end |']);
  });

  test('loop: one step may pass several laps', () => {
    const { follower, events } = logged(makeSpline(), { ...options, mode: 'loop' });
    expectNear(follower.advance(25), 5, 1e-9);
    expect(events()).toBe('start a twin b end | start a twin b end | start a twin');
  });

  test('ping-pong: a marker at a bounce fires once', () => {
    const { follower, events } = logged(makeSpline(), { ...options, mode: 'ping-pong' });
    follower.advance(15);
    expect([events(), follower.direction]).toEqual(['start a twin b end | b', -1]);
    expectNear(follower.advance(10), 5, 1e-9);
    expect([events(), follower.direction]).toEqual(['twin a start | a twin', 1]);
  });

  test.each(['once', 'loop', 'ping-pong'])('%s: the frame rate makes no difference', (mode) => {
    const whole = logged(makeSpline(), { ...options, mode });
    whole.follower.advance(43.3);
    const expected = whole.events();
    const random = seeded(1);
    for (const nextStep of [() => 1 / 60, () => 1, () => 0.25, () => 7 * random() ** 3]) {
      const { follower, events } = logged(makeSpline(), { ...options, mode });
      for (let left = 43.3; left > 0; ) {
        const step = Math.min(nextStep(), left);
        follower.advance(step);
        left -= step;
      }
      expect(events()).toBe(expected);
      expectNear(follower.distance, whole.follower.distance, 1e-8);
    }
  });

  test('setting the distance fires nothing, and a hot edit keeps the share of the length', () => {
    const spline = makeSpline();
    const { follower, events } = logged(spline, options);
    follower.distance = 5;
    Object.assign(spline, splineOf(line(20, { markers, speed: { ...EASED, duration: 20 } })));
    expect([follower.distance, events()]).toEqual([10, '']);
    expect([follower.advance(10.001), events()]).toEqual([20, 'b end |']);
  });
});

test('the baked profile sets the pace, and a speed overrides it until it is cleared', () => {
  const follower = new Follower(rail({ speed: EASED }));
  expectNear(follower.advance(2), 0.8, 1e-12);
  follower.speed = 1;
  expectNear(follower.advance(2.4), 3.2, 1e-12);
  follower.speed = undefined;
  expectNear(follower.advance(1), 5, 1e-9);
});

describe.each([0, 1])('a marker at fraction %d of a closed spline', (fraction) => {
  const lap = (options) => logged(square({ speed: 1, markers: { line: { fraction }, half: { t: 2 } } }), options);

  test('fires as each lap ends, in either direction', () => {
    const { follower, events } = lap({ speed: 1 });
    expect([follower.advance(9), events()]).toEqual([1, 'half line | half line |']);
    follower.speed = -2;
    expect([follower.advance(3), follower.direction, events()]).toEqual([3, -1, 'line | half line |']);
  });

  test('does not fire again for turning round on it', () => {
    const { follower, events } = lap({ speed: 1 });
    expect([follower.advance(4), events()]).toEqual([0, 'half line |']);
    follower.speed = -1;
    expect([follower.advance(1), events()]).toEqual([3, '']);
  });

  test.each([1, undefined])('is a whole lap ahead of a follower that sets off backwards (speed %s)', (speed) => {
    const { follower, events } = lap({ speed, mode: 'once' });
    follower.direction = -1;
    expectNear(follower.advance(1), 3, 1e-12);
    expect([events(), follower.advance(9), events()]).toEqual(['', 0, 'half line |']);
  });

  test('fires once at each bounce', () => {
    const { follower, events } = lap({ mode: 'ping-pong' });
    follower.advance(9);
    expect(events()).toBe('half line | half line |');
  });
});

test('it may start anywhere, and sloppy settings are taken as meant or refused', () => {
  const follower = new Follower(rail({ speed: 2 }), { distance: 4, speed: null });
  follower.direction = 0;
  follower.direction = 3;
  expectNear(follower.advance(1), 6, 1e-9);
  expect(() => new Follower(rail(), { speed: 1, mode: 'pingpong' })).toThrow('is "pingpong"');
});

test('landing on a marker fires it, and leaving it does not', () => {
  const { follower, events } = logged(rail(), { speed: 1 });
  follower.advance(2);
  expect(events()).toBe('start a twin');
  follower.speed = -1;
  expect([follower.advance(1), events()]).toEqual([1, '']);
});

test('a callback may change the speed or the place, and the rest of the step follows', () => {
  const faster = new Follower(rail(), {
    speed: 1,
    onMarker: (name, self) => name === 'a' && Object.assign(self, { speed: 2 }),
  });
  expect(faster.advance(4)).toBe(6);
  const halted = new Follower(rail(), {
    speed: 1,
    onMarker: (name, self) => name === 'a' && Object.assign(self, { speed: 0 }),
  });
  expect(halted.advance(4)).toBe(2);
  expect(new Follower(rail(), { speed: 1, onEnd: (self) => Object.assign(self, { distance: 3 }) }).advance(11)).toBe(4);
});

test('a wait at either end of the profile is kept', () => {
  const shape = [
    [0.25, 0],
    [0.25, 1],
    [0.75, 1],
    [0.75, 0],
  ];
  const { follower, events } = logged(rail({ speed: { duration: 4, shape } }), { mode: 'ping-pong' });
  expect([follower.advance(3.5), events()]).toEqual([10, 'start a twin b end']);
  expect([follower.advance(1), events(), follower.direction]).toEqual([10, '|', -1]);
  expectNear(follower.advance(1.5), 5, 1e-9);
});

test('no step can hang it', () => {
  const follower = new Follower(rail(), { speed: 1, mode: 'loop' });
  expect([NaN, -1, Infinity].map((seconds) => follower.advance(seconds))).toEqual([0, 0, 0]);
  expect(follower.advance(1e300)).toBeLessThanOrEqual(10);
  expect(new Follower(splineOf(line(0)), { speed: 1, mode: 'ping-pong' }).advance(5)).toBe(0);
  expect(() => new Follower(rail())).toThrow('has no "speed"');
});

test.each([17, 1 / 60, 0.37])('a wait at a marker is kept on the way back, in steps of %d s', (step) => {
  const shape = [
    [0, 1],
    [0.4, 1],
    [0.4, 0],
    [0.6, 0],
    [0.6, 1],
    [1, 1],
  ];
  const spline = splineOf(line(10, { markers: { half: { fraction: 0.5 } }, speed: { duration: 10, shape } }));
  const { follower, events } = logged(spline, { mode: 'ping-pong' });
  for (let left = 17; left > 0; left -= step) follower.advance(Math.min(step, left));
  // 7 s into the way back is 3 s into the way out, at 1.25 units a second.
  expectNear(follower.distance, 3.75, 1e-9);
  expect(events()).toBe('half | half');
});

test.each([1, -1])('an end is reported although a marker there halts the follower (speed %d)', (speed) => {
  let ends = 0;
  const follower = new Follower(square({ markers: { seam: { t: 0 } } }), {
    onMarker: (_, self) => Object.assign(self, { speed: 0 }),
    onEnd: () => ends++,
    speed,
  });
  for (let lap = 0; lap < 3; lap++) Object.assign(follower, { speed }).advance(5);
  expect([ends, 4 * follower.laps + follower.distance]).toEqual([3, 12 * speed]);
});

test.each([undefined, 0, -3])('a marker at the start fires for one that starts at distance %s', (distance) => {
  const { follower, events } = logged(rail(), { speed: 1, distance });
  follower.advance(1);
  expect(events()).toBe('start');
});

test('laps and distance add up to the way travelled, and ping-pong counts returns', () => {
  const runner = new Follower(square(), { speed: 1, distance: 1 });
  for (const [speed, seconds, total] of [
    [1, 10, 11],
    [-2, 7, -3],
    [1, 3.5, 0.5],
  ]) {
    Object.assign(runner, { speed }).advance(seconds);
    expect(4 * runner.laps + runner.distance).toBe(total);
  }
  const shuttle = new Follower(rail(), { speed: 1, mode: 'ping-pong' });
  expect([15, 10, 20].map((seconds) => shuttle.advance(seconds) && shuttle.laps)).toEqual([0, 1, 2]);
});

test("setting the spline keeps the distance, fires nothing, and takes that spline's default mode", () => {
  const { follower, events } = logged(rail(), { speed: 1, distance: 6 });
  follower.spline = square();
  expect([follower.distance, follower.mode, events()]).toEqual([2, 'loop', '']);
  follower.mode = 'ping-pong';
  follower.spline = rail();
  expect([follower.advance(9), events()]).toEqual([9, 'b end |']);
});

test('a callback may move other followers, and this one, without disturbing the step', () => {
  const other = new Follower(rail({ speed: EASED }), { mode: 'loop', onMarker() {} });
  const { follower } = logged(rail(), { speed: 1, onMarker: () => other.advance(33) });
  expect(follower.advance(8)).toBe(8);
  const hasty = new Follower(rail(), { speed: 1, onMarker: (name, self) => name === 'a' && self.advance(1) });
  expect(hasty.advance(4)).toBe(5);
});

test('a marker name of any length is read', () => {
  const name = 'ü道'.repeat(100_000);
  const spline = splineOf(line(1, { markers: { [name]: { t: 1 } } }));
  expect(markerDistance(spline, name)).toBe(1);
});

test('a channel refuses to write its numbers to a vector or a colour, where they would not show', () => {
  const spline = rail({ channels: { tint: [{ t: 0, value: [1, 2, 3] }] } });
  for (const out of [new Vector3(), new Color()]) {
    expect(() => channelAt(spline, 'tint', 1, out)).toThrow('Expected an array');
  }
});
