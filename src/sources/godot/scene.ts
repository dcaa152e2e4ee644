/** A scene's tree of nodes, with the scenes that it instances or inherits. */
import { MAX_DEPTH } from '../../limits.js';
import { printable } from '../../printable.js';
import { quote, TOO_DEEP } from '../messages.js';
import type { Curve } from './curve.js';
import { type Move, movesBy } from './movers.js';
import { attribute, type GodotFile, isTextPath, type Project, referredSection } from './project.js';
import { failAt, type Located, mapItems, type Section, type Value } from './syntax.js';

/**
 * A node holds only what its own file says, over a `base` in the instanced scene. Instances share that scene's tree,
 * so loading takes time in proportion to the files, not to the expanded scene.
 */
export interface SceneNode {
  name: string;
  /** The node's class, unless it is in a file that was not read. */
  type?: string;
  /** Where the node is declared, or first named as a parent. */
  section: Section;
  base?: SceneNode;
  /** The node comes from a file that was not read, so its transform there is unknown. */
  unread?: boolean;
  /** The node is in the tree of an instanced scene, and this file only changes it or adds to it. */
  borrowed?: boolean;
  properties: Map<string, Value>;
  /** By property. An empty list hides the curves that the base has there. */
  curves: Map<string, Curve[]>;
  children: Map<string, SceneNode>;
  /** Whether there may be a curve here or below. */
  leadsToCurve: boolean;
  /** Likewise for a marker node. */
  leadsToMarker: boolean;
  /** What other nodes do to move this one. */
  doubts?: Doubt[];
  /** On a scene's root: the path to each node that has a `unique_id`, as Godot gives them from 4.6. */
  ids?: Map<string, string[]>;
}

/** Something that moves a node in Godot, but not here. It earns a warning if a curve hangs on that node. */
export interface Doubt {
  at: Located;
  reason: string;
}

/** Godot imports these as 3D scenes with an untransformed root. */
const MODEL = /\.(glb|gltf|fbx|obj|blend|dae)$/i;

/** Any other file that is not text is imported by some plugin, from a format that has no Godot curves. */
const BINARY_SCENE = /\.(scn|res)$/i;

export function createNode(name: string, section: Section, base?: SceneNode): SceneNode {
  const { type, unread, leadsToCurve = false, leadsToMarker = false } = base ?? {};
  const own = { properties: new Map(), curves: new Map(), children: new Map() };
  return { name, type, section, base, unread, leadsToCurve, leadsToMarker, ...own };
}

export const isMarker = ({ type }: SceneNode): boolean => /^(Marker|Position)[23]D$/.test(type ?? '');

/** A node's entries over those of its bases, in the order that Godot would create them. */
export function merged<Entry>(node: SceneNode, part: (node: SceneNode) => Map<string, Entry>): Map<string, Entry> {
  return node.base ? new Map(layersOf(node).flatMap((layer) => [...part(layer)])) : part(node);
}

export function layersOf(node: SceneNode): SceneNode[] {
  const layers: SceneNode[] = [];
  for (let layer: SceneNode | undefined = node; layer; layer = layer.base) layers.push(layer);
  return layers.reverse();
}

export function propertyOf(node: SceneNode | undefined, key: string): Value | undefined {
  return node && (node.properties.get(key) ?? propertyOf(node.base, key));
}

function childOf(node: SceneNode | undefined, name: string): SceneNode | undefined {
  return node && (node.children.get(name) ?? childOf(node.base, name));
}

export class SceneLoader {
  private readonly trees = new Map<GodotFile, SceneNode | undefined>();
  private readonly loading: GodotFile[] = [];

  constructor(private readonly project: Project) {}

  /** The root of a file's nodes, if it has any. */
  async load(file: GodotFile): Promise<SceneNode | undefined> {
    if (this.trees.has(file)) return this.trees.get(file);
    this.loading.push(file);
    let root: SceneNode | undefined;
    const ids = new Map<string, string[]>();
    const moves: Move[] = [];
    for (const section of file.sections) {
      if (section.tag !== 'node') continue;
      const name = attribute(section, 'name') ?? failAt(section, 'The node has no name.');
      const parentPath = attribute(section, 'parent');
      if (!root && parentPath !== undefined) failAt(section, 'The first node is the root, and cannot have a parent.');
      if (root && parentPath === undefined)
        failAt(section, `The node ${quote(name)} has no parent, but is not the root.`);
      const path = root ? pathOf(root, section, name) : [name];
      const ancestors = root ? lineage(root, path.slice(0, -1), section) : [];
      const node = await this.declare(path[path.length - 1], section, ancestors.at(-1), file);
      const id = attribute(section, 'unique_id');
      if (root && id !== undefined) ids.set(id, path);
      for (const move of movesBy(section, node.type, root ? path : [], file)) moves.push(move);
      await this.assign(node, file);
      if (node.leadsToCurve) for (const ancestor of ancestors) ancestor.leadsToCurve = true;
      node.leadsToMarker ||= isMarker(node);
      if (node.leadsToMarker) for (const ancestor of ancestors) ancestor.leadsToMarker = true;
      root ??= Object.assign(node, { ids });
    }
    for (const move of moves) if (root) noteMove(root, move);
    this.loading.pop();
    this.trees.set(file, root);
    return root;
  }

