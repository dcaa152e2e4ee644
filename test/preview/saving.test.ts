/** The server's side of editing: what a save does, and each thing that it refuses. */
import { once } from 'node:events';
import { chmodSync, lstatSync, mkdirSync, statSync, symlinkSync } from 'node:fs';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { createPreview, listenPreview } from '../../src/node/preview-server.js';
import { tryBake } from '../../src/node/try-bake.js';
import { createProject, importOf, line, svgLine } from '../support/project.js';

const ROAD = 'paths/road.spline.json';
const FILES = { [ROAD]: line(1), 'other/kept.spline.json': line(1), 'paths/notes.json': '{}' };

async function serve({ files = {}, inputs = ['paths'], isOff = false, prepare = () => {} } = {}) {
  const project = createProject({ ...FILES, ...files });
  const saves = [];
  const editing = {
    inputs: inputs.map(project.path),
    isExcluded: (path) => path.includes('drafts'),
    bake: {},
    onSave: (path) => saves.push(path),
  };
  const preview = createPreview(project.root, isOff ? undefined : editing);
  const handle = (incoming, response) => {
    prepare(incoming, project);
    preview.handle(incoming, response);
  };
  const { url, close } = await listenPreview({ ...preview, handle }, 0);
  onTestFinished(close);
  const list = async (name) => preview.update(await tryBake(project.path(name), {}));
  await list(ROAD);

  const [events] = await once(request(`${url}events`).end(), 'response');
  const offer = JSON.parse(String(await once(events, 'data')).slice('data: '.length)).editing;

  /** Unlike fetch, this sends the headers as they are given. */
  async function ask(method, route, path, changes = {}, body = undefined) {
    const all = { origin: new URL(url).origin, 'x-arcbake-token': offer?.token, ...changes };
    const headers = Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
    const sent = request(`${url}${route}?${new URLSearchParams({ path })}`, { method, headers }).end(body);
    const [response] = await once(sent, 'response');
    return { status: response.statusCode, headers: response.headers, body: await text(response) };
  }
  const read = (path, changes) => ask('GET', 'source', path, changes);
  const save = async (path, body, changes = {}) =>
    ask('PUT', 'source', path, { 'if-match': (await read(path)).headers.etag, ...changes }, body);

  const snapshot = () => project.list().map((name) => [name, project.read(name).toString()]);
  /** A refusal must leave every file as it was. */
  async function refuses(status, reason, ...saving) {
    const before = snapshot();
    expect(await save(...saving)).toMatchObject({ status, body: expect.stringContaining(reason) });
    expect(snapshot()).toEqual(before);
    expect(saves).toEqual([]);
  }
  return { project, saves, offer, ask, read, save, refuses, list };
}

test('a save replaces the file in one step, keeps its permissions, and is announced at once', async () => {
  const { project, saves, read, save } = await serve();
  chmodSync(project.path(ROAD), 0o640);
  const before = statSync(project.path(ROAD));
  const { status, headers, body } = await save(ROAD, line(2));
  expect(status).toBe(200);
  expect(JSON.parse(body)).toMatchObject({ path: ROAD, bake: { names: ['road'] } });
  expect(await read(ROAD)).toMatchObject({ body: line(2), headers: { etag: headers.etag } });
  expect(statSync(project.path(ROAD)).ino).not.toBe(before.ino);
  expect(statSync(project.path(ROAD)).mode).toBe(before.mode);
  expect(project.list('paths')).toEqual(['notes.json', 'road.spline.json']);
  expect(saves).toEqual([project.path(ROAD)]);
});

test('a new file may be in a new folder, and may import its neighbours', async () => {
  const { project, offer, save } = await serve({ files: { 'paths/art.svg': svgLine(5) } });
  expect(offer.folders).toEqual(['paths/']);
  expect((await save('paths/level 2/a.spline.json', importOf('../art.svg'))).status).toBe(200);
  expect(project.read('paths/level 2/a.spline.json').toString()).toBe(importOf('../art.svg'));
});

