/** The page's side of reading and saving a source. */
import type { Warning } from '../../errors.js';
import { type EditOffer, type FileState, STATUS, TOKEN_HEADER } from '../protocol.js';

/** `status` is 0 if the server could not be reached. */
export interface Failure {
  status: number;
  problem: Warning;
}

const plainly = (reason: string): Warning => ({ reason, location: {} });

export class Server {
  /** None if editing is turned off. */
  offer?: EditOffer;

  read(path: string): Promise<{ bytes: Uint8Array; version: string } | Failure> {
    return this.ask(path, {}, async (response) => ({ bytes: new Uint8Array(await response.arrayBuffer()) }));
  }

  /** With no version, makes a new file. */
  save(path: string, bytes: Uint8Array, version?: string): Promise<{ file: FileState; version: string } | Failure> {
    const request = { method: 'PUT', body: bytes as BodyInit, headers: version ? { 'If-Match': version } : undefined };
    return this.ask(path, request, async (response) => ({ file: await response.json() }));
  }

  private async ask<Answer>(
    path: string,
    request: RequestInit,
    read: (response: Response) => Promise<Answer>,
  ): Promise<(Answer & { version: string }) | Failure> {
    try {
      const headers = { ...request.headers, [TOKEN_HEADER]: this.offer?.token ?? '' };
      const response = await fetch(`source?${new URLSearchParams({ path })}`, { ...request, headers });
      const { ok, status } = response;
      if (ok) return { ...(await read(response)), version: response.headers.get('ETag') ?? '' };
      return {
        status,
        problem: status === STATUS.unbakeable ? await response.json() : plainly((await response.text()).trim()),
      };
    } catch {
      return { status: 0, problem: plainly('The server cannot be reached. The page tries again when it is back.') };
    }
  }
}
