// The lookup benchmarks, for either engine. `run(contender, options)` comes from runners.js.

import { error, figure, percent, printTable } from './tables.js';
import { target } from './targets.js';

const CONTENDERS = [
  { id: 'arcbake', name: 'arcbake' },
  { id: 'arcbake-exact', name: 'arcbake, exact' },
  { id: 'three', name: 'three.js' },
  { id: 'gsap', name: 'GSAP', only2d: true },
  { id: 'phaser', name: 'Phaser', only2d: true },
  { id: 'bezier-path', name: 'bezier-path', only2d: true },
  { id: 'babylon', name: 'Babylon' },
  { id: 'solver', name: 'our solver, no table' },
  { id: 'floor', name: 'the floor' },
];

const SCENES = [
  { title: '2D, 64 smooth segments', kind: 'smooth', dimension: 2, segments: 64 },
  { title: '2D, 64 segments with zero-length handles', kind: 'stalls', dimension: 2, segments: 64 },
  { title: '3D, 64 smooth segments', kind: 'smooth', dimension: 3, segments: 64 },
  { title: '2D, a mix of 200 splines', kind: 'mix', dimension: 2 },
];

async function compare(run, engine, { title, ...scene }, withErrors) {
  const results = [];
  for (const { id, name } of CONTENDERS.filter(({ only2d }) => !only2d || scene.dimension === 2)) {
    results.push({ id, name, ...(await run(id, { job: 'pointAt', ...scene, withErrors })) });
  }
  const [ours] = results;
  const rows = results.map(({ name, nanoseconds, advancing, distanceError, speedError }) => [
    name,
    `${figure(nanoseconds)} (${figure(nanoseconds / ours.nanoseconds)}×)`,
    `${figure(advancing)} (${figure(advancing / ours.advancing)}×)`,
    ...(withErrors ? [error(distanceError), percent(speedError)] : []),
  ]);
  const header = ['Lookup', 'Random, ns', 'Advancing, ns', ...(withErrors ? ['Distance error', 'Speed error'] : [])];
  printTable(`${title}, in ${engine}`, header, rows);
  return results;
}

async function compareBatches(run, engine) {
  const rows = [];
  for (const dimension of [2, 3]) {
    const options = { job: 'pointsAt', kind: 'smooth', dimension, segments: 64 };
    const [ours, floor] = [await run('arcbake', options), await run('floor', options)].map(
      ({ nanoseconds }) => nanoseconds,
    );
    target(`\`pointsAt\` over the floor, ${dimension}D, in ${engine}`, ours / floor, { atMost: 2 });
    rows.push([`${dimension}D`, figure(ours), figure(floor), `${figure(ours / floor)}×`]);
  }
  printTable(
    `\`pointsAt\`, advancing, in ${engine}`,
    ['64 segments', 'arcbake, ns a point', 'The floor', 'Ratio'],
    rows,
  );
}

/** Prints a table for each scene, and gives the first one's results. Errors are the same in every engine. */
export async function benchLookups(run, engine, withErrors) {
  const scenes = [];
  for (const scene of SCENES) scenes.push(await compare(run, engine, scene, withErrors));
  const time = (id) => scenes[0].find((result) => result.id === id).nanoseconds;
  target(`three.js over \`pointAt\`, in ${engine}`, time('three') / time('arcbake'), { atLeast: 10 }, { atLeast: 15 });
  target(`GSAP over \`pointAt\`, in ${engine}`, time('gsap') / time('arcbake'), { atLeast: 3 }, { atLeast: 4 });
  target(`three.js over \`exactPointAt\`, in ${engine}`, time('three') / time('arcbake-exact'), { atLeast: 1 });
  await compareBatches(run, engine);
  return scenes[0];
}
