/**
 * What an SVG file draws, as a graph in which each `use` shares what it refers to. Sizes add up as it is built,
 * so a runaway file is refused before anything is expanded.
 */
import { MAX_DEPTH, MAX_FILE_BYTES, MAX_SEGMENTS } from '../../limits.js';
import { type Affine, IDENTITY, multiply, translation } from '../affine.js';
import { TOO_DEEP, TOO_MANY_SEGMENTS } from '../messages.js';
import type { XmlElement } from '../xml.js';
import { boundsOf } from './bounds.js';
import { hasLength, type Subpath } from './pen.js';
import { Properties, type Viewport, type Warn } from './properties.js';
import { CONTAINERS, References } from './references.js';
import { SHAPES } from './shapes.js';
import { transformOf } from './transform.js';
import { nestedViewport, rootViewport } from './viewport.js';

/** A shape or a group. Whatever draws nothing has no figure. */
export interface Figure {
  element: XmlElement;
  map: Affine;
  subpaths: readonly Subpath[];
  children: readonly Figure[];
  /** With every `use` expanded. */
  segments: number;
  /** The count of shape elements, likewise. */
  shapes: number;
  /** The levels of nesting from here down, likewise. */
  height: number;
}

/** What it costs to read an element, on top of its attributes, and to keep another size of it: in characters. */
const COST_OF_ELEMENT = 64;
const COST_OF_SIZE = 2048;

export function drawingOf(root: XmlElement, warn: Warn): Figure | undefined {
  return new Drawing(root, warn).contents(root, rootViewport(root, warn));
}

class Drawing {
  private readonly references: References;
  /** Percentages make a figure depend on the viewport, so there is one for each size that it is used in. */
  private readonly shared = new Map<XmlElement, Map<string, Figure | undefined>>();
  private readonly open = new Set<XmlElement>();
  /** Enough to read every element once, and then as much again as a file may hold. */
  private budget = MAX_FILE_BYTES;

  constructor(
    root: XmlElement,
    private readonly warn: Warn,
  ) {
    this.references = new References(root, warn);
    this.open.add(root);
    root.walk((element) => {
      this.budget += costOf(element);
    });
  }

  /** The children of a container, in its own coordinates. */
  contents(container: XmlElement, viewport: Viewport): Figure | undefined {
    const children: Figure[] = [];
    let segments = 0;
    const add = (figure: Figure | undefined): void => {
      if (!figure) return;
      children.push(figure);
      segments += figure.segments;
      if (segments > MAX_SEGMENTS) figure.element.fail(TOO_MANY_SEGMENTS);
    };
    for (const child of container.name === 'switch' ? this.choose(container) : container.children) {
      if (child.name === 'symbol') this.charge(child);
      else add(this.figure(child, viewport));
    }
    for (const path of this.references.motionPathsIn(container)) {
      // A browser follows the bare outline, without the path's own transform.
      const figure = SHAPES.has(path.name) ? this.figure(path, viewport) : undefined;
      add(figure && { ...figure, map: IDENTITY });
    }
    return children.length > 0 ? group(container, IDENTITY, children) : undefined;
  }

  private figure(element: XmlElement, viewport: Viewport, use?: Properties): Figure | undefined {
    this.charge(element);
    const { name } = element;
    const outline = SHAPES.get(name);
    if (!outline && !CONTAINERS.has(name) && name !== 'use' && name !== 'symbol') return undefined;

    const properties = new Properties(element, viewport, this.warn);
    const drawn = outline ? shape(element, outline(properties)) : this.opened(properties, use);
    const map = transformOf(properties, () => drawn && boundsOf(drawn));
    return drawn && { ...drawn, map: multiply(map, drawn.map) };
  }

  private opened(properties: Properties, use?: Properties): Figure | undefined {
    const { element } = properties;
    if (this.open.add(element).size > MAX_DEPTH) element.fail(TOO_DEEP);
    const inner = this.inside(properties, use);
    this.open.delete(element);
    return inner;
  }

  private inside(properties: Properties, use?: Properties): Figure | undefined {
    const { element, viewport } = properties;
    if (element.name === 'use') return this.used(properties);
    if (!hasViewport(element)) return this.contents(element, viewport);
    const nested = nestedViewport(properties, use);
    const contents = this.share(element, nested.viewport, () => this.contents(element, nested.viewport));
    return contents && { ...contents, map: nested.map };
  }

  private used(use: Properties): Figure | undefined {
    const { element, viewport } = use;
    const target = this.references.targetOf(element);
    if (!target) return undefined;
    if (this.open.has(target)) element.fail('This <use> refers to itself, or to something that holds it.');
    const figure = hasViewport(target)
      ? this.figure(target, viewport, use)
      : this.share(target, viewport, () => this.figure(target, viewport));
    return figure && group(element, translation(use.length('x', 'x') ?? 0, use.length('y', 'y') ?? 0), [figure]);
  }

  private share(element: XmlElement, viewport: Viewport, build: () => Figure | undefined): Figure | undefined {
    const figures = this.shared.get(element) ?? new Map<string, Figure | undefined>();
    this.shared.set(element, figures);
    const size = `${viewport.width} ${viewport.height}`;
    if (!figures.has(size)) {
      if (figures.size > 0) this.budget -= COST_OF_SIZE;
      figures.set(size, build());
    }
    return figures.get(size);
  }

  /** Sharing fails when each `use` makes a viewport of a new size, so the work of reading again has its own limit. */
  private charge(element: XmlElement): void {
    this.budget -= costOf(element);
    if (this.budget < 0) element.fail('Expanding each <use> makes this file too large to read.');
  }

  /** A `switch` draws its first child that asks nothing of the viewer. */
  private choose(choices: XmlElement): XmlElement[] {
    for (const child of choices.children) {
      if (child.get('systemLanguage') !== undefined) {
        this.warn(child, "This is left out, because it is drawn only in some viewers' languages.", 'systemLanguage');
      } else if (child.get('requiredExtensions') === undefined && !['title', 'desc', 'metadata'].includes(child.name)) {
        return [child];
      }
    }
    return [];
  }
}

function costOf(element: XmlElement): number {
  return COST_OF_ELEMENT + element.size + (element.name === 'switch' ? element.children.length : 0);
}

const hasViewport = ({ name }: XmlElement): boolean => name === 'svg' || name === 'symbol';

function shape(element: XmlElement, outline: readonly Subpath[]): Figure | undefined {
  const subpaths = outline.filter(({ pieces }) => hasLength(pieces));
  const segments = subpaths.reduce((sum, { pieces }) => sum + pieces.length, 0);
  return segments > 0 ? { element, map: IDENTITY, subpaths, children: [], segments, shapes: 1, height: 1 } : undefined;
}

function group(element: XmlElement, map: Affine, children: readonly Figure[]): Figure {
  const figure = { element, map, subpaths: [], children, segments: 0, shapes: 0, height: 0 };
  for (const child of children) {
    figure.segments += child.segments;
    figure.shapes += child.shapes;
    figure.height = Math.max(figure.height, child.height + 1);
  }
  return figure.height > MAX_DEPTH ? element.fail(TOO_DEEP) : figure;
}