  /** Gives a node the properties of its section, and the curves among them. */
  async assign(node: SceneNode, file: GodotFile): Promise<void> {
    for (const [key, value] of node.section.properties) {
      node.properties.set(key, value);
      const isPathCurve = key === 'curve' && /^Path([23]D)?$/.test(node.type ?? '');
      const curves = await this.project.curvesIn(value, file, isPathCurve);
      if (curves.length > 0 || node.base) node.curves.set(key, curves);
      if (curves.length > 0) node.leadsToCurve = true;
    }
  }

  private async declare(
    name: string,
    section: Section,
    parent: SceneNode | undefined,
    file: GodotFile,
  ): Promise<SceneNode> {
    const type = attribute(section, 'type');
    const instance = section.attributes.get('instance');
    const placeholder = section.attributes.get('instance_placeholder');
    if (parent && type === undefined && !instance && !placeholder) {
      return Object.assign(ownChild(parent, name, section), { section });
    }
    const reference = instance && (referredSection(instance, file) ?? failAt(instance, 'Expected ExtResource(…).'));
    const path = reference ? (attribute(reference, 'path') ?? '') : placeholder?.text;
    const base = path === undefined ? undefined : await this.instance(path, reference ?? section, file);
    const node = createNode(name, section, base);
    if (!base) node.type = path !== undefined && MODEL.test(path) ? 'Node3D' : type;
    if (!base && path !== undefined) node.unread = !MODEL.test(path);
    if (layersOf(node).length > MAX_DEPTH) failAt(section, TOO_DEEP);
    // Godot keeps both of two namesakes, and a path leads to the first.
    parent?.children.set(childOf(parent, name) ? `${name}/${section.offset}` : name, node);
    return node;
  }

  private async instance(path: string, reference: Section, from: GodotFile): Promise<SceneNode | undefined> {
    if (MODEL.test(path)) return undefined;
    const file = isTextPath(path) ? await this.project.open(path, from) : undefined;
    if (!file) {
      if (!isTextPath(path) && !BINARY_SCENE.test(path)) return undefined;
      const cause = isTextPath(path) ? 'was not found' : 'is not a text scene';
      this.project.warn(reference, `The instanced scene ${quote(path)} ${cause}, so any curves in it are left out.`);
      return undefined;
    }
    if (this.loading.includes(file)) {
      const cycle = [...this.loading.slice(this.loading.indexOf(file)), file].map((link) => printable(link.file.path));
      failAt(reference, `A scene instances itself: ${cycle.join(' → ')}.`);
    }
    if (this.loading.length >= MAX_DEPTH) failAt(reference, TOO_DEEP);
    return this.load(file);
  }
}

const nodeAt = (root: SceneNode, path: readonly string[]): SceneNode | undefined =>
  path.reduce<SceneNode | undefined>(childOf, root);

/** The path to a node with an id, within the scene that `instance` is of, or any that it inherits. */
function pathOfId(instance: SceneNode | undefined, id: string): string[] | undefined {
  return instance && (instance.ids?.get(id) ?? pathOfId(instance.base, id));
}

/**
 * The names that lead to a section's node. If a node has been renamed or moved in an instanced scene since this file
 * was saved, the old names lead nowhere, and Godot goes by the ids that were saved with them.
 */
function pathOf(root: SceneNode, section: Section, name: string): string[] {
  let parent = (attribute(section, 'parent') ?? '').split('/').filter((step) => step !== '.' && step !== '');
  const trail = section.attributes.get('parent_id_path');
  if (trail && !nodeAt(root, parent))
    parent =
      followIds(
        root,
        mapItems(trail, ({ text }) => text),
      ) ?? parent;

  const path = [...parent, name];
  const id = attribute(section, 'unique_id');
  const isOverride = !['type', 'instance', 'instance_placeholder'].some((key) => section.attributes.has(key));
  if (!isOverride || id === undefined || parent.length >= MAX_DEPTH || nodeAt(root, path)) return path;
  for (let depth = parent.length; depth >= 0; depth--) {
    const inner = pathOfId(nodeAt(root, parent.slice(0, depth)), id);
    if (inner) return [...parent.slice(0, depth), ...inner];
  }
  return path;
}

/** Each id but the last is that of an instance, in which the next is looked for. */
function followIds(root: SceneNode, trail: readonly string[]): string[] | undefined {
  const path: string[] = [];
  for (const id of trail.slice(0, MAX_DEPTH)) {
    const inner = pathOfId(nodeAt(root, path), id);
    if (!inner) return undefined;
    path.push(...inner);
  }
  return path;
}

function noteMove(root: SceneNode, { path, at, describe }: Move): void {
  const target = nodeAt(root, path);
  if (!target?.leadsToCurve) return;
  const own = lineage(root, path, target.section)[path.length];
  own.doubts ??= [{ at, reason: describe(target.name) }];
}

/** The nodes from the root down to the one that `names` lead to. */
function lineage(root: SceneNode, names: readonly string[], section: Section): SceneNode[] {
  if (names.length >= MAX_DEPTH) failAt(section, TOO_DEEP);
  const nodes = [root];
  for (const name of names) nodes.push(ownChild(nodes[nodes.length - 1], name, section));
  return nodes;
}

/** A child that this file may change. One from an instanced scene is overlaid, since other instances share it. */
function ownChild(parent: SceneNode, name: string, section: Section): SceneNode {
  const own = parent.children.get(name);
  if (own) return own;
  const base = childOf(parent.base, name);
  const child = { ...createNode(name, section, base), borrowed: true, unread: base ? base.unread : true };
  parent.children.set(name, child);
  return child;
}
