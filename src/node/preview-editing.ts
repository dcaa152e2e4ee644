/** The preview's requests that touch the disk: reading and saving a source, and reading pictures. */
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { chmodSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { resolve } from 'node:path';
import type { BakeOptions, BakeResult } from '../baker/bake.js';
import { BakeError, type Warning } from '../errors.js';
import { type EditOffer, type FileState, STATUS, TOKEN_HEADER } from '../preview/protocol.js';
import { bakeWithLoader } from './bake-file.js';
import { tryStat } from './find-sources.js';
import { refusal, writeOutput } from './output-file.js';
import { canonicalPath, samePath } from './paths.js';
import { PreviewFolders } from './preview-folders.js';
import { isSameOrigin, json, Refusal, type Reply, readBody, sentence } from './preview-http.js';
import { type DiskFile, readSourceFile } from './read-file.js';
import { SourceLoader } from './source-loader.js';

export interface EditingOptions {
  /** The files, folders and globs that are watched. Nothing outside them is read or written. */
  inputs: readonly string[];
  /** Whether the watch passes over the file at an absolute path. */
  isExcluded?(path: string): boolean;
  bake: BakeOptions;
  /** Hears of each save as soon as it is on disk, with its bake, so that the game need not wait for another. */
  onSave(path: string, result: BakeResult): void;
}

/** What editing needs of the preview's list of files. */
export interface Listing {
  /** The page's name for a file. */
  shown(path: string): string;
  shownProblem(problem: Warning): Warning;
  has(path: string): boolean;
  record(path: string, result: BakeResult): FileState;
}

const MEGABYTE = 1024 * 1024;
const MAX_SOURCE_BYTES = 8 * MEGABYTE;
const MAX_PICTURE_BYTES = 64 * MEGABYTE;
const OWNER_MAY_WRITE = 0o200;
/** An SVG file may hold scripts, which must not run even if it is opened in a tab of its own. */
const PICTURE_POLICY = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:";

const CHANGED_ON_DISK = 'This file has changed on disk since the page read it, so nothing was overwritten.';

const tooLarge = (): Refusal =>
  new Refusal(413, `A file of more than ${MAX_SOURCE_BYTES / MEGABYTE} MB cannot be edited here.`);

const versionOf = (bytes: Uint8Array): string => `"${createHash('sha256').update(bytes).digest('hex')}"`;

/** `undefined` if there is no file. */
function readSource(target: string): Buffer | undefined {
  const stats = tryStat(target);
  if (!stats) return undefined;
  if (!stats.isFile()) throw new Refusal(403, 'This is not a file.');
  if (stats.size > MAX_SOURCE_BYTES) throw tooLarge();
  try {
    return readFileSync(target);
  } catch (error) {
    throw new Refusal(500, refusal('read', target, error).reason);
  }
}

/** Refuses unless the file is as the page read it. `version` is `undefined` for a file that should not exist yet. */
function checkUnchanged(target: string, version: string | undefined, bytes: Uint8Array): void {
  const current = readSource(target);
  // The same bytes are a save sent again, after its answer was lost.
  if ((current && versionOf(current)) === version || current?.equals(bytes)) return;
  throw new Refusal(STATUS.changed, version ? CHANGED_ON_DISK : 'A file of this name already exists.');
}

/** A replaced file keeps its permissions. A rename would pass over the read-only mark that Perforce sets. */
function replaceFile(target: string, bytes: Uint8Array): void {
  const mode = tryStat(target)?.mode;
  if (mode !== undefined && !(mode & OWNER_MAY_WRITE)) throw new Refusal(403, 'This file is read-only.');
  try {
    writeOutput(target, bytes);
  } catch (error) {
    throw error instanceof BakeError ? new Refusal(500, error.reason) : error;
  }
  if (mode !== undefined && mode !== tryStat(target)?.mode) chmodSync(target, mode);
}

function bakeUnsaved(unsaved: DiskFile, options: BakeOptions): Promise<BakeResult> {
  const loader = new SourceLoader(undefined, async (path) =>
    samePath(path, unsaved.path) ? unsaved : readSourceFile(path),
  );
  return bakeWithLoader(loader, unsaved.path, options);
}

export class PreviewEditing {
  /** Reaches the page in the event stream, which no other origin can read. */
  readonly offer: EditOffer;
  readonly #folders: PreviewFolders;

  constructor(
    private readonly root: string,
    private readonly options: EditingOptions,
    private readonly listing: Listing,
  ) {
    this.#folders = new PreviewFolders(options.inputs, options.isExcluded);
    const folders = this.#folders.whole.map((folder) => listing.shown(resolve(folder, '*')).slice(0, -1));
    this.offer = { token: randomBytes(24).toString('base64url'), folders };
  }

  /** Never rejects. Gives `undefined` for a route that is not one of these. */
  answer(request: IncomingMessage, route: string, query: URLSearchParams): Promise<Reply> | undefined {
    const path = resolve(this.root, query.get('path') ?? '');
    const routes: Record<string, () => Promise<Reply>> = {
      'GET /source': () => this.#read(request, path),
      'PUT /source': () => this.#save(request, path),
      'GET /pictures': async () => json((await this.#folders.findPictures()).map(this.listing.shown)),
      'GET /picture': () => this.#readPicture(path),
    };
    return routes[`${request.method} ${route}`]?.().catch((error) => {
      if (error instanceof Refusal) return sentence(error.status, error.message);
      if (error instanceof BakeError) return { status: STATUS.unbakeable, ...json(this.listing.shownProblem(error)) };
      return sentence(500, `The preview met a fault: ${error}`);
    });
  }

  #checkToken({ headers }: IncomingMessage): void {
    const [given, wanted] = [String(headers[TOKEN_HEADER]), this.offer.token].map((text) => Buffer.from(text));
    if (given.length === wanted.length && timingSafeEqual(given, wanted)) return;
    throw new Refusal(403, "This request lacks the page's token.");
  }

  #targetOf(path: string): string {
    return this.#folders.source(path, this.listing.has(path));
  }

  async #read(request: IncomingMessage, path: string): Promise<Reply> {
    this.#checkToken(request);
    const bytes = readSource(this.#targetOf(path));
    if (!bytes) throw new Refusal(STATUS.missing, 'There is no such file.');
    return { type: 'application/octet-stream', body: bytes, headers: { ETag: versionOf(bytes) } };
  }

  async #save(request: IncomingMessage, path: string): Promise<Reply> {
    if (!isSameOrigin(request)) throw new Refusal(403, "Only the preview's own page may save.");
    this.#checkToken(request);
    const target = this.#targetOf(path);
    const version = request.headers['if-match'];
    const bytes = await readBody(request, MAX_SOURCE_BYTES);
    if (!bytes) throw tooLarge();
    checkUnchanged(target, version, bytes);

    const result = await bakeUnsaved({ path, bytes, identity: target }, this.options.bake);

    // The bake took time, so look again. From here to the write nothing else of this process can run.
    const settled = this.#targetOf(path);
    checkUnchanged(settled, version, bytes);
    replaceFile(settled, bytes);
    const saved = canonicalPath(path);
    this.options.onSave(saved, result);
    return { ...json(this.listing.record(saved, result)), headers: { ETag: versionOf(bytes) } };
  }

  async #readPicture(path: string): Promise<Reply> {
    const picture = this.#folders.picture(path);
    const stats = picture && tryStat(picture.target);
    if (!picture || !stats?.isFile()) throw new Refusal(STATUS.missing, 'There is no such picture.');
    if (stats.size > MAX_PICTURE_BYTES) throw new Refusal(413, 'This picture is too large.');
    const headers = { 'Content-Security-Policy': PICTURE_POLICY };
    return { type: picture.type, body: await readFile(picture.target), headers };
  }
}
