import { flatten, sweep } from 'arcbake/runtime';
import { BufferAttribute, BufferGeometry, Line3, Triangle, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { track } from '../../bench/tracks.js';
import { randomSource, seeded } from '../support/random-curves.js';
import { circle, expectNear, line, splineOf, steps } from '../support/splines.js';
import { trueCurve } from '../support/true-curve.js';

const vectors = (numbers, size = 3) =>
  Array.from({ length: numbers.length / size }, (_, i) => new Vector3(...numbers.subarray(size * i, size * i + size)));

const truePoints = (source, count) => {
  const { origin, segments } = trueCurve(source);
  return segments.flatMap((segment) =>
    steps(1, count).map((t) => new Vector3(...segment(t)[0].map((x, axis) => x + origin[axis]))),
  );
};

describe('flatten', () => {
  test('gives a polyline its corners and nothing else', () => {
    const points = [
      [0, 0],
      [4, 0],
      [9, 0],
      [9, 0],
      [9, 1e-2],
      [20, 3],
    ];
    expectNear(
      [...flatten(splineOf({ type: 'polyline', points, closed: true }), 5)],
      [0, 0, 9, 0, 9, 1e-2, 20, 3, 0, 0],
      1e-12,
    );
    expect([...flatten(splineOf(line(0)), 1)]).toEqual([0, 0, 0, 0]);
  });

  test.each([1, 0.01, 1e-5])('gives a circle little more than the fewest sides within %d', (tolerance) => {
    const points = vectors(flatten(splineOf(circle(50)), tolerance), 2);
    const fewest = Math.PI / Math.acos(1 - tolerance / 50);
    expect(points.length - 1).toBeLessThan(1.35 * fewest);
    const sags = points.slice(1).map((point, i) => 50 - point.clone().lerp(points[i], 0.5).length());
    expect(Math.max(...sags)).toBeLessThanOrEqual(tolerance);
  });

  test('keeps the tip of a cusp', () => {
    const cusp = splineOf({
      type: 'bezier',
      points: [
        [0, 0],
        [100, 100],
        [0, 100],
        [100, 0],
      ],
    });
    expect(
      Math.min(...vectors(flatten(cusp, 30), 2).map((point) => point.distanceTo(new Vector3(50, 75)))),
    ).toBeLessThan(1e-6);
  });

  test('is within the tolerance of random and degenerate curves', () => {
    for (let seed = 1; seed <= 40; seed++) {
      const dimension = 2 + (seed % 2);
      const source = randomSource(seeded(seed), { scale: 50, dimension, offset: 0 });
      const points = vectors(flatten(splineOf(source), 0.2), dimension);
      const sides = points.slice(1).map((point, i) => new Line3(points[i], point));
      const gapOf = (point) =>
        Math.min(...sides.map((side) => side.closestPointToPoint(point, true, new Vector3()).distanceTo(point) || 0));
      expect(Math.max(...truePoints(source, 40).map(gapOf)), `seed ${seed}`).toBeLessThanOrEqual(0.2);
    }
  });

  test.each([0, -1, NaN, undefined])('refuses a tolerance of %s', (tolerance) => {
    expect(() => flatten(splineOf(circle(1)), tolerance)).toThrow(`but is ${tolerance}.`);
  });
});

function meshOf(...args) {
  const { positions, normals, uvs, indices } = sweep(splineOf(args[0]), ...args.slice(1));
  const points = vectors(positions);
  const faces = Array.from({ length: indices.length / 3 }, (_, i) => [...indices.subarray(3 * i, 3 * i + 3)]);
  const triangles = faces.map((face) => new Triangle(...face.map((index) => points[index])));
  const area = triangles.reduce((sum, triangle) => sum + triangle.getArea(), 0);
  return { points, normals: vectors(normals), uvs: vectors(uvs, 2), faces, triangles, area, positions, indices };
}

/** The edges that only one triangle has, once vertices at the same place count as one. */
function openEdges({ points, faces }) {
  const edges = new Map();
  for (const face of faces) {
    for (const i of [0, 1, 2]) {
      const edge = [face[i], face[(i + 1) % 3]]
        .map((index) => `${points[index].toArray()}`)
        .sort()
        .join(' ');
      edges.set(edge, (edges.get(edge) ?? 0) + 1);
    }
  }
  return [...edges.values()].filter((count) => count % 2).length;
}

const ROAD = [
  [-2, 0],
  [2, 0],
];
const TUBE = steps(16, 16).map((i) => [Math.sin(((i % 16) * Math.PI) / 8), Math.cos(((i % 16) * Math.PI) / 8)]);
const onGround = (points, fields) => ({ type: 'polyline', plane: 'xz', points, ...fields });

describe('sweep', () => {
  test('makes a straight road of two triangles that face up, with v by distance', () => {
    const { points, normals, uvs, triangles } = meshOf(
      onGround([
        [0, 0],
        [4, 0],
        [10, 0],
      ]),
      ROAD,
    );
    expectNear(
      points.flatMap((point) => point.toArray()),
      [0, 0, -2, 0, 0, 2, 10, 0, -2, 10, 0, 2],
      1e-6,
    );
    expectNear(
      uvs.flatMap(({ x, y }) => [x, y]),
      [0, 0, 1, 0, 0, 10, 1, 10],
      1e-6,
    );
    expect(triangles).toHaveLength(2);
    for (const normal of [...normals, ...triangles.map((each) => each.getNormal(new Vector3()))])
      expectNear(normal, [0, 1, 0], 1e-6);
  });

  test.each([0.1, 0.001])('makes a torus within %d, with outward normals and no crack', (tolerance) => {
    const mesh = meshOf(circle(10, { plane: 'xz' }), TUBE, { tolerance });
    const rings = mesh.points.length / TUBE.length - 1;
    const fewest = Math.PI / Math.acos(1 - tolerance / 11);
    expect(rings).toBeGreaterThanOrEqual(fewest);
    expect(rings).toBeLessThan(1.4 * fewest);
    mesh.points.forEach((point, i) => {
      expectNear(mesh.normals[i], point.clone().sub(point.clone().setY(0).setLength(10)), 1e-4);
    });
    expect(
      mesh.triangles.every((each, i) => each.getNormal(new Vector3()).dot(mesh.normals[mesh.faces[i][0]]) > 0.9),
    ).toBe(true);
    expect(openEdges(mesh)).toBe(0);
    expectNear(mesh.uvs.at(-1).y, 20 * Math.PI, 1e-5);
  });

  test('closes a tube round a twisted loop with corners, with any frame and roll', () => {
    const loop = { ...track({ segments: 6, kind: 'stalls' }), closed: true };
    const roll = [
      { t: 0, value: 0 },
      { t: 7, value: 1 },
    ];
    for (const fields of [{}, { frame: 'upright' }, { channels: { roll } }]) {
      expect(openEdges(meshOf({ ...loop, ...fields }, TUBE, { tolerance: 0.05 }))).toBe(0);
    }
  });

  test('mitres the corners of a square, at its seam too', () => {
    const mesh = meshOf(
      onGround(
        [
          [0, 0],
          [10, 0],
          [10, 10],
          [0, 10],
        ],
        { closed: true },
      ),
      ROAD,
    );
    expectNear(mesh.area, 14 * 14 - 6 * 6, 1e-4);
    expectNear(
      mesh.points.slice(0, 4).flatMap((point) => point.toArray()),
      [-2, 0, -2, 2, 0, 2, 12, 0, -2, 8, 0, 2],
      1e-6,
    );
    expect(openEdges(mesh)).toBe(8);
  });

  test('folds no face over at a corner between curves, and bevels one that is too sharp to mitre', () => {
    const points = [
      [0, 0],
      [10, 4],
      [20, 4],
      [30, 0],
      [31, 8],
      [29, 18],
      [20, 28],
    ];
    const { triangles } = meshOf({ type: 'bezier', plane: 'xz', points }, ROAD, { tolerance: 1e-3 });
    expect(triangles.filter((each) => each.getArea() > 1e-9 && each.getNormal(new Vector3()).y < 0)).toEqual([]);
    const hairpin = meshOf(
      onGround([
        [0, 0],
        [10, 0],
        [0, 0.1],
      ]),
      ROAD,
    );
    expect(Math.max(...hairpin.points.map(({ x }) => x))).toBeLessThan(10.1);
  });

  test('follows a width channel, with its steps, unless told not to', () => {
    const width = [
      [0, 0],
      [4, 2],
      [6, 2],
      [6, 1],
    ].map(([distance, value]) => ({ distance, value }));
    const road = onGround(
      [
        [0, 0],
        [10, 0],
      ],
      { channels: { width, kerb: [{ t: 0, value: 3 }] } },
    );
    const mesh = meshOf(road, ROAD);
    expectNear(mesh.area, 4 * (4 + 4 + 4), 1e-4);
    for (const normal of mesh.normals) expectNear(normal, [0, 1, 0], 1e-6);
    expectNear(
      [meshOf(road, ROAD, { width: false }).area, meshOf(road, ROAD, { width: 'kerb' }).area],
      [40, 120],
      1e-4,
    );
    expect(() => meshOf(road, ROAD, { width: 'verge' })).toThrow('no channel "verge" among: width, kerb.');
  });

  test('follows roll: a straight road that turns over is within the tolerance of a helicoid', () => {
    const roll = [
      { t: 0, value: 0 },
      { t: 1, value: 3 },
    ];
    const { triangles } = meshOf(
      onGround(
        [
          [0, 0],
          [30, 0],
        ],
        { channels: { roll } },
      ),
      ROAD,
      { tolerance: 0.02 },
    );
    const gapOf = (point) =>
      Math.min(...triangles.map((each) => each.closestPointToPoint(point, new Vector3()).distanceTo(point)));
    const surface = steps(30, 293).flatMap((x) =>
      [-2, 0, 1].map((side) => new Vector3(x, -side * Math.sin(x / 10), side * Math.cos(x / 10))),
    );
    expect(Math.max(...surface.map(gapOf))).toBeLessThanOrEqual(0.02);
    expect(Math.max(...surface.map(gapOf))).toBeGreaterThan(0.005);
  });

  test('creases a profile at a point that stands twice', () => {
    const { normals, faces } = meshOf(
      onGround([
        [0, 0],
        [10, 0],
      ]),
      [
        [0, 1],
        [1, 1],
        [1, 1],
        [1, 0],
      ],
    );
    expectNear(
      normals.slice(0, 4).flatMap((normal) => normal.toArray()),
      [0, 1, 0, 0, 1, 0, 0, 0, 1, 0, 0, 1],
      1e-6,
    );
    expect(faces).toHaveLength(4);
  });

  test('lays a road along a 2D spline in its plane', () => {
    const { points } = meshOf(line(10), [
      [0, 0],
      [3, 1],
    ]);
    expectNear(
      points.slice(0, 2).flatMap((point) => point.toArray()),
      [0, 0, 0, 0, 3, -1],
      1e-6,
    );
  });

  test('gives arrays that three.js takes as they are, and whose normals it agrees with', () => {
    const { positions, indices, normals } = meshOf(
      track({ segments: 4 }),
      [
        [-0.2, 0],
        [0.2, 0],
      ],
      { tolerance: 1e-3 },
    );
    const geometry = new BufferGeometry()
      .setAttribute('position', new BufferAttribute(positions, 3))
      .setIndex(new BufferAttribute(indices, 1));
    geometry.computeVertexNormals();
    expect(
      Math.max(...vectors(geometry.attributes.normal.array).map((normal, i) => normal.angleTo(normals[i]))),
    ).toBeLessThan(0.1);
  });

  test('gives finite numbers on random and degenerate curves, and nothing on a point', () => {
    for (let seed = 1; seed <= 40; seed++) {
      const spline = splineOf(randomSource(seeded(seed), { scale: 50, dimension: 1 + (seed % 4), offset: 0 }));
      const { positions, normals } = sweep(spline, ROAD, { tolerance: 0.3 });
      expect([...positions, ...normals].every(Number.isFinite), `seed ${seed}`).toBe(true);
    }
    expect(sweep(splineOf(line(0)), ROAD).indices).toHaveLength(0);
  });

  test.each([
    [[]],
    [[[0, 0]]],
    [[0, 1, 2, 3]],
    [
      [
        [0, 0],
        [1, NaN],
      ],
    ],
    [undefined],
  ])('refuses the profile %j', (profile) => {
    expect(() => sweep(splineOf(line(1)), profile)).toThrow('two or more [sideways, up] pairs');
  });
});
