import { join } from 'node:path';
import { closestDistance, dataOf, durationOf, exactPointAt, markerDistance, markerNames } from 'arcbake/runtime';
import { beforeAll, describe, expect, test } from 'vitest';
import { blender, inBlender } from './blender-support.js';
import { failure, gap, load, toArray } from './support.js';

describe.skipIf(!blender)('a scene made in Blender', () => {
  let folder: string;
  let drawn: Record<string, number[][]>;
  beforeAll(() => {
    ({ folder, result: drawn } = inBlender(`
import numpy
numpy.bool = bool  # Blender 3.4's exporter uses this name, which later NumPy lacks.

def export(name, **options):
    bpy.ops.export_scene.gltf(filepath=os.path.join(folder, name), export_apply=True, export_extras=True, **options)

routes = bpy.data.collections.new("Routes")
bpy.context.scene.collection.children.link(routes)
bpy.context.scene["arcbake_tolerance"] = 0.01
rig = add("rig", location=(1, 2, 3), rotation_euler=(0.3, 0.5, 0.7), scale=(2, 2, 2))
corner = [(0, 0, 0), (3, 0, 0), (3, 4, 0)]
rail = add("rail", curve("POLY", corner), routes, parent=rig)
rail["speed"] = 7.0
rail["arcbake_reverse"] = True
rail["cargo"] = {"coal": [1, 2], "name": "é"}
add("halt", parent=rail, location=(3, 1, 0))["arcbake_wait"] = 1.5
add("lookout", parent=rail, location=(0, 3, 0))
add("smoothed", curve("POLY", corner))["smooth"] = True
add("loop", curve("BEZIER", HILLS[:5], use_cyclic_u=True), parent=rig, scale=(1, -1, 3))
bpy.ops.mesh.primitive_cube_add()
result = {name: vertices(bpy.data.objects[name]) for name in ("rail", "loop")}
save("scene.blend")
export("scene.glb", use_mesh_edges=True)
export("separate é.gltf", use_mesh_edges=True, export_format="GLTF_SEPARATE")
export("embedded.gltf", use_mesh_edges=True, export_format="GLTF_EMBEDDED")
export("forgot.glb")
rail["arcbake_round"] = "wide"
save("bad.blend")`));
  });

  describe.each(['scene.blend', 'scene.glb', 'separate é.gltf', 'embedded.gltf'])('%s', (name) => {
    test('passes through the points that Blender draws', async () => {
      const { set, warnings } = await load(join(folder, name));
      expect([set.names.toSorted(), warnings]).toEqual([['loop', 'rail', 'smoothed'], []]);
      expect([set.get('loop').closed, set.get('rail').closed]).toEqual([true, false]);
      for (const [object, points] of Object.entries(drawn)) {
        const spline = set.get(object);
        for (const [x, y, z] of points) {
          expect(gap(toArray(exactPointAt(spline, closestDistance(spline, { x, y, z }))), [x, y, z])).toBeLessThan(
            0.011,
          );
        }
      }
    });

    test('has the settings, data and markers of its custom properties and empties', async () => {
      const { set } = await load(join(folder, name));
      const rail = set.get('rail');
      const layer = name.endsWith('.blend') ? 'Routes' : undefined;
      expect(dataOf(rail)).toEqual({ layer, speed: 7, cargo: { coal: [1, 2], name: 'é' } });
      expect([markerNames(rail), markerDistance(rail, 'halt')]).toEqual([['halt'], expect.closeTo(6, 4)]);
      expect([durationOf(rail), rail.tolerance]).toEqual([expect.closeTo(2 + 1.5, 4), 0.01]);
      expect(set.get('smoothed').length).toBeGreaterThan(7.05);
    });
  });

  test('an export without Loose Edges is told so', async () => {
    expect((await failure(join(folder, 'forgot.glb'))).reason).toContain('Loose Edges');
  });

  test('a bad setting names its object and property', async () => {
    expect((await failure(join(folder, 'bad.blend'))).message).toMatch(/bad\.blend: rail\["arcbake_round"\]: .*"wide"/);
  });
});
