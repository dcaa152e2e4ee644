/** The coordinate systems that `svg` and `symbol` set up. */
import { type Affine, IDENTITY, translation } from '../affine.js';
import { quote } from '../messages.js';
import type { XmlElement } from '../xml.js';
import { type Box, Properties, parseQuantity, type Viewport, type Warn } from './properties.js';

/** What a browser gives an image of no stated size. */
const DEFAULT_VIEWPORT: Viewport = { width: 300, height: 150, isAssumed: true };

const ALIGNMENTS: Record<string, number> = { Min: 0, Mid: 0.5, Max: 1 };

function viewBoxOf(properties: Properties): Box | undefined {
  const scanner = properties.scan('viewBox');
  if (scanner.done) return undefined;
  const numbers = scanner.numbers();
  const [x, y, width, height] = numbers;
  if (scanner.done && numbers.length === 4 && width > 0 && height > 0) return { x, y, width, height };
  properties.warn('This viewBox is not four numbers with a positive width and height, and is ignored.', 'viewBox');
  return undefined;
}

/** Splines are in the root's own user units, so all that is needed of it is the size that percentages refer to. */
export function rootViewport(root: XmlElement, warn: Warn): Viewport {
  const properties = new Properties(root, DEFAULT_VIEWPORT, warn);
  const viewBox = viewBoxOf(properties);
  if (viewBox) return viewBox;
  const [width, height] = pageSize(properties);
  return width && height ? { width, height } : DEFAULT_VIEWPORT;
}

/** The root's width and height in CSS pixels, where they do not depend on a window. */
function pageSize(root: Properties): (number | undefined)[] {
  return ['width', 'height'].map((name) => {
    const text = root.element.get(name) ?? '';
    return parseQuantity(text)?.unit === '%' ? undefined : root.resolve(text, 'x', name);
  });
}

/** From the root's user units to the CSS pixels of the page. A size that is left out follows from the viewBox. */
export function pageMap(root: XmlElement): Affine {
  const properties = new Properties(root, DEFAULT_VIEWPORT, () => {});
  const box = viewBoxOf(properties);
  if (!box) return IDENTITY;
  const [width, height] = pageSize(properties).map((size) => (size && size > 0 && size < Infinity ? size : undefined));
  const scale = width ? width / box.width : height ? height / box.height : 1;
  return fitted(root, box, { x: 0, y: 0, width: width ?? scale * box.width, height: height ?? scale * box.height });
}

/** How the content of a nested `svg` or a `symbol` is placed. A `use` of it may give it another size. */
export function nestedViewport(own: Properties, use?: Properties): { map: Affine; viewport: Viewport } {
  const [x, y] = [own.length('x', 'x') ?? 0, own.length('y', 'y') ?? 0];
  const width = use?.length('width', 'x') ?? own.length('width', 'x');
  const height = use?.length('height', 'y') ?? own.length('height', 'y');
  const isAssumed = own.viewport.isAssumed && (width === undefined || height === undefined);
  const port = { width: width ?? own.viewport.width, height: height ?? own.viewport.height, isAssumed };
  for (const name of ['refX', 'refY']) {
    if (own.element.get(name)) own.warn(`${quote(name)} is not supported, and is ignored.`, name);
  }

  const box = viewBoxOf(own);
  if (!box) return { map: translation(x, y), viewport: port };
  if (isAssumed) own.warn(`The root has no viewBox or size, so this is fitted to ${port.width} by ${port.height}.`);
  return { map: fitted(own.element, box, { ...port, x, y }), viewport: box };
}

/** The map that shows a viewBox in a port, as the element's `preserveAspectRatio` asks. */
function fitted(element: XmlElement, box: Box, port: Box): Affine {
  const fit = element.get('preserveAspectRatio') ?? '';
  let [scaleX, scaleY] = [port.width / box.width, port.height / box.height];
  if (!fit.includes('none')) scaleX = scaleY = (fit.includes('slice') ? Math.max : Math.min)(scaleX, scaleY);
  const [, across = 'Mid', down = 'Mid'] = /x(Min|Mid|Max)Y(Min|Mid|Max)/.exec(fit) ?? [];
  const left = port.x + ALIGNMENTS[across] * (port.width - scaleX * box.width);
  const top = port.y + ALIGNMENTS[down] * (port.height - scaleY * box.height);
  return [scaleX, 0, 0, scaleY, left - scaleX * box.x, top - scaleY * box.y];
}
