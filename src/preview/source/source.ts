/** One state of a `*.spline.json` file: its bytes, and the splines that they hold. An edit gives a new state. */
import { parseJson } from '../../sources/json.js';
import { sourceBaseName } from '../../sources/names.js';
import { readEntries } from '../../sources/source-format/describe.js';
import { decodeText } from '../../sources/text.js';
import { type Entry, plainValue } from './entry.js';
import { JsonText } from './json-text.js';
import { patch, propertiesOf } from './patch.js';

type Root = (Entry | { splines: readonly Entry[] }) & { $schema?: string };

export class Source {
  /** Throws a `BakeError` unless the bytes are in the source format. They need not bake. */
  static read(path: string, bytes: Uint8Array): Source {
    const document = parseJson(decodeText({ path, bytes }));
    readEntries(document, '');
    return new Source(path, bytes, plainValue(document.value) as Root);
  }

  static create(path: string, entry: Entry): Source {
    const text = new JsonText(new TextEncoder().encode('{}\n'));
    const root = { splines: [entry] };
    text.replace(text.root, text.format(root, ''));
    return new Source(path, text.toBytes(), root);
  }

  private constructor(
    private readonly path: string,
    readonly bytes: Uint8Array,
    private readonly root: Root,
  ) {}

  get entries(): readonly Entry[] {
    return 'splines' in this.root ? this.root.splines : [this.root];
  }

  /** Which entry makes the spline of some name, or -1. `names` are those of the last bake, in order. */
  indexOf(name: string | undefined, names: readonly string[]): number {
    const { entries } = this;
    const named = name === undefined ? 0 : entries.findIndex((entry) => entry.name === name);
    const place = names.indexOf(name ?? '');
    if (named >= 0 || place < 0) return named;
    // An entry has no name, or has just been given another, so count. One that imports every spline makes several.
    const many = entries.flatMap(({ select }, index) => (select === '*' ? index : []));
    if (many.length === 0) return entries.length === names.length ? place : -1;
    const fromEnd = entries.length - (names.length - place);
    if (place < many[0]) return place;
    if (fromEnd > many[many.length - 1]) return fromEnd;
    return many.length === 1 ? many[0] : -1;
  }

  withEntry(index: number, entry: Entry): Source {
    return this.withRoot('splines' in this.root ? { ...this.root, splines: this.entries.with(index, entry) } : entry);
  }

  /** Lanes, joins and `next` in this file follow the new name. */
  withEntryRenamed(index: number, from: string, to: string): Source {
    const follow = (names: unknown): unknown =>
      Array.isArray(names) ? names.map(follow) : names === from ? to : names;
    const splines = this.entries.map((entry, i) => ({
      ...entry,
      name: i === index ? to : entry.name,
      select: !entry.file && entry.select === from ? to : entry.select,
      next: follow(entry.next),
      parts: follow(entry.parts),
    }));
    return this.withRoot('splines' in this.root ? { ...this.root, splines } : splines[0]);
  }

  /** Each `next` in this file lets go of its name. */
  withoutEntry(index: number, name: string): Source {
    const unlink = (entry: Entry): Entry => {
      const names = [entry.next].flat();
      const rest = names.filter((each) => each !== name);
      return rest.length < names.length ? { ...entry, next: rest.length > 0 ? rest : undefined } : entry;
    };
    // In two steps, so that each entry is known for the one that it was, and keeps its own comments.
    const unlinked = this.withRoot({ ...this.root, splines: this.entries.map(unlink) });
    return unlinked.withRoot({ ...unlinked.root, splines: unlinked.entries.toSpliced(index, 1) });
  }

  withNewEntry(entry: Entry): Source {
    if ('splines' in this.root) return this.withRoot({ ...this.root, splines: [...this.entries, entry] });
    // A lone spline becomes the first of a list, where it needs a name to keep the one that it had from the file.
    const named = this.withRoot({ ...this.root, name: this.root.name ?? sourceBaseName(this.path) });
    const text = new JsonText(named.bytes);
    const schema = propertiesOf(text, text.root).get('$schema');
    if (schema) text.changeMembers(text.root, [schema], 0, []);
    text.enclose(text.root, `{ ${schema ? `${text.textOf(schema)}, ` : ''}"splines": [\n`, '\n] }');
    return Source.read(this.path, text.toBytes()).withNewEntry(entry);
  }

  private withRoot(root: Root): Source {
    const text = new JsonText(this.bytes);
    patch(text, text.root, this.root, root);
    // The round trip drops the fields that an edit has set to `undefined`.
    return new Source(this.path, text.toBytes(), JSON.parse(JSON.stringify(root)));
  }
}
