// The optional fields of format version 1 that its first golden file lacks.
import { readFileSync } from 'node:fs';
import { bakeFile } from 'arcbake/node';
import { channelAt, dataOf, exitsOf, readSplines, timeAtDistance } from 'arcbake/runtime';
import { expect, test } from 'vitest';
import { ChannelField, MarkerField, SetField, SplineField } from '../../runtime/file/format.js';
import { expectNear } from '../support/splines.js';

const golden = (name) => new URL(`../fixtures/golden/${name}`, import.meta.url);

test.each([
  ['the golden file', () => readFileSync(golden('v1-routes.arcb'))],
  ['its source, baked today', async () => (await bakeFile(golden('v1-routes.spline.json'))).bytes],
])('%s has its exits, data, waits and smooth channel', async (_, getBytes) => {
  const [main, shortCut] = readSplines(await getBytes());
  const [[fork], [merge]] = [exitsOf(main), exitsOf(shortCut)];
  expect([fork.to, merge.to, dataOf(main), dataOf(shortCut)]).toEqual([
    shortCut,
    main,
    { toll: [1, 'süd'] },
    undefined,
  ]);
  expectNear([fork.distance, fork.toDistance, merge.distance, merge.toDistance], [21, 0, 15, 32 + 2.5 * Math.PI], 1e-9);
  // Between two level stretches, a smooth channel is 3x² − 2x³.
  expectNear([channelAt(main, 'width', 10), timeAtDistance(main, 10)], [1 + 2 * (3 / 16 - 2 / 64), 8], 1e-9);
});

test.each(Object.entries({ SplineSet: SetField, Spline: SplineField, Marker: MarkerField, Channel: ChannelField }))(
  'the slots of %s are the fields of the schema, in order, and then their count',
  (table, slots) => {
    const schema = readFileSync(new URL('../../schema/arcbake.fbs', import.meta.url), 'utf8');
    const [, body] = new RegExp(`^table ${table} {(.*?)^}`, 'ms').exec(schema);
    const fields = [...body.matchAll(/^ {2}(\w+):/gm)].map(([, name]) => name.replaceAll('_', ''));
    const names = Array.from({ length: slots.Count }, (_, slot) => slots[slot].toLowerCase());
    expect(names).toEqual(fields);
  },
);
