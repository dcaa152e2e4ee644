import { bake } from 'arcbake';
import { curvatureAt, distanceAtTime, durationOf, speedAtTime } from 'arcbake/runtime';
import { describe, expect, test } from 'vitest';
import { track } from '../../bench/tracks.js';
import { randomSource, seeded } from '../support/random-curves.js';
import { circle, expectNear, line, nextFloat, splineOf, steps } from '../support/splines.js';
import { gap, trueCurve } from '../support/true-curve.js';

function expectMotion(spline, duration, distanceAt, speedAt) {
  expectNear(durationOf(spline), duration, 1e-9 * duration);
  for (const time of steps(duration, 997)) {
    expectNear(distanceAtTime(spline, time), distanceAt(time), spline.tolerance);
    if (speedAt) expectNear(speedAtTime(spline, time), speedAt(time), (1e-3 * spline.length) / duration);
  }
  expectSound(spline);
}

/** Exact at the ends, and never running back, even between neighbouring floats. */
function expectSound(spline) {
  const duration = durationOf(spline);
  expect([-1, 0].map((time) => distanceAtTime(spline, time))).toEqual([0, 0]);
  expect([duration, duration + 1].map((time) => distanceAtTime(spline, time))).toEqual([spline.length, spline.length]);
  const times = steps(duration, 500)
    .slice(1)
    .flatMap((time) => [-4000, -2, -1, 0].map((count) => nextFloat(time, count)));
  const distances = times.map((time) => distanceAtTime(spline, time));
  expect(distances.filter((distance, i) => i && !(distance >= distances[i - 1]))).toEqual([]);
}

test('a constant speed, and a duration with no shape', () => {
  for (const speed of [4, { duration: 25 }])
    expectMotion(
      splineOf(line(100, { speed })),
      25,
      (t) => 4 * t,
      () => 4,
    );
});

test('a shape is scaled to cover the length, from rest to rest', () => {
  const spline = splineOf(
    line(100, {
      speed: {
        duration: 10,
        shape: [
          [0, 0],
          [0.2, 7],
          [1, 0],
        ],
      },
    }),
  );
  const speedAt = (t) => (t < 2 ? 10 * t : 2.5 * (10 - t));
  expectMotion(spline, 10, (t) => (t < 2 ? 5 * t * t : 100 - 1.25 * (10 - t) ** 2), speedAt);
  expect([0, 10, NaN].map((time) => speedAtTime(spline, time))).toEqual([0, 0, NaN]);
  expect(distanceAtTime(spline, NaN)).toBe(NaN);
});

test('a shape may wait, jump and end early', () => {
  const shape = [
    [0.25, 0],
    [0.25, 1],
    [0.75, 1],
    [0.75, 0],
  ];
  expectMotion(splineOf(line(10, { speed: { duration: 4, shape } })), 4, (t) => Math.min(Math.max(5 * t - 5, 0), 10));
});

test.each([1e-3, 1e-7])('a shape may be a function, at tolerance %d', (tolerance) => {
  const shaped = (shape) => splineOf(line(100, { tolerance, speed: { duration: 2, shape } }));
  const wave = shaped((x) => Math.sin(Math.PI * x) ** 2);
  expectMotion(
    wave,
    2,
    (t) => 50 * (t - Math.sin(Math.PI * t) / Math.PI),
    (t) => 50 * (1 - Math.cos(Math.PI * t)),
  );
  expectMotion(shaped(Math.sqrt), 2, (t) => 100 * (t / 2) ** 1.5);
  expectMotion(
    shaped((x) => (x < 0.3 ? 0 : 1)),
    2,
    (t) => Math.max((100 * (t - 0.6)) / 1.4, 0),
  );
});

test('speeds at places have constant acceleration between them, and are held past the ends', () => {
  const along = [
    { fraction: 0.5, speed: 10 },
    { t: 0, speed: 0 },
  ];
  expectMotion(
    splineOf(line(100, { speed: { along } })),
    15,
    (t) => (t < 10 ? (t * t) / 2 : 10 * t - 50),
    (t) => Math.min(t, 10),
  );
});

