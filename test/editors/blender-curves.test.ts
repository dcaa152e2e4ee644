import { join } from 'node:path';
import { closestDistance, exactPointAt, upAt } from 'arcbake/runtime';
import { describe, expect, test } from 'vitest';
import { blender, inBlender } from './blender-support.js';
import { angleBetween, gap, load, pointAtParameter, toArray } from './support.js';

describe.skipIf(!blender)('compared with Blender itself', () => {
  test('Bézier and poly curves have the same points and lengths, in the world and in the axes of glTF', async () => {
    const { folder, result } = inBlender(`
parent = add("parent", location=(1, 2, 3), rotation_euler=(0.3, 0.5, 0.7), scale=(2, 1, -0.5))
for kind in ("BEZIER", "POLY"):
    for cyclic in (False, True):
        for placed in (False, True):
            data = curve(kind, HILLS[:5], use_cyclic_u=cyclic, resolution_u=8)
            ob = add("%s %s %s é道" % (kind, cyclic, placed), data, parent=parent if placed else None)
            length = None if placed else data.splines[0].calc_length(resolution=1024)
            result[ob.name] = {"cyclic": cyclic, "points": vertices(ob), "length": length}
save("curves.blend", compress=True)`);
    const { set, warnings } = await load(join(folder, 'curves.blend'));
    expect([set.names, warnings]).toEqual([Object.keys(result).sort(), []]);
    for (const spline of set) {
      const { cyclic, points, length } = result[spline.name];
      expect([spline.closed, spline.segmentCount]).toEqual([cyclic, cyclic ? 5 : 4]);
      if (length) expect(spline.length / length).toBeCloseTo(1, 4);
      const steps = spline.name.startsWith('POLY') ? 1 : 8;
      // Blender starts to draw a cyclic spline at one point or another, by its version.
      const baked = points.map((_, step) => pointAtParameter(spline, step / steps));
      for (const point of points) expect(Math.min(...baked.map((other) => gap(point, other)))).toBeLessThan(1e-4);
    }
  });

  test('NURBS curves of every order and knot mode have the same points', async () => {
    const { folder, result } = inBlender(`
import itertools
for count, order, cyclic, endpoint, bezier in itertools.product(range(3, 10), range(2, 7), *[(False, True)] * 3):
    weights = [1, 2, 0.5, 1, 3, 1, 0.7, 1, 2]
    data = curve("NURBS", HILLS[:count], weights=weights, order_u=order, resolution_u=3,
        use_cyclic_u=cyclic, use_endpoint_u=endpoint, use_bezier_u=bezier)
    add("points %d order %d cyclic %d endpoint %d bezier %d" % (count, order, cyclic, endpoint, bezier), data)
result = {ob.name: vertices(ob) for ob in bpy.data.objects}
save("nurbs.blend")`);
    const { set, warnings } = await load(join(folder, 'nurbs.blend'));
    expect(set.names).toEqual(Object.keys(result));
    // Where the count of points does not suit the settings, Blender draws only the points.
    const unsuited = set.names.filter((name) => name.startsWith(`points ${result[name].length} `));
    expect(unsuited.length).toBeLessThan(set.names.length / 4);
    expect(warnings.map(({ location }) => location.field)).toEqual(unsuited);
    for (const spline of set) {
      const points = result[spline.name];
      const step = spline.segmentCount / (points.length - (spline.closed ? 0 : 1));
      const worst = Math.max(...points.map((point, index) => gap(point, pointAtParameter(spline, index * step))));
      expect(worst, spline.name).toBeLessThan(1e-3);
    }
  });

  test('the frame stands as an extruded ribbon does, for each tilt, twist method and placing', async () => {
    const { folder, result } = inBlender(`
def without_snap(middles, ups):
    """Blender 3.4 leaves a loop's leftover twist at the seam. This spreads any such snap over the rungs."""
    count = len(ups)
    tangents = [(middles[(i + 1) % count] - middles[i - 1]).normalized() for i in range(count)]
    last = tangents[-1].rotation_difference(tangents[0]) @ ups[-1]
    snap = math.atan2(last.cross(ups[0]).dot(tangents[0]), last.dot(ups[0]))
    return [Matrix.Rotation(snap * i / count, 3, tangents[i]) @ ups[i] for i in range(count)]

TILTS = [0.3, -0.8, 1.2, 3.6, 2, 0.5]
cases = {
    "untilted": curve("BEZIER", HILLS[:6]),
    "loop": curve("BEZIER", HILLS[:6], TILTS, use_cyclic_u=True),
    "z-up": curve("BEZIER", HILLS[:6], TILTS, twist_mode="Z_UP"),
    "z-up loop": curve("BEZIER", HILLS[:6], TILTS, twist_mode="Z_UP", use_cyclic_u=True),
    "nurbs": curve("NURBS", HILLS[:6], TILTS, [1, 2, 1, 0.5, 1, 1], order_u=4, use_endpoint_u=True),
    "nurbs without endpoint": curve("NURBS", [(0, 0, 0), (10, 0, 6), (10, 10, 6), (10, 20, 6), (10, 30, 6)], order_u=4),
    "z-up nurbs": curve("NURBS", HILLS[:6], TILTS, order_u=4, twist_mode="Z_UP"),
    "nurbs loop": curve("NURBS", HILLS[:6], TILTS, order_u=4, use_cyclic_u=True),
    "rising": curve("BEZIER", [(0, 0, 0), (0, 0, 4), (0, 0, 8), (3, 1, 10)], TILTS),
    "falling": curve("BEZIER", [(0, 0, 0), (0, 0, -4), (0, 0, -8), (3, 1, -10)], TILTS),
    "poly": curve("POLY", [(x, x, 0) for x in range(6)], TILTS),
    "2D": curve("BEZIER", [(x, y, 0) for x, y, z in HILLS[:6]], TILTS, dimensions="2D"),
    **{mode: curve("BEZIER", HILLS[:6], TILTS, tilt_interpolation=mode) for mode in ("LINEAR", "EASE", "CARDINAL", "BSPLINE")},
}
for twist in ("MINIMUM", "Z_UP"):
    data = cases["launched " + twist] = curve("BEZIER", HILLS[:6], TILTS, twist_mode=twist)
    start = data.splines[0].bezier_points[0]
    start.handle_left_type = start.handle_right_type = "FREE"
    start.handle_right = (0, 0, 3)
for name, data in cases.items():
    data.resolution_u = 256
    data.extrude = 0.5
    if name == "2D":
        data.fill_mode = "NONE"
    for suffix, settings in {"": {}, " tipped": {"rotation_euler": (0.9, 0.4, 2)}, " on end": {"rotation_euler": (math.pi / 2, 0, 0)}, " mirrored": {"scale": (-2, 2, 2)}}.items():
        edges = vertices(add(name + suffix, data, **settings))
        rungs = [(Vector(low), Vector(high)) for low, high in zip(edges[::2], edges[1::2])]
        middles, ups = [(low + high) / 2 for low, high in rungs], [high - low for low, high in rungs]
        if data.splines[0].use_cyclic_u:
            ups = without_snap(middles, ups)
        result[name + suffix] = [[list(middle), list(up)] for middle, up in zip(middles, ups)][1:-1:len(ups) // 30 + 1]
save("tilts.blend")`);
    const { set, warnings } = await load(join(folder, 'tilts.blend'));
    expect([set.names.length, warnings]).toEqual([72, []]);
    for (const spline of set) {
      const angles = result[spline.name].map(([[x, y, z], up]) => {
        const distance = closestDistance(spline, { x, y, z });
        expect(gap(toArray(exactPointAt(spline, distance)), [x, y, z])).toBeLessThan(0.01);
        return angleBetween(toArray(upAt(spline, distance)), up);
      });
      expect(angles.length).toBeGreaterThan(3);
      expect.soft(Math.max(...angles), spline.name).toBeLessThan(0.02);
    }
  });

  test('knots that the settings do not imply get a warning', async () => {
    const { folder } = inBlender(`
import struct
add("custom", curve("NURBS", HILLS[:6], order_u=4, use_endpoint_u=True))
save("knots.blend", compress=False)
path = os.path.join(folder, "knots.blend")
knots = lambda *inner: struct.pack("10f", 0, 0, 0, 0, *inner, 3, 3, 3, 3)
content = open(path, "rb").read()
assert knots(1, 2) in content
open(path, "wb").write(content.replace(knots(1, 2), knots(0.2, 0.4)))`);
    const { warnings } = await load(join(folder, 'knots.blend'));
    expect(warnings).toMatchObject([{ reason: expect.stringContaining('knots'), location: { field: 'custom' } }]);
  });

  test('hidden curves, other scenes and collection instances are placed where they belong', async () => {
    const { folder } = inBlender(`
parent = add("parent", location=(10, 0, 0), hide_viewport=True)
add("disabled", line(), parent=parent, location=(0, 1, 0), hide_viewport=True)
guides = bpy.data.collections.new("guides")
bpy.context.scene.collection.children.link(guides)
add("excluded", line(), guides, location=(0, 0, 2))
bpy.context.view_layer.layer_collection.children["guides"].exclude = True
add("elsewhere", line(), bpy.data.scenes.new("other").collection, location=(3, 0, 0))
kit = bpy.data.collections.new("kit")
kit.instance_offset = (1, 0, 0)
add("rail", line(), kit, location=(5, 0, 0))
add("yard", instance_type="COLLECTION", instance_collection=kit, location=(0, 0, 7), scale=(2, 2, 2))
save("hidden.blend")`);
    const { set } = await load(join(folder, 'hidden.blend'));
    const starts = [...set].map((spline) => [spline.name, ...pointAtParameter(spline, 0).map((value) => value + 0)]);
    expect(starts).toEqual([
      ['disabled', 10, 0, -1],
      ['elsewhere', 3, 0, 0],
      ['excluded', 0, 2, 0],
      ['yard/rail', 8, 7, 0],
    ]);
  });

  test('what changes a curve but is not applied gets a warning that names it', async () => {
    const { folder } = inBlender(`
add("arrayed", line()).modifiers.new("Repeat", "ARRAY")
keyed = add("keyed", line())
keyed.shape_key_add(name="Basis")
keyed.shape_key_add(name="Bend").value = 0.5
keyed.shape_key_add(name="Unused").value = 0
mover = add("mover")
mover.keyframe_insert("location")
add("carried", line(), parent=mover)
add("offset", curve("BEZIER", HILLS, offset=0.5))
add("smoothed", curve("BEZIER", HILLS, twist_smooth=2))
add("tangent", curve("BEZIER", HILLS, twist_mode="TANGENT"))
add("scattered", line(), parent=add("mesh", bpy.data.meshes.new("mesh"), instance_type="VERTS"))
add("unparented")["arcbake_wait"] = 1
followed = add("followed", line())
followed.data.keyframe_insert("eval_time")
off = followed.modifiers.new("Off", "ARRAY")
off.show_viewport = off.show_render = False
save("warnings.blend")`);
    const { warnings } = await load(join(folder, 'warnings.blend'));
    expect(warnings.map(({ location, reason }) => `${location.field}: ${reason}`)).toEqual(
      [
        /^arrayed: .*array modifier "Repeat"/,
        /^carried: Animation .* frame 1/,
        /^keyed: .*shape key "Bend"/,
        /^offset: .*offset/,
        /^scattered: .*copies .* "mesh"/,
        /^smoothed: Twist smoothing/,
        /^tangent: .*Tangent/,
        /^unparented: .*arcbake_ properties are ignored/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });
});
