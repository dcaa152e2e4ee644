// The lookup benchmarks, for either engine. `run(contender, options)` comes from runners.js.
import { error, figure, percent, printTable } from './tables.js';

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
    const random = await run(id, { job: 'pointAt', ...scene, order: 'random', withErrors });
    const advancing = await run(id, { job: 'pointAt', ...scene, order: 'advancing' });
    results.push({ id, name, ...random, advancing: advancing.nanoseconds });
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
    const options = { job: 'pointsAt', kind: 'smooth', dimension, segments: 64, order: 'advancing' };
    const [ours, floor] = [await run('arcbake', options), await run('floor', options)].map(
      ({ nanoseconds }) => nanoseconds,
    );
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
  await compareBatches(run, engine);
  return scenes[0];
}