test.each([undefined, 'null', 'http://example.test', 'http://127.0.0.1:1', 'http://localhost'])(
  'a save from the origin %s is refused',
  async (origin) => (await serve()).refuses(403, 'own page', ROAD, line(2), { origin }),
);

test.each([undefined, '', 'x'.repeat(32), 'é'.repeat(32)])('the token %j neither saves nor reads', async (token) => {
  const { refuses, read } = await serve();
  await refuses(403, 'token', ROAD, line(2), { 'x-arcbake-token': token });
  expect((await read(ROAD, { 'x-arcbake-token': token })).status).toBe(403);
});

test("one server's token is no good on the next", async () => {
  const [first, second] = [await serve(), await serve()];
  await second.refuses(403, 'token', ROAD, line(2), { 'x-arcbake-token': first.offer.token });
});

test('a save under a rebound name, or from another machine, is refused', async () => {
  const rebound = { host: 'example.test', origin: 'http://example.test' };
  await (await serve()).refuses(403, 'only to this machine', ROAD, line(2), rebound);
  const prepare = ({ socket, method }) =>
    method === 'PUT' && Object.defineProperty(socket, 'remoteAddress', { value: '192.0.2.7' });
  await (await serve({ prepare })).refuses(403, 'only to this machine', ROAD, line(2));
});

test.each([
  ['paths/notes.json', '*.spline.json'],
  ['paths/a.spline.json.js', '*.spline.json'],
  ['', '*.spline.json'],
  ['other/kept.spline.json', 'outside'],
  ['paths/../other/kept.spline.json', 'outside'],
  ['paths-2/a.spline.json', 'outside'],
  ['paths/.git/a.spline.json', 'outside'],
  ['paths/node_modules/a.spline.json', 'outside'],
  ['paths/drafts/a.spline.json', 'outside'],
  ['paths/a\0.spline.json', 'outside'],
  ['paths/notes.json/a.spline.json', 'outside'],
  ['paths/notes.json:a.spline.json', 'Windows'],
  ['paths/NUL.spline.json', 'Windows'],
  ['paths/a?/b.spline.json', 'Windows'],
])('the path %j is neither written nor read', async (path, reason) => {
  const { refuses, read } = await serve();
  await refuses(403, reason, path, line(2));
  expect((await read(path)).status).toBe(403);
});

test('an absolute path outside the watched folders is refused', async () => {
  const { project, refuses } = await serve();
  await refuses(403, 'outside', project.path('other/kept.spline.json'), line(2));
});

test.each([
  ['a file outside', '../other/kept.spline.json', 'link.spline.json', '', 'outside'],
  ['a folder outside', '../other', 'link', '/kept.spline.json', 'outside'],
  ['a new file in a folder outside', '../other', 'link', '/new/a.spline.json', 'outside'],
  ['nothing yet', '../other/new.spline.json', 'link.spline.json', '', 'outside'],
  ['another kind of file', 'notes.json', 'link.spline.json', '', '*.spline.json'],
])('a link to %s is refused', async (_, target, link, rest, reason) => {
  const { project, refuses, list } = await serve();
  symlinkSync(target, project.path(`paths/${link}`));
  await refuses(403, reason, `paths/${link}${rest}`, line(2));
  await list(`paths/${link}${rest}`);
  await refuses(403, reason, `paths/${link}${rest}`, line(2));
});

test('a link that stays inside is saved through, and remains a link', async () => {
  const { project, save } = await serve();
  symlinkSync('road.spline.json', project.path('paths/link.spline.json'));
  expect((await save('paths/link.spline.json', line(2))).status).toBe(200);
  expect(project.read(ROAD).toString()).toBe(line(2));
  expect(lstatSync(project.path('paths/link.spline.json')).isSymbolicLink()).toBe(true);
});

test.each([ROAD, 'paths/r*.json'])('watching %s opens only what it matches', async (input) => {
  const files = { 'paths/beside.spline.json': line(1) };
  const { offer, refuses, save } = await serve({ files, inputs: [input] });
  expect(offer.folders).toEqual([]);
  await refuses(403, 'outside', 'paths/beside.spline.json', line(2));
  await refuses(403, 'outside', 'paths/new.spline.json', line(2));
  expect((await save(ROAD, line(2))).status).toBe(200);
});

