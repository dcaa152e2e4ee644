/** What the parts of the preview server share: the headers of every reply, and who may ask. */
import type { IncomingMessage, ServerResponse } from 'node:http';

export interface Content {
  type: string;
  body: string | Uint8Array;
}

export interface Reply extends Content {
  status?: number;
  headers?: Record<string, string>;
}

/** A request that is turned down. The message is a sentence for the user. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

const LOOPBACK_PEER = /^(::1|(::ffff:)?127(\.\d+){3})$/;
/** Names that no DNS server has a say in, so that a site cannot rebind its own name to this machine. */
const LOOPBACK_HOST = /^(([\w-]+\.)*localhost|127(\.\d{1,3}){3}|\[::1\])(:\d+)?$/i;

export const HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

export const sentence = (status: number, text: string, headers?: Reply['headers']): Reply => ({
  status,
  type: 'text/plain; charset=utf-8',
  body: `${text}\n`,
  headers,
});

export const json = (value: unknown): Content => ({ type: 'application/json', body: JSON.stringify(value) });

export function reply(response: ServerResponse, { status = 200, type, body, headers }: Reply): void {
  response.writeHead(status, { ...HEADERS, 'Content-Type': type, ...headers }).end(body);
}

/** Vite speaks HTTP/2 when it has a certificate, and there the host has another name. */
const hostOf = ({ headers }: IncomingMessage): string => String(headers.host ?? headers[':authority'] ?? '');

export const isLocal = (request: IncomingMessage): boolean =>
  LOOPBACK_PEER.test(request.socket.remoteAddress ?? '') && LOOPBACK_HOST.test(hostOf(request));

/** Browsers name the asking page's origin in every request that writes, and no page can give another's. */
export const isSameOrigin = (request: IncomingMessage): boolean =>
  request.headers.origin === `${'encrypted' in request.socket ? 'https' : 'http'}://${hostOf(request)}`;

/** Gives `undefined` as soon as the body is past `limit` bytes, and then drops the rest as it comes. */
export function readBody(request: IncomingMessage, limit: number): Promise<Buffer | undefined> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= limit) chunks.push(chunk);
      else resolve(undefined);
    });
    request.on('end', () => resolve(Buffer.concat(chunks)));
    request.on('error', reject);
  });
}
