import { channelAt, distanceAtTime, durationOf, markerDistance, speedAtTime } from 'arcbake/runtime';
import { describe, expect, onTestFinished, test } from 'vitest';
import { track } from '../../bench/tracks.js';
import { motionKeysOf } from '../../runtime/internal.js';
import { expectRefused, expectSound } from '../support/profiles.js';
import { seeded } from '../support/random-curves.js';
import { circle, expectNear, line, nextFloat, splineOf, steps } from '../support/splines.js';
import { findChromium, launchChromium } from '../support/tools.js';
import { timeOf } from '../support/true-run.js';

describe('a wait', () => {
  const along = [
    { fraction: 0, speed: 3 },
    { fraction: 1, speed: 30 },
  ];
  test.each([
    ['a constant speed', 7],
    ['a duration', { duration: 8 }],
    [
      'a shape',
      {
        duration: 8,
        shape: [
          [0, 0],
          [0.3, 1],
          [1, 0],
        ],
      },
    ],
    ['a function', { duration: 8, shape: (x) => 1 + Math.sin(9 * x) }],
    ['an ease', { duration: 8, ease: 'ease-in-out' }],
    ['speeds at places', { along }],
  ])('pauses %s exactly at its marker, and changes nothing else', (_, speed) => {
    const source = { ...track({ segments: 3 }), speed };
    const markers = { end: { fraction: 1, wait: 1 }, gate: { t: 1.3, wait: 2 }, start: { t: 0, wait: 0.5 } };
    const [plain, waiting] = [source, { ...source, markers }].map((each) => splineOf(each));
    const gate = markerDistance(waiting, 'gate');
    const [arrival, duration] = [timeOf(plain, gate), durationOf(plain)];
    expectNear(durationOf(waiting), duration + 3.5, 1e-12);
    for (const time of steps(duration, 200)) {
      const delay = time < arrival ? 0.5 : 2.5;
      expectNear(distanceAtTime(waiting, time + delay), distanceAtTime(plain, time), 1e-9);
    }
    for (const [distance, from, seconds] of [
      [0, 0, 0.5],
      [gate, arrival + 0.5, 2],
      [plain.length, duration + 2.5, 1],
    ]) {
      for (const time of steps(seconds - 2e-9, 20).map((offset) => from + 1e-9 + offset)) {
        expect([distanceAtTime(waiting, time), speedAtTime(waiting, time)]).toEqual([distance, 0]);
      }
    }
    expectSound(waiting);
  });

  test('is braked for and started from within the limits', () => {
    // Each half: 5 s up to 20 over 50 units, 6.5 s cruising, and 2 s braking over 20 units.
    const speed = { max: 20, accelerate: 4, brake: 10 };
    const spline = splineOf(line(400, { speed, markers: { stop: { distance: 200, wait: 3 } } }));
    const half = (t) => Math.max(Math.min(4 * t, 20, 10 * (13.5 - t)), 0);
    expectNear(durationOf(spline), 30, 1e-9);
    for (const time of steps(30, 300)) expectNear(speedAtTime(spline, time), half(time) + half(time - 16.5), 1e-9);
    expect([13.51, 15, 16.49].map((time) => distanceAtTime(spline, time))).toEqual([200, 200, 200]);
  });

  test.each([0, 0.37, 1])('at fraction %d of a lap stops the lap, on both sides of the seam', (fraction) => {
    // From 15, braking takes 1.5 s and starting 3.75 s, and half of each is lost.
    const speed = { max: 20, accelerate: 4, brake: 10, cornering: 9 };
    const spline = splineOf(circle(25, { speed, markers: { pit: { fraction, wait: 2 } } }));
    expectNear(durationOf(spline), (50 * Math.PI) / 15 + 2.625 + 2, 1e-6);
    const pit = markerDistance(spline, 'pit');
    expect(distanceAtTime(spline, timeOf(spline, pit) + 1.9)).toBe(pit);
    expectNear(speedAtTime(spline, 0), speedAtTime(spline, durationOf(spline)), 1e-9);
  });

  test('of 0 is a stop, and waits at one place add up', () => {
    const run = (markers) => durationOf(splineOf(line(8, { speed: { max: 99, accelerate: 1, brake: 1 }, markers })));
    expectNear(run({ a: { distance: 4, wait: 0 } }), 8, 1e-12);
    expectNear(run({ a: { distance: 4, wait: 1 }, b: { fraction: 0.5, wait: 2 } }), 11, 1e-12);
  });

  test('adds to a pause in a shape, and to a spline of length zero', () => {
    const markers = { here: { fraction: 0.5, wait: 2 } };
    const shape = [
      [0, 1],
      [0.25, 1],
      [0.25, 0],
      [0.75, 0],
      [0.75, 1],
    ];
    const paused = splineOf(line(10, { speed: { duration: 4, shape }, markers }));
    expect([0.5, 1, 3, 5, 5.5].map((time) => distanceAtTime(paused, time))).toEqual([2.5, 5, 5, 5, 7.5]);
    const speeds = [3, { duration: 1 }, { duration: 1, ease: [0, 1, 0, 1] }, { max: 1, cornering: 1 }];
    expect(speeds.map((speed) => durationOf(splineOf(line(0, { speed, markers }))))).toEqual([2, 3, 3, 2]);
  });

  test('makes no profile on a spline with no speed', () => {
    const spline = splineOf(line(10, { markers: { here: { distance: 4, wait: 2 } } }));
    expect(markerDistance(spline, 'here')).toBe(4);
    expect(() => durationOf(spline)).toThrow('no "speed"');
  });

  test.each([-1, 1e10])('of %d is refused in place', (wait) => {
    expectRefused(line(10, { speed: 1, markers: { here: { t: 0, wait } } }), 'markers.here.wait', /from 0 to/);
  });
});

