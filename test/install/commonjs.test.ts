import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { start } from '../support/cli.js';
import { INSTALL_TIMEOUT_MS, installBeside, run } from '../support/installs.js';
import { CHECKOUT, createProject, svgLine } from '../support/project.js';

vi.setConfig({ testTimeout: INSTALL_TIMEOUT_MS });

/** The oldest TypeScript that is supported. The checkout's, the newest, no longer has `node10`. */
const installed = () => installBeside('typescript@5.3', 'vite@7');

async function commonJsProject(files: Record<string, string>) {
  const project = createProject({ 'package.json': '{ "name": "server" }', 'road.svg': svgLine(10), ...files });
  symlinkSync(join(await installed(), 'node_modules'), project.path('node_modules'), 'junction');
  return project;
}

const SERVER = `
  import { BakeError, bake, type Source } from 'arcbake';
  import * as gpu from 'arcbake/gpu';
  import { bakeFile } from 'arcbake/node';
  import { Follower, readSplines, type Spline } from 'arcbake/runtime';

  export function walk(spline: Spline): Follower {
    const follower = new Follower(spline, { speed: 2 });
    follower.advance(3);
    return follower;
  }

  export async function report(): Promise<string> {
    const source: Source = { type: 'polyline', points: [[0, 0], [0, 8]] };
    const roads = [(await bakeFile('road.svg')).bytes, bake(source).bytes].map((bytes) => readSplines(bytes).get());
    // @ts-expect-error: the types are real, and not any
    const length: string = roads[0].length;
    const failure = await bakeFile('missing.svg').catch((error: unknown) => error);
    const points = roads.map((road) => road.pointAt(walk(road).distance)).map(({ x, y }) => [x, y].map(Math.round));
    return JSON.stringify([points, failure instanceof BakeError, Object.keys(gpu).length > 0, Math.round(+length)]);
  }`;
const REPORT = '[[[6,0],[0,6]],true,true,10]\n';

const tsconfig = (module: string, moduleResolution: string) =>
  JSON.stringify({
    compilerOptions: {
      module,
      moduleResolution,
      target: 'es2022',
      strict: true,
      outDir: 'out',
      types: ['arcbake/client'],
    },
    include: ['*.ts', '*.mts'],
  });

describe('a TypeScript server compiles, with its libraries checked, and runs', () => {
  const compilers = { '5.3': 'node_modules/typescript/bin/tsc', 7: join(CHECKOUT, 'node_modules/typescript/bin/tsc') };

  test.each([
    ['node10', 'commonjs', '5.3'],
    ['node16', 'node16', '5.3'],
    ['node16', 'node16', '7'],
    ['nodenext', 'nodenext', '7'],
    ['bundler', 'commonjs', '7'],
  ] as const)('under %s resolution, as %s, with TypeScript %s', async (resolution, module, version) => {
    const project = await commonJsProject({
      'tsconfig.json': tsconfig(module, resolution),
      'server.ts': SERVER,
      'main.ts': "import { report } from './server.js'; report().then(console.log);",
    });
    await run(project.root, 'node', compilers[version]);
    expect(String(project.read('out/server.js'))).toContain('require("arcbake/runtime")');
    const result = await start('node', ['out/main.js'], { cwd: project.root }).finished;
    expect(result).toEqual({ status: 0, stdout: REPORT, stderr: '' });
  });

  test('with one runtime, and one type of each class, when an ES module joins it', async () => {
    const project = await commonJsProject({
      'tsconfig.json': tsconfig('node16', 'node16'),
      'server.ts': SERVER,
      'main.mts': `
        import { bakeFile } from 'arcbake/node';
        import { Follower, readSplines } from 'arcbake/runtime';
        import { walk } from './server.js';
        const follower: Follower = walk(readSplines((await bakeFile('road.svg')).bytes).get());
        console.log(follower instanceof Follower, follower.distance);`,
    });
    await run(project.root, 'node', compilers['5.3']);
    expect(await run(project.root, 'node', 'out/main.mjs')).toBe('true 6\n');
  });
});

test('require gives each plugin as a function, and as the default of one', async () => {
  const project = await commonJsProject({
    'check.js': `
      for (const name of ['vite', 'webpack', 'rspack', 'rollup', 'esbuild']) {
        const plugin = require('arcbake/' + name);
        import('arcbake/' + name).then((module) => console.log(module.default === plugin && plugin.default === plugin));
      }`,
  });
  expect(await run(project.root, 'node', 'check.js')).toBe('true\n'.repeat(5));
});

test('Vite builds a project whose config file is CommonJS', async () => {
  const project = await commonJsProject({
    'vite.config.ts': "import arcbake from 'arcbake/vite'; export default { plugins: [arcbake()] };",
    'index.html': '<script type="module">import url from "./road.svg?bake&url"; console.log(url);</script>',
  });
  await run(project.root, 'node', 'node_modules/vite/bin/vite.js', 'build');
  expect(project.list('dist/assets').filter((name) => name.endsWith('.arcb'))).toHaveLength(1);
});
