import { gzipSync } from 'node:zlib';
import { bake } from 'arcbake';
import { expect, test } from 'vitest';
import { track } from '../../bench/tracks.js';

const [SPLINES, SEGMENTS] = [100, 16];

/** A level's worth of 2D paths, with coordinates to two decimals, as editors save them. */
const level = (kind, type) => ({
  splines: Array.from({ length: SPLINES }, (_, i) => ({
    name: `path-${i}`,
    type,
    points: track({ segments: SEGMENTS, dimension: 2, kind, seed: 20261 + 7919 * i })
      .points.filter((_, index) => type === 'bezier' || index % 3 === 0)
      .map((point) => point.map((x) => Number(x.toFixed(2)))),
  })),
});

test.each([
  ['smooth', 'bezier', 190, 105],
  ['stalls', 'bezier', 190, 105],
  ['smooth', 'polyline', 85, 22],
])('a segment of a %s %s takes at most %d bytes, and %d gzipped', (kind, type, raw, gzipped) => {
  const { bytes } = bake(level(kind, type));
  expect(bytes.length / (SPLINES * SEGMENTS)).toBeLessThanOrEqual(raw);
  expect(gzipSync(bytes).length / (SPLINES * SEGMENTS)).toBeLessThanOrEqual(gzipped);
});
