/** The one way from what a designer set in any editor to a spline's fields, data and markers. */
import type { MarkerPlace, SplineDescription } from '../../description.js';
import { BakeError } from '../../errors.js';
import { Field, isDecimal, isObject } from '../field.js';
import { quote } from '../messages.js';
import { uniqueNames } from '../names.js';
import type { ReadContext } from '../reader.js';
import { applyFields, applyFileFields } from '../source-format/override.js';
import { boolean, number, object } from '../source-format/rules.js';
import type { Orientation } from '../twist.js';
import { fieldOfSettings, parsedValue, type Settings, settingsAmong, takeSetting } from './fields.js';
import { MarkerFinder, type Pin } from './markers.js';
import { isCalled, type Property, PropertyBudget, settingName } from './property.js';
import { asPolyline, smoothed } from './smooth.js';

/** A path as an editor saved it. */
export interface DrawnPath {
  /** Its shape is a polyline or pieces, with every transform applied. */
  spline: SplineDescription;
  /** Of two with one name, the later wins. It is a function, since copies of a path can be too many to list them for. */
  properties(): readonly Property[];
  /** Data that the editor itself has, such as `layer` and `class`. */
  facts?: Record<string, string | number | undefined>;
  hidden?: boolean;
  /** Its way up once it is smoothed, if that is not the same as with corners. */
  orientSmooth?(): Orientation;
  /** The points that may lie on it. */
  pins?: readonly Pin[];
}

/** A plain `speed` outside this range has some other meaning for the game, and might not bake. */
const [SLOWEST, FASTEST] = [1e-12, 1e12];

const pinFields = object('the settings of a marker', { wait: number });

/** `ofRoot` are the properties of the map or the scene that holds the paths. */
export function applySettings(
  paths: readonly DrawnPath[],
  ofRoot: readonly Property[],
  context: ReadContext,
): SplineDescription[] {
  if (paths.length === 0) return [];
  const reader = new SettingsReader(context);
  const splines = paths.map((path) => reader.read(path));
  reader.finder.warnOfMisses();
  warnOfHiddenNamesakes(splines, paths, context);
  const settings = settingsAmong(ofRoot);
  return settings.size > 0
    ? applyFileFields(
        splines,
        fieldOfSettings(settings, () => splines[0].locate([])),
      )
    : splines;
}

class SettingsReader {
  readonly finder: MarkerFinder;
  private readonly budget = new PropertyBudget();

  constructor(private readonly context: ReadContext) {
    this.finder = new MarkerFinder(context);
  }

  read({ spline: saved, facts, pins, properties: list, orientSmooth }: DrawnPath): SplineDescription {
    const properties = this.budget.charge(list());
    const plain = properties.filter((property) => settingName(property) === undefined);
    const settings = settingsAmong(properties);
    const misplaced = settings.get('connect');
    if (misplaced) {
      throw new BakeError(
        `${quote(misplaced.name)} belongs on the map, scene or root, not on a path.`,
        misplaced.locate(),
      );
    }

    const data = dataOf(facts, plain, takeSetting(settings, 'data'));
    const isSmooth = wantsSmoothing(plain, takeSetting(settings, 'smooth'));
    const polyline = isSmooth ? asPolyline({ ...saved, ...orientSmooth?.() }) : undefined;
    // A designer puts a marker on the lines that the editor shows, and not on the curve that they become.
    const found = pins?.length ? this.finder.find(polyline ?? saved, pins) : [];
    const speed = settings.has('speed') ? undefined : this.speedOf(plain);
    const spline = withFields({ ...(polyline ? smoothed(polyline) : saved), data, speed }, settings);
    return found.length > 0 ? this.withMarkers(spline, found) : spline;
  }

  private speedOf(plain: readonly Property[]): number | undefined {
    const property = plain.findLast((property) => isCalled(property, 'speed'));
    const value = property?.value;
    if (property && typeof value === 'string' && isDecimal(value.trim()) && Number(value) > 0) {
      const reason = `${quote(property.name)} is text, so it is only data. To set the speed, make it a number.`;
      this.context.warn({ reason, location: property.locate() });
    }
    return typeof value === 'number' && value >= SLOWEST && value <= FASTEST ? value : undefined;
  }

  /** Adds the pins to any markers that `arcbake_markers` gave, which keep their names. */
  private withMarkers(spline: SplineDescription, found: readonly [Pin, number][]): SplineDescription {
    const markers = new Map<string, MarkerPlace>(spline.markers);
    const names = uniqueNames([...markers.keys(), ...found.map(([{ name }]) => name)]).slice(markers.size);
    const locators = new Map<unknown, Pin['locate']>();
    found.forEach(([pin, position], index) => {
      const settings = settingsAmong(this.budget.charge(pin.properties()));
      const { wait } = pinFields.read(fieldOfSettings(settings, pin.locate));
      markers.set(names[index], { t: parameterAt(spline, position), wait });
      locators.set(names[index], (settings.get('wait') ?? pin).locate);
    });
    const locate: SplineDescription['locate'] = (path) =>
      (path[0] === 'markers' && locators.get(path[1])?.()) || spline.locate(path);
    return { ...spline, markers, locate };
  }
}

function wantsSmoothing(plain: readonly Property[], setting?: Property): boolean {
  if (setting) return boolean.read(Field.rootOf(setting));
  return plain.findLast((property) => isCalled(property, 'smooth'))?.value === true;
}

/** An object in `arcbake_data` is added to the rest. Any other value there is the whole of the data. */
function dataOf(facts: DrawnPath['facts'], plain: readonly Property[], setting?: Property): unknown {
  const given = setting ? parsedValue(setting) : {};
  if (!isObject(given)) return given;
  const entries = [
    ...Object.entries(facts ?? {}).filter(([, value]) => value !== undefined),
    ...plain.map(({ name, value }) => [name, value]),
    ...Object.entries(given),
  ];
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function withFields(spline: SplineDescription, settings: Settings): SplineDescription {
  if (settings.size === 0) return spline;
  const changed = applyFields(
    spline,
    fieldOfSettings(settings, () => spline.locate([])),
  );
  // An editor's settings are in its own units, so the result is still on the page, unless it has been laid in 3D.
  return settings.has('plane') ? changed : { ...changed, toPixels: spline.toPixels };
}

/** The spline's own parameter at a position, which differs from the position only if `times` is set. */
function parameterAt({ shape, times }: SplineDescription, position: number): number {
  if (!times) return shape.type === 'copy' ? parameterAt(shape.original, position) : position;
  const segment = Math.floor(position);
  const [from, to = from] = [times[segment], times[segment + 1]];
  return from + (position - segment) * (to - from);
}

/** Designers keep a hidden copy of a path as a backup. If it comes first, the game gets the copy. */
function warnOfHiddenNamesakes(
  splines: readonly SplineDescription[],
  paths: readonly DrawnPath[],
  context: ReadContext,
): void {
  if (!paths.some(({ hidden }) => hidden)) return;
  const seen = new Set<string>();
  const hiddenFirst = new Map<string, SplineDescription>();
  splines.forEach((spline, index) => {
    const { name } = spline;
    const backup = hiddenFirst.get(name);
    if (paths[index].hidden && name && !seen.has(name)) hiddenFirst.set(name, spline);
    if (!paths[index].hidden && backup) {
      const reason = `This hidden path takes the name ${quote(name)} from a visible one, which gets a number. Rename one.`;
      context.warn({ reason, location: backup.locate([]) });
      hiddenFirst.delete(name);
    }
    seen.add(name);
  });
}
