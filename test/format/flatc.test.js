// Holds the writer and the runtime's reader, which both go by slot numbers, against FlatBuffers' own tools.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bakeFile } from 'arcbake/node';
import { readSplines, upAt } from 'arcbake/runtime';
import { Vector3 } from 'three';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { expectNear, steps } from '../support/splines.js';
import { findTool } from '../support/tools.js';

const flatc = findTool('FLATC', 'flatc');
const compiler = findTool('CXX', 'g++', 'clang++');
const schema = fileURLToPath(new URL('../../schema/arcbake.fbs', import.meta.url));
const { bytes } = await bakeFile(new URL('../fixtures/golden/v1.spline.json', import.meta.url));

const polynomial = (record, x) => [4, 3, 2, 1, 0].reduce((sum, power) => sum * x + record[`bend${power}`], 0);

/** The lookup as docs/binary-format.md gives it, on flatc's JSON. */
function pointByTheDocs(spline, distance) {
  const { spans, degree, dimension, points, weights } = spline;
  let index = spline.buckets[Math.floor(distance * spline.bucket_scale)] * spline.bucket_unit;
  while (distance > spans[index + 1].distance) index++;
  const [span, next] = [spans[index], spans[index + 1]];
  const u = (distance - span.distance) / (next.distance - span.distance);
  const w = { 0: u, 1: Math.sqrt(u), '-1': 1 - Math.sqrt(1 - u) }[span.warp];
  const segment = Math.floor(span.position);
  const t = span.position - segment + (next.position - span.position) * (w + w * (1 - w) * polynomial(span, w));
  let row = Array.from({ length: degree + 1 }, (_, i) => {
    const first = (segment * degree + i) * dimension;
    return [...points.slice(first, first + dimension), 1].map((x) => x * (weights?.[segment * (degree + 1) + i] ?? 1));
  });
  while (row.length > 1) row = row.slice(1).map((to, i) => to.map((x, axis) => (1 - t) * row[i][axis] + t * x));
  return { point: row[0].slice(0, -1).map((x) => x / row[0].at(-1)), position: segment + t };
}

function upByTheDocs(spline, distance, tangent) {
  const { position } = pointByTheDocs(spline, distance);
  const index = spline.frames.findLastIndex((key) => key.position <= position);
  const key = spline.frames[index];
  const x = (position - key.position) / ((spline.frames[index + 1]?.position ?? spline.segment_count) - key.position);
  const angle =
    (1 - x) * key.start_angle + x * key.end_angle + (x * (1 - x) * polynomial(key, x)) / 8192 + spline.twist * distance;
  return new Vector3(key.axis_x, key.axis_y, key.axis_z)
    .projectOnPlane(tangent)
    .normalize()
    .applyAxisAngle(tangent, angle);
}

describe.skipIf(!flatc)('flatc', () => {
  let folder;
  let json;
  const run = (program, ...words) => execFileSync(program, words, { cwd: folder, encoding: 'utf8' });

  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'arcbake-flatc-'));
    writeFileSync(join(folder, 'set.arcb'), bytes);
    run(flatc, '--json', '--strict-json', '--defaults-json', schema, '--', 'set.arcb');
    json = JSON.parse(readFileSync(join(folder, 'set.json'), 'utf8'));
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  test('finds each field under its name', () => {
    const [ring, coaster] = json.splines;
    expect(json).toMatchObject({ version: 1, size: bytes.length });
    expect(ring).toMatchObject({
      name: 'ring',
      closed: true,
      dimension: 2,
      degree: 2,
      segment_count: 4,
      knots: [0, 2, 4, 6, 8],
    });
    expect(ring.markers.map(({ name }) => name)).toEqual(['top', 'süd']);
    expectNear([ring.length, ring.markers[0].distance], [20 * Math.PI, 5 * Math.PI], 1e-9);
    expect(ring.channels[0]).toMatchObject({ name: 'colour', array_length: 2, values: [0, 1, 1, 0, 0, 1] });
    expectNear(ring.motion.flatMap(Object.values), [0, 0, 0, 10 * Math.PI, 4, 20 * Math.PI, 0, 0], 1e-9);
    expect(coaster).toMatchObject({ tolerance: 0.01, speed_tolerance: 0.005, bounds: { length: 18 } });
  });

  test("gives what a reader written from the docs needs to match the runtime's answers", () => {
    for (const [index, spline] of [...readSplines(bytes)].entries()) {
      for (const distance of steps(0.999 * spline.length, 200)) {
        // flatc prints a float to six places.
        expectNear(pointByTheDocs(json.splines[index], distance).point, spline.pointAt(distance), 1e-4);
        if (!json.splines[index].frames) continue;
        const tangent = spline.tangentAt(distance, new Vector3());
        expectNear(upByTheDocs(json.splines[index], distance, tangent), upAt(spline, distance), 1e-4);
      }
    }
  });

  test('writes a file, in its own layout, that the runtime reads', () => {
    writeFileSync(join(folder, 'again.json'), JSON.stringify({ ...json, size: 0 }));
    run(flatc, '--binary', schema, 'again.json');
    const set = readSplines(readFileSync(join(folder, 'again.arcb')));
    expectNear(set.get('ring').pointAt(10), [10 * Math.cos(1), 10 * Math.sin(1)], 1e-3);
    expectNear(set.get('eased').pointAt(10), [6, 8], 1e-3);
  });

  test.skipIf(!compiler)("generates a C++ verifier that accepts the file, but not the file's first half", () => {
    const main = `#include <cstdio>
      #include "arcbake_generated.h"
      alignas(8) static uint8_t bytes[1 << 20];
      int main() {
        size_t size = fread(bytes, 1, sizeof bytes, fopen("set.arcb", "rb"));
        flatbuffers::Verifier whole(bytes, size), half(bytes, size / 2);
        printf("%d %d", arcbake::VerifySplineSetBuffer(whole), arcbake::VerifySplineSetBuffer(half));
      }`;
    writeFileSync(join(folder, 'verify.cpp'), main);
    run(flatc, '--cpp', schema);
    run(compiler, 'verify.cpp', '-o', 'verify');
    expect(run(join(folder, 'verify'))).toBe('1 0');
  });
});
