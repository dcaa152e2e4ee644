/** Tiled: a spline for each polyline, polygon, ellipse and capsule, in pixels as the map is shown, y down. */
import { fail, type Piece, type Shape, type SplineDescription } from '../../description.js';
import { MAX_SEGMENTS } from '../../limits.js';
import {
  type Affine,
  compose,
  IDENTITY,
  RADIANS_PER_DEGREE,
  rotation,
  transformPieces,
  transformPoint,
  translation,
} from '../affine.js';
import { ellipseArc } from '../arcs.js';
import { type JsonDocument, parseJson } from '../json.js';
import { quote, TOO_MANY_SEGMENTS } from '../messages.js';
import type { ReadContext, SourceFile } from '../reader.js';
import { applySettings, type DrawnPath } from '../settings/apply.js';
import type { Pin } from '../settings/markers.js';
import { isCalled, type Property, warnOfStraySettings } from '../settings/property.js';
import { isFinitePiece } from '../space.js';
import { roundedBox } from '../svg/pen.js';
import { decodeText } from '../text.js';
import { parseXml } from '../xml.js';
import { mapFromJson, templateFromJson } from './from-json.js';
import { mapFromXml, mattersToPaths, templateFromXml } from './from-xml.js';
import type { MapObject, TiledMap, Traits } from './map.js';

/** On these maps, objects are placed in plain pixels. */
const UNPROJECTED = ['orthogonal', 'staggered', 'hexagonal'];

export function readTmx(file: SourceFile, context: ReadContext): Promise<SplineDescription[]> {
  return splinesOf(mapFromXml(parseXml(decodeText(file), context, mattersToPaths)), file, context);
}

export function readTmj(file: SourceFile, context: ReadContext): Promise<SplineDescription[]> {
  return readTiledJson(parseJson(decodeText(file)), file, context);
}

export function readTiledJson(
  document: JsonDocument,
  file: SourceFile,
  context: ReadContext,
): Promise<SplineDescription[]> {
  return splinesOf(mapFromJson(document), file, context);
}

async function splinesOf(map: TiledMap, file: SourceFile, context: ReadContext): Promise<SplineDescription[]> {
  const objects = await withTemplates(map.objects, file, context);
  const paths = objects.filter((object) => isPath(object, context));
  if (paths.length === 0) return [];

  // One long template may be placed many times, so count before building.
  let segments = 0;
  for (const path of paths) {
    segments += path.outline && 'points' in path.outline ? path.outline.points.length - 1 : 4;
    if (segments > MAX_SEGMENTS) fail(path, [], TOO_MANY_SEGMENTS);
  }

  const projection = projectionOf(map, context);
  for (const { properties } of map.layers) warnOfStraySettings(properties, 'a layer', context);
  const pins = objects.filter(({ outline }) => outline?.kind === 'point').map((point) => pinOf(point, projection));
  const drawn = paths.map(
    (path): DrawnPath => ({
      spline: {
        name: nameOf(path),
        shape: shapeOf(path, projection),
        closed: path.outline?.kind !== 'polyline',
        locate: path.locate,
      },
      properties: () => propertiesOf(path).map(withSmoothAsBoolean),
      facts: { layer: path.layer.name || undefined, class: path.class || undefined },
      hidden: path.layer.hidden || path.visible === false,
      pins,
    }),
  );
  return applySettings(drawn, map.properties, context);
}

/** Unlike a place in the file, an id stays the same as the map is edited. */
const nameOf = ({ name, id }: MapObject): string => name || (id === undefined ? '' : `object-${id}`);

const propertiesOf = ({ inherited, properties }: MapObject): readonly Property[] =>
  inherited ? [...inherited, ...properties] : properties;

/** Old maps have no types, and a new property is a string until the designer chooses another type. */
function withSmoothAsBoolean(property: Property): Property {
  const word = isCalled(property, 'smooth') && String(property.value).trim().toLowerCase();
  return word === 'true' || word === 'false' ? { ...property, value: word === 'true' } : property;
}

function pinOf(object: MapObject, projection: Affine): Pin {
  const point = transformPoint(placeOf(object, projection), [0, 0]);
  return { name: nameOf(object) || 'point', point, properties: () => propertiesOf(object), locate: object.locate };
}

