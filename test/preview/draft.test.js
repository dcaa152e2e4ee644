import { expect, test } from 'vitest';
import { track } from '../../bench/tracks.js';
import { bakeDraft } from '../../src/preview/source/draft.js';
import { findBreaches } from '../support/promise.js';
import { seeded } from '../support/random-curves.js';

test('each draft of a drag keeps its tolerance, though it reuses the spans of the last', () => {
  const random = seeded(3);
  const entry = track({ segments: 6, kind: 'stalls' });
  for (const tolerance of [0.5, 0.5, 0.5, 1e-4, 1e-4, 1e-4]) {
    const moved = Math.floor(random() * entry.points.length);
    entry.points[moved] = entry.points[moved].map((x) => x + 20 * random() - 10);
    const [spline] = bakeDraft(entry, [], tolerance);
    expect(spline.tolerance).toBe(tolerance);
    expect(findBreaches(entry, spline, random)).toEqual([]);
  }
});
