import { curvatureAt, distanceAtTime, durationOf, speedAtTime } from 'arcbake/runtime';
import { describe, expect, test } from 'vitest';
import { track } from '../../bench/tracks.js';
import { motionKeysOf } from '../../runtime/internal.js';
import { expectRefused, expectSound } from '../support/profiles.js';
import { randomSource, seeded } from '../support/random-curves.js';
import { circle, expectNear, line, splineOf, steps } from '../support/splines.js';
import { gap, trueCurve } from '../support/true-curve.js';
import { fastestTime, measureUse, timeOf, trueCells } from '../support/true-run.js';

function expectMotion(spline, duration, distanceAt, speedAt) {
  expectNear(durationOf(spline), duration, 1e-9 * duration);
  for (const time of steps(duration, 997)) {
    expectNear(distanceAtTime(spline, time), distanceAt(time), spline.tolerance);
    if (speedAt) expectNear(speedAtTime(spline, time), speedAt(time), (1e-3 * spline.length) / duration);
  }
  expectSound(spline);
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

test.each([2, 3, 5])('a shape may ease in and out with power %d', (power) => {
  const rise = (x) => (2 * x) ** power / 2;
  const area = (x) => (2 * x) ** (power + 1) / (4 * (power + 1));
  const shape = (x) => (x < 0.5 ? rise(x) : 1 - rise(1 - x));
  for (const options of [{}, { tolerance: 1e-9, speedTolerance: 1e-8 }]) {
    expectMotion(
      splineOf(line(100, { speed: { duration: 1, shape } }), options),
      1,
      (t) => 200 * (t < 0.5 ? area(t) : t - 0.5 + area(1 - t)),
      (t) => 200 * shape(t),
    );
  }
});

test('a shape with too many swings to follow is refused', () => {
  const speed = { duration: 1, shape: (x) => 1 + Math.sin(2000 * x) };
  expectRefused(line(10, { speedTolerance: 1e-8, speed }), 'speed.shape', /too rough to follow/);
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

  test.each([
    [
      'an inflection',
      {
        type: 'catmull-rom',
        closed: true,
        points: [
          [40, 120],
          [60, 110],
          [200, 180],
          [20, 10],
        ],
      },
      { max: 60, cornering: 1 },
    ],
    [
      'a ceiling that outruns acceleration',
      {
        type: 'bezier',
        points: [
          [60, 140],
          [120, 190],
          [80, 90],
          [140, 160],
        ],
      },
      { max: 40, cornering: 1, accelerate: 20, brake: 20 },
    ],
    [
      'zero-length handles',
      {
        type: 'bezier',
        points: [
          [0, 0],
          [0, 0],
          [50, 0],
          [50, 50],
          [50, 90],
          [0, 60],
          [0, 60],
        ],
      },
      { max: 40, cornering: 1, accelerate: 1e6, brake: 0.01 },
    ],
    [
      'heavy weights',
      {
        type: 'nurbs',
        points: [
          [0, 0, 0],
          [40, 0, 9],
          [40, 30, 0],
          [0, 50, 5],
          [70, 60, 0],
        ],
        weights: [1, 900, 1, 40, 1],
      },
      { max: 1e30, cornering: 5, brake: 3 },
    ],
  ])('keeps its limits, and loses no time, beside %s', (_, source, speed) => {
    const spline = splineOf({ ...source, speed });
    const cells = trueCells(source, 4096);
    expect(Math.max(...Object.values(measureUse(spline, cells, speed)))).toBeLessThan(1.01);
    expectNear(durationOf(spline) / fastestTime(cells, spline.closed, speed), 1, 0.002);
    expectSound(spline);
  });

  test('crosses a straight at a huge `max` without slowing the bend before it', () => {
    const weights = [1, Math.SQRT1_2, 1, 1, 1];
    const points = [
      [0, 0],
      [25, 0],
      [25, 25],
      [25, 500],
      [25, 1000],
    ];
    const source = { type: 'nurbs', degree: 2, knots: [0, 0, 0, 1, 1, 2, 2, 2], weights, points };
    const spline = splineOf({ ...source, speed: { max: 1e30, cornering: 9 } });
    expectNear([durationOf(spline), distanceAtTime(spline, 2)], [(12.5 * Math.PI) / 15, 30], 1e-9);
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

describe('a corner', () => {
  const limits = { max: 40, accelerate: 8, brake: 12, cornering: 9 };
  const polygon = (sides, radius) =>
    steps(2 * Math.PI, sides)
      .slice(1)
      .map((angle) => [radius * Math.cos(angle), radius * Math.sin(angle)]);
  const lapOf = (points, speed) => splineOf({ type: 'polyline', closed: true, points, speed });

  test.each([72, 100, 300, 400, 5000])('of a polygon of %d sides is taken as its circle is', (sides) => {
    for (const speed of [limits, { ...limits, accelerate: 1e4, brake: 1e4 }, { max: 40, cornering: 9 }]) {
      for (const radius of [0.01, 20, 178, 3000]) {
        const lap = lapOf(polygon(sides, radius), speed);
        expectNear(durationOf(lap) / ((2 * Math.PI * radius) / Math.min(Math.sqrt(9 * radius), 40)), 1, 0.001);
      }
    }
  });

  test.each([72, 300, 400])('of a polygon of %d sides is hardly slower for coordinates that are rounded', (sides) => {
    const points = polygon(sides, 20).map((point) => point.map((x) => Number(x.toFixed(3))));
    expectNear(durationOf(lapOf(points, limits)) / ((40 * Math.PI) / Math.sqrt(180)), 1, 0.015);
  });

  test('is no slower for points added along its sides', () => {
    const points = polygon(24, 20);
    const halved = points.flatMap((point, i) => [point.map((x, axis) => (x + points.at(i - 1)[axis]) / 2), point]);
    expectNear(durationOf(lapOf(halved, limits)), durationOf(lapOf(points, limits)), 1e-6);
    expect(motionKeysOf(lapOf(halved, limits))).toHaveLength(2);
  });

  test.each([5, 200, 1e5])('between sides of %d slows the run steadily with its angle, to a stop at 90°', (side) => {
    const runs = steps(120, 480).map((degrees) => {
      const angle = (degrees * Math.PI) / 180;
      const points = [
        [-side, 0],
        [0, 0],
        [side * Math.cos(angle), side * Math.sin(angle)],
      ];
      const spline = splineOf({ type: 'polyline', points, speed: limits });
      return { degrees, time: durationOf(spline), speed: speedAtTime(spline, timeOf(spline, side)) };
    });
    runs.slice(1).forEach(({ degrees, time, speed }, i) => {
      expect(time).toBeGreaterThan(runs[i].time - 1e-9);
      expect(runs[i].speed - speed).toBeGreaterThan(degrees > 60 && degrees <= 90 ? 0.001 : -1e-4);
      expect(runs[i].speed - speed).toBeLessThan(0.03 * runs[0].speed);
      if (degrees >= 90) expect(speed).toBeLessThan(1e-4);
    });
  });

  test('is no stop when it is gentle, however near the next one is', () => {
    const points = [
      [-200, 0],
      [0, 0],
      [0.01, 0.0003],
      [200, 12],
    ];
    const spline = splineOf({ type: 'polyline', points, speed: limits });
    expectNear(speedAtTime(spline, timeOf(spline, 200.005)), 40, 1e-9);
  });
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
  expectRefused(line(10, { speed }), field, cause);
});

test('a spline with no speed says so', () => {
  expect(() => durationOf(splineOf(line(1, { name: 'rail' })))).toThrow(
    'The spline "rail" has no "speed" in its source.',
  );
});
