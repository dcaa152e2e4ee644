// Single lookups, in Node.
import { buildRelease } from '../test/support/released.js';
import { NODE, race } from './runners.js';
import { error, figure, percent, printTable } from './tables.js';
import { target } from './targets.js';

const CONTENDERS = [
  { id: 'arcbake', name: 'arcbake' },
  { id: 'arcbake-exact', name: 'arcbake, exact' },
  { id: 'three', name: 'three.js' },
  { id: 'gsap', name: 'GSAP' },
  { id: 'phaser', name: 'Phaser' },
  { id: 'bezier-path', name: 'bezier-path' },
  { id: 'babylon', name: 'Babylon' },
  { id: 'solver', name: 'our solver, no table' },
  { id: 'floor', name: 'the floor' },
];

const SCENES = [
  { title: '2D, 64 smooth segments', kind: 'smooth', dimension: 2, segments: 64 },
  { title: '2D, 64 segments with zero-length handles', kind: 'stalls', dimension: 2, segments: 64 },
  { title: '2D, a mix of 200 splines', kind: 'mix', dimension: 2 },
];

async function compare({ title, ...scene }) {
  const entries = CONTENDERS.map(({ id }) => [id, { job: 'pointAt', ...scene, withErrors: true }]);
  const results = (await race(NODE, entries)).map((result, i) => ({ ...CONTENDERS[i], ...result }));
  const [ours] = results;
  const rows = results.map(({ name, nanoseconds, advancing, distanceError, speedError }) => [
    name,
    `${figure(nanoseconds)} (${figure(nanoseconds / ours.nanoseconds)}×)`,
    `${figure(advancing)} (${figure(advancing / ours.advancing)}×)`,
    error(distanceError),
    percent(speedError),
  ]);
  const header = ['Lookup', 'Random, ns', 'Advancing, ns', 'Distance error', 'Speed error'];
  printTable(title, header, rows);
  return results;
}

/** Prints a table for each scene, and gives the first one's results. */
export async function benchPoints() {
  const scenes = [];
  for (const scene of SCENES) scenes.push(await compare(scene));
  const over = (scene, peer) => scene.find(({ id }) => id === peer).nanoseconds / scene[0].nanoseconds;
  target('three.js over `pointAt`, on one track', over(scenes[0], 'three'), { atLeast: 10 });
  target('GSAP over `pointAt`, on the mix', over(scenes.at(-1), 'gsap'), { atLeast: 3 });
  return scenes[0];
}

/** Every lookup that a frame makes, on each kind of segment. */
export async function benchCalls() {
  const names = ['pointAt', 'tangentAt', 'angleAt', 'upAt', 'rotationAt'];
  const rows = [];
  for (const [title, kind] of [
    ['Cubics', 'smooth'],
    ['Lines', 'polyline'],
    ['A circle', 'circle'],
  ]) {
    const entries = names.map((name) => ['arcbake', { job: 'lookup', name, kind, dimension: 3, segments: 64 }]);
    rows.push([title, ...(await race(NODE, entries)).map(({ nanoseconds }) => figure(nanoseconds))]);
  }
  printTable('Each lookup', ['In 3D, ns', ...names.map((name) => `\`${name}\``)], rows);
}

export async function benchAgainstRelease() {
  if (!buildRelease()) return;
  const track = { kind: 'smooth', segments: 64 };
  const mix = { job: 'pointAt', kind: 'mix', dimension: 2 };
  const races = [
    ['`pointAt` on one track', 'arcbake', { job: 'pointAt', ...track, dimension: 2 }, 1],
    ['`pointAt` on the mix', 'arcbake', mix, 1],
    ["The same, on the first release's files", 'arcbake-old-files', mix, 1],
    ['`closestDistance`', 'arcbake', { job: 'closest', ...track, dimension: 3 }, 1],
    ['`closestDistance` with `near`', 'arcbake', { job: 'closest', ...track, dimension: 3, isNear: true }, 3],
  ];
  const rows = [];
  for (const [title, id, options, atLeast] of races) {
    const results = await race(NODE, [
      [id, options],
      ['arcbake-release', options],
    ]);
    const [now, then] = results.map(({ nanoseconds }) => nanoseconds);
    target(`${title}: the first release over today`, then / now, { atLeast });
    rows.push([title, figure(now), figure(then), `${figure(then / now, 2)}×`]);
  }
  printTable('Against the first release', ['Lookup', 'Today, ns', 'The first release', 'Ratio'], rows);
}
