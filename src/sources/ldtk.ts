/** LDtk: a spline for each entity's path of points, in the pixels of its level, y down. */
import type { Point, SplineDescription } from '../description.js';
import { BakeError } from '../errors.js';
import { MAX_FILE_BYTES } from '../limits.js';
import { samePoint, withoutRepeats } from './chains.js';
import { Field, isObject } from './field.js';
import { parseExportedJson } from './json.js';
import { itemsOf, labelOf, numberOf, numbersOf, textOf } from './members.js';
import { quote, tooLarge } from './messages.js';
import { bytesOf, PathlessError, pathlessUnless, type ReadContext, type Reader, type SourceFile } from './reader.js';
import { applySettings, type DrawnPath } from './settings/apply.js';
import { type Property, propertyAt } from './settings/property.js';
import { isFinitePiece } from './space.js';
import { decodeText } from './text.js';

/** The ways of showing a field of points that make it a path, and whether each is a loop. */
const PATH_MODES = new Map<unknown, boolean>([
  ['PointPath', false],
  ['PointPathLoop', true],
]);

/** The mark of such a field, which survives in a file too broken to parse. */
const SIGN = /"PointPath(Loop)?"/;

/** In the other layouts, levels are only put in order, and their `worldX` is -1. */
const PLACED_LAYOUTS: unknown[] = ['Free', 'GridVania'];

const NO_PATHS = 'This file holds no splines, because no entity has a field of points that is displayed as a path.';

/** What matters of an entity's definition. */
interface Kind {
  /** Along x and y. */
  resizable: boolean[];
  /** Whether each of its path fields is a loop, by the field's `uid`. */
  loops: Map<unknown, boolean>;
}

export const readLdtk: Reader = async (file, context) => {
  let hasPaths = false;
  const root = await pathlessUnless(
    () => hasPaths,
    async () => {
      const content = bytesOf(file);
      // The definitions come first, so the start of even too large a file tells whether it has paths.
      const source = decodeText({ path: file.path, bytes: await content.read(0, MAX_FILE_BYTES) });
      hasPaths = SIGN.test(source.text);
      if (content.size > MAX_FILE_BYTES) {
        throw new BakeError(`${tooLarge('This file')} Tick "Save levels to separate files".`, { file: file.path });
      }
      const project = Field.rootOf(parseExportedJson(source));
      return isObject(project.get('defs').value)
        ? project
        : project.fail('This is not an LDtk project: it has no "defs".');
    },
  );
  if (!hasPaths) throw new PathlessError(NO_PATHS, { file: file.path });
  return new Project(root, file, context).splines();
};

class Project {
  private readonly kinds: Map<unknown, Kind>;
  private readonly levelFiles = new Set<SourceFile>();

  constructor(
    private readonly root: Field,
    private readonly file: SourceFile,
    private readonly context: ReadContext,
  ) {
    this.kinds = new Map(
      itemsOf(root.get('defs').get('entities')).map((entity) => [entity.get('uid').value, kindOf(entity)]),
    );
  }

  async splines(): Promise<SplineDescription[]> {
    const worlds = itemsOf(this.root.get('worlds'));
    const splines: SplineDescription[][] = [];
    // A project with a single world is that world.
    for (const world of [this.root, ...worlds]) {
      const worldName = labelOf(world, 'identifier');
      const isPlaced = PLACED_LAYOUTS.includes(world.get('worldLayout').value);
      for (const entry of itemsOf(world.get('levels'))) {
        const level = await this.levelOf(entry);
        const levelName = entry.get('identifier').text();
        const prefix = worlds.length > 1 ? `${worldName}/${levelName}` : levelName;
        const place = isPlaced && { worldX: numberOf(entry, 'worldX'), worldY: numberOf(entry, 'worldY') };
        const paths = this.pathsIn(level, prefix, { level: levelName, world: worldName, ...place });
        // Each level has its own coordinates, and so its own settings and connections.
        splines.push(applySettings(paths, itemsOf(level.get('fieldInstances')).map(propertyOf), this.context));
      }
    }
    return splines.flat();
  }

