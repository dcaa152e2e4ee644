import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { NoSplinesError } from '../../src/node/bake-file.js';
import { blender, inBlender } from './blender-support.js';
import { failure, load, scratch, write } from './support.js';

const withoutBlender = () => vi.stubEnv('BLENDER', join(scratch, 'absent'));
const lengths = async (path: string) => [...(await load(path)).set].map(({ length }) => Math.round(length));

describe('without a working Blender', () => {
  const file = () => write({ 'a.blend': 'BLENDER-v304' });

  test('the error says how to point at it', async () => {
    vi.stubEnv('BLENDER', '');
    vi.stubEnv('PATH', scratch);
    expect((await failure(file())).reason).toMatch(/none was found on the PATH\. Set BLENDER/);
    withoutBlender();
    expect((await failure(file())).reason).toMatch(/absent" could not be started \(ENOENT\)\. Set BLENDER/);
  });

  test('a file of another kind is named as such', async () => {
    withoutBlender();
    expect((await failure(write({ 'a.blend': '' }))).reason).toBe('This is not a Blender file.');
    expect((await failure(write({ 'a.blend': 'version https://git-lfs.github.com/spec/v1' }))).reason).toMatch(/LFS/);
  });

  test.skipIf(process.platform === 'win32')('one that hangs is stopped at the time limit', async () => {
    const program = write({ blender: '#!/bin/sh\nexec sleep 600\n' });
    chmodSync(program, 0o755);
    vi.stubEnv('BLENDER', program);
    vi.stubEnv('ARCBAKE_BLENDER_TIMEOUT', '0.2');
    expect((await failure(file())).reason).toMatch(/within 0\.2 s\. Set ARCBAKE_BLENDER_TIMEOUT/);
  });
});

describe.skipIf(!blender)('running Blender', () => {
  let folder: string;
  beforeAll(() => {
    ({ folder } = inBlender(`
save("empty.blend")
add("way", line(3))
text = bpy.data.texts.new("startup.py")
text.write("open(%r, 'w').close()" % os.path.join(folder, "ran"))
text.use_module = True
save("plain.blend")

def link(path, name, into=None):
    with bpy.data.libraries.load(os.path.join(folder, path), link=True) as (_, wanted):
        wanted.collections = [name]
    add(name, None, into, instance_type="COLLECTION", instance_collection=wanted.collections[0])

def kit(name):
    collection = bpy.data.collections.new(name)
    bpy.context.scene.collection.children.link(collection)
    return collection

def save_linked(name):
    save(name)
    bpy.ops.file.make_paths_relative()
    save(name)

os.makedirs(os.path.join(folder, "kits", "parts"))
for name, length in (("longer.blend", 7), ("kits/parts/rail.blend", 5)):
    reset()
    add("rail", line(length), kit("rails"))
    save(name)
reset()
link("kits/parts/rail.blend", "rails", kit("yard"))
save_linked("kits/yard.blend")
reset()
link("kits/yard.blend", "yard")
add("way", line(3))
save_linked("linked.blend")`));
  });

  /** Some of the files in a folder of their own, with an empty cache. */
  function fresh(name = 'plain.blend', as = name) {
    const path = write({ [as]: readFileSync(join(folder, name)) });
    vi.stubEnv('ARCBAKE_CACHE', join(path, '../cache'));
    return path;
  }

  test('scripts in the file do not run', async () => {
    expect(await lengths(fresh())).toEqual([3]);
    expect(existsSync(join(folder, 'ran'))).toBe(false);
  });

  test('a relative path that looks like an option is a file', async () => {
    const here = process.cwd();
    process.chdir(join(fresh('plain.blend', '--help é (1).BLEND'), '..'));
    try {
      expect(await lengths('--help é (1).BLEND')).toEqual([3]);
    } finally {
      process.chdir(here);
    }
  });

  test('a file with no curves holds no splines', async () => {
    expect(await failure(fresh('empty.blend'))).toBeInstanceOf(NoSplinesError);
  });

  test("a truncated file is an error with Blender's own words", async () => {
    const path = write({ 'cut.blend': readFileSync(join(folder, 'plain.blend')).subarray(0, 5000) });
    expect((await failure(path)).message).toMatch(/cut\.blend: Blender could not read the file: .*said: .*Error/i);
  });

  test('the same content needs no Blender again, under any name, but other content does', async () => {
    const path = fresh();
    await load(path);
    withoutBlender();
    expect(await lengths(write({ 'copy.blend': readFileSync(path) }))).toEqual([3]);
    cpSync(join(folder, 'longer.blend'), path);
    expect((await failure(path)).reason).toMatch(/needs Blender/);
  });

  test('a damaged cache entry is replaced', async () => {
    const path = fresh();
    await load(path);
    const cache = join(path, '../cache/blender');
    const [entry] = readdirSync(cache).map((name) => join(cache, name));
    const sound = readFileSync(entry, 'utf8');
    expect(sound).toContain('[3,0,0');
    writeFileSync(entry, sound.replace('[3,0,0', '[4,0,0'));
    expect(await lengths(path)).toEqual([3]);
    expect(readFileSync(entry, 'utf8')).toBe(sound);
  });

  test('a cache that cannot be written does no harm', async () => {
    const path = fresh();
    vi.stubEnv('ARCBAKE_CACHE', path);
    expect(await lengths(path)).toEqual([3]);
  });

  test('linked libraries, and theirs, are dependencies, and a change to one is seen', async () => {
    const path = fresh('linked.blend');
    const [yard, rail] = ['yard.blend', 'parts/rail.blend'].map((name) => join(path, '../kits', name));
    cpSync(join(folder, 'kits'), join(path, '../kits'), { recursive: true });
    const { set, dependencies } = await load(path);
    expect(set.names).toEqual(['way', 'yard/rails/rail']);
    expect(dependencies.sort()).toEqual([path, yard, rail].sort());

    cpSync(join(folder, 'longer.blend'), rail);
    expect(await lengths(path)).toEqual([3, 7]);
    rmSync(rail);
    expect((await load(path)).warnings).toMatchObject([
      { reason: expect.stringMatching(/rail\.blend" was not found/) },
    ]);
  });
});
