/** Where a node is: what Godot calls its global transform. */
import { cross, squareTo, toVec3, unit } from '../../../runtime/vec3.js';
import { RADIANS_PER_DEGREE } from '../affine.js';
import { quote } from '../messages.js';
import { compose, handedness, IDENTITY, type Transform } from '../space.js';
import { type Doubt, layersOf, propertyOf, type SceneNode } from './scene.js';
import { booleanOf, numberOf, numbersOf, type Value } from './syntax.js';

export interface NodePlacement {
  /** 2 or 3, or 0 for a node that has no transform. A transform passes only between nodes of one dimension. */
  dimension: number;
  transform: Transform;
  doubts: readonly Doubt[];
}

export const NOWHERE: NodePlacement = { dimension: 0, transform: IDENTITY, doubts: [] };

const PLAIN = new RegExp(
  `^(${[
    'Node|Timer|Tween|HTTPRequest|ResourcePreloader|WorldEnvironment|AudioStreamPlayer|ShaderGlobalsOverride',
    'Animation(Player|Tree|TreePlayer)|Multiplayer(Spawner|Synchronizer)|NavigationAgent([23]D)?|SkeletonIK',
    '(Sub)?Viewport|Window|StatusIndicator',
  ].join('|')})$`,
);
const LAYER = /^(CanvasLayer|ParallaxBackground)$/;
const CONTROL = /^Control$|(Container|Rect|Button|Label|Panel|Bar|Slider|Edit|Progress|Separator|List|Box)$/;
const FLAT = /2D$|^(Sprite|AnimatedSprite|YSort|TileMap|TileMapLayer|CanvasGroup|ParallaxLayer|TouchScreenButton)$/;
const SOLID = /3D$|^(Spatial|Path|PathFollow|CSGBox)$/;

/** These are moved in play, by physics, a skeleton, a headset or a path of their own. */
const MOVING =
  /^(RigidBody|VehicleBody|VehicleWheel|PhysicalBone|BoneAttachment|PathFollow|ParallaxLayer|XR(?!Origin)|ARVR(?!Origin))/;

/** These have no scale in the world, whatever theirs or their parents' is, and so pass none on. */
const UNSCALED =
  /^((Clipped|Interpolated|XR|ARVR)?Camera|(Omni|Spot|Directional)Light|AudioStreamPlayer3D|ReflectionProbe|VoxelGI|GIProbe|BakedLightmap)(3D)?$/;

/** Properties that Godot's editor never saves, but that would move a node if a script or a person wrote them. */
const UNREAD_KEYS = ['quaternion', 'basis', 'global_transform', 'global_position', 'global_rotation', 'global_scale'];

export function placeNode(node: SceneNode, parent: NodePlacement, parentType = ''): NodePlacement {
  const type = node.type ?? '';
  if (PLAIN.test(type)) return NOWHERE;
  const doubts = layersOf(node).flatMap((layer) => layer.doubts ?? []);
  const ignore = (keys: string[]): void => {
    for (const key of keys) {
      const at = propertyOf(node, key);
      if (at)
        doubts.push({
          at,
          reason: `${quote(key)} of the node ${quote(node.name)} is not applied to the curves under it.`,
        });
    }
  };
  if (LAYER.test(type)) {
    ignore(['offset', 'rotation', 'scale', 'transform', 'scroll_offset', 'scroll_base_offset', 'scroll_base_scale']);
    return { dimension: 2, transform: IDENTITY, doubts };
  }

  const control = isControl(node);
  const dimension = control ? 2 : (dimensionOf(node) ?? parent.dimension);
  ignore(UNREAD_KEYS);
  if (propertyOf(node, 'transform')) ignore(['rotation', 'rotation_degrees', 'scale', 'skew']);
  else if (propertyOf(node, 'rotation') || propertyOf(node, 'rotation_degrees')) ignore(['rotation_order']);
  if (control && (parentType.endsWith('Container') || scalar(node, 'anchor_left') || scalar(node, 'anchor_top'))) {
    const reason = `The control ${quote(node.name)} is placed by anchors or a container, which are not applied to its curves.`;
    doubts.push({ at: node.section, reason });
  }
  if (control) ignore(['pivot_offset_ratio', 'offset_transform_enabled', 'layout_direction']);
  if (type === 'Parallax2D') ignore(['scroll_scale', 'autoscroll', 'screen_offset']);
  if (MOVING.test(type) || parentType.startsWith('SpringArm')) {
    const reason = `Godot moves the ${type} ${quote(node.name)} in play, but the curves under it are baked where they were saved.`;
    doubts.push({ at: node.section, reason });
  }
  if (node.unread && !propertyOf(node, 'transform')) {
    const reason = `The node ${quote(node.name)} is in no scene that was read, so its curves lack any transform it has there.`;
    doubts.push({ at: node.section, reason });
  }

  const own = control ? controlTransform(node) : dimension === 0 ? IDENTITY : ownTransform(node, dimension);
  const cut = dimension !== parent.dimension || booleanOf(propertyOf(node, 'top_level'));
  const transform = cut ? own : compose(parent.transform, own);
  return {
    dimension,
    transform: UNSCALED.test(type) ? withoutScale(transform) : transform,
    doubts: cut ? doubts : [...parent.doubts, ...doubts],
  };
}

/** Makes the axes unit vectors, and squares each to those before it, as Godot's `orthonormalize` does. */
function withoutScale(transform: Transform): Transform {
  const [across, up] = [0, 1].map((axis) => toVec3(transform.map((row) => row[axis])));
  const x = unit(across);
  const y = squareTo(up, x);
  const z = cross(x, y);
  const hand = handedness(transform);
  return (['x', 'y', 'z'] as const).map((axis, row) => [x[axis], y[axis], hand * z[axis], transform[row][3]]);
}

