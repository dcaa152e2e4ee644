/** The source format in a file, where it may import splines from other files. */
import type { SplineDescription } from '../../description.js';
import type { JsonDocument } from '../json.js';
import { quote, quoteAll, suggest } from '../messages.js';
import { sourceBaseName } from '../names.js';
import type { ReadContext, SourceFile } from '../reader.js';
import { describeEntry, readEntries, warningsOf } from './describe.js';
import { member } from './rules.js';
import type { Settings } from './settings.js';
import type { Entry, Import } from './spline-types.js';

export interface ImportContext extends ReadContext {
  /** The splines of another source, by name. `fail` hears why there can be none, such as a cycle. */
  load(path: string, from: SourceFile, fail: (reason: string) => never): Promise<Map<string, SplineDescription>>;
}

export async function readSourceFormat(
  document: JsonDocument,
  file: SourceFile,
  context: ImportContext,
): Promise<SplineDescription[]> {
  const entries = readEntries(document, sourceBaseName(file.path));
  const splines: SplineDescription[] = [];
  for (const entry of entries) {
    const { shape, field } = entry;
    for (const warning of warningsOf(entry)) context.warn(warning);
    if (shape.type === 'import') {
      const choices = await context.load(shape.file, file, (reason) => member(field, 'file').fail(reason));
      splines.push(override(select(choices, shape, entry), entry));
    } else {
      splines.push(describeEntry(entry, shape));
    }
  }
  // The first of a list is spline-1 even when it is alone.
  if (splines.length === 1) splines[0].name ||= 'spline-1';
  return splines;
}

function select(
  choices: Map<string, SplineDescription>,
  { file, select }: Import,
  { field }: Entry,
): SplineDescription {
  if (choices.size === 0) member(field, 'file').fail(`${quote(file)} holds no splines.`);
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

function override(imported: SplineDescription, entry: Entry): SplineDescription {
  const own = describeEntry(entry, imported.shape);
  const { closed } = entry.settings;
  const isOwn = (key: unknown): boolean => key === undefined || entry.settings[key as keyof Settings] !== undefined;
  return {
    ...imported,
    ...Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined)),
    // Wrapping an open shape would change what the designer drew, so a line closes it instead.
    closed: imported.closed && closed !== false,
    closedByLine: closed === undefined ? imported.closedByLine : closed && !imported.closed,
    placements: [...(imported.placements ?? []), ...(own.placements ?? [])],
    locate: (path) => (isOwn(path[0]) ? own : imported).locate(path),
  };
}
