/** Reads one source and all that it refers to. Each file is read once, however often it is named. */
import { dirname, isAbsolute, join, resolve } from 'node:path';
import type { SplineDescription } from '../description.js';
import type { Warning } from '../errors.js';
import { MAX_DEPTH, MAX_SEGMENTS } from '../limits.js';
import { printable } from '../printable.js';
import { quote } from '../sources/messages.js';
import { nameUniquely, sourceBaseName } from '../sources/names.js';
import type { SourceFile } from '../sources/reader.js';
import { checkSize, countSegments } from '../sources/size.js';
import type { ImportContext } from '../sources/source-format/read.js';
import { looksGarbled } from '../sources/text.js';
import { WarningList } from '../warning-list.js';
import { readerFor, UNKNOWN_FORMAT } from './formats.js';
import { type DiskFile, readSourceFile } from './read-file.js';

/** An import keeps all of a file in memory, even to select one spline of it. */
const MAX_LOADED_SEGMENTS = 2 * MAX_SEGMENTS;

const URL_SCHEME = /^[a-z][a-z\d+.-]+:\/\//i;

type Splines = Map<string, SplineDescription>;
type Fail = (reason: string) => never;

export class SourceLoader implements ImportContext {
  private readonly files = new Map<string, DiskFile | undefined>();
  private readonly sources = new Map<string, Splines>();
  /** The sources being read, outermost first. */
  private readonly chain: DiskFile[] = [];
  private readonly shapes = new Set<SplineDescription['shape']>();
  private loadedSegments = 0;
  private readonly warningList = new WarningList();

  /** `readFile` lets a caller stand bytes that are not yet saved in for a file. */
  constructor(
    private readonly onDependency?: (absolutePath: string) => void,
    private readonly readFile = readSourceFile,
  ) {}

  get warnings(): Warning[] {
    return this.warningList.toArray();
  }

  // Readers may pass these two around as plain functions.
  readonly warn = (warning: Warning): void => {
    this.warningList.add(warning.reason, () => warning.location);
  };

  readonly open = async (path: string, from: SourceFile): Promise<SourceFile | undefined> =>
    URL_SCHEME.test(path) ? undefined : this.readOnce(follow(path, from));

  load(path: string, from: SourceFile, fail: Fail): Promise<Splines> {
    if (URL_SCHEME.test(path)) fail(`${quote(path)} is a URL, and nothing is ever fetched. Import a local copy.`);
    return this.loadPath(follow(path, from), (reason) => fail(`Cannot import ${quote(path)}. ${reason}`));
  }

  async loadPath(path: string, fail: Fail): Promise<Splines> {
    const read = readerFor(path) ?? fail(`This kind of file is not a source. ${UNKNOWN_FORMAT}`);
    const file = (await this.readOnce(path)) ?? fail('There is no such file.');
    const known = this.sources.get(file.identity);
    if (known) return known;

    const earlier = this.chain.findIndex(({ identity }) => identity === file.identity);
    if (earlier >= 0) {
      const cycle = [...this.chain.slice(earlier), file].map((link) => printable(link.path));
      fail(`The imports form a cycle: ${cycle.join(' → ')}.`);
    }
    if (this.chain.length > MAX_DEPTH) fail(`Imports are nested more than ${MAX_DEPTH} deep, which is the limit.`);

    this.chain.push(file);
    const found = await read(file, this);
    this.chain.pop();

    checkSize(found);
    this.countLoaded(found, fail);
    this.warnOfGarbledName(found);
    const named = found.length === 1 ? [{ ...found[0], name: found[0].name || sourceBaseName(path) }] : found;
    const splines = new Map(nameUniquely(named).map((spline) => [spline.name, spline]));
    this.sources.set(file.identity, splines);
    return splines;
  }

  /** Only the file's author knows which code page an unmarked file is in, and only names suffer from a wrong guess. */
  private warnOfGarbledName(splines: readonly SplineDescription[]): void {
    const spline = splines.find(({ name }) => looksGarbled(name));
    if (!spline) return;
    const reason = `The name ${quote(spline.name)} looks garbled. If it is, save the file as UTF-8.`;
    this.warn({ reason, location: spline.locate(['name']) });
  }

  private countLoaded(splines: readonly SplineDescription[], fail: Fail): void {
    for (const { shape } of splines) {
      if (!this.shapes.has(shape)) this.loadedSegments += Math.max(1, countSegments(shape));
      this.shapes.add(shape);
    }
    if (this.loadedSegments > MAX_LOADED_SEGMENTS) {
      fail(
        `The files read hold more than ${MAX_LOADED_SEGMENTS.toLocaleString('en')} segments in all, which is the limit.`,
      );
    }
  }

  private async readOnce(path: string): Promise<DiskFile | undefined> {
    // No file system allows this character, and Node throws at it.
    if (path.includes('\0')) return undefined;
    const absolutePath = resolve(path);
    if (!this.files.has(absolutePath)) {
      this.onDependency?.(absolutePath);
      this.files.set(absolutePath, await this.readFile(path));
    }
    return this.files.get(absolutePath);
  }
}

/** A reference written on Windows may have backslashes. */
function follow(reference: string, from: SourceFile): string {
  if (isAbsolute(reference)) return reference;
  return join(dirname(from.path), reference.replaceAll('\\', '/'));
}