function isControl(node: SceneNode): boolean {
  const type = node.type ?? '';
  if (FLAT.test(type) || SOLID.test(type)) return false;
  return CONTROL.test(type) || ['layout_mode', 'margin_right', 'offset_right'].some((key) => propertyOf(node, key));
}

/** Godot has hundreds of classes, and extensions add more. Where the name does not tell, the properties may. */
function dimensionOf(node: SceneNode): number | undefined {
  if (FLAT.test(node.type ?? '')) return 2;
  if (SOLID.test(node.type ?? '') || UNSCALED.test(node.type ?? '')) return 3;
  const clue = ['transform', 'position', 'translation', 'scale'].map((key) => propertyOf(node, key)).find(Boolean);
  if (clue) return /^(Vector2|Transform2D)$/.test(clue.text) ? 2 : 3;
  return propertyOf(node, 'rotation')?.kind === 'word' || propertyOf(node, 'skew') ? 2 : undefined;
}

export function scalar(node: SceneNode, key: string): number | undefined {
  const value = propertyOf(node, key);
  return value && numberOf(value);
}

function vector(node: SceneNode, key: string, dimension: number): number[] | undefined {
  const value = propertyOf(node, key);
  return value && numbersOf(value, dimension, `Vector${dimension}`);
}

function ownTransform(node: SceneNode, dimension: number): Transform {
  const matrix = propertyOf(node, 'transform');
  const linear = matrix ? readMatrix(matrix, dimension) : dimension === 2 ? basis2D(node) : basis3D(node);
  const position =
    node.type === 'Parallax2D'
      ? parallaxPosition(node)
      : (vector(node, 'position', dimension) ?? vector(node, 'translation', dimension));
  return position ? linear.map((row, axis) => row.with(3, position[axis] ?? 0)) : linear;
}

/** Where a `Parallax2D` is with the camera at the origin. One that repeats lies up to one repeat before that. */
function parallaxPosition(node: SceneNode): number[] {
  const [repeats, scale] = [vector(node, 'repeat_size', 2), vector(node, 'scale', 2)];
  return (vector(node, 'scroll_offset', 2) ?? [0, 0]).map((offset, axis) => {
    const period = (repeats?.[axis] ?? 0) * (scale?.[axis] ?? 1);
    return period ? offset - period * Math.ceil(offset / period) : offset;
  });
}

/** A 3D basis is saved row by row, but a 2D one axis by axis. The origin comes last in both. */
function readMatrix(value: Value, dimension: number): Transform {
  if (dimension === 2) {
    const [xx, xy, yx, yy, x, y] = numbersOf(value, 6, 'Transform2D');
    return [[xx, yx, 0, x], [xy, yy, 0, y], IDENTITY[2]];
  }
  const numbers = numbersOf(value, 12, 'Transform3D', 'Transform');
  return IDENTITY.map((_, row) => [...numbers.slice(3 * row, 3 * row + 3), numbers[9 + row]]);
}

function basis2D(node: SceneNode): Transform {
  const rotation = scalar(node, 'rotation') ?? (scalar(node, 'rotation_degrees') ?? 0) * RADIANS_PER_DEGREE;
  return planar(rotation, vector(node, 'scale', 2), scalar(node, 'skew'));
}

function planar(rotation: number, [x, y] = [1, 1] as number[], skew = 0): Transform {
  return [
    [x * Math.cos(rotation), -y * Math.sin(rotation + skew), 0, 0],
    [x * Math.sin(rotation), y * Math.cos(rotation + skew), 0, 0],
    IDENTITY[2],
  ];
}

/** Scales, and then turns about z, x and y. */
function basis3D(node: SceneNode): Transform {
  const degrees = vector(node, 'rotation_degrees', 3) ?? [0, 0, 0];
  const angles = vector(node, 'rotation', 3) ?? degrees.map((angle) => angle * RADIANS_PER_DEGREE);
  const scale = vector(node, 'scale', 3) ?? [1, 1, 1];
  const scaling = IDENTITY.map((row, axis) => row.with(axis, scale[axis]));
  return [2, 0, 1].reduce<Transform>((inner, axis) => compose(turn(axis, angles[axis]), inner), scaling);
}

function turn(axis: number, angle: number): Transform {
  const [from, to] = [(axis + 1) % 3, (axis + 2) % 3];
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const row = (index: number, a: number, b: number): number[] => IDENTITY[index].with(from, a).with(to, b);
  return IDENTITY.with(from, row(from, cos, -sin)).with(to, row(to, sin, cos));
}

/** A control turns and scales about its pivot. Godot 3 has other names for all this, and uses degrees. */
function controlTransform(node: SceneNode): Transform {
  const corner = ['left', 'top'].map((side) => scalar(node, `offset_${side}`) ?? scalar(node, `margin_${side}`) ?? 0);
  const [x, y] = vector(node, 'pivot_offset', 2) ?? vector(node, 'rect_pivot_offset', 2) ?? [0, 0];
  const rotation = scalar(node, 'rotation') ?? (scalar(node, 'rect_rotation') ?? 0) * RADIANS_PER_DEGREE;
  const linear = planar(rotation, vector(node, 'scale', 2) ?? vector(node, 'rect_scale', 2));
  const [left, top] = vector(node, 'position', 2) ?? vector(node, 'rect_position', 2) ?? corner;
  return compose(compose(shift(left + x, top + y), linear), shift(-x, -y));
}

const shift = (x: number, y: number): Transform => [[1, 0, 0, x], [0, 1, 0, y], IDENTITY[2]];
