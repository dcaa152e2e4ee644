/** An element's own transform. The attribute and the style property have grammars that differ in their details. */
import {
  type Affine,
  compose,
  IDENTITY,
  multiply,
  RADIANS_PER_DEGREE,
  rotation,
  scaling,
  translation,
} from '../affine.js';
import { quote } from '../messages.js';
import type { XmlElement } from '../xml.js';
import { type Box, type Properties, parseQuantity } from './properties.js';

const skew = (x: number, y: number): Affine => [1, Math.tan(y), Math.tan(x), 1, 0, 0];

const around = (x: number, y: number, map: Affine): Affine => compose(translation(x, y), map, translation(-x, -y));

type Build = (...values: number[]) => Affine;

const ATTRIBUTE_FUNCTIONS = new Map<string, [counts: number[], build: Build]>([
  ['matrix', [[6], (a, b, c, d, e, f) => [a, b, c, d, e, f]]],
  ['translate', [[1, 2], (x, y = 0) => translation(x, y)]],
  ['scale', [[1, 2], (x, y = x) => scaling(x, y)]],
  ['rotate', [[1, 3], (degrees, x = 0, y = 0) => around(x, y, rotation(degrees * RADIANS_PER_DEGREE))]],
  ['skewX', [[1], (degrees) => skew(degrees * RADIANS_PER_DEGREE, 0)]],
  ['skewY', [[1], (degrees) => skew(0, degrees * RADIANS_PER_DEGREE)]],
]);

/** A length along an axis, an angle, or a bare factor. */
type Argument = 'x' | 'y' | 'angle' | 'factor';

const factors = (count: number): Argument[] => new Array(count).fill('factor');

/** A drawing is flat, so moving or scaling it along z changes nothing. */
const STYLE_FUNCTIONS = new Map<string, [fewest: number, kinds: Argument[], build: Build]>([
  ['matrix', [6, factors(6), (a, b, c, d, e, f) => [a, b, c, d, e, f]]],
  ['translate', [1, ['x', 'y'], (x, y = 0) => translation(x, y)]],
  ['translatex', [1, ['x'], (x) => translation(x, 0)]],
  ['translatey', [1, ['y'], (y) => translation(0, y)]],
  ['translatez', [1, ['x'], () => IDENTITY]],
  ['translate3d', [3, ['x', 'y', 'x'], translation]],
  ['scale', [1, factors(2), (x, y = x) => scaling(x, y)]],
  ['scalex', [1, factors(1), (x) => scaling(x, 1)]],
  ['scaley', [1, factors(1), (y) => scaling(1, y)]],
  ['scale3d', [3, factors(3), scaling]],
  ['rotate', [1, ['angle'], rotation]],
  ['rotatez', [1, ['angle'], rotation]],
  ['skew', [1, ['angle', 'angle'], (x, y = 0) => skew(x, y)]],
  ['skewx', [1, ['angle'], (x) => skew(x, 0)]],
  ['skewy', [1, ['angle'], (y) => skew(0, y)]],
]);

const RADIANS_PER_UNIT = new Map([
  ['deg', RADIANS_PER_DEGREE],
  ['rad', 1],
  ['grad', Math.PI / 200],
  ['turn', 2 * Math.PI],
]);

const ORIGIN_KEYWORDS = new Map(Object.entries({ left: '0', top: '0', center: '50%', right: '100%', bottom: '100%' }));

/** `bounds` gives the box round the element's shapes, if it has any. */
export function transformOf(properties: Properties, bounds: () => Box | undefined): Affine {
  const { style } = properties;
  for (const name of ['translate', 'rotate', 'scale', 'offset', 'offset-path']) {
    if ((style.get(name) ?? 'none') !== 'none') {
      properties.warn(`The style property ${quote(name)} is not supported, and is ignored.`, 'style');
    }
  }

  if (!style.get('transform') && !properties.element.get('transform')) return IDENTITY;
  const box = referenceBox(properties, bounds);
  const inBox = box ? properties.within(box) : properties;
  const map = fromStyle(inBox) ?? fromAttribute(inBox);
  if (map === IDENTITY) return map;
  const origin = originOf(inBox);
  if (!origin && !box) return map;
  const [x, y] = origin ?? [0, 0];
  return around(x + (box?.x ?? 0), y + (box?.y ?? 0), map);
}

