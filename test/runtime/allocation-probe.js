// Prints the bytes that each lookup of the built runtime allocates, once the engine has compiled it.
import { bake } from 'arcbake';
import * as runtime from 'arcbake/runtime';
import { track } from '../../bench/tracks.js';

const CALLS = 20_000;
const extras = {
  closed: true,
  speed: {
    duration: 9,
    shape: [
      [0, 1],
      [1, 3],
    ],
  },
  markers: { gate: { fraction: 0.5 } },
  channels: { roll: [{ t: 0, value: 0.5 }], colour: [{ t: 0, value: [0.5, 1] }] },
};
const { points } = track({ segments: 20, kind: 'stalls' });
const shapes = {
  cubic: { type: 'bezier', points },
  rational: { type: 'nurbs', points, weights: points.map((_, i) => 1 + (i % 3)) },
};
const spline = runtime.readSplines(bake({ ...shapes[process.argv[2]], ...extras }).bytes).get();

const crowd = new runtime.Crowd({ onMarker() {}, onEnd() {} });
for (const speed of [undefined, 40.5, -9.5]) crowd.add(spline, { speed, offset: 0.5 });

const given = {
  crowd,
  matrices: new Float32Array(48),
  ...runtime,
  spline,
  // The null makes these arrays hold their numbers boxed already, so that passing one allocates nothing.
  distances: [...Array.from({ length: 997 }, (_, i) => i + 0.5), null],
  smalls: [...Array.from({ length: 997 }, (_, i) => (i + 0.5) / 200), null],
  vector: { x: 0.5, y: 0.5, z: 0.5 },
  turn: { x: 0.5, y: 0.5, z: 0.5, w: 0.5 },
  array: new Float64Array(6),
  pair: Float64Array.of(1.5, 900.5),
  paced: new runtime.Follower(spline, { onMarker() {} }),
  steady: new runtime.Follower(spline, { speed: 40.5, onMarker() {} }),
};

const LOOKUPS = [
  'spline.pointAt(s, vector)',
  'spline.tangentAt(s, vector)',
  'spline.pointsAt(pair, array)',
  'exactPointAt(spline, s, vector)',
  'upAt(spline, s, vector)',
  'rotationAt(spline, s, turn)',
  'channelAt(spline, "colour", s, array)',
  'spline.parameterAt(s)',
  'exactParameterAt(spline, s)',
  'distanceAt(spline, small)',
  'distanceAtTime(spline, small)',
  'speedAtTime(spline, small)',
  'angleAt(spline, s)',
  'curvatureAt(spline, s)',
  'closestDistance(spline, spline.pointAt(s, vector))',
  'closestDistance(spline, spline.pointAt(s, vector), s)',
  'markerDistance(spline, "gate")',
  'channelAt(spline, "roll", s)',
  'offsetPointAt(spline, s, small, vector)',
  'timeAtDistance(spline, s)',
  'crowd.advance(small)',
  'crowd.matrices(matrices), crowd.advance(small)',
  'crowd.sprites(matrices), crowd.advance(small)',
  'paced.advance(small)',
  'steady.advance(small)',
  // The control: this one must allocate.
  'spline.pointAt(s)',
];

const counts = LOOKUPS.map((lookup) => {
  const loop = `let result; for (let i = 0; i < calls; i++) { const s = distances[i % 997], small = smalls[i % 997]; result = ${lookup}; } return result;`;
  const run = new Function(...Object.keys(given), `return (calls) => { ${loop} }`)(...Object.values(given));
  for (let round = 0; round < 30; round++) run(CALLS / 20);
  const measure = () => {
    globalThis.gc();
    const before = process.memoryUsage().heapUsed;
    run(CALLS);
    return (process.memoryUsage().heapUsed - before) / CALLS;
  };
  return {
    lookup,
    givesNumber: typeof run(1) === 'number',
    bytes: Math.round(Math.min(...Array.from({ length: 5 }, measure))),
  };
});
console.log(JSON.stringify(counts));
