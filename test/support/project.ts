import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readSplines } from 'arcbake/runtime';
import { onTestFinished, vi } from 'vitest';

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));

/** A folder of files outside the checkout, removed when the test ends. */
export function createProject(files: Record<string, string | Uint8Array> = {}, parent = tmpdir()) {
  const root = realpathSync(mkdtempSync(join(parent, 'arcbake-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true, maxRetries: 3 }));
  const path = (name: string) => join(root, name);
  const project = {
    root,
    path,
    write(name: string, content: string | Uint8Array) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), content);
    },
    read: (name: string) => readFileSync(path(name)),
    remove: (name: string) => rmSync(path(name), { recursive: true }),
    has: (name: string) => existsSync(path(name)),
    /** The files below a folder, relative to it. */
    list: (folder = '.') =>
      readdirSync(path(folder), { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map((entry) => relative(path(folder), join(entry.parentPath, entry.name)).replaceAll('\\', '/'))
        .sort(),
    /** The length of the first spline of a baked file, to six decimals. */
    length: (name: string) => Number(readSplines(project.read(name)).get().length.toFixed(6)),
  };
  for (const [name, content] of Object.entries(files)) project.write(name, content);
  return project;
}

export type Project = ReturnType<typeof createProject>;

/** Retries until `check` stops throwing. */
export const eventually = <T>(check: () => T | Promise<T>) => vi.waitFor(check, { timeout: 30_000, interval: 10 });

const straight = (length: number) => ({
  type: 'polyline',
  points: [
    [0, 0],
    [length, 0],
  ],
});

/** A source with one straight spline along x. */
export const line = (length: number, fields = {}) => JSON.stringify({ ...straight(length), ...fields });

/** A source with a straight spline of each name and length. */
export const lines = (lengths: Record<string, number>) =>
  JSON.stringify({ splines: Object.entries(lengths).map(([name, length]) => ({ name, ...straight(length) })) });

export const svg = (content: string) => `<svg xmlns="http://www.w3.org/2000/svg">${content}</svg>`;
export const svgLine = (length: number) => svg(`<path id="road" d="M0 0H${length}"/>`);
export const importOf = (file: string) => JSON.stringify({ type: 'import', file });

/** A curved source of any size. */
export const wave = (segments: number, height = 5) =>
  JSON.stringify({
    type: 'catmull-rom',
    points: Array.from({ length: segments + 1 }, (_, index) => [
      index * 10,
      Math.round(height * Math.sin(index) * 100) / 100,
    ]),
  });

/** Has a misspelt key at line 3, column 3. */
export const BROKEN = '{\n  "type": "polyline",\n  "pionts": [[0, 0], [1, 0]]\n}\n';
