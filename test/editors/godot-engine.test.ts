import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { distanceAt, upAt } from 'arcbake/runtime';
import { beforeAll, describe, expect, test } from 'vitest';
import { findTool } from '../support/tools.js';
import { angleBetween, fixture, gap, load, pointAtParameter, scratch, toArray, write } from './support.js';

const godot = findTool('GODOT3', 'godot3-server', 'godot3');

/** Prints each path of each scene: its points in the world by parameter, its length, and its tilted up vectors. */
const PROBE = `
extends SceneTree

func listed(v):
	return [v.x, v.y, v.z] if v is Vector3 else [v.x, v.y]

func collect(node, found):
	if (node is Path or node is Path2D) and node.curve:
		var curve = node.curve
		var place = node.get_global_transform()
		var samples = []
		for step in range(1, 8 * (curve.get_point_count() - 1)):
			var point = curve.interpolatef(step / 8.0)
			var sample = {"t": step / 8.0, "point": listed(place.xform(point))}
			if node is Path:
				sample.up = listed(place.basis.xform(curve.interpolate_baked_up_vector(curve.get_closest_offset(point), true)))
			samples.append(sample)
		var length = 0.0
		var baked = curve.get_baked_points()
		for index in range(1, baked.size()):
			length += place.xform(baked[index]).distance_to(place.xform(baked[index - 1]))
		found.append({"samples": samples, "length": length})
	for child in node.get_children():
		collect(child, found)
	return found

func _idle(_delta):
	var scenes = {}
	for name in ["level", "flat", "odd"]:
		var scene = load("res://scenes/%s.tscn" % name).instance()
		root.add_child(scene)
		scenes[name] = collect(scene, [])
	print("RESULT ", to_json(scenes))
	quit()
`;

describe.skipIf(!godot)('compared with Godot 3 itself', () => {
  let scenes: Record<string, { length: number; samples: { t: number; point: number[]; up: number[] }[] }[]>;
  beforeAll(() => {
    const probe = write({ 'probe.gd': PROBE });
    const project = join(probe, '..');
    cpSync(fixture('godot/three'), project, { recursive: true });
    const env = { ...process.env, XDG_DATA_HOME: scratch, XDG_CONFIG_HOME: scratch, XDG_CACHE_HOME: scratch };
    const args = ['--no-window', '--path', project, '--script', 'probe.gd'];
    const output = execFileSync(godot, args, { encoding: 'utf8', env, stdio: 'pipe', timeout: 60_000 });
    scenes = JSON.parse(/^RESULT (.*)$/m.exec(output)[1]);
  });

  test.each(['level', 'flat', 'odd'])('the paths of %s.tscn have the same order, points and lengths', async (name) => {
    const { set, warnings } = await load(fixture(`godot/three/scenes/${name}.tscn`));
    expect(warnings).toEqual([]);
    expect(set.names).toHaveLength(scenes[name].length);
    for (const [index, { samples, length }] of scenes[name].entries()) {
      const spline = set.get(index);
      expect(spline.length / length, spline.name).toBeCloseTo(1, 3);
      for (const { t, point } of samples)
        expect(gap(pointAtParameter(spline, t), point), spline.name).toBeLessThan(2e-4);
    }
  });

  test.each(['level', 'odd'])('in %s.tscn the way up is the same, on turned and mirrored nodes too', async (name) => {
    const { set } = await load(fixture(`godot/three/scenes/${name}.tscn`));
    for (const [index, { samples }] of scenes[name].entries()) {
      const spline = set.get(index);
      // A shear leaves Godot's up vector askew to the curve.
      if (spline.name === 'Sheared') continue;
      for (const { t, up } of samples) {
        const baked = toArray(upAt(spline, distanceAt(spline, t)));
        expect(angleBetween(baked, up), `${spline.name} at ${t}`).toBeLessThan(0.01);
      }
    }
  });
});