  /** The level itself, which may be in a file of its own. */
  private async levelOf(entry: Field): Promise<Field> {
    const path = textOf(entry, 'externalRelPath');
    if (!path || entry.get('layerInstances').isGiven) return entry;
    const fail = (fault: string): never => entry.get('externalRelPath').fail(`The level file ${quote(path)} ${fault}.`);
    const file = (await this.context.open(path, this.file)) ?? fail('was not found');
    if (this.levelFiles.has(file)) fail('is that of another level too');
    this.levelFiles.add(file);
    const level = Field.rootOf(parseExportedJson(decodeText(file)));
    return level.get('layerInstances').isGiven
      ? level
      : level.fail('This is not an LDtk level: it has no "layerInstances".');
  }

  private pathsIn(level: Field, prefix: string, levelFacts: DrawnPath['facts']): DrawnPath[] {
    return itemsOf(level.get('layerInstances')).flatMap((layer) =>
      itemsOf(layer.get('entityInstances')).flatMap((entity) => {
        const uid = entity.get('defUid');
        const kind = this.kinds.get(uid.value) ?? uid.fail('No entity is defined with this uid.');
        if (kind.loops.size === 0) return [];
        const fields = itemsOf(entity.get('fieldInstances'));
        const isPath = (field: Field): boolean => kind.loops.has(field.get('defUid').value);
        const properties = fields.filter((field) => !isPath(field)).map(propertyOf);
        const identifier = entity.get('__identifier').text();
        const facts = {
          layer: labelOf(layer, '__identifier'),
          class: identifier,
          ...levelFacts,
          iid: labelOf(entity, 'iid'),
        };

        return fields.filter(isPath).flatMap((field): DrawnPath[] => {
          const closed = kind.loops.get(field.get('defUid').value) === true;
          const points = pointsOf(field, entity, kind, layer);
          if (points.length < 2) return [];
          if (closed && samePoint(points[0], points[points.length - 1])) points.pop();
          const name = `${prefix}/${identifier}${kind.loops.size > 1 ? `.${field.get('__identifier').text()}` : ''}`;
          const spline: SplineDescription = {
            name,
            shape: { type: 'polyline', points },
            closed,
            space: prefix,
            locate: () => field.locate(),
          };
          return [{ spline, properties: () => properties, facts }];
        });
      }),
    );
  }
}

function kindOf(entity: Field): Kind {
  const loops = new Map<unknown, boolean>();
  for (const field of itemsOf(entity.get('fieldDefs'))) {
    const isLoop = PATH_MODES.get(field.get('editorDisplayMode').value);
    if (isLoop !== undefined) loops.set(field.get('uid').value, isLoop);
  }
  return { resizable: ['resizableX', 'resizableY'].map((key) => entity.get(key).value === true), loops };
}

const propertyOf = (field: Field): Property => propertyAt(field.get('__identifier').text(), field.get('__value'));

/** The editor draws a path from its entity through the middle of each cell. */
function pointsOf(field: Field, entity: Field, { resizable }: Kind, layer: Field): Point[] {
  const gridSize = layer.get('__gridSize').number();
  if (gridSize <= 0) layer.get('__gridSize').expected('a positive size');
  const middleOf = (cell: number): number => (cell + 0.5) * gridSize;

  // It starts from the middle of an entity that can be resized, and otherwise from that of the pivot's cell.
  const pivot = numbersOf(entity.get('__pivot'), 2);
  const start = numbersOf(entity.get('px'), 2).map((pixel, axis) =>
    resizable[axis]
      ? Math.round(pixel + (0.5 - pivot[axis]) * entity.get(axis === 0 ? 'width' : 'height').number())
      : middleOf(Math.trunc((pivot[axis] === 1 ? pixel - 1 : pixel) / gridSize)),
  );

  const value = field.get('__value');
  const cells = (Array.isArray(value.value) ? value.map((cell) => cell) : [value]).filter(({ isGiven }) => isGiven);
  const through = cells.map((cell) => ['cx', 'cy'].map((key) => middleOf(cell.get(key).number())));
  const offset = ['__pxTotalOffsetX', '__pxTotalOffsetY'].map((key) => numberOf(layer, key) ?? 0);
  const points = [start, ...through].map((point) => point.map((pixel, axis) => pixel + offset[axis]));
  return isFinitePiece({ points }) ? withoutRepeats(points) : field.fail('The coordinates of this path are too large.');
}
