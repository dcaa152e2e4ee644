import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { join, resolve } from 'node:path';
import { bake } from 'arcbake';
import { readSplines } from 'arcbake/runtime';
import { expect, onTestFinished, test } from 'vitest';
import { BakeError } from '../../src/errors.js';
import { createPreview, listenPreview } from '../../src/node/preview-server.js';

const root = resolve('/game');
const path = join(root, 'levels', 'one.spline.json');
const line = (length, name = 'line') => bake({ name, type: 'polyline', points: [[0], [length]] });

async function serve(port = 0) {
  const preview = createPreview(root);
  const server = await listenPreview(preview, port);
  onTestFinished(server.close);
  return { preview, ...server };
}

/** Serves a preview behind a handler of the test's own, as a dev server does. */
async function mount(prepare) {
  const preview = createPreview(root);
  const server = await listenPreview(
    {
      ...preview,
      handle(incoming, response) {
        prepare(incoming, response);
        preview.handle(incoming, response);
      },
    },
    0,
  );
  onTestFinished(server.close);
  return server;
}

/** Unlike fetch, this sends the path and the Host header as they are given. */
async function ask(url, options) {
  const [response] = await once(request(url, { agent: false, ...options }).end(), 'response');
  return response;
}

async function* messagesOf(response) {
  let pending = '';
  for await (const chunk of response.setEncoding('utf8')) {
    const events = (pending + chunk).split('\n\n');
    pending = events.pop();
    for (const event of events) yield JSON.parse(event.slice('data: '.length));
  }
}

async function subscribe(url) {
  const messages = messagesOf(await ask(`${url}events`));
  return async () => (await messages.next()).value;
}

test('the page and all that it links to are served, under a policy that allows nothing else', async () => {
  const { url } = await serve();
  const response = await fetch(url);
  expect(response.headers.get('content-security-policy')).toMatch(/^default-src 'none'; script-src 'self';/);
  const links = [...(await response.text()).matchAll(/(?:src|href)="([^"]*)"/g)].map((match) => match[1]);
  expect(new Set(links)).toEqual(new Set(['./icon.svg', './page.css', './page.js']));
  for (const link of links) expect((await fetch(new URL(link, url))).status).toBe(200);
});

test('a page hears of the files so far, and then of each save, failure and removal', async () => {
  const { preview, url } = await serve();
  preview.update({ kind: 'baked', path, result: line(5) });
  const next = await subscribe(url);
  expect(await next()).toMatchObject({
    kind: 'all',
    project: 'game',
    files: [{ path: 'levels/one.spline.json', bake: { names: ['line'] } }],
  });

  preview.update({ kind: 'baked', path, result: line(7) });
  const { bake: good } = (await next()).file;
  preview.update({ kind: 'failed', path, error: new BakeError('No.', { file: path, line: 2, excerpt: '2 | x' }) });
  expect((await next()).file).toEqual({
    path: 'levels/one.spline.json',
    bake: good,
    error: { reason: 'No.', location: { file: 'levels/one.spline.json', line: 2, excerpt: '2 | x' } },
  });
  expect(readSplines(await (await fetch(`${url}baked/${good.id}.arcb`)).arrayBuffer()).get().length).toBe(7);
  expect((await (await fetch(`${url}baked/${good.id}.json`)).json()).splines[0].length).toBe(7);

  preview.update({ kind: 'removed', path });
  expect(await next()).toEqual({ kind: 'removed', path: 'levels/one.spline.json' });
  expect((await fetch(`${url}baked/${good.id}.arcb`)).status).toBe(404);

  preview.close();
  expect(await next()).toBeUndefined();
  expect((await fetch(`${url}events`)).status).toBe(503);
});

test('a page that falls behind skips saves, and still ends on the last', async () => {
  const { preview, url } = await serve();
  const next = await subscribe(url);
  const bulky = line(1, 'x'.repeat(1000));
  for (let save = 0; save < 1000; save++) preview.update({ kind: 'baked', path, result: bulky });
  preview.update({ kind: 'baked', path, result: line(1, 'last') });
  let heard = 0;
  while (!JSON.stringify(await next()).includes('"last"')) heard++;
  expect(heard).toBeLessThan(100);
});

test.each(['/package.json', '/../package.json', '/%2e%2e/package.json', '/levels/one.spline.json', '/baked/', '/%'])(
  'the path %s is not found',
  async (route) => {
    const { preview, url } = await serve();
    preview.update({ kind: 'baked', path, result: line(5) });
    expect((await ask(url, { path: route })).statusCode).toBe(404);
  },
);

test.each([
  ['localhost:5173', 200],
  ['game.localhost', 200],
  ['[::1]:80', 200],
  ['example.test', 403],
  ['localhost.example.test', 403],
  ['127.0.0.1.example.test:2722', 403],
  ['notlocalhost', 403],
])('the Host header %s gets %i', async (host, status) => {
  const { url } = await serve();
  for (const route of ['', 'events']) expect((await ask(url + route, { headers: { host } })).statusCode).toBe(status);
});

test.each([
  ['::1', 200],
  ['::ffff:127.0.0.1', 200],
  ['192.0.2.7', 403],
  ['::ffff:192.0.2.7', 403],
  [undefined, 403],
])('a peer that the socket reports as %s gets %i', async (value, status) => {
  const { url } = await mount(({ socket }) => Object.defineProperty(socket, 'remoteAddress', { value }));
  expect((await ask(url)).statusCode).toBe(status);
});

test("a dev server's leave for other sites to read does not cover the preview", async () => {
  const { url } = await mount((_, response) => response.setHeader('Access-Control-Allow-Origin', '*'));
  expect((await ask(`${url}events`)).headers).not.toHaveProperty('access-control-allow-origin');
});

test('a mount point without its final slash redirects to one with it', async () => {
  const { url } = await mount((incoming) => Object.assign(incoming, { originalUrl: incoming.url, url: '/' }));
  expect((await fetch(`${url}base/__arcbake`)).url).toBe(`${url}base/__arcbake/`);
});

test('only GET is taken', async () => {
  expect((await fetch((await serve()).url, { method: 'POST' })).status).toBe(405);
});

test('a busy port that was asked for is an error that names it', async () => {
  const other = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void other.close());
  await once(other, 'listening');
  const { port } = other.address();
  await expect(serve(port)).rejects.toThrow(`The preview cannot listen on port ${port}: it is in use.`);
});

test('a second preview on the default port takes a free one', async () => {
  const first = await listenPreview(createPreview(root));
  onTestFinished(first.close);
  const second = await listenPreview(createPreview(root));
  onTestFinished(second.close);
  expect(second.url).not.toBe(first.url);
  expect(second.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect((await fetch(second.url)).status).toBe(200);
});
