/** The files that the preview's page may name: sources to edit and pictures to trace, inside the watched folders. */
import { lstatSync, realpathSync } from 'node:fs';
import { dirname, extname, join, relative, sep } from 'node:path';
import { glob } from 'tinyglobby';
import { isEditablePath } from '../preview/protocol.js';
import { isSkippedName, parseInput, tryStat } from './find-sources.js';
import { isInside } from './paths.js';
import { Refusal } from './preview-http.js';

const PICTURE_TYPES = new Map([
  ['.png', 'image/png'],
  ['.jpg', 'image/jpeg'],
  ['.jpeg', 'image/jpeg'],
  ['.webp', 'image/webp'],
  ['.avif', 'image/avif'],
  ['.gif', 'image/gif'],
  ['.svg', 'image/svg+xml'],
]);

/** Windows has no such file names, or takes them for a device or for a stream inside another file. */
const UNPORTABLE_NAME = /[<>:"|?*\\\p{Cc}]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/iu;

const pictureType = (path: string): string | undefined => PICTURE_TYPES.get(extname(path).toLowerCase());
const namesBetween = (folder: string, path: string): string[] => relative(folder, path).split(sep);
const holds = (folder: string, path: string): boolean =>
  isInside(folder, path) && !namesBetween(folder, path).some(isSkippedName);

/** Where a path leads once links are followed, even if its last parts do not exist yet. None for a broken link. */
function followLinks(path: string): string | undefined {
  let existing = path;
  try {
    while (!lstatSync(existing, { throwIfNoEntry: false }) && existing !== dirname(existing)) {
      existing = dirname(existing);
    }
    return join(realpathSync(existing), relative(existing, path));
  } catch {
    return undefined;
  }
}

/** Where a path leads, if it is inside one of some folders both as it is written and once links are followed. */
function confine(path: string, folders: readonly string[]): string | undefined {
  // The spelling is checked first, so that nothing outside is so much as looked at.
  const target = folders.some((folder) => holds(folder, path)) ? followLinks(path) : undefined;
  const realFolders = folders.flatMap((folder) => followLinks(folder) ?? []);
  return target && realFolders.some((folder) => holds(folder, target)) ? target : undefined;
}

/** All paths are absolute. */
export class PreviewFolders {
  /** The folders that are watched whole. Only there is a new file sure to be baked. */
  readonly whole: string[];
  /** Each watched file or folder, and the folder that each glob starts from. */
  readonly #roots: string[];
  readonly #pictureFolders: string[];

  constructor(
    inputs: readonly string[],
    private readonly isExcluded: (path: string) => boolean = () => false,
  ) {
    const parsed = inputs.map((input) => parseInput(input));
    this.whole = parsed.filter(({ text }) => tryStat(text)?.isDirectory()).map(({ path }) => path);
    this.#roots = parsed.map(({ path }) => path);
    this.#pictureFolders = [...new Set(parsed.map(({ path, pattern }) => (pattern ? path : dirname(path))))];
  }

  /** The file to read or write for a source. `isListed` says whether the preview already shows it. */
  source(path: string, isListed: boolean): string {
    const wrongKind = new Refusal(403, 'Only a *.spline.json file can be edited here.');
    if (!isEditablePath(path)) throw wrongKind;
    const folders = isListed ? this.#roots : this.whole;
    const target = confine(path, folders);
    if (!target || this.isExcluded(path) || this.isExcluded(target)) {
      throw new Refusal(403, 'This file is outside the watched folders, or a link leads out of them.');
    }
    if (!isEditablePath(target)) throw wrongKind;
    const names = isListed ? [] : namesBetween(folders.find((folder) => holds(folder, path)) ?? path, path);
    if (names.some((name) => UNPORTABLE_NAME.test(name))) {
      throw new Refusal(403, 'Windows does not allow this file name. Choose another.');
    }
    return target;
  }

  /** The file to read for a picture, and its media type. */
  picture(path: string): { target: string; type: string } | undefined {
    const target = this.isExcluded(path) ? undefined : confine(path, this.#pictureFolders);
    const type = target && pictureType(target);
    return target && type ? { target, type } : undefined;
  }

  async findPictures(): Promise<string[]> {
    const options = { ignore: ['**/node_modules/**'], followSymbolicLinks: false };
    const found = await Promise.all(
      this.#pictureFolders.map(async (cwd) => (await glob('**/*', { ...options, cwd })).map((name) => join(cwd, name))),
    );
    return [...new Set(found.flat())].filter((path) => pictureType(path) && !this.isExcluded(path)).sort();
  }
}