test.each([undefined, 'chunked'])('a request past the limit is refused (transfer encoding: %s)', async (encoding) => {
  const body = line(2).padEnd(8 * 1024 * 1024 + 1);
  await (await serve()).refuses(413, '8 MB', ROAD, body, { 'transfer-encoding': encoding });
});

test('a folder, or a file marked read-only, is not replaced', async () => {
  const { project, refuses } = await serve();
  mkdirSync(project.path('paths/folder.spline.json'));
  await refuses(403, 'not a file', 'paths/folder.spline.json', line(2));
  chmodSync(project.path(ROAD), 0o444);
  await refuses(403, 'read-only', ROAD, line(2));
});

test('a file that has changed, gone or appeared since it was read is not overwritten', async () => {
  const { project, read, refuses } = await serve();
  const version = { 'if-match': (await read(ROAD)).headers.etag };
  project.write(ROAD, `// A note.\n${line(1)}`);
  await refuses(412, 'changed on disk', ROAD, line(2), version);
  await refuses(412, 'already exists', ROAD, line(2), { 'if-match': undefined });
  project.remove(ROAD);
  await refuses(412, 'changed on disk', ROAD, line(2), version);
});

test('a change on disk while the save is being baked is not overwritten', async () => {
  // The bake waits to read the imported file, which lets the other write in.
  const prepare = (incoming, project) =>
    incoming.method === 'PUT' && incoming.on('end', () => setImmediate(() => project.write(ROAD, line(3))));
  const { project, save } = await serve({ files: { 'paths/art.svg': svgLine(5) }, prepare });
  expect((await save(ROAD, importOf('art.svg'))).status).toBe(412);
  expect(project.read(ROAD).toString()).toBe(line(3));
});

test('a save that is sent again, after a lost answer, succeeds', async () => {
  const { read, save } = await serve();
  const version = { 'if-match': (await read(ROAD)).headers.etag };
  await save(ROAD, line(2), version);
  expect((await save(ROAD, line(2), version)).status).toBe(200);
});

test('what would not bake is refused, with its place', async () => {
  const { refuses } = await serve();
  await refuses(422, `"file":"${ROAD}","line":1`, ROAD, line(2, { speed: -1 }));
  await refuses(422, 'no such file', ROAD, importOf('lost.svg'));
});

test('with editing off there is no token, and nothing is read or written', async () => {
  const { offer, ask, refuses } = await serve({ files: { 'paths/map.png': 'png' }, isOff: true });
  expect(offer).toBeUndefined();
  await refuses(403, 'turned off', ROAD, line(2));
  expect((await ask('GET', 'source', ROAD)).status).toBe(404);
  expect((await ask('GET', 'picture', 'paths/map.png')).status).toBe(404);
});

test('pictures come only from the watched folders, and can run no script', async () => {
  const names = ['paths/art/Map.PNG', 'paths/a.svg', 'paths/.hidden/b.png', 'paths/drafts/c.png', 'other/d.png'];
  const { project, ask } = await serve({ files: Object.fromEntries(names.map((name) => [name, name])) });
  symlinkSync('../other/d.png', project.path('paths/out.png'));
  symlinkSync('notes.json', project.path('paths/notes.png'));
  expect(JSON.parse((await ask('GET', 'pictures', '')).body)).toEqual(['paths/a.svg', 'paths/art/Map.PNG']);
  expect(await ask('GET', 'picture', names[0])).toMatchObject({
    body: names[0],
    headers: { 'content-type': 'image/png', 'content-security-policy': expect.stringMatching(/^sandbox; /) },
  });
  for (const path of [...names.slice(2), 'paths/out.png', 'paths/notes.png', 'paths/notes.json']) {
    expect((await ask('GET', 'picture', path)).status).toBe(404);
  }
});
