/** The outlines of SVG's shapes, which start where browsers start them and run the same way. */
import type { Point } from '../../description.js';
import { ellipseArc } from '../arcs.js';
import { quote } from '../messages.js';
import { parsePathData } from './path-data.js';
import { Pen, roundedBox, type Subpath } from './pen.js';
import type { Axis, Properties } from './properties.js';

export const SHAPES = new Map<string, (properties: Properties) => Subpath[]>([
  ['path', path],
  ['line', line],
  ['polyline', (properties) => polyline(properties).finish()],
  ['polygon', (properties) => polyline(properties).close().finish()],
  ['rect', rect],
  ['circle', circle],
  ['ellipse', (properties) => ellipse(properties, ...radii(properties))],
]);

/** Figma sometimes exports `L-nan -nan` between the real segments of a path, which go on from where they were. */
const SEGMENT_OF_NAN = /[LC](?:\s*-?nan){2,6}(?=\s*(?:[MLHVCZ]|$))/g;

function path(properties: Properties): Subpath[] {
  const { element, style } = properties;
  const styled = style.get('d');
  if (styled === 'none') return [];
  if (styled !== undefined) {
    const data = /^path\(\s*(["'])([^"']*)\1\s*\)$/.exec(styled)?.[2];
    if (data !== undefined) return parsePathData(data, (_, reason) => element.fail(reason, 'style'));
    properties.warn(`The style's "d" is not a path(), and is ignored.`, 'style');
  }
  const written = element.get('d') ?? '';
  // Blanks keep the place of any other fault.
  const data = written.replace(SEGMENT_OF_NAN, (segment) => ' '.repeat(segment.length));
  if (data !== written) properties.warn('Segments whose coordinates are all "nan" are left out.', 'd');
  return data.trim() === 'none' ? [] : parsePathData(data, (index, reason) => element.fail(reason, 'd', index));
}

function pointOf(properties: Properties, x: string, y: string): Point {
  return [properties.length(x, 'x') ?? 0, properties.length(y, 'y') ?? 0];
}

/** A browser takes a negative size as none at all. */
function sizeOf(properties: Properties, name: string, axis: Axis): number | undefined {
  const size = properties.length(name, axis);
  if (size === undefined || size >= 0) return size;
  properties.warn(`${quote(name)} is negative, and is ignored.`, name);
  return undefined;
}

/** Either radius stands in for the other. */
function radii(properties: Properties): [number, number] {
  const [x, y] = [sizeOf(properties, 'rx', 'x'), sizeOf(properties, 'ry', 'y')];
  return [x ?? y ?? 0, y ?? x ?? 0];
}

function line(properties: Properties): Subpath[] {
  return new Pen()
    .moveTo(pointOf(properties, 'x1', 'y1'))
    .drawTo(pointOf(properties, 'x2', 'y2'))
    .finish();
}

function polyline(properties: Properties): Pen {
  const numbers = properties.numbers('points');
  if (numbers.length % 2 === 1) {
    properties.warn(
      '"points" has an odd count of numbers, so the last is ignored. Is there a decimal comma?',
      'points',
    );
  }
  const pen = new Pen().moveTo(numbers.slice(0, 2));
  for (let index = 2; index + 1 < numbers.length; index += 2) pen.drawTo([numbers[index], numbers[index + 1]]);
  return pen;
}

function rect(properties: Properties): Subpath[] {
  const [left, top] = pointOf(properties, 'x', 'y');
  const [width, height] = [sizeOf(properties, 'width', 'x'), sizeOf(properties, 'height', 'y')];
  if (!width || !height) return [];
  const [rx, ry] = radii(properties);
  return roundedBox(
    [left, top],
    [width, height],
    rx && ry ? [Math.min(rx, width / 2), Math.min(ry, height / 2)] : [0, 0],
  );
}

function circle(properties: Properties): Subpath[] {
  const radius = sizeOf(properties, 'r', 'both') ?? 0;
  return ellipse(properties, radius, radius);
}

function ellipse(properties: Properties, radiusX: number, radiusY: number): Subpath[] {
  if (radiusX === 0 || radiusY === 0) return [];
  const center = pointOf(properties, 'cx', 'cy');
  return [
    { pieces: ellipseArc({ center, radiusX, radiusY, rotation: 0, start: 0, sweep: 2 * Math.PI }), closed: true },
  ];
}
