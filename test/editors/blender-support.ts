import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, vi } from 'vitest';
import { findTool } from '../support/tools.js';
import { scratch, write } from './support.js';

export const blender = findTool('BLENDER', 'blender');

beforeEach(() => {
  vi.stubEnv('ARCBAKE_CACHE', join(scratch, 'cache'));
});
afterEach(() => {
  vi.unstubAllEnvs();
});

const PRELUDE = `
import json, math, os, sys
import bpy
from mathutils import Matrix, Vector

folder = sys.argv[-1]
result = {}
HILLS = [(0, 0, 0), (6, 1, 1), (9, 6, 4), (4, 10, 1), (-3, 8, 3), (-5, 3, -1), (-3, 1, 0), (-2, -2, 1), (-1, -1, 0)]

def reset():
    bpy.ops.wm.read_homefile(use_empty=True)

def add(name, data=None, collection=None, **settings):
    ob = bpy.data.objects.new(name, data)
    (collection or bpy.context.scene.collection).objects.link(ob)
    for key, value in settings.items():
        setattr(ob, key, value)
    return ob

def curve(kind, points, tilts=(), weights=(), **settings):
    data = bpy.data.curves.new("data", "CURVE")
    data.dimensions = "3D"
    spline = data.splines.new(kind)
    controls = spline.bezier_points if kind == "BEZIER" else spline.points
    controls.add(len(points) - 1)
    for key, value in settings.items():
        setattr(spline if hasattr(spline, key) else data, key, value)
    for index, (control, point) in enumerate(zip(controls, points)):
        control.co = point if kind == "BEZIER" else (*point, weights[index] if weights else 1)
        control.tilt = tilts[index] if tilts else 0
    for control in spline.bezier_points:
        control.handle_left_type = control.handle_right_type = "AUTO"
    return data

def line(length=1):
    return curve("POLY", [(0, 0, 0), (length, 0, 0)])

def save(name, **options):
    bpy.ops.wm.save_as_mainfile(filepath=os.path.join(folder, name), **options)

def vertices(ob):
    """What Blender draws, in the world, in glTF's axes."""
    drawn = ob.evaluated_get(bpy.context.evaluated_depsgraph_get())
    mesh = drawn.to_mesh()
    return [[x, z, -y] for x, y, z in (drawn.matrix_world @ v.co for v in (mesh.vertices if mesh else []))]

reset()
`;

/** Runs Python in Blender, and gives the folder that it saved files in and what it put in `result`. */
export function inBlender(python: string) {
  const script = write({
    'make.py': `${PRELUDE}\n${python}\nwith open(os.path.join(folder, "result"), "w") as out: json.dump(result, out)`,
  });
  const folder = join(script, '..');
  const args = ['--background', '--factory-startup', '--python-exit-code', '1', '--python', script, '--', folder];
  execFileSync(blender, args, { stdio: 'pipe', timeout: 100_000 });
  return { folder, result: JSON.parse(readFileSync(join(folder, 'result'), 'utf8')) };
}