async function withTemplates(objects: MapObject[], map: SourceFile, context: ReadContext): Promise<MapObject[]> {
  const byPath = new Map<string, Traits>();
  const byFile = new Map<SourceFile, Traits>();
  const load = async (path: string, { locate }: MapObject): Promise<Traits> => {
    const file = await context.open(path, map);
    if (!file) {
      const reason = `The template ${quote(path)} was not found, so any path that it gives is left out.`;
      context.warn({ reason, location: locate() });
      return { properties: [] };
    }
    const template = byFile.get(file) ?? readTemplate(file, context);
    byFile.set(file, template);
    return template;
  };

  for (const object of objects) {
    if (!object.template) continue;
    const template = byPath.get(object.template) ?? (await load(object.template, object));
    byPath.set(object.template, template);
    object.name ||= template.name;
    object.width ??= template.width;
    object.height ??= template.height;
    object.rotation ??= template.rotation;
    object.outline ??= template.outline;
    object.class ||= template.class;
    object.visible ??= template.visible;
    object.inherited = template.properties;
  }
  return objects;
}

/** A map in either form may use templates in either. */
function readTemplate(file: SourceFile, context: ReadContext): Traits {
  const source = decodeText(file);
  if (/^\s*</.test(source.text)) return templateFromXml(parseXml(source, context, mattersToPaths));
  return templateFromJson(parseJson(source));
}

function isPath({ outline, width, height, properties, locate }: MapObject, context: ReadContext): boolean {
  if (!outline || outline.kind === 'other') {
    warnOfStraySettings(properties, 'a rectangle, a tile or text, which is not a path', context);
    return false;
  }
  if (!('points' in outline)) return outline.kind !== 'point' && Boolean(width || height);
  if (outline.points.length >= 2) return true;
  context.warn({ reason: `This ${outline.kind} has fewer than two points, and is left out.`, location: locate() });
  return false;
}

/** From the coordinates of objects to pixels on the screen. */
function projectionOf(map: TiledMap, context: ReadContext): Affine {
  const orientation = map.orientation.trim().toLowerCase();
  const tileSize = (): number[] => {
    const size = [map.size('tilewidth'), map.size('tileheight')];
    return size.every((side) => side > 0)
      ? size
      : fail(map, [], `The tiles of an ${orientation} map need a positive size.`);
  };
  if (orientation === 'isometric') {
    const [tileWidth, tileHeight] = tileSize();
    // Both coordinates of an object count in tile heights.
    const across = tileWidth / tileHeight / 2;
    return [across, 0.5, -across, 0.5, (map.size('height') * tileWidth) / 2, 0];
  }
  if (orientation === 'oblique') {
    // Each row of tiles is `skewx` pixels further right than the last, and each column `skewy` further down.
    const [skewX, skewY] = [map.size('skewx', 0), map.size('skewy', 0)];
    if (skewX === 0 && skewY === 0) return IDENTITY;
    const [tileWidth, tileHeight] = tileSize();
    return [1, skewY / tileWidth, skewX / tileHeight, 1, 0, 0];
  }
  if (!UNPROJECTED.includes(orientation)) {
    const reason = `The orientation ${quote(map.orientation)} is not supported: objects are placed as on an orthogonal map.`;
    context.warn({ reason, location: map.locate() });
  }
  return IDENTITY;
}

/** An object is projected first, and then turned on the screen about its own position. */
function placeOf({ position, layer, rotation: degrees = 0 }: MapObject, projection: Affine): Affine {
  const [x, y] = transformPoint(projection, position);
  return compose(translation(layer.offset[0] + x, layer.offset[1] + y), rotation(degrees * RADIANS_PER_DEGREE), [
    projection[0],
    projection[1],
    projection[2],
    projection[3],
    0,
    0,
  ]);
}

function shapeOf(object: MapObject, projection: Affine): Shape {
  const map = placeOf(object, projection);
  const check = (pieces: readonly Piece[]): void => {
    if (!pieces.every(isFinitePiece)) fail(object, [], 'The coordinates of this object are too large.');
  };
  if (object.outline && 'points' in object.outline) {
    const points = object.outline.points.map((point) => transformPoint(map, point));
    check([{ points }]);
    return { type: 'polyline', points };
  }
  const pieces = transformPieces(map, roundOutline(object));
  check(pieces);
  return { type: 'pieces', pieces };
}

/** An ellipse or a capsule, which fills the object's box. */
function roundOutline({ outline, width = 0, height = 0 }: MapObject): readonly Piece[] {
  const size = [Math.abs(width), Math.abs(height)];
  if (outline?.kind === 'capsule') {
    const radius = Math.min(...size) / 2;
    return roundedBox([Math.min(width, 0), Math.min(height, 0)], size, [radius, radius])[0].pieces;
  }
  const [radiusX, radiusY] = size.map((side) => side / 2);
  return ellipseArc({ center: [width / 2, height / 2], radiusX, radiusY, rotation: 0, start: 0, sweep: 2 * Math.PI });
}
