/** Godot 3 and 4 scenes (`.tscn`) and resources (`.tres`). */
import type { SplineDescription } from '../../description.js';
import { MAX_SEGMENTS } from '../../limits.js';
import { fold, quote, TOO_MANY_SEGMENTS } from '../messages.js';
import { sourceBaseName } from '../names.js';
import type { ReadContext, Reader } from '../reader.js';
import { applySettings, type DrawnPath } from '../settings/apply.js';
import { isFileSetting, type Property, settingName, warnOfStraySettings } from '../settings/property.js';
import { IDENTITY, isFinitePiece, type Transform, transformPieces } from '../space.js';
import { type Curve, isCurveType } from './curve.js';
import { checkExpansion } from './expansion.js';
import { reviewOfFollowers } from './followers.js';
import { type MarkerNode, pinsUnder } from './markers.js';
import { metadataOf, metadataOfNode } from './metadata.js';
import { orient } from './orientation.js';
import { NOWHERE, type NodePlacement, placeNode } from './placement.js';
import { attribute, type GodotFile, Project, parseFile } from './project.js';
import { createNode, merged, propertyOf, SceneLoader, type SceneNode } from './scene.js';
import { failAt, type Located } from './syntax.js';

/** One use of a curve. */
interface Use {
  name: string;
  curve: Curve;
  transform: Transform;
  at: Located;
  /** The node that holds it, if one does. */
  node?: SceneNode;
  hidden?: boolean;
  pins?: MarkerNode[];
}

export const readGodot: Reader = async (sourceFile, context) => {
  const file = parseFile(sourceFile);
  const project = new Project(context, file);
  const isScene = file.header.tag === 'gd_scene';
  const root = isScene ? await new SceneLoader(project).load(file) : undefined;
  const uses = isScene ? sceneUses(root, file, project) : await resourceUses(file, project);
  const all = [...uses, ...looseUses(file, project)];
  let segments = 0;
  for (const { curve, at } of all) {
    segments += curve.pieces.length;
    if (segments > MAX_SEGMENTS) failAt(at, TOO_MANY_SEGMENTS);
  }
  if (root && uses.length > 0) warnOfStrayMetadata(file, uses, context);

  // A root that holds a curve is both the scene and a path, so its metadata is shared out between the two.
  const rootIsPath = uses.some(({ node }) => node === root);
  const ofScene = root ? metadataOfNode(root).filter((property) => !rootIsPath || isFileSetting(property)) : [];
  const paths = all.map(
    (use): DrawnPath => ({
      spline: describe(use),
      properties: () => propertiesOf(use, root),
      orientSmooth: use.curve.dimension === 3 ? () => orient(use.curve, use.transform, true) : undefined,
      hidden: use.hidden,
      pins: use.pins,
    }),
  );
  return applySettings(paths, ofScene, context);
};

function propertiesOf({ node, curve }: Use, root: SceneNode | undefined): Property[] {
  const ofNode = node ? metadataOfNode(node) : [];
  // An instance's `connect` was set on the root of its own scene, and holds only when that scene is baked.
  const isOfScene = (property: Property): boolean =>
    node === root
      ? isFileSetting(property)
      : node?.base !== undefined && fold(settingName(property) ?? '') === 'connect';
  return [...metadataOf(curve.section), ...ofNode.filter((property) => !isOfScene(property))];
}

function warnOfStrayMetadata({ sections }: GodotFile, uses: readonly Use[], context: ReadContext): void {
  const read = new Set(uses.flatMap(({ at, pins = [] }) => [at, ...pins.map(({ section }) => section)]));
  for (const section of sections.filter(({ tag }) => tag === 'node').slice(1)) {
    if (read.has(section)) continue;
    warnOfStraySettings(metadataOf(section), 'a node that is neither a path nor a marker under one', context);
  }
}

function sceneUses(root: SceneNode | undefined, file: GodotFile, project: Project): Use[] {
  const uses: Use[] = [];

  /** `name` is the node's own, after those of the instances that it is inside. */
  function visit(node: SceneNode, name: string, prefix: string, placement: NodePlacement, inHidden: boolean): void {
    const hidden = inHidden || propertyOf(node, 'visible')?.text === 'false';
    let pins: MarkerNode[] | undefined;
    for (const [key, curves] of merged(node, (layer) => layer.curves)) {
      for (const curve of curves) {
        const isPlaced = curve.dimension === placement.dimension;
        const { transform, doubts } = isPlaced ? placement : NOWHERE;
        pins ??= pinsUnder(node, placement);
        for (const { at, reason } of doubts) project.warn(at, reason);
        uses.push({
          name: key === 'curve' ? name : `${name}.${key}`,
          curve,
          transform,
          at: node.section,
          node,
          hidden,
          pins: isPlaced ? pins : [],
        });
      }
    }
    const innerPrefix = node !== root && isInstance(node) ? `${name}/` : prefix;
    for (const child of merged(node, (layer) => layer.children).values()) {
      if (!child.leadsToCurve) continue;
      const addedHere = child.section.source === file.header.source && !child.borrowed;
      const childPrefix = addedHere ? '' : innerPrefix;
      visit(child, childPrefix + child.name, childPrefix, placeNode(child, placement, node.type), hidden);
    }
  }

  if (!root?.leadsToCurve) return [];
  checkExpansion(root);
  visit(root, root.name, '', placeNode(root, NOWHERE), false);
  return uses;
}

function isInstance({ base, borrowed }: SceneNode): boolean {
  return base !== undefined && (!borrowed || isInstance(base));
}

/** A resource is a curve, or has properties that may hold some. */
async function resourceUses(file: GodotFile, project: Project): Promise<Use[]> {
  const curve = project.mainCurve(file);
  const baseName = sourceBaseName(file.file.path);
  if (curve) return curve.pieces.length > 0 ? [unplaced(curve, baseName)] : [];
  const section = file.sections.find(({ tag }) => tag === 'resource');
  if (!section) return [];
  const holder = createNode(baseName, section);
  await new SceneLoader(project).assign(holder, file);
  return [...holder.curves].flatMap(([key, curves]) => curves.map((held) => unplaced(held, key)));
}

/** The file's curves that no node holds: those inside other resources, such as animations. */
function looseUses(file: GodotFile, project: Project): Use[] {
  const uses: Use[] = [];
  for (const [id, section] of file.SubResource) {
    if (!isCurveType(attribute(section, 'type')) || project.hasRead(section)) continue;
    const use = unplaced(project.curve(section), id);
    if (use.curve.pieces.length === 0) continue;
    if (file.header.tag === 'gd_scene') {
      project.warn(
        section,
        `No node holds the curve ${quote(use.name)} directly, so no node's transform is applied to it.`,
      );
    }
    uses.push(use);
  }
  return uses;
}

function unplaced(curve: Curve, fallbackName: string): Use {
  const name = curve.section.properties.get('resource_name')?.text || fallbackName;
  return { name, curve, transform: IDENTITY, at: curve.section };
}

function describe({ name, curve, transform, at, node }: Use): SplineDescription {
  const pieces = transformPieces(transform, curve.pieces);
  if (!pieces.every(isFinitePiece)) failAt(at, `The coordinates of ${quote(name)} are too large to compute with.`);
  return {
    name,
    shape: { type: 'pieces', pieces },
    closed: curve.closed,
    ...(curve.dimension === 3 && orient(curve, transform)),
    review: node && reviewOfFollowers(node, curve, transform),
    locate: () => at.source.locate(at.offset),
  };
}
