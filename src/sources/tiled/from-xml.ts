/** Maps (.tmx) and templates (.tx) in Tiled's XML form. */
import type { Point } from '../../description.js';
import { MAX_SEGMENTS } from '../../limits.js';
import { isDecimal } from '../field.js';
import { decimalComma } from '../json.js';
import { quote, TOO_MANY_SEGMENTS } from '../messages.js';
import type { Property } from '../settings/property.js';
import type { XmlElement } from '../xml.js';
import { type Layer, type MapObject, type Outline, type TiledMap, TOP, type Traits, within } from './map.js';

/** The rest is mostly tiles, of which a large map may list millions. */
const WANTED = new Set([
  ...['group', 'objectgroup', 'object', 'properties', 'property', 'item'],
  ...['polyline', 'polygon', 'ellipse', 'capsule', 'point', 'text'],
]);

export const mattersToPaths = ({ name }: XmlElement): boolean => WANTED.has(name);

export function mapFromXml(root: XmlElement): TiledMap {
  if (root.name !== 'map') root.fail(`This is not a Tiled map: its root element is ${quote(root.name)}.`);
  const objects: MapObject[] = [];
  const layers: Layer[] = [];
  // Tilesets are passed over: their object groups are the collision shapes of tiles.
  const visit = (parent: XmlElement, group: Layer): void => {
    for (const element of parent.children) {
      if (element.name !== 'group' && element.name !== 'objectgroup') continue;
      const layer = within(group, {
        name: element.get('name'),
        offset: [numberOf(element, 'offsetx') ?? 0, numberOf(element, 'offsety') ?? 0],
        hidden: visibilityOf(element) === false,
        properties: customProperties(element),
      });
      layers.push(layer);
      visit(element, layer);
      for (const child of element.children) if (child.name === 'object') objects.push(objectOf(child, layer));
    }
  };
  visit(root, TOP);

  return {
    orientation: root.get('orientation') ?? 'orthogonal',
    size: (name, otherwise) => numberOf(root, name) ?? otherwise ?? root.fail(`This map has no ${quote(name)}.`),
    properties: customProperties(root),
    layers,
    objects,
    locate: () => root.locate('orientation'),
  };
}

export function templateFromXml(root: XmlElement): Traits {
  const object = root.name === 'template' ? root.child('object') : undefined;
  return traitsOf(object ?? root.fail('This is not a Tiled template: it has no object.'));
}

function objectOf(element: XmlElement, layer: Layer): MapObject {
  return {
    id: numberOf(element, 'id'),
    position: [numberOf(element, 'x') ?? 0, numberOf(element, 'y') ?? 0],
    layer,
    template: element.get('template'),
    locate: () => element.locate(),
    ...traitsOf(element),
  };
}

function traitsOf(element: XmlElement): Traits {
  return {
    name: element.get('name'),
    width: numberOf(element, 'width'),
    height: numberOf(element, 'height'),
    rotation: numberOf(element, 'rotation'),
    outline: outlineOf(element),
    // Tiled 1.9 alone saves a class under that word.
    class: element.get('type') || element.get('class'),
    visible: visibilityOf(element),
    properties: customProperties(element),
  };
}

function outlineOf(object: XmlElement): Outline | undefined {
  if (numberOf(object, 'gid')) return { kind: 'other' };
  for (const child of object.children) {
    const kind = child.name;
    if (kind === 'polyline' || kind === 'polygon') return { kind, points: pointsOf(child) };
    if (kind === 'ellipse' || kind === 'capsule' || kind === 'point') return { kind };
    if (kind === 'text') return { kind: 'other' };
  }
  return undefined;
}

function pointsOf(element: XmlElement): Point[] {
  const points: Point[] = [];
  for (const { 0: pair, index } of (element.get('points') ?? '').matchAll(/\S+/g)) {
    const parts = pair.split(',', 3);
    if (parts.length > 2) element.fail(decimalComma(pair), 'points', index);
    if (parts.length < 2) element.fail(`Expected a point as x,y but found ${quote(pair)}.`, 'points', index);
    points.push(parts.map((part) => parseNumber(part, element, 'points', index)));
    if (points.length - 1 > MAX_SEGMENTS) element.fail(TOO_MANY_SEGMENTS);
  }
  return points;
}

function visibilityOf(element: XmlElement): boolean | undefined {
  const visible = element.get('visible');
  return visible === undefined ? undefined : visible.trim() !== '0';
}

function customProperties(holder: XmlElement): Property[] {
  return (holder.child('properties')?.children ?? []).flatMap((element) => {
    const name = element.get('name');
    return name ? [{ name, value: typedValue(element), locate: () => element.locate('value') }] : [];
  });
}

/** The value of a property, or of an item in a list. One that is not of its stated type stays text. */
function typedValue(element: XmlElement): unknown {
  const type = element.get('type');
  if (type === 'class') return Object.fromEntries(customProperties(element).map(({ name, value }) => [name, value]));
  if (type === 'list') return element.children.filter(({ name }) => name === 'item').map(typedValue);
  // Text of several lines is saved inside the element.
  const text = element.get('value') ?? element.text;
  const word = text.trim().toLowerCase();
  if (type === 'bool' && (word === 'true' || word === 'false')) return word === 'true';
  const isNumber = /^(int|float|object)$/.test(type ?? '') && isDecimal(word) && Number.isFinite(Number(word));
  return isNumber ? Number(word) : text;
}

function numberOf(element: XmlElement, attribute: string): number | undefined {
  const text = element.get(attribute)?.trim();
  return text ? parseNumber(text, element, attribute, 0) : undefined;
}

function parseNumber(text: string, element: XmlElement, attribute: string, index: number): number {
  if (isDecimal(text) && Number.isFinite(Number(text))) return Number(text);
  const reason = /\d,\d/.test(text) ? decimalComma(text) : `Expected a number, but found ${quote(text)}.`;
  return element.fail(reason, attribute, index);
}