test('speeds at places join over a closed seam', () => {
  const spline = splineOf(
    circle(10, {
      speed: {
        along: [
          { fraction: 0.25, speed: 1 },
          { fraction: 0.75, speed: 7 },
        ],
      },
    }),
  );
  expectNear(durationOf(spline), spline.length / 4, 1e-9);
  expectNear([speedAtTime(spline, 0), speedAtTime(spline, durationOf(spline))], [5, 5], 1e-9);
});

describe('the fastest run', () => {
  const limits = { max: 20, accelerate: 4, brake: 10, cornering: 9 };

  test('accelerates, cruises and brakes on a straight', () => {
    const distanceAt = (t) => (t < 5 ? 2 * t * t : t < 11.5 ? 20 * t - 50 : 200 - 5 * (13.5 - t) ** 2);
    const eased = {
      type: 'bezier',
      points: [
        [0, 0],
        [0, 0],
        [120, 160],
        [120, 160],
      ],
      speed: limits,
    };
    for (const source of [line(200, { speed: limits }), eased]) {
      expectMotion(splineOf(source), 13.5, distanceAt, (t) => Math.min(4 * t, 20, 10 * (13.5 - t)));
    }
  });

  test('is a flying lap of a circle at the cornering speed', () => {
    expectMotion(
      splineOf(circle(25, { speed: limits })),
      (50 * Math.PI) / 15,
      (t) => 15 * t,
      () => 15,
    );
  });

  test('stops at a sharp corner, a reversal and a closed seam, but only under cornering', () => {
    const leg = (length) => Math.sqrt((2 * length * 14) / 40);
    const triangle = {
      type: 'polyline',
      closed: true,
      points: [
        [0, 0],
        [3, 0],
        [3, 0],
        [3, 4],
      ],
    };
    const spline = splineOf({ ...triangle, speed: limits });
    expectNear(durationOf(spline), leg(3) + leg(4) + leg(5), 1e-9);
    expectNear([speedAtTime(spline, leg(3)), distanceAtTime(spline, leg(3))], [0, 3], 1e-9);
    expectNear(durationOf(splineOf({ ...triangle, speed: { max: 20, accelerate: 4, brake: 10 } })), 0.6, 1e-12);
    const thereAndBack = {
      type: 'bezier',
      degree: 2,
      points: [
        [0, 0],
        [20, 0],
        [0, 0],
      ],
      speed: limits,
    };
    expectNear(durationOf(splineOf(thereAndBack)), 2 * leg(10), 1e-7);
  });

  test('leaves out a limit that is not given', () => {
    expectMotion(splineOf(line(100, { speed: { max: 10 } })), 10, (t) => 10 * t);
    expectMotion(splineOf(line(8, { speed: { max: 10, accelerate: 4 } })), 2, (t) => 2 * t * t);
    expectMotion(splineOf(line(8, { speed: { max: 10, brake: 4 } })), 2, (t) => 8 - 2 * (2 - t) ** 2);
  });

  /** The textbook two passes over a very fine even grid. */
  function runOnGrid(source, cells) {
    const grid = trueCurve(source).segments.flatMap((segment) =>
      steps(1, cells).map((t) => {
        const [point, v] = segment(t);
        const [ahead, behind] = [segment(t + 1e-5)[1], segment(t - 1e-5)[1]];
        const a = ahead.map((x, axis) => (x - behind[axis]) / 2e-5);
        const curvature = Math.abs(v[0] * a[1] - v[1] * a[0]) / Math.hypot(...v) ** 3;
        return { point, energy: Math.min(limits.max ** 2, limits.cornering / curvature) };
      }),
    );
    for (const [order, rate] of [
      [grid, limits.accelerate],
      [grid.toReversed(), limits.brake],
    ]) {
      const laps = source.closed ? [...order, ...order] : order;
      if (!source.closed) order[0].energy = 0;
      for (let i = 1; i < laps.length; i++) {
        laps[i].energy = Math.min(
          laps[i].energy,
          laps[i - 1].energy + 2 * rate * gap(laps[i].point, laps[i - 1].point),
        );
      }
    }
    let [time, distance] = [0, 0];
    return grid.slice(1).map(({ point, energy }, i) => {
      const step = gap(point, grid[i].point);
      time += (2 * step) / (Math.sqrt(energy) + Math.sqrt(grid[i].energy));
      distance += step;
      return { time, distance };
    });
  }

  test.each([
    track({ segments: 6, dimension: 2 }),
    {
      type: 'catmull-rom',
      closed: true,
      points: [
        [0, 0],
        [150, 0],
        [190, 60],
        [90, 40],
        [60, 120],
        [-30, 50],
      ],
    },
  ])('on a $type track is within the tolerance of a run on a fine grid', (source) => {
    const spline = splineOf({ ...source, speed: limits });
    for (const { time, distance } of runOnGrid(source, 40_000).filter((_, i) => i % 100 === 0)) {
      expectNear(distanceAtTime(spline, time), distance, 1e-3);
    }
    expectSound(spline);
  });

  test('keeps every limit on random and degenerate curves', () => {
    for (let seed = 1; seed <= Number(process.env.FUZZ_RUNS ?? 120); seed++) {
      const spline = splineOf({ ...randomSource(seeded(seed), { scale: 100, offset: 0 }), speed: limits });
      if (spline.length === 0) continue;
      expectSound(spline);
      const times = steps(durationOf(spline), 499);
      const speeds = times.map((time) => speedAtTime(spline, time));
      const excesses = times.slice(1).map((time, i) => {
        const speed = speeds[i + 1];
        const change = speed - speeds[i];
        const step = time - times[i];
        const around = [-1e-3, 0, 1e-3].map((offset) => curvatureAt(spline, distanceAtTime(spline, time) + offset));
        return Math.max(
          speed / limits.max - 1,
          Math.sqrt((speed ** 2 * Math.min(...around)) / limits.cornering) - 1,
          (change - limits.accelerate * step) / (speed + speeds[i] || 1),
          (-change - limits.brake * step) / (speed + speeds[i] || 1),
        );
      });
      expect(Math.max(...excesses), `seed ${seed}`).toBeLessThan(1e-3);
    }
  }, 3_600_000);
});

