import { get } from 'node:http';
import { stripVTControlCharacters } from 'node:util';
import { expect, test } from 'vitest';
import { start } from '../support/cli.js';
import { followPreview } from '../support/preview-events.js';
import { createProject, eventually, lines, svgLine } from '../support/project.js';
import { arcbakePlugin, PLUGIN_URL, startDevServer, VITE_URL } from '../support/vite.js';

test('the preview is at /__arcbake, also below base, and its URL is printed', async () => {
  const { server, url, logs } = await startDevServer(createProject(), { base: '/kart/' });
  for (const mount of [new URL('/__arcbake', url), new URL('/kart/__arcbake', url)]) {
    const response = await fetch(mount);
    expect(response.url).toBe(`${mount}/`);
    expect(await response.text()).toContain('page.js');
    expect((await fetch(`${mount}/page.js`)).headers.get('content-type')).toContain('javascript');
  }
  server.printUrls();
  expect(logs.map(stripVTControlCharacters)).toContainEqual(expect.stringContaining(`Splines: ${url}__arcbake/`));
});

test('it refuses a foreign Host even where Vite allows any', async () => {
  const { url } = await startDevServer(createProject(), { server: { allowedHosts: true } });
  const status = new Promise((resolve) => {
    get(`${url}__arcbake/`, { headers: { host: 'game.test' } }, (response) => resolve(response.resume().statusCode));
  });
  expect(await status).toBe(403);
});

test('it follows the sources of the root, and those imported from elsewhere, and writes nothing', async () => {
  const project = createProject({
    'game/main.js': "import '../art/b.spline.json?bake';",
    'game/a.svg': svgLine(1),
    'game/dist/copy.svg': svgLine(1),
    'art/b.spline.json': lines({ one: 1 }),
    'art/unused.svg': svgLine(1),
  });
  const { server, url } = await startDevServer(project, { root: project.path('game') });
  await server.ssrLoadModule('/main.js');
  const { files } = await followPreview(`${url}__arcbake/`);
  await eventually(() => expect(files()).toEqual({ 'a.svg': ['road'], '../art/b.spline.json': ['one'] }));

  project.write('art/b.spline.json', lines({ two: 2 }));
  project.write('game/c.svg', svgLine(1));
  project.remove('game/a.svg');
  await eventually(() => expect(files()).toEqual({ 'c.svg': ['road'], '../art/b.spline.json': ['two'] }));
  expect(project.list().filter((name) => name.endsWith('.arcb'))).toEqual([]);
});

test('it passes over what is excluded, unless the game imports it', async () => {
  const project = createProject({
    'main.js': "import './old/used.svg?bake';",
    'a.svg': svgLine(1),
    'icons/star.icon.svg': svgLine(1),
    'old/used.svg': svgLine(1),
    'old/unused.svg': svgLine(1),
    'z.svg': svgLine(1),
  });
  const plugins = [arcbakePlugin({ exclude: ['old', '*.icon.svg'] })];
  const { server, url } = await startDevServer(project, { plugins });
  await server.ssrLoadModule('/main.js');
  const { files } = await followPreview(`${url}__arcbake/`);
  await eventually(() => expect(Object.keys(files()).sort()).toEqual(['a.svg', 'old/used.svg', 'z.svg']));
});

test('it reads nothing until it is opened, and no watcher outlives the server', async () => {
  const project = createProject({
    'a.svg': svgLine(1),
    'unused.svg': svgLine(1),
    'run.mjs': `
      import fs from 'node:fs/promises';
      import { syncBuiltinESMExports } from 'node:module';
      import { createServer } from '${VITE_URL}';
      import arcbake from '${PLUGIN_URL}';
      const { readFile } = fs;
      const read = new Promise((resolve) => {
        fs.readFile = (path, ...rest) => {
          if (String(path).endsWith('unused.svg')) resolve(console.log('read'));
          return readFile(path, ...rest);
        };
      });
      syncBuiltinESMExports();
      const server = await createServer({ logLevel: 'error', plugins: [arcbake()], server: { host: '127.0.0.1', port: 0 } });
      await server.listen();
      await server.ssrLoadModule('/a.svg?bake');
      await server.restart();
      await server.ssrLoadModule('/a.svg?bake');
      console.log('open');
      await fetch(server.resolvedUrls.local[0] + '__arcbake/events');
      await read;
      await server.close();`,
  });
  const { finished } = start(process.execPath, ['run.mjs'], { cwd: project.root });
  expect(await finished).toEqual({ status: 0, stdout: 'open\nread\n', stderr: '' });
});
