/** Tiled: a spline for each polyline, polygon and ellipse, in pixels as the map is shown, y down. */
import { fail, type Shape, type SplineDescription } from '../../description.js';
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
import { decodeText } from '../text.js';
import { parseXml } from '../xml.js';
import { mapFromJson, templateFromJson } from './from-json.js';
import { mapFromXml, mattersToPaths, templateFromXml } from './from-xml.js';
import type { MapObject, TiledMap, Traits } from './map.js';

/** On these maps, objects are placed in plain pixels. */
const UNPROJECTED = ['orthogonal', 'staggered', 'hexagonal'];

const CENTRIPETAL = 0.5;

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
  return paths.map((path) => ({
    // Unlike a place in the file, an id stays the same as the map is edited.
    name: path.name || (path.id === undefined ? '' : `object-${path.id}`),
    shape: shapeOf(path, projection),
    closed: path.outline?.kind !== 'polyline',
    locate: path.locate,
  }));
}

async function withTemplates(objects: MapObject[], map: SourceFile, context: ReadContext): Promise<MapObject[]> {
  const byPath = new Map<string, Traits>();
  const byFile = new Map<SourceFile, Traits>();
  const load = async (path: string, { locate }: MapObject): Promise<Traits> => {
    const file = await context.open(path, map);
    if (!file) {
      const reason = `The template ${quote(path)} was not found, so any path that it gives is left out.`;
      context.warn({ reason, location: locate() });
      return {};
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
    object.smooth ??= template.smooth;
  }
  return objects;
}

/** A map in either form may use templates in either. */
function readTemplate(file: SourceFile, context: ReadContext): Traits {
  const source = decodeText(file);
  if (/^\s*</.test(source.text)) return templateFromXml(parseXml(source, context, mattersToPaths));
  return templateFromJson(parseJson(source));
}

function isPath({ outline, width, height, locate }: MapObject, context: ReadContext): boolean {
  if (!outline || outline.kind === 'other') return false;
  if (outline.kind === 'ellipse') return Boolean(width || height);
  if ('points' in outline && outline.points.length >= 2) return true;
  const reason = 'points' in outline ? 'has fewer than two points' : 'is not supported';
  context.warn({ reason: `This ${outline.kind} ${reason}, and is left out.`, location: locate() });
  return false;
}

/** From the coordinates of objects to pixels on the screen. */
function projectionOf(map: TiledMap, context: ReadContext): Affine {
  const orientation = map.orientation.trim().toLowerCase();
  if (orientation === 'isometric') {
    const { tileWidth, tileHeight, height } = map.grid();
    if (!(tileWidth > 0 && tileHeight > 0)) fail(map, [], 'The tiles of an isometric map need a positive size.');
    // Both coordinates of an object count in tile heights.
    const across = tileWidth / tileHeight / 2;
    return [across, 0.5, -across, 0.5, (height * tileWidth) / 2, 0];
  }
  if (!UNPROJECTED.includes(orientation)) {
    const reason = `The orientation ${quote(map.orientation)} is not supported: objects are placed as on an orthogonal map.`;
    context.warn({ reason, location: map.locate() });
  }
  return IDENTITY;
}

function shapeOf(object: MapObject, projection: Affine): Shape {
  // An object is projected first, and then turned on the screen about its own position.
  const [x, y] = transformPoint(projection, object.position);
  const map = compose(
    translation(object.offset[0] + x, object.offset[1] + y),
    rotation((object.rotation ?? 0) * RADIANS_PER_DEGREE),
    [projection[0], projection[1], projection[2], projection[3], 0, 0],
  );
  const check = (points: readonly (readonly number[])[]): void => {
    if (!points.every((point) => point.every(Number.isFinite)))
      fail(object, [], 'The coordinates of this object are too large.');
  };

  if (object.outline && 'points' in object.outline) {
    const points = object.outline.points.map((point) => transformPoint(map, point));
    check(points);
    return object.smooth ? { type: 'catmull-rom', points, alpha: CENTRIPETAL } : { type: 'polyline', points };
  }
  const center = [(object.width ?? 0) / 2, (object.height ?? 0) / 2];
  const [radiusX, radiusY] = center.map(Math.abs);
  const pieces = transformPieces(
    map,
    ellipseArc({ center, radiusX, radiusY, rotation: 0, start: 0, sweep: 2 * Math.PI }),
  );
  for (const { points } of pieces) check(points);
  return { type: 'pieces', pieces };
}
