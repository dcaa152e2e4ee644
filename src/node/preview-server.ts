/** Serves the preview page and the latest bakes to browsers on this machine. */
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { basename, dirname, join, relative, resolve } from 'node:path';
import type { BakeResult } from '../baker/bake.js';
import type { Warning } from '../errors.js';
import type { BakeSummary, FileState, Message } from '../preview/protocol.js';
import { withSlashes } from './paths.js';
import { type EditingOptions, PreviewEditing } from './preview-editing.js';
import { type Content, HEADERS, isLocal, json, type Reply, reply, sentence } from './preview-http.js';
import type { Attempt } from './try-bake.js';
import type { SourceEvent } from './watch-sources.js';

export interface Preview {
  update(event: SourceEvent): void;
  /** `request.url` is relative to where the preview is mounted. */
  handle(request: IncomingMessage, response: ServerResponse): void;
  /** Ends the event streams. Open pages keep what they show, and wait for a new server. */
  close(): void;
}

const DEFAULT_PORT = 2722;
const LOOPBACK = '127.0.0.1';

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

const withoutQuery = (url: string): string => url.split('?', 1)[0];

/** The page's URLs are relative, so a mount point that was asked for with no final slash must gain one. */
function missingSlash({ originalUrl = '/' }: IncomingMessage & { originalUrl?: string }): string | undefined {
  const mount = withoutQuery(originalUrl).split('/').at(-1);
  return mount ? `./${mount}/` : undefined;
}

/** Paths are shown relative to `root`. Without `editingOptions` the page only shows, and no request names a file. */
export function createPreview(root: string, editingOptions?: EditingOptions): Preview {
  const page = readPage();
  const files = new Map<string, { state: FileState; result?: BakeResult }>();
  const streams = new Set<ServerResponse>();
  /** Streams that are too slow to take more. They skip changes, and get the whole state once they drain. */
  const behind = new WeakSet<ServerResponse>();
  let closed = false;

  const shown = (path: string): string => withSlashes(relative(root, path)) || basename(path);
  const shownProblem = ({ reason, location }: Warning): Warning => ({
    reason,
    location: { ...location, file: location.file && shown(location.file) },
  });

  const editing =
    editingOptions &&
    new PreviewEditing(root, editingOptions, {
      shown,
      shownProblem,
      has: (path) => files.has(shown(path)),
      record: (path, result) => announce({ kind: 'baked', path, result }),
    });

  function send(stream: ServerResponse, message: Message): void {
    if (stream.writableNeedDrain) behind.add(stream);
    else stream.write(`data: ${JSON.stringify(message)}\n\n`);
  }

  function sendAll(stream: ServerResponse): void {
    const states = [...files.values()].map(({ state }) => state);
    send(stream, { kind: 'all', project: basename(resolve(root)), files: states, editing: editing?.offer });
  }

  function openStream(stream: ServerResponse): void {
    stream.writeHead(200, { ...HEADERS, 'Content-Type': 'text/event-stream' });
    streams.add(stream);
    stream.on('close', () => streams.delete(stream));
    stream.on('drain', () => behind.delete(stream) && sendAll(stream));
    sendAll(stream);
  }

  function broadcast(message: Message): void {
    for (const stream of streams) send(stream, message);
  }

  function announce(attempt: Attempt): FileState {
    const path = shown(attempt.path);
    const last = files.get(path);
    const file =
      attempt.kind === 'failed'
        ? { state: { path, bake: last?.state.bake, error: shownProblem(attempt.error) }, result: last?.result }
        : { state: { path, bake: summarise(attempt.result) }, result: attempt.result };
    files.set(path, file);
    broadcast({ kind: 'changed', file: file.state });
    return file.state;
  }

  function summarise({ bytes, report }: BakeResult): BakeSummary {
    const id = createHash('sha256').update(bytes).digest('hex').slice(0, 24);
    return { id, names: report.splines.map(({ name }) => name), warnings: report.warnings.map(shownProblem) };
  }

  function findBaked(route: string): Content | undefined {
    const [, id, extension] = /^\/baked\/(\w+)\.(arcb|json)$/.exec(route) ?? [];
    const result = [...files.values()].find(({ state }) => state.bake?.id === id)?.result;
    if (!result) return undefined;
    if (extension === 'arcb') return { type: 'application/octet-stream', body: result.bytes };
    return json({ ...result.report, warnings: [] });
  }

  function answerFromMemory(request: IncomingMessage, route: string): Reply {
    if (request.method === 'PUT' && route === '/source') return sentence(403, 'Editing is turned off.');
    if (request.method !== 'GET') return sentence(405, 'This address takes only GET.', { Allow: 'GET' });
    const redirect = route === '/' && missingSlash(request);
    if (redirect) return sentence(302, 'Moved.', { Location: redirect });
    return page.get(route) ?? findBaked(route) ?? sentence(404, 'Not found.');
  }

  return {
    update(event) {
      if (event.kind !== 'removed') return void announce(event);
      const path = shown(event.path);
      files.delete(path);
      broadcast({ kind: 'removed', path });
    },
    handle(request, response) {
      // A dev server may be set to share its own files with any site. That does not extend to these.
      response.removeHeader('Access-Control-Allow-Origin');
      const { url = '/', method } = request;
      const route = withoutQuery(url);
      const respond = (answer: Reply): void => reply(response, answer);
      if (!isLocal(request)) return respond(sentence(403, 'The preview is served only to this machine, as localhost.'));
      if (closed) return respond(sentence(503, 'The preview has stopped.'));
      if (method === 'GET' && route === '/events') return openStream(response);
      const fromDisk = editing?.answer(request, route, new URLSearchParams(url.slice(route.length)));
      if (fromDisk) void fromDisk.then(respond);
      else respond(answerFromMemory(request, route));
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
