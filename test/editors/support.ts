import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bakeFile } from 'arcbake/node';
import { distanceAt, exactPointAt, readSplines } from 'arcbake/runtime';
import { afterAll, expect } from 'vitest';
import { BakeError } from '../../src/errors.js';

export const fixture = (path: string) => fileURLToPath(new URL(`../fixtures/${path}`, import.meta.url));

export const scratch = mkdtempSync(join(tmpdir(), 'arcbake editors [1] '));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** Writes files into a new folder, and gives the path of the first. */
export function write(files: Record<string, string | Uint8Array>) {
  const folder = mkdtempSync(join(scratch, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return join(folder, Object.keys(files)[0]);
}

export async function load(path: string) {
  const dependencies: string[] = [];
  const { bytes, report } = await bakeFile(path, { onDependency: (file) => dependencies.push(file) });
  return { set: readSplines(bytes), warnings: report.warnings, dependencies };
}

export async function failure(path: string) {
  const error = await bakeFile(path).then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(BakeError);
  return error as BakeError;
}

export const toArray = ({ x, y, z }, dimension = 3) => [x, y, z].slice(0, dimension);

export const pointAtParameter = (spline, t: number) =>
  toArray(exactPointAt(spline, distanceAt(spline, t)), spline.dimension);

export const gap = (a: number[], b: number[]) => Math.hypot(...a.map((value, axis) => value - b[axis]));

export function angleBetween(a: number[], b: number[]) {
  const unit = (vector: number[]) => vector.map((value) => value / Math.hypot(...vector));
  return 2 * Math.asin(Math.min(1, gap(unit(a), unit(b)) / 2));
}
