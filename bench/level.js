// The level: 50 tracks of 16 segments, half with zero-length handles, and members spread over them at random.
import { pathsOf } from './paths.js';
import { random } from './tracks.js';

const TRACKS = 50;

/** A member has its track's index, its share of the way along that, and its speed in units a second. */
export function makeLevel({ dimension, count }) {
  const next = random(11);
  const paths = Array.from({ length: TRACKS }, (_, i) => {
    const seed = 1 + Math.floor(1e9 * next());
    return pathsOf({ segments: 16, kind: i % 2 ? 'stalls' : 'smooth', dimension, seed })[0];
  });
  const members = Array.from({ length: count }, () => ({
    path: Math.floor(TRACKS * next()),
    share: next(),
    speed: 5 + 20 * next(),
  }));
  return { paths, members };
}
