/** Maps (.tmj, .json) and templates (.tj) in Tiled's JSON form. */
import type { Point } from '../../description.js';
import { Field, isObject } from '../field.js';
import type { JsonDocument } from '../json.js';
import type { MapObject, Outline, TiledMap, Traits } from './map.js';

/** Old versions of Tiled wrote no `type`. */
export function isTiledJson(value: unknown): boolean {
  return isObject(value) && Array.isArray(value.layers) && ('tiledversion' in value || 'tilewidth' in value);
}

export function mapFromJson(document: JsonDocument): TiledMap {
  const root = Field.rootOf(document);
  if (!root.get('layers').isGiven) root.fail('This is not a Tiled map: it has no "layers".');
  const objects: MapObject[] = [];
  const visit = (parent: Field, outer: Point): void => {
    for (const layer of itemsOf(parent.get('layers'))) {
      const offset = [outer[0] + (numberOf(layer, 'offsetx') ?? 0), outer[1] + (numberOf(layer, 'offsety') ?? 0)];
      visit(layer, offset);
      for (const object of itemsOf(layer.get('objects'))) objects.push(objectOf(object, offset));
    }
  };
  visit(root, [0, 0]);

  const needed = (key: string): number => root.get(key).number();
  return {
    orientation: textOf(root, 'orientation') ?? 'orthogonal',
    grid: () => ({ tileWidth: needed('tilewidth'), tileHeight: needed('tileheight'), height: needed('height') }),
    objects,
    locate: () => root.get('orientation').locate(),
  };
}

export function templateFromJson(document: JsonDocument): Traits {
  const object = Field.rootOf(document).get('object');
  return isObject(object.value) ? traitsOf(object) : object.fail('This is not a Tiled template: it has no object.');
}

function objectOf(object: Field, offset: Point): MapObject {
  return {
    id: numberOf(object, 'id'),
    position: [numberOf(object, 'x') ?? 0, numberOf(object, 'y') ?? 0],
    offset,
    template: textOf(object, 'template'),
    locate: () => object.locate(),
    ...traitsOf(object),
  };
}

function traitsOf(object: Field): Traits {
  const smooth = smoothProperty(object.get('properties'));
  return {
    name: textOf(object, 'name'),
    width: numberOf(object, 'width'),
    height: numberOf(object, 'height'),
    rotation: numberOf(object, 'rotation'),
    outline: outlineOf(object),
    smooth: smooth?.isGiven ? smooth.boolean() : undefined,
  };
}

/** Properties are a list, or before Tiled 1.2 an object. */
function smoothProperty(properties: Field): Field | undefined {
  if (isObject(properties.value)) return properties.get('smooth');
  return itemsOf(properties)
    .find((property) => textOf(property, 'name')?.toLowerCase() === 'smooth')
    ?.get('value');
}

function outlineOf(object: Field): Outline | undefined {
  const isSet = (key: string): boolean => object.get(key).isGiven && object.get(key).boolean();
  if (numberOf(object, 'gid') || isSet('point') || object.get('text').isGiven) return { kind: 'other' };
  for (const kind of ['polyline', 'polygon'] as const) {
    const points = object.get(kind);
    if (points.isGiven)
      return { kind, points: points.map((point) => [point.get('x').number(), point.get('y').number()]) };
  }
  const kind = (['ellipse', 'capsule'] as const).find(isSet);
  return kind && { kind };
}

function itemsOf(list: Field): Field[] {
  return list.isGiven ? list.map((item) => (isObject(item.value) ? item : item.expected('an object'))) : [];
}

function numberOf(object: Field, key: string): number | undefined {
  const field = object.get(key);
  return field.isGiven ? field.number() : undefined;
}

function textOf(object: Field, key: string): string | undefined {
  const field = object.get(key);
  return field.isGiven ? field.text() : undefined;
}
