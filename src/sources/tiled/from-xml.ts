/** Maps (.tmx) and templates (.tx) in Tiled's XML form. */
import type { Point } from '../../description.js';
import { MAX_SEGMENTS } from '../../limits.js';
import { isDecimal } from '../field.js';
import { decimalComma } from '../json.js';
import { quote, TOO_MANY_SEGMENTS } from '../messages.js';
import type { XmlElement } from '../xml.js';
import type { MapObject, Outline, TiledMap, Traits } from './map.js';

/** The rest is mostly tiles, of which a large map may list millions. */
const WANTED = new Set([
  ...['group', 'objectgroup', 'object', 'properties', 'property'],
  ...['polyline', 'polygon', 'ellipse', 'capsule', 'point', 'text'],
]);

export const mattersToPaths = ({ name }: XmlElement): boolean => WANTED.has(name);

export function mapFromXml(root: XmlElement): TiledMap {
  if (root.name !== 'map') root.fail(`This is not a Tiled map: its root element is ${quote(root.name)}.`);
  const objects: MapObject[] = [];
  // Tilesets are passed over: their object groups are the collision shapes of tiles.
  const visit = (parent: XmlElement, outer: Point): void => {
    for (const layer of parent.children) {
      if (layer.name !== 'group' && layer.name !== 'objectgroup') continue;
      const offset = [outer[0] + (numberOf(layer, 'offsetx') ?? 0), outer[1] + (numberOf(layer, 'offsety') ?? 0)];
      visit(layer, offset);
      for (const child of layer.children) if (child.name === 'object') objects.push(objectOf(child, offset));
    }
  };
  visit(root, [0, 0]);

  const needed = (name: string): number => numberOf(root, name) ?? root.fail(`This map has no ${quote(name)}.`);
  return {
    orientation: root.get('orientation') ?? 'orthogonal',
    grid: () => ({ tileWidth: needed('tilewidth'), tileHeight: needed('tileheight'), height: needed('height') }),
    objects,
    locate: () => root.locate('orientation'),
  };
}

export function templateFromXml(root: XmlElement): Traits {
  const object = root.name === 'template' ? root.child('object') : undefined;
  return traitsOf(object ?? root.fail('This is not a Tiled template: it has no object.'));
}

function objectOf(element: XmlElement, offset: Point): MapObject {
  return {
    id: numberOf(element, 'id'),
    position: [numberOf(element, 'x') ?? 0, numberOf(element, 'y') ?? 0],
    offset,
    template: element.get('template'),
    locate: () => element.locate(),
    ...traitsOf(element),
  };
}

function traitsOf(element: XmlElement): Traits {
  const smooth = element.child('properties')?.children.find((child) => child.get('name')?.toLowerCase() === 'smooth');
  return {
    name: element.get('name'),
    width: numberOf(element, 'width'),
    height: numberOf(element, 'height'),
    rotation: numberOf(element, 'rotation'),
    outline: outlineOf(element),
    smooth: smooth && booleanOf(smooth),
  };
}

function outlineOf(object: XmlElement): Outline | undefined {
  if (numberOf(object, 'gid')) return { kind: 'other' };
  for (const child of object.children) {
    const kind = child.name;
    if (kind === 'polyline' || kind === 'polygon') return { kind, points: pointsOf(child) };
    if (kind === 'ellipse' || kind === 'capsule') return { kind };
    if (kind === 'point' || kind === 'text') return { kind: 'other' };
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

function booleanOf(property: XmlElement): boolean {
  const value = property.get('value')?.trim().toLowerCase();
  if (value === 'true' || value === 'false') return value === 'true';
  return property.fail('The property "smooth" must be a bool: true or false.', 'value');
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