describe('an ease', () => {
  const eased = (ease, options) => splineOf(line(100, { speed: { duration: 4, ease } }), options);
  const VERTICAL = [
    [0, 1, 0, 1],
    [1, 0, 1, 0],
    [1, 0, 0, 1],
    [0, 1, 1, 0],
    [0, 0.55, 0.45, 1],
  ];
  const DEGENERATE = [
    [0, 0, 0, 0],
    [1, 1, 1, 1],
    [1, 1, 0, 0],
    [0.3, 1.2, 0.6, 0.5],
    [0.83, 0, 0.17, 1],
  ];

  const chromium = findChromium();
  test.skipIf(!chromium)("has the progress of Chromium's own", async () => {
    const eases = ['linear', 'ease', 'ease-in', 'ease-out', 'ease-in-out', ...VERTICAL, ...DEGENERATE];
    const times = steps(4, 101);
    const browser = await launchChromium(chromium);
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const easings = eases.map((ease) => (Array.isArray(ease) ? `cubic-bezier(${ease})` : ease));
    const progress = await page.evaluate(
      ([easings, times]) =>
        easings.map((easing) => {
          const animation = new Animation(new KeyframeEffect(null, null, { duration: 4000, easing, fill: 'both' }));
          return times.map((time) => {
            animation.currentTime = 1000 * time;
            return animation.effect.getComputedTiming().progress;
          });
        }),
      [easings, times],
    );
    eases.forEach((ease, i) => {
      const spline = eased(ease);
      expect(durationOf(spline)).toBe(4);
      const misses = times.map((time, k) => Math.abs(distanceAtTime(spline, time) - 100 * progress[i][k]));
      expect(Math.max(...misses), easings[i]).toBeLessThan(spline.tolerance);
    });
  });

  test.each([...VERTICAL, ...DEGENERATE])('[%d, %d, %d, %d] keeps a fine tolerance all along', (x1, y1, x2, y2) => {
    const spline = eased([x1, y1, x2, y2], { tolerance: 1e-6 });
    const bezier = (a, b, u) => 3 * (1 - u) ** 2 * u * a + 3 * (1 - u) * u * u * b + u ** 3;
    const near = steps(1, 30).flatMap((x) => [0.4 * 1e-6 ** x, 0.5 + 0.4 * 1e-6 ** x, 1 - 0.4 * 1e-6 ** x]);
    for (const u of [...steps(1, 499), ...near]) {
      const [time, distance] = [4 * bezier(x1, x2, u), 100 * bezier(y1, y2, u)];
      expect(distanceAtTime(spline, time - 4e-12)).toBeLessThan(distance + 1e-6);
      expect(distanceAtTime(spline, time + 4e-12)).toBeGreaterThan(distance - 1e-6);
    }
    expectSound(spline);
    expect(motionKeysOf(spline).length).toBeLessThan(1000);
  });

  test('has the slope of its handles at each end', () => {
    const ends = (ease) => [0, 4].map((time) => speedAtTime(eased(ease), time));
    expectNear(ends('ease'), [10, 0], 1e-12);
    expectNear(ends('ease-out'), [25 / 0.58, 0], 1e-12);
    expectNear(ends('ease-in'), [0, 25 / 0.58], 1e-12);
  });

  test.each([
    [{ ease: [0.36, -0.01, 0.66, 1] }, 'speed.ease[1]', /backwards at the start/],
    [{ ease: [0.34, 0.5, 0.64, 1.56] }, 'speed.ease[3]', /backwards at the end/],
    [{ ease: [0.3, 1.01, 0.7, 0] }, 'speed.ease', /backwards in the middle/],
    [{ ease: [0.3, 0, 1.1, 1] }, 'speed.ease[2]', /from 0 to 1/],
    [{ ease: 'ease', shape: [[0, 1]] }, 'speed.ease', /"shape"/],
  ])('%j is refused in place', (speed, field, cause) => {
    expectRefused(line(10, { speed: { duration: 1, ...speed } }), field, cause);
  });
});

