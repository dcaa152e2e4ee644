/** Settles the names of a file's splines, and follows its imports and joins. */
import type { Connection, SplineDescription } from '../../description.js';
import { MAX_DEPTH, MAX_SEGMENTS } from '../../limits.js';
import type { Field } from '../field.js';
import { quote, quoteAll, suggest, TOO_DEEP, TOO_MANY_SEGMENTS } from '../messages.js';
import { nameUniquely } from '../names.js';
import { describeEntry, repeatedName } from './describe.js';
import { importAll, importOne } from './imports.js';
import { member } from './rules.js';
import type { Entry, Import, Join } from './spline-types.js';

type Splines = ReadonlyMap<string, SplineDescription>;

/** For each entry that imports from another file, the splines of that file. */
export type Imported = Map<Entry, Splines>;

/** One spline of the file. `spline` has its name from the start, and the rest once `depth` is known. */
interface Slot {
  entry: Entry;
  spline: SplineDescription;
  /** The longest chain of references that leads from it. */
  depth?: number;
}

const NO_SHAPE = { type: 'pieces', pieces: [] } as const;

const selectsAll = ({ select }: Import, choices?: Splines): boolean => select === '*' && !choices?.has('*');

function select(choices: Splines, { file = '', select }: Import, { field }: Entry): SplineDescription {
  if (select === undefined) {
    if (choices.size === 1) return [...choices.values()][0];
    const names = quoteAll([...choices.keys()]);
    return member(field, 'file').fail(`${quote(file)} holds ${choices.size} splines. Choose with "select": ${names}.`);
  }
  const chosen = choices.get(select);
  if (chosen) return chosen;
  const reason = `${quote(file)} has no spline named ${quote(select)}. ${suggest(select, [...choices.keys()])}`;
  return member(field, 'select').fail(reason);
}

/** An import of every spline makes several slots, and any other entry one. */
function listSlots(entries: readonly Entry[], imported: Imported): Slot[] {
  const slots: Slot[] = [];
  const given = new Set<string>();
  const add = (slot: Slot, key: string): void => {
    const { name } = slot.spline;
    if (given.has(name)) member(slot.entry.field, key).fail(repeatedName(name));
    if (name) given.add(name);
    if (slots.push(slot) > MAX_SEGMENTS) slot.entry.field.fail(TOO_MANY_SEGMENTS);
  };
  for (const entry of entries) {
    const { shape } = entry;
    const choices = imported.get(entry);
    if (shape.type !== 'import' && shape.type !== 'join')
      add({ entry, spline: describeEntry(entry, shape), depth: 0 }, 'name');
    else if (shape.type === 'import' && choices && selectsAll(shape, choices)) {
      for (const spline of importAll([...choices.values()], shape, entry)) add({ entry, spline, depth: 0 }, 'select');
    } else add({ entry, spline: describeEntry(entry, NO_SHAPE) }, 'name');
  }
  nameUniquely(slots.map(({ spline }) => spline)).forEach((spline, index) => {
    slots[index].spline = spline;
  });
  return slots;
}

class Resolver {
  private readonly byName: ReadonlyMap<string, Slot>;
  /** The slots being resolved, outermost first, each with the depth found under it so far. */
  private readonly chain: { slot: Slot; depth: number }[] = [];
  private nesting = 0;

  constructor(
    slots: readonly Slot[],
    private readonly imported: Imported,
  ) {
    this.byName = new Map(slots.map((slot) => [slot.spline.name, slot]));
  }

  resolve(slot: Slot): SplineDescription {
    if (slot.depth !== undefined) return slot.spline;
    const link = { slot, depth: 0 };
    this.chain.push(link);
    slot.spline = { ...this.describe(slot.entry), name: slot.spline.name };
    this.chain.pop();
    slot.depth = link.depth;
    return slot.spline;
  }

  private describe(entry: Entry): SplineDescription {
    const { shape, field } = entry;
    if (shape.type !== 'import' && shape.type !== 'join') return describeEntry(entry, shape);
    if (++this.nesting > MAX_DEPTH) field.fail(TOO_DEEP);
    const spline = shape.type === 'join' ? this.join(shape, entry) : importOne(this.find(shape, entry), shape, entry);
    this.nesting--;
    return spline;
  }

  private find(shape: Import, entry: Entry): SplineDescription {
    const choices = this.imported.get(entry);
    const field = member(entry.field, 'select');
    if (choices) return select(choices, shape, entry);
    if (shape.select === '*' && !this.byName.has('*'))
      field.fail('"*" needs a "file": no two splines may share a name.');
    return this.follow(shape.select ?? '', field);
  }

  private join({ parts }: Join, entry: Entry): SplineDescription {
    const splines = parts.flatMap((part, index) => {
      if (typeof part === 'string') return this.follow(part, member(entry.field, 'parts').get(index));
      const choices = this.imported.get(part);
      const isAll = part.shape.type === 'import' && choices && selectsAll(part.shape, choices);
      return isAll ? importAll([...choices.values()], part.shape as Import, part) : this.describe(part);
    });
    const spline = describeEntry(entry, { type: 'join', parts: splines });
    // A part's roll is measured from its frame, so parts that agree on one keep it.
    if (splines.every(({ frame }) => frame === splines[0].frame)) spline.frame ??= splines[0].frame;
    return spline;
  }

  private follow(name: string, field: Field): SplineDescription {
    const slot =
      this.byName.get(name) ??
      field.fail(`This file has no spline named ${quote(name)}. ${suggest(name, [...this.byName.keys()])}`);
    const earlier = slot.depth === undefined ? this.chain.findIndex((link) => link.slot === slot) : -1;
    if (earlier >= 0) {
      const cycle = [...this.chain.slice(earlier).map((link) => link.slot.spline.name), name];
      field.fail(`These splines are made of each other: ${cycle.map(quote).join(' → ')}.`);
    }
    const spline = this.resolve(slot);
    const link = this.chain[this.chain.length - 1];
    link.depth = Math.max(link.depth, (slot.depth ?? 0) + 1);
    if (link.depth > MAX_DEPTH) field.fail(TOO_DEEP);
    return spline;
  }
}

/** Gives the splines of a file in order, each with a name of its own. */
export function resolveEntries(
  entries: readonly Entry[],
  imported: Imported,
  connect?: Connection,
): SplineDescription[] {
  for (const [{ shape, field }, choices] of imported) {
    if (choices.size === 0) member(field, 'file').fail(`${quote((shape as Import).file ?? '')} holds no splines.`);
  }
  const slots = listSlots(entries, imported);
  const resolver = new Resolver(slots, imported);
  const splines = slots.map((slot) => resolver.resolve(slot));
  return connect ? splines.map((spline) => ({ ...spline, connect })) : splines;
}
