/** SVG: a spline for each subpath of each shape, in the root's user units. */
import type { SplineDescription } from '../../description.js';
import { type Affine, IDENTITY, multiply, transformPieces } from '../affine.js';
import { quote } from '../messages.js';
import type { ReadContext, SourceFile } from '../reader.js';
import { applySettings, type DrawnPath } from '../settings/apply.js';
import { warnOfStraySettings } from '../settings/property.js';
import { isFinitePiece } from '../space.js';
import { decodeText } from '../text.js';
import { parseXml, type XmlElement } from '../xml.js';
import { dataAttributesOf, hiddenIn } from './attributes.js';
import { drawingOf, type Figure } from './drawing.js';
import { isMadeUp, namesIn } from './names.js';
import { hasLength } from './pen.js';
import type { Warn } from './properties.js';
import { warnOfUnsupported } from './unsupported.js';
import { pageMap } from './viewport.js';

export function readSvg(file: SourceFile, context: ReadContext): SplineDescription[] {
  const source = decodeText(file);
  const root = parseXml(source, context, matters);
  if (root.name !== 'svg') root.fail(`This is not SVG: its root element is ${quote(root.name)}.`);
  const warn = warnOnce(context);
  warnOfUnsupported(root, warn);
  const drawing = drawingOf(root, warn);
  if (!drawing) return [];
  const paths = flatten(drawing, root, namesIn(source.text), context);
  return applySettings(paths, dataAttributesOf(root), context);
}

/** The CSS pixels in one user unit, along x and y. */
export function svgPageScale(file: SourceFile): number[] {
  const root = parseXml(decodeText(file), { warn() {} }, () => false);
  return toPixelsOf(root).scale;
}

function toPixelsOf(root: XmlElement): { scale: number[]; translate: number[] } {
  const [scaleX, , , scaleY, left, top] = pageMap(root);
  return { scale: [scaleX, scaleY], translate: [left, top] };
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

/** What a figure takes from those around it. */
interface Surroundings {
  map: Affine;
  /** A named copy of a single shape is known by the copy's name. */
  copyName: string;
  /** Affinity and Figma put a shape's name on a group that wraps it, so that serves if the shape has none. */
  wrapperName: string;
  /** The groups and copies that hold just this one shape. Their attributes count as its own. */
  wrappers: readonly XmlElement[];
  /** The name of the nearest group that a designer has named. */
  layer?: string;
  hidden: boolean;
}

function flatten(
  drawing: Figure,
  root: XmlElement,
  nameOf: (element: XmlElement) => string,
  context: ReadContext,
): DrawnPath[] {
  const paths: DrawnPath[] = [];
  const isHidden = hiddenIn(root);
  const toPixels = toPixelsOf(root);
  const groups = new Set<XmlElement>();

  const visit = ({ element, map: ownMap, shapes, children, subpaths }: Figure, outer: Surroundings): void => {
    const map = multiply(outer.map, ownMap);
    const hidden = outer.hidden || isHidden(element);
    const ownName = shapes === 1 ? nameOf(element) : '';
    if (children.length > 0) {
      const groupName = element.name === 'g' ? nameOf(element) : '';
      if (shapes > 1 && element !== root) groups.add(element);
      const isWrapper = shapes === 1 && element !== root && dataAttributesOf(element).length > 0;
      const inner: Surroundings = {
        map,
        copyName: outer.copyName || (element.name === 'use' ? ownName : ''),
        wrapperName: (shapes === 1 && groupName) || outer.wrapperName,
        wrappers: isWrapper ? [...outer.wrappers, element] : outer.wrappers,
        layer: groupName && !isMadeUp(groupName) ? groupName : outer.layer,
        hidden,
      };
      for (const child of children) visit(child, inner);
    }

    const name = outer.copyName || ownName || outer.wrapperName;
    for (const { pieces: outline, closed } of subpaths) {
      const pieces = transformPieces(map, outline);
      if (!pieces.every(isFinitePiece)) element.fail('The coordinates of this shape are too large.');
      if (!hasLength(pieces)) continue;
      paths.push({
        spline: { name, shape: { type: 'pieces', pieces }, closed, toPixels, locate: () => element.locate() },
        properties: () => inRisingPriority(element, outer.wrappers).flatMap(dataAttributesOf),
        facts: { layer: outer.layer, class: element.get('class')?.trim() || undefined },
        hidden,
      });
    }
  };
  visit(drawing, { map: IDENTITY, copyName: '', wrapperName: '', wrappers: [], hidden: false });
  for (const group of groups) warnOfStraySettings(dataAttributesOf(group), 'a group of several shapes', context);
  return paths;
}

/** As with names, a copy's attributes win over its shape's, and a shape's over those of a group round it. */
function inRisingPriority(shape: XmlElement, wrappers: readonly XmlElement[]): XmlElement[] {
  const copies = wrappers.filter(({ name }) => name === 'use');
  return [...wrappers.filter(({ name }) => name !== 'use'), shape, ...copies.reverse()];
}
