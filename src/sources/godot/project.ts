/** The files of a Godot project, and the references between them. */

import { quote } from '../messages.js';
import type { ReadContext, SourceFile } from '../reader.js';
import { decodeText } from '../text.js';
import { type Curve, findShortCut, isCurveType, readCurve } from './curve.js';
import { failAt, type Located, numberOf, parseSections, type Section, type Value } from './syntax.js';

/** One `.tscn` or `.tres` file. Its own resources and its external ones have separate ids. */
export interface GodotFile {
  file: SourceFile;
  header: Section;
  sections: Section[];
  SubResource: Map<string, Section>;
  ExtResource: Map<string, Section>;
}

/** The prefixes that lead to a file's folder and those above it, further than any project is deep. */
const ANCESTORS = Array.from({ length: 24 }, (_, levels) => '../'.repeat(levels));

export const attribute = (section: Section, key: string): string | undefined => section.attributes.get(key)?.text;

export const isTextPath = (path: string): boolean => /\.(tscn|tres|escn)$/i.test(path);

export function parseFile(file: SourceFile): GodotFile {
  const source = decodeText(file);
  const [header, ...sections] = parseSections(source);
  if (header?.tag !== 'gd_scene' && header?.tag !== 'gd_resource') {
    source.fail(header?.offset ?? 0, 'A Godot text file starts with [gd_scene] or [gd_resource].');
  }
  const format = header.attributes.get('format');
  if (format && ![2, 3, 4].includes(numberOf(format))) {
    failAt(format, `Format ${format.text} is not supported. Save the file with Godot 3 or 4.`);
  }
  const byId = (tag: string): Map<string, Section> =>
    new Map(sections.filter((section) => section.tag === tag).map((found) => [attribute(found, 'id') ?? '', found]));
  return { file, header, sections, SubResource: byId('sub_resource'), ExtResource: byId('ext_resource') };
}

/** The section that a `SubResource(…)` or `ExtResource(…)` refers to, or nothing for any other value. */
export function referredSection(value: Value, from: GodotFile): Section | undefined {
  const { kind, text: table } = value;
  if (kind !== 'group' || (table !== 'SubResource' && table !== 'ExtResource')) return undefined;
  const id = value.items[0]?.text ?? '';
  return from[table].get(id) ?? failAt(value, `The file declares no ${table} with the id ${quote(id)}.`);
}

/** Reads each file and each curve once, and gives each warning once, however often a scene is instanced. */
export class Project {
  private readonly files = new Map<string, GodotFile>();
  private readonly opened = new Map<string, GodotFile | undefined>();
  private readonly curves = new Map<Section, Curve>();
  private readonly warned = new Set<Located>();
  private roots?: string[];

  constructor(
    private readonly context: ReadContext,
    private readonly main: GodotFile,
  ) {
    this.files.set(main.file.path, main);
  }

  warn(at: Located, reason: string): void {
    if (this.warned.has(at)) return;
    this.warned.add(at);
    this.context.warn({ reason, location: at.source.locate(at.offset) });
  }

  /** The file at a `res://` path or a relative one, if there is one. */
  async open(path: string, from: GodotFile): Promise<GodotFile | undefined> {
    const key = path.startsWith('res://') ? path : `${from.file.path}\0${path}`;
    if (!this.opened.has(key)) {
      const file = await this.find(path, from);
      if (file && !this.files.has(file.path)) this.files.set(file.path, parseFile(file));
      this.opened.set(key, file && this.files.get(file.path));
    }
    return this.opened.get(key);
  }

  /**
   * The curves in a property's value, which may be an array or a dictionary of them. A path's external resource is
   * followed whatever type it is declared to have.
   */
  async curvesIn(value: Value, from: GodotFile, isPathCurve: boolean): Promise<Curve[]> {
    const curves: Curve[] = [];
    const direct = isPathCurve ? referredSection(value, from) : undefined;
    for (const section of direct?.tag === 'ext_resource' ? [direct] : referredCurves(value, from)) {
      const curve = section.tag === 'ext_resource' ? await this.externalCurve(section, from) : this.curve(section);
      if (curve?.pieces.length) curves.push(curve);
    }
    return curves;
  }

  /** The curve of a `[sub_resource]`, or of the `[resource]` of a file of the given type. */
  curve(section: Section, type = attribute(section, 'type') ?? ''): Curve {
    const known = this.curves.get(section);
    if (known) return known;
    const curve = readCurve(type, section);
    this.curves.set(section, curve);
    const cut = findShortCut(curve);
    if (cut >= 0) {
      const cause = `Godot cuts straight across from point ${cut} to the next, since they are within the bake interval`;
      this.warn(section, `${cause}, but the curve between them is baked. Add a point between them.`);
    }
    return curve;
  }

  hasRead(section: Section): boolean {
    return this.curves.has(section);
  }

  /** The curve that a `.tres` file is, if it is one. */
  mainCurve({ header, sections }: GodotFile): Curve | undefined {
    const type = attribute(header, 'type');
    if (!isCurveType(type)) return undefined;
    const resource = sections.find(({ tag }) => tag === 'resource');
    return this.curve(resource ?? failAt(header, 'The file has no [resource] section.'), type);
  }

  private async externalCurve(reference: Section, from: GodotFile): Promise<Curve | undefined> {
    const path = attribute(reference, 'path') ?? '';
    if (!isTextPath(path)) {
      this.warn(
        reference,
        `The curve ${quote(path)} is left out, because only text resources are read. Save it as .tres.`,
      );
      return undefined;
    }
    const file = await this.open(path, from);
    if (!file)
      failAt(reference, `The curve ${quote(path)} was not found. res:// is the folder that holds project.godot.`);
    return this.mainCurve(file) ?? failAt(reference, `${quote(path)} is not a Curve2D or a Curve3D.`);
  }

  private async find(path: string, from: GodotFile): Promise<SourceFile | undefined> {
    if (!path.startsWith('res://')) return path.includes('://') ? undefined : this.context.open(path, from.file);
    this.roots ??= await this.findRoots();
    for (const root of this.roots) {
      const file = await this.context.open(`./${root}${path.slice('res://'.length)}`, this.main.file);
      if (file) return file;
    }
    return undefined;
  }

  /** Where `res://` may be: beside project.godot, or in any folder above a scene that was copied out of its project. */
  private async findRoots(): Promise<string[]> {
    for (const folder of ANCESTORS) {
      if (await this.context.open(`${folder}project.godot`, this.main.file)) return [folder];
    }
    return ANCESTORS;
  }
}

function referredCurves(value: Value, from: GodotFile, found: Section[] = []): Section[] {
  const section = referredSection(value, from);
  if (!section) for (const item of value.items) referredCurves(item, from, found);
  else if (isCurveType(attribute(section, 'type'))) found.push(section);
  return found;
}
