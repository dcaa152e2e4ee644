/** The inspector's rows for what lies along a spline: its speed, its markers and its roll. */
import { channelNames, durationOf, type Spline } from '../../../runtime/index.js';
import { composed } from '../../sources/names.js';
import { hasProfile, lapSeconds } from '../model/runners.js';
import { roundTo } from '../numbers.js';
import {
  type ChannelKey,
  type Entry,
  ImpossibleEdit,
  PLACE_KEYS,
  type Place,
  type SpeedFields,
} from '../source/entry.js';
import { keysOf, withMarker, withMarkerRenamed, withRoll } from '../source/places.js';
import type { Actions } from './actions.js';
import { button, type Control, heading, note, numberField, optionalField, type Row } from './form.js';
import { takesPlaces, withOwnMarkers } from './marker-edits.js';

const MOST_ROWS = 100;
const EASES = ['linear', 'ease', 'ease-in', 'ease-out', 'ease-in-out'];
const LIMITS = [
  ['accelerate', 'Accelerate'],
  ['brake', 'Brake'],
  ['cornering', 'Cornering'],
] as const;

/** What each spline had in each form of speed, so that passing through the list loses no tuned values. */
const formerSpeeds = new Map<string, Entry['speed']>();

const captions = (...labels: string[]): Row => labels.map((label) => ({ kind: 'caption', label }));
const limited = (rows: Row[]): Row[] =>
  rows.length > MOST_ROWS ? [...rows.slice(0, MOST_ROWS), note(`And ${rows.length - MOST_ROWS} more.`)] : rows;

function placeField<Item extends Place>(label: string, item: Item, set: (item: Item) => void): Control {
  const key = PLACE_KEYS.find((each) => item[each] !== undefined) ?? 't';
  return numberField(`${label} ${key}`, item[key] ?? 0, (value) => set({ ...item, [key]: value }), key[0]);
}

function formOf(speed: Entry['speed']): string {
  if (typeof speed !== 'object') return speed === undefined ? 'none' : 'constant';
  return speed.along ? 'along' : speed.duration === undefined ? 'limits' : 'duration';
}

/** A speed of another form, that takes about as long as the run does now. */
function speedOfForm(form: string, spline: Spline): Entry['speed'] {
  const twoDigits = (value: number): number => Number(value.toPrecision(2)) || 1;
  const seconds = hasProfile(spline) ? durationOf(spline) : lapSeconds(spline);
  const mean = twoDigits(spline.length / seconds);
  const forms: Record<string, Entry['speed']> = {
    constant: mean,
    duration: { duration: twoDigits(seconds) },
    limits: { max: twoDigits(1.5 * mean), accelerate: mean, brake: mean },
    along: { along: [{ fraction: 0, speed: mean }] },
  };
  return forms[form];
}

function durationRows(speed: SpeedFields, set: (fields: SpeedFields) => void): Row[] {
  const { duration = 0, ease = 'linear', shape } = speed;
  const current = shape || typeof ease !== 'string' || !EASES.includes(ease) ? 'as in the file' : ease;
  const options = [...new Set([...EASES, current])].map((name): [string, string] => [name, name]);
  const setEase = (name: string): void => set({ shape: undefined, ease: name === 'linear' ? undefined : name });
  return [
    [numberField('Seconds', duration, (value) => set({ duration: value }))],
    [{ kind: 'choice', label: 'Ease', value: current, options, set: setEase }],
  ];
}

function alongRows(
  keys: NonNullable<SpeedFields['along']>,
  set: (fields: SpeedFields) => void,
  here: () => Place,
): Row[] {
  const rows = keys.map((key, i) => [
    placeField(`Speed key ${i + 1}`, key, (moved) => set({ along: keys.with(i, moved) })),
    numberField(`Speed key ${i + 1} speed`, key.speed, (speed) => set({ along: keys.with(i, { ...key, speed }) }), ''),
    button(`Remove speed key ${i + 1}`, () => set({ along: keys.toSpliced(i, 1) }), '×'),
  ]);
  const add = (): void => set({ along: [...keys, { ...here(), speed: keys.at(-1)?.speed ?? 1 }] });
  return [captions('Place', 'Units a second', ''), ...limited(rows), [button('Add a speed key', add)]];
}

