// A game's whole frame, on the level.
import { figure, printTable } from './tables.js';
import { target } from './targets.js';

const MEMBERS = 10_000;

const RACES = [
  {
    dimension: 3,
    peer: 'three',
    name: 'three.js',
    crowd: ['`Crowd` to instance matrices', 12],
    oneByOne: ['`Follower`, `pointAt`, `rotationAt`', 5],
  },
  {
    dimension: 2,
    peer: 'gsap',
    name: 'GSAP',
    crowd: ['`Crowd` to sprites', 4],
    oneByOne: ['`Follower`, `pointAt`, `angleAt`', 1.5],
  },
];

/** `engines` maps each engine's name to its `run(contender, options)`. */
export async function benchFrames(engines) {
  for (const count of [MEMBERS, 10 * MEMBERS]) {
    const rows = [];
    for (const race of RACES) {
      const { dimension, peer, name } = race;
      const lines = {
        crowd: [`${dimension}D: ${race.crowd[0]}`],
        oneByOne: [`${dimension}D: ${race.oneByOne[0]}`],
        peer: [`${dimension}D: ${name}`],
      };
      for (const [engine, run] of Object.entries(engines)) {
        const time = async (id, way) => (await run(id, { job: 'level', way, dimension, count })).nanoseconds;
        const theirs = await time(peer, 'oneByOne');
        lines.peer.push(figure(theirs));
        for (const way of ['crowd', 'oneByOne']) {
          const ours = await time('arcbake', way);
          lines[way].push(`${figure(ours)} (${figure(theirs / ours, 2)}×)`);
          if (count === MEMBERS)
            target(`${lines[way][0]}, over ${name}, in ${engine}`, theirs / ours, { atLeast: race[way][1] });
        }
      }
      rows.push(...Object.values(lines));
    }
    printTable(`The level, ${figure(count)} members`, ["A member's frame, ns", ...Object.keys(engines)], rows);
  }
}