test('a spline of length zero takes its duration, or no time at all', () => {
  const speeds = [3, { duration: 2 }, { along: [{ t: 0, speed: 1 }] }, { max: 1, cornering: 1 }];
  const splines = speeds.map((speed) => splineOf(line(0, { speed })));
  expect(splines.map(durationOf)).toEqual([0, 2, 0, 0]);
  expect(splines.flatMap((spline) => [0, 1].map((time) => distanceAtTime(spline, time)))).toEqual(Array(8).fill(0));
});

test.each([
  [-1, 'speed', /above 0/],
  [0, 'speed', /end to be reached/],
  [{ duration: 0 }, 'speed.duration', /above 0/],
  [
    {
      duration: 1,
      shape: [
        [0, 1],
        [1, -1],
      ],
    },
    'speed.shape[1][1]',
    /negative/,
  ],
  [
    {
      duration: 1,
      shape: [
        [0.5, 1],
        [0.2, 1],
      ],
    },
    'speed.shape[1][0]',
    /must rise/,
  ],
  [{ duration: 1, shape: [[0, 0]] }, 'speed.shape', /never reached/],
  [{ duration: 1, shape: (x) => 0.5 - x }, 'speed.shape', /negative/],
  [{ along: [{ t: 0, speed: -2 }] }, 'speed.along[0].speed', /negative/],
  [
    {
      along: [
        { t: 0, speed: 2 },
        { t: 0.5, speed: 0 },
      ],
    },
    'speed.along[1].speed',
    /from distance 5 to 10/,
  ],
  [{ max: 5, brake: 0 }, 'speed.brake', /above 0/],
])('the speed %j is refused in place', (speed, field, cause) => {
  const location = expect.objectContaining({ field });
  expect(() => bake(line(10, { speed }))).toThrow(
    expect.objectContaining({ location, reason: expect.stringMatching(cause) }),
  );
});

test('a spline with no speed says so', () => {
  expect(() => durationOf(splineOf(line(1, { name: 'rail' })))).toThrow(
    'The spline "rail" has no "speed" in its source.',
  );
});
