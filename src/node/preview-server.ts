/** Serves the preview page and the latest bakes to browsers on this machine. A request never names a file on disk. */
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import type { BakeResult } from '../baker/bake.js';
import type { Warning } from '../errors.js';
import type { FileState, Message } from '../preview/protocol.js';
import type { SourceEvent } from './watch-sources.js';

export interface Preview {
  update(event: SourceEvent): void;
  /** `request.url` is relative to where the preview is mounted. */
  handle(request: IncomingMessage, response: ServerResponse): void;
  /** Ends the event streams. Open pages keep what they show, and wait for a new server. */
  close(): void;
}

interface Content {
  type: string;
  body: string | Uint8Array;
}

const DEFAULT_PORT = 2722;
const LOOPBACK = '127.0.0.1';
const LOOPBACK_PEER = /^(::1|(::ffff:)?127(\.\d+){3})$/;
/** Names that no DNS server has a say in, so that a site cannot rebind its own name to this machine. */
const LOOPBACK_HOST = /^(([\w-]+\.)*localhost|127(\.\d{1,3}){3}|\[::1\])(:\d+)?$/i;

const HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

const PAGE_FILES = [
  { route: '/', name: 'index.html', type: 'text/html; charset=utf-8' },
  { route: '/page.js', name: 'page.js', type: 'text/javascript; charset=utf-8' },
  { route: '/page.css', name: 'page.css', type: 'text/css; charset=utf-8' },
  { route: '/icon.svg', name: 'icon.svg', type: 'image/svg+xml' },
];

function readPage(): Map<string, Content> {
  const folder = join(dirname(createRequire(import.meta.url).resolve('arcbake/package.json')), 'dist', 'preview');
  return new Map(PAGE_FILES.map(({ route, name, type }) => [route, { type, body: readFileSync(join(folder, name)) }]));
}

const sentence = (body: string): Content => ({ type: 'text/plain; charset=utf-8', body: `${body}\n` });
const withoutQuery = (url: string): string => url.split('?', 1)[0];

function reply(response: ServerResponse, status: number, { type, body }: Content, headers = {}): void {
  response.writeHead(status, { ...HEADERS, 'Content-Type': type, ...headers }).end(body);
}

function isLocal({ socket, headers }: IncomingMessage): boolean {
  // Vite speaks HTTP/2 when it has a certificate, and there the host has another name.
  const host = headers.host ?? headers[':authority'] ?? '';
  return LOOPBACK_PEER.test(socket.remoteAddress ?? '') && LOOPBACK_HOST.test(String(host));
}

/** The page's URLs are relative, so a mount point that was asked for with no final slash must gain one. */
function missingSlash({ originalUrl = '/' }: IncomingMessage & { originalUrl?: string }): string | undefined {
  const mount = withoutQuery(originalUrl).split('/').at(-1);
  return mount ? `./${mount}/` : undefined;
}

/** Paths are shown relative to `root`. */
export function createPreview(root: string): Preview {
  const page = readPage();
  const files = new Map<string, { state: FileState; result?: BakeResult }>();
  const streams = new Set<ServerResponse>();
  /** Streams that are too slow to take more. They skip changes, and get the whole state once they drain. */
  const behind = new WeakSet<ServerResponse>();
  let closed = false;

  const shown = (path: string): string => relative(root, path).replaceAll(sep, '/') || basename(path);
  const shownProblem = ({ reason, location }: Warning): Warning => ({
    reason,
    location: { ...location, file: location.file && shown(location.file) },
  });

  function send(stream: ServerResponse, message: Message): void {
    if (stream.writableNeedDrain) behind.add(stream);
    else stream.write(`data: ${JSON.stringify(message)}\n\n`);
  }

  function sendAll(stream: ServerResponse): void {
    const states = [...files.values()].map(({ state }) => state);
    send(stream, { kind: 'all', project: basename(resolve(root)), files: states });
  }

  function openStream(stream: ServerResponse): void {
    stream.writeHead(200, { ...HEADERS, 'Content-Type': 'text/event-stream' });
    streams.add(stream);
    stream.on('close', () => streams.delete(stream));
    stream.on('drain', () => behind.delete(stream) && sendAll(stream));
    sendAll(stream);
  }

  function apply(event: SourceEvent): Message {
    const path = shown(event.path);
    if (event.kind === 'removed') {
      files.delete(path);
      return { kind: 'removed', path };
    }
    if (event.kind === 'failed') {
      const last = files.get(path);
      const state = { path, bake: last?.state.bake, error: shownProblem(event.error) };
      files.set(path, { state, result: last?.result });
      return { kind: 'changed', file: state };
    }
    const { bytes, report } = event.result;
    const id = createHash('sha256').update(bytes).digest('hex').slice(0, 24);
    const names = report.splines.map(({ name }) => name);
    const state = { path, bake: { id, names, warnings: report.warnings.map(shownProblem) } };
    files.set(path, { state, result: event.result });
    return { kind: 'changed', file: state };
  }

  function findBaked(route: string): Content | undefined {
    const [, id, extension] = /^\/baked\/(\w+)\.(arcb|json)$/.exec(route) ?? [];
    const result = [...files.values()].find(({ state }) => state.bake?.id === id)?.result;
    if (!result) return undefined;
    if (extension === 'arcb') return { type: 'application/octet-stream', body: result.bytes };
    return { type: 'application/json', body: JSON.stringify({ ...result.report, warnings: [] }) };
  }

  return {
    update(event) {
      const message = apply(event);
      for (const stream of streams) send(stream, message);
    },
    handle(request, response) {
      // A dev server may be set to share its own files with any site. That does not extend to these.
      response.removeHeader('Access-Control-Allow-Origin');
      const route = withoutQuery(request.url ?? '/');
      const redirect = route === '/' && missingSlash(request);
      const content = page.get(route) ?? findBaked(route);
      if (!isLocal(request))
        reply(response, 403, sentence('The preview is served only to this machine, as localhost.'));
      else if (closed) reply(response, 503, sentence('The preview has stopped.'));
      else if (request.method !== 'GET')
        reply(response, 405, sentence('The preview takes only GET.'), { Allow: 'GET' });
      else if (redirect) reply(response, 302, sentence('Moved.'), { Location: redirect });
      else if (route === '/events') openStream(response);
      else reply(response, content ? 200 : 404, content ?? sentence('Not found.'));
    },
    close() {
      closed = true;
      for (const stream of streams) stream.end();
      streams.clear();
    },
  };
}

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const why = code === 'EADDRINUSE' ? 'it is in use' : code === 'EACCES' ? 'permission was denied' : message;
    throw new Error(`The preview cannot listen on port ${port}: ${why}.`, { cause });
  }
}

/**
 * Serves a preview on loopback. Rejects, with a sentence for the user, if a port that was asked for cannot be had;
 * the default port gives way to a free one. `close` closes the preview too.
 */
export async function listenPreview(preview: Preview, port?: number): Promise<{ url: string; close(): Promise<void> }> {
  const server = createServer(preview.handle);
  if (port !== undefined) await listen(server, port);
  else await listen(server, DEFAULT_PORT).catch(() => listen(server, 0));
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    close: () =>
      new Promise((done) => {
        preview.close();
        server.close(() => done());
        server.closeAllConnections();
      }),
  };
}
