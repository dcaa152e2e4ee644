/** SVG: a spline for each subpath of each shape, in the root's user units. */
import type { SplineDescription } from '../../description.js';
import { type Affine, IDENTITY, multiply, transformPieces } from '../affine.js';
import { quote } from '../messages.js';
import type { ReadContext, SourceFile } from '../reader.js';
import { decodeText } from '../text.js';
import { parseXml, type XmlElement } from '../xml.js';
import { drawingOf, type Figure } from './drawing.js';
import { hasLength, isFinitePiece } from './pen.js';
import type { Warn } from './properties.js';
import { warnOfUnsupported } from './unsupported.js';

/** Editors keep the designer's own words in the first three, and an escaped or made-up form in `id`. */
const NAME_ATTRIBUTES = ['inkscape:label', 'serif:id', 'data-name', 'id'];

export function readSvg(file: SourceFile, context: ReadContext): SplineDescription[] {
  const root = parseXml(decodeText(file), context);
  if (root.name !== 'svg') root.fail(`This is not SVG: its root element is ${quote(root.name)}.`);
  const warn = warnOnce(context);
  warnOfUnsupported(root, warn);
  const drawing = drawingOf(root, warn);
  return drawing ? flatten(drawing) : [];
}

/** An element may be read once for each `use` of it, but deserves each warning only once. */
function warnOnce(context: ReadContext): Warn {
  const given = new Map<XmlElement, Set<string>>();
  return (element, reason, attribute) => {
    const reasons = given.get(element) ?? new Set();
    if (reasons.has(reason)) return;
    given.set(element, reasons.add(reason));
    context.warn({ reason, location: element.locate(attribute) });
  };
}

function flatten(drawing: Figure): SplineDescription[] {
  const splines: SplineDescription[] = [];
  const names = new Map<XmlElement, string>();
  const nameOf = (element: XmlElement): string => {
    const name = names.get(element) ?? NAME_ATTRIBUTES.map((key) => element.get(key)?.trim()).find(Boolean) ?? '';
    names.set(element, name);
    return name;
  };

  const visit = (figure: Figure, outer: Affine, copyName: string): void => {
    const { element } = figure;
    const map = multiply(outer, figure.map);
    // A named copy of a single shape is known by the copy's name.
    const isNamed = figure.shapes === 1 && (element.name === 'use' || figure.subpaths.length > 0);
    const name = copyName || (isNamed ? nameOf(element) : '');
    for (const child of figure.children) visit(child, map, name);
    for (const { pieces: outline, closed } of figure.subpaths) {
      const pieces = transformPieces(map, outline);
      if (!pieces.every(isFinitePiece)) element.fail('The coordinates of this shape are too large.');
      if (hasLength(pieces))
        splines.push({ name, shape: { type: 'pieces', pieces }, closed, locate: () => element.locate() });
    }
  };
  visit(drawing, IDENTITY, '');
  return splines;
}
