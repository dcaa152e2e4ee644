// Runs the code of docs/recipes.md as it stands there, through the real plugin and command line.
import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createServer } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { expectNear } from '../support/splines.js';
import { createUserProject, snippets } from './user-project.js';

let root;
let server;

beforeAll(async () => {
  root = createUserProject(['three']);
  writeFileSync(join(root, 'vite.config.mjs'), snippets('tutorial.md', '1.', 'js')[0]);
  server = await createServer({ root, logLevel: 'silent', server: { middlewareMode: true, ws: false, watch: null } });
});
afterAll(async () => {
  await server?.close();
  rmSync(root, { recursive: true });
});

/** Writes a recipe's source under the name in its first line, and gives the path of its code. */
function writeRecipe(heading) {
  for (const source of snippets('recipes.md', heading, 'jsonc')) {
    const path = join(root, /^\/\/ (\S+)/.exec(source)[1]);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, source);
  }
  const code = join(root, `${heading.replaceAll(' ', '-')}.mjs`);
  writeFileSync(code, snippets('recipes.md', heading, 'js')[0]);
  return code;
}

const recipe = (heading) => server.ssrLoadModule(writeRecipe(heading));

test('lanes: each keeps to its own side, and the inner is the shorter', async () => {
  const { drive } = await recipe('Lanes');
  const [out, back] = [{}, {}];
  // Half way round the corner, whose centre is (160, 40), on radii of 30 and 50.
  drive(out, 'outbound')((160 + (30 * Math.PI) / 4) / 50);
  drive(back, 'inbound')((160 + (50 * Math.PI) / 4) / 50);
  expectNear(out, [160 + 30 * Math.SQRT1_2, 40 - 30 * Math.SQRT1_2, Math.PI / 4], 3e-3);
  expectNear(back, [160 + 50 * Math.SQRT1_2, 40 - 50 * Math.SQRT1_2, (-3 * Math.PI) / 4], 3e-3);
});

test('forks: the lever and the route each choose the way', async () => {
  const { switchedTrain, routedTrain, move } = await recipe('Forks');
  const places = [switchedTrain({ isPulled: false }), switchedTrain({ isPulled: true }), routedTrain()].map((train) => {
    const sprite = {};
    move(sprite, train, 3);
    return [sprite.x, sprite.y];
  });
  expectNear(places.flat(), [150, 0, 130, 40, 130, 40], 1e-6);
});

test('a crowd: every fish swims forwards at its speed', async () => {
  const { fish, swim } = await recipe('A crowd');
  swim(0);
  const before = fish.instanceMatrix.array.slice();
  swim(0.1);
  const forwards = Array.from({ length: fish.count }, (_, i) =>
    [0, 1, 2].reduce((sum, axis) => {
      const moved = fish.instanceMatrix.array[16 * i + 12 + axis] - before[16 * i + 12 + axis];
      return sum + moved * before[16 * i + 8 + axis];
    }, 0),
  );
  expect(Math.min(...forwards)).toBeGreaterThan(0.15);
  expectNear(forwards.reduce((sum, step) => sum + step) / fish.count, 0.35, 0.01);
});

test('race position: laps count, and driving backwards does not', async () => {
  const { rank } = await recipe('Race position');
  const cars = [1.3, -0.9, 0.6].map((laps) => ({ laps }));
  let order;
  for (let frame = 0; frame <= 200; frame++) {
    for (const car of cars) {
      const angle = -2.7 + (2 * Math.PI * car.laps * frame) / 200;
      Object.assign(car, { x: 150 + 150 * Math.cos(angle), y: 50 + 55 * Math.sin(angle) });
    }
    order = rank(cars);
  }
  expect(order.map(({ laps, lap }) => [laps, lap])).toEqual([
    [1.3, 2],
    [0.6, 1],
    [-0.9, 1],
  ]);
});

test('a scrolling camera: it stops for the boss, zoomed in, and goes on', async () => {
  const { scroll } = await recipe('A scrolling camera');
  const [camera, met] = [{}, []];
  const frame = scroll(camera, (name) => met.push(name));
  // 2 s to speed up, 4 s at 100 and 2 s to stop. The wait then lasts until 13 s.
  frame(12.9);
  expect(met).toEqual(['boss']);
  expectNear(camera, [600, 0, 1.5], 1e-3);
  frame(3.1);
  expectNear(camera, [800, 0, 1], 1e-3);
});

test('a path made in play', async () => {
  const { march } = await recipe('A path made in play');
  const unit = march([
    [0, 0],
    [30, 40],
    [90, 120],
  ]);
  const distance = unit.advance(1);
  expectNear(unit.spline.pointAt(distance), [48, 64], 0.1);
});

test('without Vite', () => {
  const code = writeRecipe('Without Vite');
  const run = (...words) => execFileSync(process.execPath, words, { cwd: root, encoding: 'utf8' });
  const words = snippets('recipes.md', 'Without Vite', 'sh')[0].trim().split(' ').slice(2);
  run('node_modules/arcbake/dist/src/cli/main.js', ...words);
  expectNear(
    run(code)
      .match(/[\d.]+/g)
      .map(Number),
    [150, 200],
    1e-6,
  );
});
