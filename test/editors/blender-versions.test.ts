import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { findInstalledBlender } from '../../src/node/blender/find.js';
import { versionOf } from '../../src/node/blender/header.js';
import { SCRIPT } from '../../src/node/blender/script.js';
import { blender, inBlender } from './blender-support.js';
import { failure, write } from './support.js';

test("the newest Blender is found in Windows's usual folder, and one in a user's Applications on macOS", () => {
  const folders = ['4.10', '4.5', '3.6'].map((version) => [`Blender Foundation/Blender ${version}/blender.exe`, '']);
  const mac = 'Applications/Blender.app/Contents/MacOS/Blender';
  const newest = write({ ...Object.fromEntries(folders), 'Blender Foundation/Blender 5.0/left-over': '', [mac]: '' });
  const root = join(newest, '../../..');
  for (const name of ['ProgramFiles', 'HOME', 'USERPROFILE']) vi.stubEnv(name, root);
  expect(findInstalledBlender('win32')).toBe(newest);
  expect(findInstalledBlender('darwin')).toMatch(/Blender\.app/);
  expect(findInstalledBlender('linux')).toBeUndefined();
});

describe.skipIf(!blender)('other versions of Blender', () => {
  let folder: string;
  let result: { version: number[]; animates: boolean[]; needed: boolean[]; warnings: { reason: string }[] };
  beforeAll(() => {
    // The objects that only later versions have are stood in for, with the members that their reference gives them.
    ({ folder, result } = inBlender(`
from types import SimpleNamespace as Fake
add("way", line())
save("plain.blend", compress=False)
save("small.blend", compress=True)
script = {"__name__": "script"}
exec(${JSON.stringify(SCRIPT)}, script)

bags = [Fake(slot_handle=slot, fcurves=[Fake(data_path=path)]) for slot, path in ((1, "location"), (2, "color"))]
action = Fake(layers=[Fake(strips=[Fake(channelbags=bags)])], fcurves=bags[0].fcurves)
users = [Fake(animation_data=Fake(action=action, action_slot_handle=slot, drivers=[], nla_tracks=[])) for slot in (1, 2)]
libraries = [
    Fake(packed_file=None, is_archive=archive, users_id=users, archive_libraries=archives)
    for archive, users, archives in ((True, [1], []), (False, [], [1]), (False, [1], [1]), (False, [1], []))
]
script["leading_to_curves"]([add("converted", bpy.data.hair_curves.new("data"))], 0)
result = {
    "version": bpy.app.version[:2],
    "animates": [script["animates"](user, ("location",)) for user in users],
    "needed": [script["is_needed"](library) for library in libraries],
    "warnings": script["warnings"],
}`));
  });
  const read = (name: string) => readFileSync(join(folder, name));

  test("a file's version is read from its header, however it is compressed", () => {
    for (const bytes of [read('plain.blend'), read('small.blend'), gzipSync(read('plain.blend'))]) {
      expect(versionOf({ path: '', bytes })).toEqual(result.version);
    }
  });

  test('a later file that cannot be opened is an error that names both versions', async () => {
    const later = Buffer.concat([Buffer.from('BLENDER17-01v1502'), read('plain.blend').subarray(12, 4000)]);
    const { reason } = await failure(write({ 'a.blend': later }));
    expect(reason).toContain(`saved by Blender 15.2, and Blender ${result.version.join('.')} cannot`);
  });

  test('an action that is shared through slots animates only the user of the slot that moves', () => {
    expect(result.animates).toEqual([true, false]);
  });

  test('an archive is not a dependency, nor is its parent unless something else is linked from that', () => {
    expect(result.needed).toEqual([false, false, true, true]);
  });

  test('an object of the type Curves is not taken for hair', () => {
    expect(result.warnings).toMatchObject([{ reason: expect.stringMatching(/^An object of the type Curves/) }]);
  });
});