export function speedRows(actions: Actions, entry: Entry, spline: Spline): Row[] {
  const { speed } = entry;
  const set = (speed: Entry['speed']): void => actions.change((now) => ({ ...now, speed }));
  const options: [string, string][] = [
    ['none', entry.type === 'import' ? 'As imported' : 'None'],
    ['constant', 'Constant'],
    ['duration', 'By duration'],
    ['limits', 'Within limits'],
    ['along', 'At places'],
  ];
  const choose = (form: string): void => {
    const keyOf = (each: string): string => JSON.stringify([actions.selection, each]);
    formerSpeeds.set(keyOf(formOf(speed)), speed);
    set(formerSpeeds.get(keyOf(form)) ?? speedOfForm(form, spline));
  };
  const rows: Row[] = [
    [heading('Speed'), { kind: 'choice', label: 'Speed', caption: '', value: formOf(speed), options, set: choose }],
  ];
  if (speed === undefined) return rows;
  if (typeof speed === 'number') return [...rows, [numberField('Units a second', speed, set)]];
  const setFields = (fields: SpeedFields): void => set({ ...speed, ...fields });
  if (speed.along) return [...rows, ...alongRows(speed.along, setFields, () => actions.placeHere(entry, spline))];
  if (speed.duration !== undefined) return [...rows, ...durationRows(speed, setFields)];
  return [
    ...rows,
    [numberField('Top speed', speed.max ?? 0, (max) => setFields({ max }))],
    ...LIMITS.map(([key, label]) => [
      optionalField(label, speed[key], (value) => setFields({ [key]: value }), { placeholder: 'no limit' }),
    ]),
  ];
}

export function markerRows(actions: Actions, entry: Entry, spline: Spline): Row[] {
  if (!takesPlaces(entry)) return [];
  const rows = Object.entries(withOwnMarkers(entry, spline).markers ?? {}).map(([name, marker], i): Row => {
    const label = `Marker ${i + 1}`;
    const set = (changed?: typeof marker): void => actions.changeMarkers((now) => withMarker(now, name, changed));
    const rename = (to: string): void =>
      actions.changeMarkers((now) => withMarkerRenamed(now, name, composed(to.trim())));
    return [
      { kind: 'text', label: `${label} name`, caption: '', value: name, set: rename },
      placeField(label, marker, set),
      optionalField(`${label} wait`, marker.wait, (wait) => set({ ...marker, wait: wait || undefined }), {
        caption: '',
      }),
      button(`Remove marker ${i + 1}`, () => set(), '×'),
    ];
  });
  return [
    [heading('Markers'), button('Add a marker', () => actions.addMarker(), 'Add')],
    ...(rows.length > 0 ? [captions('Name', 'Place', 'Wait, s', ''), ...limited(rows)] : []),
  ];
}

/** Files hold radians, and designers think in degrees. */
export const toDegrees = (radians: ChannelKey['value']): number => roundTo((Number(radians) * 180) / Math.PI, 0.01);
export const toRadians = (degrees: number): number => roundTo((degrees * Math.PI) / 180, 1e-5);

export function setRoll(actions: Actions, keys: readonly ChannelKey[]): void {
  actions.change((entry) => {
    const { spline } = actions;
    const imported = entry.type === 'import' && !entry.channels && spline ? channelNames(spline) : [];
    if (imported.some((name) => name !== 'roll')) {
      throw new ImpossibleEdit('A roll here would replace all the imported channels. Set it on the imported spline.');
    }
    return withRoll(entry, keys);
  });
}

export function rollRows(actions: Actions, entry: Entry, spline: Spline): Row[] {
  if (spline.dimension < 3 || !takesPlaces(entry)) return [];
  const keys = keysOf(entry.channels?.roll);
  const rows = keys.map((key, i): Row => {
    const set = (changed: ChannelKey): void => setRoll(actions, keys.with(i, changed));
    return [
      placeField(`Roll key ${i + 1}`, key, set),
      numberField(
        `Roll key ${i + 1} degrees`,
        toDegrees(key.value),
        (degrees) => set({ ...key, value: toRadians(degrees) }),
        '',
      ),
      button(`Remove roll key ${i + 1}`, () => setRoll(actions, keys.toSpliced(i, 1)), '×'),
    ];
  });
  const add = (): void => setRoll(actions, [...keys, { ...actions.placeHere(entry, spline), value: 0 }]);
  return [
    [heading('Roll'), button('Add a roll key', add, 'Add')],
    ...(rows.length > 0 ? [captions('Place', 'Degrees', ''), ...limited(rows)] : []),
  ];
}
