/** The source format: in a file, where it may import from other files, or given as an object. */
import type { SplineDescription } from '../../description.js';
import type { Warning } from '../../errors.js';
import { Field } from '../field.js';
import { fieldName, type JsonDocument } from '../json.js';
import { sourceBaseName } from '../names.js';
import type { ReadContext, SourceFile } from '../reader.js';
import { checkSize } from '../size.js';
import { readConnection, readEntries, warningsOf } from './describe.js';
import { type Imported, resolveEntries } from './resolve.js';
import { member } from './rules.js';
import type { Entry } from './spline-types.js';

export interface ImportContext extends ReadContext {
  /** The splines of another source, by name. `fail` hears why there can be none, such as a cycle. */
  load(path: string, from: SourceFile, fail: (reason: string) => never): Promise<Map<string, SplineDescription>>;
}

/** Each entry, and then the parts that are written in place in it. */
function* withParts(entries: readonly (Entry | string)[]): Generator<Entry> {
  for (const entry of entries) {
    if (typeof entry === 'string') continue;
    yield entry;
    if (entry.shape.type === 'join') yield* withParts(entry.shape.parts);
  }
}

const fileOf = ({ shape }: Entry): string | undefined => (shape.type === 'import' ? shape.file : undefined);

export async function readSourceFormat(
  document: JsonDocument,
  file: SourceFile,
  context: ImportContext,
): Promise<SplineDescription[]> {
  const entries = readEntries(document, sourceBaseName(file.path));
  const imported: Imported = new Map();
  for (const entry of withParts(entries)) {
    for (const warning of warningsOf(entry)) context.warn(warning);
    const path = fileOf(entry);
    if (path === undefined) continue;
    imported.set(entry, await context.load(path, file, (reason) => member(entry.field, 'file').fail(reason)));
  }
  return resolveEntries(entries, imported, readConnection(Field.rootOf(document)));
}

/** Describes a source that is given as an object. Long lists of points are shared with it, not copied. */
export function describeSource(source: unknown, warnings: Warning[] = []): SplineDescription[] {
  const document: JsonDocument = { value: source, locate: (path) => ({ field: fieldName(path) }) };
  const root = Field.rootOf(document);
  const entries = readEntries(document, 'spline');
  if (entries.length === 0) root.get('splines').fail('This list holds no splines.');
  for (const entry of withParts(entries)) {
    warnings.push(...warningsOf(entry));
    if (fileOf(entry) === undefined) continue;
    entry.field.fail('An import reads a file, which bake() cannot do. Use bakeFile() from "arcbake/node".');
  }
  const splines = resolveEntries(entries, new Map(), readConnection(root));
  checkSize(splines);
  return splines;
}
