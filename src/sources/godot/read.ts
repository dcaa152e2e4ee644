/** Godot 3 and 4 scenes (`.tscn`) and resources (`.tres`). */
import type { SplineDescription } from '../../description.js';
import { MAX_SEGMENTS } from '../../limits.js';
import type { Vec3 } from '../../vec3.js';
import { quote, TOO_MANY_SEGMENTS } from '../messages.js';
import { sourceBaseName } from '../names.js';
import type { Reader } from '../reader.js';
import { IDENTITY, isFinitePiece, nearestUp, type Transform, transformPieces, transformTilts } from '../space.js';
import { type Curve, isCurveType } from './curve.js';
import { checkExpansion } from './expansion.js';
import { NOWHERE, type NodePlacement, placeNode } from './placement.js';
import { attribute, type GodotFile, Project, parseFile } from './project.js';
import { createNode, merged, SceneLoader, type SceneNode } from './scene.js';
import { failAt, type Located } from './syntax.js';

/** One use of a curve. */
interface Use {
  name: string;
  curve: Curve;
  transform: Transform;
  at: Located;
}

export const readGodot: Reader = async (sourceFile, context) => {
  const file = parseFile(sourceFile);
  const project = new Project(context, file);
  const uses = file.header.tag === 'gd_scene' ? await sceneUses(file, project) : await resourceUses(file, project);
  const all = [...uses, ...looseUses(file, project)];
  let segments = 0;
  for (const { curve, at } of all) {
    segments += curve.pieces.length;
    if (segments > MAX_SEGMENTS) failAt(at, TOO_MANY_SEGMENTS);
  }
  return all.map(describe);
};

async function sceneUses(file: GodotFile, project: Project): Promise<Use[]> {
  const root = await new SceneLoader(project).load(file);
  const uses: Use[] = [];

  /** `name` is the node's own, after those of the instances that it is inside. */
  function visit(node: SceneNode, name: string, prefix: string, placement: NodePlacement): void {
    for (const [key, curves] of merged(node, (layer) => layer.curves)) {
      for (const curve of curves) {
        const { transform, doubts } = curve.dimension === placement.dimension ? placement : NOWHERE;
        for (const { at, reason } of doubts) project.warn(at, reason);
        uses.push({ name: key === 'curve' ? name : `${name}.${key}`, curve, transform, at: node.section });
      }
    }
    const innerPrefix = node !== root && isInstance(node) ? `${name}/` : prefix;
    for (const child of merged(node, (layer) => layer.children).values()) {
      if (!child.leadsToCurve) continue;
      const addedHere = child.section.source === file.header.source && !child.borrowed;
      const childPrefix = addedHere ? '' : innerPrefix;
      visit(child, childPrefix + child.name, childPrefix, placeNode(child, placement, node.type));
    }
  }

  if (!root?.leadsToCurve) return [];
  checkExpansion(root);
  visit(root, root.name, '', placeNode(root, NOWHERE));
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

const godotUp = (tangent: Vec3): Vec3 => nearestUp(tangent, { x: 0, y: 1, z: 0 }, { x: 1, y: 0, z: 0 });

function describe({ name, curve, transform, at }: Use): SplineDescription {
  const pieces = transformPieces(transform, curve.pieces);
  if (!pieces.every(isFinitePiece)) failAt(at, `The coordinates of ${quote(name)} are too large to compute with.`);
  return {
    name,
    shape: { type: 'pieces', pieces },
    closed: curve.closed,
    tilts: curve.dimension === 3 ? transformTilts(transform, curve, godotUp) : undefined,
    locate: () => at.source.locate(at.offset),
  };
}
