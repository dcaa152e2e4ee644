/** SVG: a spline for each subpath of each shape, in the root's user units. */
import type { SplineDescription } from '../../description.js';
import { type Affine, IDENTITY, multiply, transformPieces } from '../affine.js';
import { quote } from '../messages.js';
import type { ReadContext, SourceFile } from '../reader.js';
import { isFinitePiece } from '../space.js';
import { decodeText } from '../text.js';
import { parseXml, type XmlElement } from '../xml.js';
import { drawingOf, type Figure } from './drawing.js';
import { namesIn } from './names.js';
import { hasLength } from './pen.js';
import type { Warn } from './properties.js';
import { warnOfUnsupported } from './unsupported.js';

export function readSvg(file: SourceFile, context: ReadContext): SplineDescription[] {
  const source = decodeText(file);
  const root = parseXml(source, context, matters);
  if (root.name !== 'svg') root.fail(`This is not SVG: its root element is ${quote(root.name)}.`);
  const warn = warnOnce(context);
  warnOfUnsupported(root, warn);
  const drawing = drawingOf(root, warn);
  return drawing ? flatten(drawing, namesIn(source.text)) : [];
}

/** An element with no attributes and no children draws nothing, though it may be what a `switch` chooses. */
function matters({ name, size, children, parent }: XmlElement): boolean {
  return size > 0 || children.length > 0 || name === 'style' || name === 'script' || parent?.name === 'switch';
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

function flatten(drawing: Figure, nameOf: (element: XmlElement) => string): SplineDescription[] {
  const splines: SplineDescription[] = [];
  const visit = (figure: Figure, outer: Affine, copyName: string, groupName: string): void => {
    const { element } = figure;
    const map = multiply(outer, figure.map);
    // A named copy of a single shape is known by the copy's name. Affinity and Figma put a shape's name on a group
    // that wraps it, so that serves if the shape has none.
    const ownName = figure.shapes === 1 ? nameOf(element) : '';
    const innerCopyName = copyName || (element.name === 'use' ? ownName : '');
    const innerGroupName = (element.name === 'g' && ownName) || groupName;
    for (const child of figure.children) visit(child, map, innerCopyName, innerGroupName);
    const name = copyName || ownName || groupName;
    for (const { pieces: outline, closed } of figure.subpaths) {
      const pieces = transformPieces(map, outline);
      if (!pieces.every(isFinitePiece)) element.fail('The coordinates of this shape are too large.');
      if (hasLength(pieces))
        splines.push({ name, shape: { type: 'pieces', pieces }, closed, locate: () => element.locate() });
    }
  };
  visit(drawing, IDENTITY, '', '');
  return splines;
}
