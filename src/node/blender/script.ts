/** What runs inside Blender. It is a string so that the package needs nothing but the compiler to build. */
import { MAX_DEPTH, MAX_SEGMENTS } from '../../limits.js';
import { ROUGH_RESOLUTION } from '../../sources/blender/data.js';
import { TOO_MANY_SEGMENTS } from '../../sources/messages.js';

/** Writes the `BlendData` of the open file, as JSON, to the path that is the last argument. */
export const SCRIPT = `
import json
import math
import os
import sys

import bpy
from mathutils import Matrix

MOVING = ("location", "rotation_", "scale", "delta_", "constraints")
ADD_ONS = {"cycles", "cycles_visibility"}

warnings = []
empties = {}
curves = {}
objects = {}
uses = []
segments = 0


class Refusal(Exception):
    pass


def warn(name, reason):
    warnings.append({"name": name, "reason": reason})


def instanced(ob):
    return ob.instance_collection if ob.instance_type == "COLLECTION" else None


def evaluate_transforms(marking):
    """Blender computes world matrices only for what is shown, and designers hide their guides."""
    root = bpy.context.scene.collection
    linked = set(root.objects)
    for ob in bpy.data.objects:
        if ob.type == "CURVE" or instanced(ob) or ob in marking:
            ob.hide_viewport = False
            if ob not in linked:
                root.objects.link(ob)
    bpy.context.view_layer.update()


def channels_of(user):
    """What the action of an object or a strip sets. From Blender 4.4 an action has a slot for each of its users."""
    layers = getattr(user.action, "layers", None)
    if not layers:
        return list(getattr(user.action, "fcurves", []))
    bags = [bag for layer in layers for strip in layer.strips for bag in strip.channelbags]
    return [channel for bag in bags if bag.slot_handle == user.action_slot_handle for channel in bag.fcurves]


def animates(owner, prefixes):
    animation = owner.animation_data
    if not animation:
        return False
    users = [animation] + [strip for track in animation.nla_tracks for strip in track.strips]
    channels = list(animation.drivers) + [channel for user in users for channel in channels_of(user)]
    return any(channel.data_path.startswith(prefixes) for channel in channels)


def moves(ob):
    while ob and not animates(ob, MOVING):
        ob = ob.parent
    return ob is not None


def check_placing(ob):
    if moves(ob) or (ob.type == "CURVE" and animates(ob.data, ("splines",))):
        warn(ob.name, "Animation is not followed: this is baked as it is at frame %d." % bpy.context.scene.frame_current)
    if ob.parent and ob.parent.instance_type in ("VERTS", "FACES"):
        warn(ob.name, 'The copies on the vertices or faces of "%s" are left out.' % ob.parent.name)


def check_shape(ob):
    data = ob.data
    for modifier in ob.modifiers:
        if modifier.show_viewport or modifier.show_render:
            warn(ob.name, 'The %s modifier "%s" is not applied.' % (modifier.type.lower(), modifier.name))
    keys = data.shape_keys
    for key in keys.key_blocks[1:] if keys else []:
        if not key.mute and (key.value or not keys.use_relative or keys.animation_data or ob.show_only_shape_key):
            warn(ob.name, 'The shape key "%s" is not applied.' % key.name)
    if data.offset:
        warn(ob.name, "The geometry offset is not applied.")
    if data.dimensions == "3D" and data.twist_mode == "TANGENT":
        warn(ob.name, "The twist method Tangent is read as Minimum, so the way up may differ.")
    if data.dimensions == "3D" and data.twist_smooth:
        warn(ob.name, "Twist smoothing is not applied, so the way up may differ.")


def describe_spline(spline):
    cyclic = spline.use_cyclic_u
    if spline.type == "BEZIER":
        points = [[*p.co, p.tilt, *p.handle_left, *p.handle_right] for p in spline.bezier_points]
        return {"type": "bezier", "cyclic": cyclic, "points": points, "easing": spline.tilt_interpolation}
    points = [[*p.co[:3], p.tilt, p.co[3]] for p in spline.points]
    if spline.type == "POLY":
        return {"type": "poly", "cyclic": cyclic, "points": points}
    endpoint, bezier = spline.use_endpoint_u, spline.use_bezier_u
    if bpy.app.version < (3, 2) and (cyclic or (endpoint and bezier)):
        endpoint = bezier = False
    return {
        "type": "nurbs", "cyclic": cyclic, "points": points, "order": spline.order_u,
        "endpoint": endpoint, "bezier": bezier, "roughLength": spline.calc_length(resolution=${ROUGH_RESOLUTION}),
    }


def to_json(value):
    if hasattr(value, "to_dict"):
        value = value.to_dict()
    if isinstance(value, bpy.types.ID):
        return value.name
    if isinstance(value, dict):
        return {key: to_json(item) for key, item in value.items()}
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if isinstance(value, list) or hasattr(value, "to_list"):
        return [to_json(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def property_of(owner, key):
    try:
        return to_json(owner[key])
    except UnicodeDecodeError:
        return None


def custom_properties(owner):
    """Blender keeps its own notes, and the settings of add-ons, in the same place."""
    registered = {key for key, rna in owner.bl_rna.properties.items() if rna.is_runtime} | ADD_ONS
    return {key: property_of(owner, key) for key in owner.keys() if not key.startswith("_") and key not in registered}


def settings_of(owner):
    return {key: property_of(owner, key) for key in owner.keys() if key.lower().startswith("arcbake_")}


def empties_under(ob):
    found = list(empties.get(ob, []))
    for empty in found:
        found += empties.get(empty, [])
    return found


def describe_object(ob):
    to_own = ob.matrix_world.inverted_safe()
    collections = [collection.name for collection in ob.users_collection if not collection.is_embedded_data]
    return {
        "curve": curves[ob.data][0],
        "properties": {**custom_properties(ob.data), **custom_properties(ob)},
        "collection": collections[0] if collections else None,
        "empties": [
            {"name": empty.name, "point": list(to_own @ empty.matrix_world.translation), "properties": custom_properties(empty)}
            for empty in empties_under(ob)
        ],
    }


def add_curve(ob, name, matrix):
    global segments
    data = ob.data
    segments += sum(max(1, s.point_count_u - (not s.use_cyclic_u)) for s in data.splines)
    if segments > ${MAX_SEGMENTS}:
        raise Refusal("${TOO_MANY_SEGMENTS}")
    if data not in curves:
        splines = [describe_spline(spline) for spline in data.splines]
        twist = "FLAT" if data.dimensions == "2D" else data.twist_mode
        curves[data] = (len(curves), {"twist": twist, "splines": splines})
    if ob not in objects:
        objects[ob] = (len(objects), describe_object(ob))
    uses.append({"name": name, "matrix": [list(row) for row in matrix[:3]], "object": objects[ob][0]})


members = {}


def leading_to_curves(candidates, depth):
    """The curves among some objects, and the instances that hold curves. Each collection is searched once."""
    if depth > ${MAX_DEPTH}:
        raise Refusal("Collection instances are nested more than ${MAX_DEPTH} deep.")
    found = []
    for ob in sorted(candidates, key=lambda ob: ob.name_full):
        collection = instanced(ob)
        if collection and collection not in members:
            members[collection] = leading_to_curves(collection.all_objects, depth + 1)
        if ob.type == "CURVES":
            warn(ob.name, "An object of the type Curves is left out. Change it to the type Curve with Object > Convert.")
        if ob.type == "CURVE":
            check_shape(ob)
        if (ob.type == "CURVE" and ob.data.splines) or members.get(collection):
            check_placing(ob)
            found.append(ob)
    return found


def add_all(found, prefix, outer):
    for ob in found:
        matrix = outer @ ob.matrix_world
        if ob.type == "CURVE":
            add_curve(ob, prefix + ob.name, matrix)
        collection = instanced(ob)
        if collection:
            inner = matrix @ Matrix.Translation(-collection.instance_offset)
            add_all(members[collection], prefix + ob.name + "/", inner)


def library_path(library):
    """Relative to the open file if it is linked that way, so that it still holds when a project is moved."""
    path = os.path.normpath(bpy.path.abspath(library.filepath, library=library.parent))
    if not os.path.exists(path):
        warn("", 'The linked library "%s" was not found, so any curves in it are left out.' % library.filepath)
    while library and library.filepath.startswith("//"):
        library = library.parent
    return path if library else os.path.relpath(path, os.path.dirname(bpy.data.filepath))


def is_needed(library):
    """From Blender 5, linked data can be packed into an archive in the file. It then needs its library no more."""
    if library.packed_file or getattr(library, "is_archive", False):
        return False
    return bool(library.users_id) or not getattr(library, "archive_libraries", None)


def describe_file():
    if not bpy.data.filepath:
        raise RuntimeError("The file was not opened.")
    newer = tuple(bpy.data.version[:2]) > tuple(bpy.app.version[:2])
    if newer:
        warn("", "The file is from Blender %d.%d, and %s may misread it." % (*bpy.data.version[:2], bpy.app.version_string))
    found = leading_to_curves({ob for scene in bpy.data.scenes for ob in scene.objects}, 0)
    for ob in bpy.data.objects:
        if ob.type == "EMPTY" and ob.parent and not instanced(ob):
            empties.setdefault(ob.parent, []).append(ob)
    marking = {empty for ob in bpy.data.objects if ob.type == "CURVE" for empty in empties_under(ob)}
    for ob in bpy.data.objects:
        if ob.type != "CURVE" and ob not in marking and settings_of(ob):
            warn(ob.name, "The arcbake_ properties are ignored, because this is neither a curve nor an empty under one.")
    evaluate_transforms(marking)
    scenes = sorted(bpy.data.scenes, key=lambda scene: scene == bpy.context.scene)
    add_all(found, "", Matrix.Identity(4))
    libraries = [library_path(library) for library in bpy.data.libraries if is_needed(library)]
    return {
        "uses": uses, "objects": [ob for _, ob in objects.values()], "curves": [curve for _, curve in curves.values()],
        "scenes": [{"name": scene.name, "properties": settings_of(scene)} for scene in scenes],
        "libraries": libraries, "warnings": warnings, "fromLaterBlender": newer,
    }


def main():
    try:
        text = json.dumps(describe_file(), allow_nan=False)
    except Refusal as refusal:
        text = json.dumps({"refusal": str(refusal)})
    except ValueError as error:
        if "JSON" not in str(error):
            raise
        text = json.dumps({"refusal": "A curve has a coordinate that is not a finite number."})
    with open(sys.argv[-1], "w") as output:
        output.write(text)


if __name__ == "__main__":
    main()
`;
