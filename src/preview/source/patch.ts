/** Brings a file's text from one plain value to another, and touches only what differs between the two. */
import type { Node } from 'jsonc-parser';
import { isObject } from '../../sources/field.js';
import { fieldUnder, plainKey } from './entry.js';
import type { JsonText, Member } from './json-text.js';

const AXES = ['x', 'y', 'z'];

const isSame = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);
const partsOf = (property: Node): Node[] => property.children ?? [];
const definedKeys = (value: Record<string, unknown>): string[] =>
  Object.keys(value).filter((key) => value[key] !== undefined);

/** The properties of an object in the text, by their plain keys. */
export function propertiesOf(text: JsonText, node: Node, field = ''): Map<string, Node> {
  return new Map(partsOf(node).map((property) => [plainKey(text.stringOf(partsOf(property)[0]), field), property]));
}

/** `node` holds `before`. `field` is as `plainKey` takes it. */
export function patch(text: JsonText, node: Node, before: unknown, after: unknown, field = ''): void {
  if (before === after) return;
  if (isObject(before) && isObject(after)) patchObject(text, node, before, after, field);
  else if (!Array.isArray(before) || !Array.isArray(after)) text.replace(node, text.format(after));
  else if (node.type === 'array') patchArray(text, node, before, after);
  else patchObject(text, node, namedAxes(before), namedAxes(after), field);
}

const namedAxes = (point: readonly unknown[]): Record<string, unknown> =>
  Object.fromEntries(point.map((value, axis) => [AXES[axis], value]));

function patchObject(
  text: JsonText,
  node: Node,
  before: Record<string, unknown>,
  after: Record<string, unknown>,
  field: string,
): void {
  const properties = propertiesOf(text, node, field);
  const wanted = new Set(definedKeys(after));
  const dropped = definedKeys(before).filter((key) => !wanted.has(key));
  const added: Member[] = [];
  for (const key of wanted) {
    // A key that comes as another goes takes its place: a renamed marker, or "fraction" for "t".
    const oldKey = properties.has(key) ? key : dropped.shift();
    const property = oldKey === undefined ? undefined : properties.get(oldKey);
    if (oldKey === undefined || !property) added.push((indent) => text.formatProperty(key, after[key], indent));
    else {
      const [name, value] = partsOf(property);
      if (oldKey !== key) text.replace(name, text.format(key));
      patch(text, value, before[oldKey], after[key], fieldUnder(oldKey, field));
    }
  }
  const removed = [...properties].filter(([key]) => dropped.includes(key)).map(([, property]) => property);
  if (removed.length + added.length > 0) text.changeMembers(node, removed, properties.size, added);
}

/** Takes it that items came or went in one place, and that their neighbours on both sides may have changed. */
function patchArray(text: JsonText, node: Node, before: readonly unknown[], after: readonly unknown[]): void {
  const items = partsOf(node);
  const shared = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shared && isSame(before[head], after[head])) head++;
  while (head + tail < shared && isSame(before.at(-1 - tail), after.at(-1 - tail))) tail++;
  const at = head + Math.ceil((shared - head - tail) / 2);
  const growth = after.length - before.length;

  for (let i = head; i < shared - tail; i++) {
    const old = i < at ? i : i + Math.max(-growth, 0);
    patch(text, items[old], before[old], after[i < at ? i : i + Math.max(growth, 0)]);
  }
  if (growth === 0) return;
  const model = items[Math.max(at - 1, 0)];
  const added = after.slice(at, at + Math.max(growth, 0)).map((item) => newItem(text, item, model));
  text.changeMembers(node, items.slice(at, at + Math.max(-growth, 0)), at, added);
}

/** A new point is written as its neighbour is: with named axes or as an array, with spaces or without. */
function newItem(text: JsonText, item: unknown, neighbour: Node | undefined): Member {
  if (!Array.isArray(item) || !neighbour) return (indent) => text.format(item, indent);
  const written = text.format(neighbour.type === 'object' ? namedAxes(item) : item);
  return () => (/\s/.test(text.textOf(neighbour)) ? written : written.replaceAll(' ', ''));
}
