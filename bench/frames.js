// A game's whole frame, on the level.
import { race } from './runners.js';
import { figure, printTable } from './tables.js';
import { target } from './targets.js';

const MEMBERS = 10_000;

const CONTESTS = [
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

/** `engines` maps each engine's name to the engine. */
export async function benchFrames(engines) {
  for (const count of [MEMBERS, 10 * MEMBERS]) {
    const rows = [];
    for (const contest of CONTESTS) {
      const { dimension, peer, name } = contest;
      const lines = {
        crowd: [`${dimension}D: ${contest.crowd[0]}`],
        oneByOne: [`${dimension}D: ${contest.oneByOne[0]}`],
        peer: [`${dimension}D: ${name}`],
      };
      for (const [engine, run] of Object.entries(engines)) {
        const entry = (id, way) => [id, { job: 'level', way, dimension, count }];
        const results = await race(run, [
          entry(peer, 'oneByOne'),
          entry('arcbake', 'crowd'),
          entry('arcbake', 'oneByOne'),
        ]);
        const [theirs, crowd, oneByOne] = results.map(({ nanoseconds }) => nanoseconds);
        lines.peer.push(figure(theirs));
        for (const [way, ours] of Object.entries({ crowd, oneByOne })) {
          lines[way].push(`${figure(ours)} (${figure(theirs / ours, 2)}×)`);
          if (count === MEMBERS)
            target(`${lines[way][0]}, over ${name}, in ${engine}`, theirs / ours, { atLeast: contest[way][1] });
        }
      }
      rows.push(...Object.values(lines));
    }
    printTable(`The level, ${figure(count)} members`, ["A member's frame, ns", ...Object.keys(engines)], rows);
  }
}
