import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BakeError } from 'arcbake';
import { bakeFile } from 'arcbake/node';
import { markerDistance, markerNames, readSplines, type Spline } from 'arcbake/runtime';
import { expect, onTestFinished } from 'vitest';

export const fixture = (path: string) => fileURLToPath(new URL(`../fixtures/${path}`, import.meta.url));

/** Writes files to a folder that lasts for the test, and gives the path of the first. */
export function write(files: Record<string, string | Uint8Array | object>) {
  const folder = mkdtempSync(join(tmpdir(), 'arcbake-sources-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const isRaw = typeof content === 'string' || content instanceof Uint8Array;
    writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content, null, 1));
  }
  return join(folder, Object.keys(files)[0]);
}

export async function load(path: string) {
  const { bytes, report } = await bakeFile(path);
  return { bytes, report, set: readSplines(bytes), warnings: report.warnings.map(({ reason }) => reason) };
}

export async function faultOf(path: string): Promise<BakeError> {
  const error = await bakeFile(path).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(BakeError);
  return error;
}

export function expectAt(spline: Spline, distance: number, expected: number[], within = 1e-3) {
  const actual = spline.pointsAt([distance], new Float64Array(spline.dimension));
  expect(spline.dimension).toBe(expected.length);
  const error = Math.hypot(...expected.map((value, axis) => value - actual[axis]));
  expect(error, `${spline.name} at ${distance} is at ${actual}, not ${expected}`).toBeLessThanOrEqual(within);
}

/** The distance of each marker, to four decimals. */
export const markersOf = (spline: Spline) =>
  Object.fromEntries(markerNames(spline).map((name) => [name, Number(markerDistance(spline, name).toFixed(4))]));