describe('a channel', () => {
  const square = {
    type: 'polyline',
    closed: true,
    points: [
      [0, 0],
      [25, 0],
      [25, 25],
      [0, 25],
    ],
  };
  function channelOf(source, blend, pairs) {
    const keys = pairs.map(([distance, value]) => ({ distance, value }));
    const spline = splineOf({ ...source, channels: { c: { keys, blend } } });
    return (distance) => channelAt(spline, 'c', distance);
  }

  test('that steps takes each value exactly at its key', () => {
    const pairs = [
      [60, 3],
      [20, 1],
      [40, 9],
      [40, 2],
    ];
    const distances = [0, nextFloat(20, -1), 20, nextFloat(40, -1), 40, nextFloat(60, -1), 60, 100];
    expect(distances.map(channelOf(line(100), 'step', pairs))).toEqual([1, 1, 1, 1, 2, 2, 3, 3]);
    expect(distances.map(channelOf(square, 'step', pairs))).toEqual([3, 3, 1, 1, 2, 2, 3, 3]);
  });

  test('that steps may do so at either end', () => {
    const at = channelOf(line(100), 'step', [
      [0, [1, 2]],
      [100, [3, 4]],
    ]);
    expect([-1, 0, nextFloat(100, -1), 100, 101].map(at)).toEqual([
      [1, 2],
      [1, 2],
      [1, 2],
      [3, 4],
      [3, 4],
    ]);
    expect(
      [0, 49, 50, 99, 101, -1].map(
        channelOf(square, 'step', [
          [0, 1],
          [50, 2],
        ]),
      ),
    ).toEqual([1, 1, 2, 2, 1, 2]);
  });

  test('that is smooth is a smoothstep between two keys, over a seam too', () => {
    const smoothstep = (x) => x * x * (3 - 2 * x);
    const [open, closed] = [line(100), square].map((source) =>
      channelOf(source, 'smooth', [
        [10, 0],
        [70, 1],
      ]),
    );
    for (const x of steps(1, 20)) {
      expectNear([open(10 + 60 * x), closed(10 + 60 * x)], [smoothstep(x), smoothstep(x)], 1e-12);
      expectNear(closed(70 + 40 * x), 1 - smoothstep(x), 1e-12);
    }
    expect([0, 5, 80, 100].map(open)).toEqual([0, 0, 1, 1]);
  });

  test('that is smooth keeps a steady rise straight, through a key at both ends of a loop too', () => {
    const at = channelOf(square, 'smooth', [
      [70, -30],
      [90, -10],
      [100, 0],
      [0, 0],
      [5, 5],
      [30, 30],
    ]);
    for (const distance of [-10, -4, 0, 2, 5]) expectNear(at(distance), distance, 1e-12);
  });

  test('that is smooth still jumps at two keys in one place', () => {
    const at = channelOf(line(100), 'smooth', [
      [0, 0],
      [50, 1],
      [50, 5],
      [100, 6],
    ]);
    expectNear([25, 50 - 1e-9, 50, 75].map(at), [0.5, 1, 5, 5.5], 1e-9);
  });

  test('that is smooth has no kink and no overshoot, whatever its keys', () => {
    for (let seed = 1; seed <= 100; seed++) {
      const random = seeded(seed);
      const closed = seed % 2 === 0;
      const distances = steps(100, 50).filter((distance) => distance === 50 || (distance < 100 && random() < 0.15));
      const pairs = distances.map((distance) => [distance, [Math.floor(4 * random()), 100 ** random()]]);
      const at = channelOf(closed ? square : line(100), 'smooth', pairs);
      const ends = closed ? [...pairs, [100 + pairs[0][0], pairs[0][1]]] : pairs;
      for (const axis of [0, 1]) {
        for (const distance of [0, ...distances, 100]) {
          const [before, here, after] = [-1e-6, 0, 1e-6].map((offset) => at(distance + offset)[axis]);
          expectNear((after - here) / 1e-6, (here - before) / 1e-6, 1e-3);
        }
        ends.slice(1).forEach(([to, last], i) => {
          const [from, first] = ends[i];
          const values = steps(to - from, 16).map((offset) => at(from + offset)[axis]);
          expectNear([values[0], values[16]], [first[axis], last[axis]], 1e-12);
          const [low, high] = [Math.min(first[axis], last[axis]), Math.max(first[axis], last[axis])];
          expect(values.filter((value) => !(value >= low - 1e-12 && value <= high + 1e-12))).toEqual([]);
        });
      }
    }
  });
});