/** The box that the transform's origin and percentages refer to, unless that is the viewport. */
function referenceBox(properties: Properties, bounds: () => Box | undefined): Box | undefined {
  const kind = properties.style.get('transform-box')?.toLowerCase() ?? '';
  if (!/^(fill|content|stroke|border)-box$/.test(kind)) return undefined;
  const box = bounds();
  if (!box || /^(stroke|border)/.test(kind) || holdsTextOrImage(properties.element)) {
    const reason = 'The "transform-box" is measured round shapes alone: strokes, text and images are left out of it.';
    properties.warn(reason, 'style');
  }
  return box;
}

const holdsTextOrImage = ({ children }: XmlElement): boolean =>
  children.some((child) => /^(text|image|foreignObject)$/.test(child.name) || holdsTextOrImage(child));

function fromAttribute(properties: Properties): Affine {
  let map = IDENTITY;
  if ((properties.element.get('transform') ?? 'none').trim() === 'none') return map;
  const scanner = properties.scan('transform');
  while (!scanner.done) {
    const start = scanner.index;
    const name = scanner.take(/[a-z]+/iy) ?? scanner.expected('a transform');
    const fail = (reason: string): never => properties.element.fail(reason, 'transform', start);
    const [counts, build] = ATTRIBUTE_FUNCTIONS.get(name) ?? fail(`Unknown transform ${quote(name)}.`);
    if (!scanner.take(/\(/y)) scanner.expected('"("');
    const values = scanner.numbers();
    if (!scanner.take(/\)[\s,]*/y)) scanner.expected('a number or ")"');
    if (!counts.includes(values.length)) {
      fail(`The count of numbers in ${name}() must be ${counts.join(' or ')}, not ${values.length}.`);
    }
    map = multiply(map, build(...values));
  }
  return map;
}

/** Gives `undefined` if there is none, or if it is ignored, as a browser ignores a declaration that it cannot read. */
function fromStyle(properties: Properties): Affine | undefined {
  const text = properties.style.get('transform')?.toLowerCase();
  if (!text) return undefined;
  let map = IDENTITY;
  if (text === 'none') return map;
  const call = /(\w+)\(([^()]*)\)\s*/y;
  while (call.lastIndex < text.length) {
    const match = call.exec(text);
    const next = match && styleFunction(match[1], match[2].split(','), properties);
    if (!next) {
      properties.warn(`The style's transform ${quote(text)} is invalid or not supported, and is ignored.`, 'style');
      return undefined;
    }
    map = multiply(map, next);
  }
  return map;
}

function styleFunction(name: string, texts: string[], properties: Properties): Affine | undefined {
  const known = STYLE_FUNCTIONS.get(name);
  if (!known) return undefined;
  const [fewest, kinds, build] = known;
  if (texts.length < fewest || texts.length > kinds.length) return undefined;
  const values = texts.map((text, index) => styleArgument(text, kinds[index], properties));
  return values.every((value) => value !== undefined) ? build(...values) : undefined;
}

function styleArgument(text: string, kind: Argument, properties: Properties): number | undefined {
  const quantity = parseQuantity(text);
  if (!quantity) return undefined;
  const { value, unit } = quantity;
  if (kind === 'factor') return unit === '' ? value : unit === '%' ? value / 100 : undefined;
  // In a style, only zero may go without a unit.
  if (unit === '') return value === 0 ? 0 : undefined;
  if (kind !== 'angle') return properties.resolve(text, kind, 'style');
  const radians = RADIANS_PER_UNIT.get(unit);
  return radians === undefined ? undefined : value * radians;
}

function originOf(properties: Properties): [number, number] | undefined {
  const attribute = properties.style.has('transform-origin') ? 'style' : 'transform-origin';
  const text = properties.style.get('transform-origin') ?? properties.element.get('transform-origin');
  if (!text?.trim()) return undefined;
  const [first, second = 'center'] = text.trim().toLowerCase().split(/\s+/, 2);
  const isSwapped = ['top', 'bottom'].includes(first) || ['left', 'right'].includes(second);
  const [across, down] = (isSwapped ? [second, first] : [first, second]).map(
    (word) => ORIGIN_KEYWORDS.get(word) ?? word,
  );
  const [x, y] = [properties.resolve(across, 'x', attribute), properties.resolve(down, 'y', attribute)];
  if (x !== undefined && y !== undefined) return [x, y];
  properties.warn(`The transform-origin ${quote(text)} is invalid or not supported, and is ignored.`, attribute);
  return undefined;
}
