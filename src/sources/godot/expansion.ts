/** Refuses a scene that its instances would make too large, without expanding it. */
import { MAX_DEPTH, MAX_SEGMENTS } from '../../limits.js';
import { TOO_DEEP, TOO_MANY_SEGMENTS } from '../messages.js';
import { markerBranches } from './markers.js';
import { merged, type SceneNode } from './scene.js';
import { failAt } from './syntax.js';

/** Instances multiply nodes as well as segments, so the search for curves has a bound of its own. */
const MAX_SEARCHED = 4 * MAX_SEGMENTS;
const TOO_MANY_NODES = `Instances expand this to more than ${MAX_SEARCHED.toLocaleString('en')} nodes, which is the limit.`;

interface Size {
  segments: number;
  /** The nodes and properties that are looked at on the way to the curves. */
  searched: number;
  height: number;
}

export function checkExpansion(root: SceneNode): void {
  const sizes = new Map<SceneNode, Size>();

  function sizeOf(node: SceneNode, depth: number): Size {
    const known = sizes.get(node);
    if (depth + (known?.height ?? 1) > MAX_DEPTH) failAt(node.section, TOO_DEEP);
    if (known) return known;

    const size = { segments: 0, searched: 0, height: 1 };
    const grow = (segments: number, searched: number): void => {
      size.segments += segments;
      size.searched += searched;
      if (size.segments > MAX_SEGMENTS) failAt(node.section, TOO_MANY_SEGMENTS);
      if (size.searched > MAX_SEARCHED) failAt(node.section, TOO_MANY_NODES);
    };
    const held = merged(node, (layer) => layer.curves);
    const children = merged(node, (layer) => layer.children);
    grow(0, held.size + children.size);
    for (const { pieces } of [...held.values()].flat()) grow(pieces.length, 0);
    const branches = [...children.values()].filter(({ leadsToCurve }) => leadsToCurve);
    // Markers are looked for below a node that holds a curve, and nowhere else.
    if (!node.leadsToCurve || [...held.values()].flat().length > 0)
      for (const child of markerBranches(node)) branches.push(child);
    for (const child of branches) {
      const { segments, searched, height } = sizeOf(child, depth + 1);
      grow(segments, searched);
      size.height = Math.max(size.height, height + 1);
    }
    sizes.set(node, size);
    return size;
  }

  sizeOf(root, 0);
}
