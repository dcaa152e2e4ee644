/** The marker nodes under a path. */
import type { Pin } from '../settings/markers.js';
import { isFollower } from './followers.js';
import { metadataOfNode } from './metadata.js';
import { type NodePlacement, placeNode } from './placement.js';
import { isMarker, merged, type SceneNode } from './scene.js';
import type { Section } from './syntax.js';

export interface MarkerNode extends Pin {
  section: Section;
}

/** The children to search. What rides on a follower marks no place, and another path has markers of its own. */
export function markerBranches(node: SceneNode): SceneNode[] {
  const children = [...merged(node, (layer) => layer.children).values()];
  return children.filter((child) => !isFollower(child) && !child.leadsToCurve && child.leadsToMarker);
}

export function pinsUnder(node: SceneNode, placement: NodePlacement, dimension = placement.dimension): MarkerNode[] {
  return markerBranches(node).flatMap((child) => {
    const placed = placeNode(child, placement, node.type);
    const below = pinsUnder(child, placed, dimension);
    if (!isMarker(child) || placed.dimension !== dimension) return below;
    const { source, offset } = child.section;
    const pin: MarkerNode = {
      section: child.section,
      name: child.name,
      point: placed.transform.slice(0, dimension).map((row) => row[3]),
      properties: () => metadataOfNode(child),
      locate: () => source.locate(offset),
    };
    return [pin, ...below];
  });
}
