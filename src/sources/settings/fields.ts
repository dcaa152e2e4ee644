/** Presents `arcbake_` properties as fields of the source format, so that the format's own rules read them. */
import type { FieldPath } from '../../description.js';
import { BakeError, type SourceLocation } from '../../errors.js';
import { Field } from '../field.js';
import { parseJson } from '../json.js';
import { fold, quote } from '../messages.js';
import { SourceText } from '../text.js';
import { type Property, settingName } from './property.js';

/** By each setting's name, without case or separators. */
export type Settings = Map<string, Property>;

/** A later property replaces an earlier one. An empty value sets nothing, as it is what a new field holds. */
export function settingsAmong(properties: readonly Property[]): Settings {
  const settings: Settings = new Map();
  for (const property of properties) {
    const name = settingName(property);
    if (name === undefined) continue;
    if (property.value === null || property.value === '') settings.delete(fold(name));
    else settings.set(fold(name), property);
  }
  return settings;
}

/** Removes a setting that is not for the source format's rules to read. */
export function takeSetting(settings: Settings, name: string): Property | undefined {
  const property = settings.get(name);
  settings.delete(name);
  return property;
}

/** An object with a member for each setting. A fault in a member is located at its property. */
export function fieldOfSettings(settings: Settings, locateOwner: () => SourceLocation): Field {
  const entries = [...settings.values()].map((property) => [
    settingName(property) ?? property.name,
    parsedValue(property),
  ]);
  const locate = ([key]: FieldPath): SourceLocation => settings.get(fold(String(key ?? '')))?.locate() ?? locateOwner();
  return Field.rootOf({ value: Object.fromEntries(entries), locate });
}

/** Most editors have no lists or objects, so those are typed as JSON in a string. */
export function parsedValue({ name, value, locate }: Property): unknown {
  if (typeof value !== 'string' || !/^\s*[[{]/.test(value)) return value;
  try {
    return parseJson(new SourceText('', value)).value;
  } catch (error) {
    if (!(error instanceof BakeError)) throw error;
    throw new BakeError(`The JSON in ${quote(name)} is not valid. ${error.reason}`, locate());
  }
}
