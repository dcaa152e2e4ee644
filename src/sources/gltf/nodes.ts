/** A glTF file's nodes, each placed in the world. */
import type { Field } from '../field.js';
import { itemsOf, numbersOf } from '../members.js';
import { compose, IDENTITY, type Transform } from '../space.js';
import { referred } from './accessors.js';

export interface PlacedNode {
  node: Field;
  parent?: PlacedNode;
  transform: Transform;
  /** An animation moves it, or a node above it. */
  animated: boolean;
}

const nodesIn = (list: Field): Field[] => (list.isGiven ? list.map((index) => referred(index, 'nodes')) : []);

/** The nodes of every scene, each before its children. A file without scenes gives all of its nodes. */
export function placeNodes(root: Field): PlacedNode[] {
  const moved = new Set(
    itemsOf(root.get('animations'))
      .flatMap((animation) => itemsOf(animation.get('channels')))
      .map((channel) => channel.get('target').get('node').value)
      .map((index) => root.get('nodes').get(Number(index)).value),
  );
  const placed = new Map<unknown, PlacedNode>();
  // A skeleton may be deeper than the call stack.
  const waiting: { node: Field; parent?: PlacedNode }[] = topNodes(root)
    .map((node) => ({ node }))
    .reverse();
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { node, parent } = next;
    if (placed.has(node.value)) {
      // Scenes may share a node at their top.
      if (!parent) continue;
      parent.node.get('children').fail('One of these nodes has another parent, or is its own ancestor.');
    }
    const transform = compose(parent?.transform ?? IDENTITY, ownTransform(node));
    const own = { node, parent, transform, animated: moved.has(node.value) || parent?.animated === true };
    placed.set(node.value, own);
    for (const child of nodesIn(node.get('children')).reverse()) waiting.push({ node: child, parent: own });
  }
  return [...placed.values()];
}

function topNodes(root: Field): Field[] {
  const [scenes, nodes] = [itemsOf(root.get('scenes')), itemsOf(root.get('nodes'))];
  const children = new Set(nodes.flatMap((node) => nodesIn(node.get('children'))).map(({ value }) => value));
  const listed = scenes.length > 0 ? scenes.flatMap((scene) => nodesIn(scene.get('nodes'))) : nodes;
  const tops = listed.filter(({ value }) => !children.has(value));
  return tops.length > 0 ? tops : listed;
}

/** A matrix is saved column by column. Without one, a node is scaled, then rotated, then moved. */
function ownTransform(node: Field): Transform {
  const list = (key: string, otherwise: number[]): number[] =>
    node.get(key).isGiven ? numbersOf(node.get(key), otherwise.length) : otherwise;
  if (node.get('matrix').isGiven) {
    const matrix = numbersOf(node.get('matrix'), 16);
    return IDENTITY.map((cells, row) => cells.map((_, column) => matrix[4 * column + row]));
  }
  const [translation, scale] = [list('translation', [0, 0, 0]), list('scale', [1, 1, 1])];
  const [x, y, z, w] = list('rotation', [0, 0, 0, 1]);
  // Dividing by the quaternion's squared length keeps its rounding from scaling the path.
  const factor = 2 / (x * x + y * y + z * z + w * w || 1);
  const rotation = [
    [1 - factor * (y * y + z * z), factor * (x * y - z * w), factor * (x * z + y * w)],
    [factor * (x * y + z * w), 1 - factor * (x * x + z * z), factor * (y * z - x * w)],
    [factor * (x * z - y * w), factor * (y * z + x * w), 1 - factor * (x * x + y * y)],
  ];
  return rotation.map((cells, row) => [...cells.map((cell, column) => cell * scale[column]), translation[row]]);
}
