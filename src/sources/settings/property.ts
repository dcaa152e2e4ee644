/** What a designer types on an object in an editor: a custom property, metadata, `extras`, a field or an attribute. */

import { BakeError, type SourceLocation } from '../../errors.js';
import { MAX_DEPTH, MAX_FILE_BYTES } from '../../limits.js';
import { type Field, isObject } from '../field.js';
import { fold, quote, TOO_DEEP, tooLarge } from '../messages.js';
import type { ReadContext } from '../reader.js';

export interface Property {
  name: string;
  /** Any JSON. */
  value: unknown;
  locate(): SourceLocation;
}

/** In any case, since LDtk capitalises names, and with the hyphen that SVG's attributes have. */
const PREFIX = /^\s*arcbake[_-]/i;

/** The name after `arcbake_`, as it was typed, if the property has that prefix. */
export const settingName = ({ name }: Property): string | undefined =>
  PREFIX.test(name) ? name.replace(PREFIX, '') : undefined;

const isSetting = (property: Property, names: readonly string[]): boolean =>
  names.includes(fold(settingName(property) ?? ''));

/** Whether a property sets something that a whole map or scene may have. */
export const isFileSetting = (property: Property): boolean =>
  isSetting(property, ['tolerance', 'speedtolerance', 'connect']);

/** Whether a property without the prefix has a name, in any case. */
export const isCalled = ({ name }: Property, wanted: string): boolean => name.trim().toLowerCase() === wanted;

/** The members of a JSON object. Any other value has none. */
export function propertiesOf(holder: Field): Property[] {
  return Object.keys(isObject(holder.value) ? holder.value : {}).map((name) => propertyAt(name, holder.get(name)));
}

export const propertyAt = (name: string, field: Field): Property => ({
  name,
  value: field.value,
  locate: () => field.locate(),
});

/** Blender before 3.5 has no boolean properties, and saves 1 and 0 in their place. */
export function withBlenderBooleans(properties: readonly Property[]): Property[] {
  return properties.map((property) => {
    const isFlag = isCalled(property, 'smooth') || isSetting(property, ['smooth', 'reverse', 'closed']);
    return isFlag && (property.value === 0 || property.value === 1)
      ? { ...property, value: property.value === 1 }
      : property;
  });
}

/** Warns of settings on something that is neither a path nor the root, where they would be lost in silence. */
export function warnOfStraySettings(properties: readonly Property[], holder: string, context: ReadContext): void {
  const stray = properties.find((property) => settingName(property) !== undefined && property.value !== null);
  if (!stray) return;
  context.warn({ reason: `${quote(stray.name)} is ignored, because it is on ${holder}.`, location: stray.locate() });
}

/** Each copy of a path repeats its properties, so they are counted before any work is spent on them. */
export class PropertyBudget {
  /** In characters. A value counts as a few, on top of any text. */
  private left = MAX_FILE_BYTES;

  charge(properties: readonly Property[]): readonly Property[] {
    for (const property of properties) this.count(property, property.name, property.value, 0);
    return properties;
  }

  private count(property: Property, key: string, value: unknown, depth: number): void {
    this.left -= 4 + key.length + (typeof value === 'string' ? value.length : 0);
    if (this.left < 0) throw new BakeError(tooLarge("The total of all the paths' properties"), property.locate());
    if (depth >= MAX_DEPTH) throw new BakeError(TOO_DEEP, property.locate());
    if (Array.isArray(value)) for (const item of value) this.count(property, '', item, depth + 1);
    else if (isObject(value)) for (const name in value) this.count(property, name, value[name], depth + 1);
  }
}
