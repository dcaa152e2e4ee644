/** Maps (.tmj, .json) and templates (.tj) in Tiled's JSON form. */
import { Field, isObject } from '../field.js';
import type { JsonDocument } from '../json.js';
import { itemsOf, labelOf, numberOf, textOf } from '../members.js';
import { type Property, propertiesOf, propertyAt } from '../settings/property.js';
import { type Layer, type MapObject, type Outline, type TiledMap, TOP, type Traits, within } from './map.js';

/** Old versions of Tiled wrote no `type`. */
export function isTiledJson(value: unknown): boolean {
  return isObject(value) && Array.isArray(value.layers) && ('tiledversion' in value || 'tilewidth' in value);
}

export function mapFromJson(document: JsonDocument): TiledMap {
  const root = Field.rootOf(document);
  if (!root.get('layers').isGiven) root.fail('This is not a Tiled map: it has no "layers".');
  const objects: MapObject[] = [];
  const layers: Layer[] = [];
  const visit = (parent: Field, group: Layer): void => {
    for (const field of itemsOf(parent.get('layers'))) {
      const layer = within(group, {
        name: labelOf(field, 'name'),
        offset: [numberOf(field, 'offsetx') ?? 0, numberOf(field, 'offsety') ?? 0],
        hidden: field.get('visible').value === false,
        properties: customProperties(field),
      });
      layers.push(layer);
      visit(field, layer);
      for (const object of itemsOf(field.get('objects'))) objects.push(objectOf(object, layer));
    }
  };
  visit(root, TOP);

  return {
    orientation: textOf(root, 'orientation') ?? 'orthogonal',
    size: (key, otherwise) => numberOf(root, key) ?? otherwise ?? root.get(key).number(),
    properties: customProperties(root),
    layers,
    objects,
    locate: () => root.get('orientation').locate(),
  };
}

export function templateFromJson(document: JsonDocument): Traits {
  const object = Field.rootOf(document).get('object');
  return isObject(object.value) ? traitsOf(object) : object.fail('This is not a Tiled template: it has no object.');
}

function objectOf(object: Field, layer: Layer): MapObject {
  return {
    id: numberOf(object, 'id'),
    position: [numberOf(object, 'x') ?? 0, numberOf(object, 'y') ?? 0],
    layer,
    template: textOf(object, 'template'),
    locate: () => object.locate(),
    ...traitsOf(object),
  };
}

function traitsOf(object: Field): Traits {
  const { value: visible } = object.get('visible');
  return {
    name: textOf(object, 'name'),
    width: numberOf(object, 'width'),
    height: numberOf(object, 'height'),
    rotation: numberOf(object, 'rotation'),
    outline: outlineOf(object),
    // Tiled 1.9 alone saves a class under that word.
    class: labelOf(object, 'type') ?? labelOf(object, 'class'),
    visible: typeof visible === 'boolean' ? visible : undefined,
    properties: customProperties(object),
  };
}

/** Properties are a list, or before Tiled 1.2 an object. */
function customProperties(holder: Field): Property[] {
  const list = holder.get('properties');
  if (!Array.isArray(list.value)) return propertiesOf(list);
  return list
    .map((item) => item)
    .flatMap((item) => {
      const name = labelOf(item, 'name');
      return name === undefined ? [] : [{ ...propertyAt(name, item.get('value')), value: typedValue(item.value) }];
    });
}

/** The value of a property, or of an item in a list, each of which has its type beside it. */
function typedValue(typed: unknown): unknown {
  if (!isObject(typed)) return typed;
  return typed.type === 'list' && Array.isArray(typed.value) ? typed.value.map(typedValue) : (typed.value ?? null);
}

function outlineOf(object: Field): Outline | undefined {
  const isSet = (key: string): boolean => object.get(key).isGiven && object.get(key).boolean();
  if (numberOf(object, 'gid') || object.get('text').isGiven) return { kind: 'other' };
  if (isSet('point')) return { kind: 'point' };
  for (const kind of ['polyline', 'polygon'] as const) {
    const points = object.get(kind);
    if (points.isGiven)
      return { kind, points: points.map((point) => [point.get('x').number(), point.get('y').number()]) };
  }
  const kind = (['ellipse', 'capsule'] as const).find(isSet);
  return kind && { kind };
}
