/** A node's metadata, as the properties that a designer set. */
import { isDecimal } from '../field.js';
import type { Property } from '../settings/property.js';
import { layersOf, type SceneNode } from './scene.js';
import { mapItems, type Section, type Value } from './syntax.js';

const PREFIX = 'metadata/';

const CONSTANTS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);

/** Instances repeat a section many times. */
const known = new WeakMap<Section, Property[]>();

export function metadataOf(section: Section): Property[] {
  const properties = known.get(section) ?? readMetadata(section);
  known.set(section, properties);
  return properties;
}

/** What an instance sets comes after what its scene does, and so wins. */
export const metadataOfNode = (node: SceneNode): Property[] =>
  layersOf(node).flatMap((layer) => (layer.properties.size > 0 ? metadataOf(layer.section) : []));

/** Godot 4 saves each entry as a property, and Godot 3 all in one dictionary. The editor's own start with `_`. */
function readMetadata({ properties }: Section): Property[] {
  return [...properties]
    .flatMap(([key, value]): [string, Value][] => {
      if (key === '__meta__') return entriesOf(value);
      return key.startsWith(PREFIX) ? [[key.slice(PREFIX.length), value]] : [];
    })
    .filter(([name]) => !name.startsWith('_'))
    .map(([name, value]) => ({ name, value: toJson(value), locate: () => value.source.locate(value.offset) }));
}

function entriesOf({ items }: Value): [string, Value][] {
  return items.flatMap((item, index): [string, Value][] => (index % 2 === 1 ? [[items[index - 1].text, item]] : []));
}

/** A vector or a colour becomes a list of numbers. A resource or an object means nothing outside Godot. */
function toJson(value: Value): unknown {
  const { kind, text, items, source, offset } = value;
  if (kind === 'string') return text;
  if (kind === 'word') {
    if (isDecimal(text) && Number.isFinite(Number(text))) return Number(text);
    return CONSTANTS.has(text) ? CONSTANTS.get(text) : text;
  }
  if (source.text[offset] === '{')
    return Object.fromEntries(entriesOf(value).map(([key, item]) => [key, toJson(item)]));
  if (/^(Array|Dictionary|NodePath|StringName)$/.test(text)) return items.length > 0 ? toJson(items[0]) : null;
  return /Resource$|^(Object|Callable|Signal|RID)$/.test(text) ? null : mapItems(value, toJson);
}
