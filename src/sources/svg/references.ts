/** The links between the elements of an SVG file. */
import { quote } from '../messages.js';
import { percentDecoded } from '../text.js';
import type { XmlElement } from '../xml.js';
import type { Warn } from './properties.js';

/** The elements whose children are drawn where they stand. */
export const CONTAINERS = new Set(['svg', 'g', 'a', 'switch']);

const hrefOf = (element: XmlElement): string | undefined => (element.get('href') ?? element.get('xlink:href'))?.trim();

function isDrawnInPlace({ parent }: XmlElement): boolean {
  return !parent || (CONTAINERS.has(parent.name) && isDrawnInPlace(parent));
}

export class References {
  private readonly ids = new Map<string, XmlElement>();
  /** Motion paths that nothing else draws, by the element whose coordinates they are in. */
  private readonly motionPaths = new Map<XmlElement, XmlElement[]>();

  constructor(
    root: XmlElement,
    private readonly warn: Warn,
  ) {
    const motions: XmlElement[] = [];
    root.walk((element) => {
      const id = element.get('id');
      if (id !== undefined && !this.ids.has(id)) this.ids.set(id, element);
      if (element.name === 'mpath') motions.push(element);
    });

    const seen = new Set<XmlElement>();
    for (const motion of motions) {
      const path = this.targetOf(motion);
      if (!path || seen.has(path) || isDrawnInPlace(path)) continue;
      seen.add(path);
      const animation = motion.parent ?? root;
      const moved = hrefOf(animation) ? this.targetOf(animation) : animation.parent;
      const space = moved?.parent && isDrawnInPlace(moved) ? moved.parent : root;
      if (!this.motionPaths.get(space)?.push(path)) this.motionPaths.set(space, [path]);
    }
  }

  motionPathsIn(container: XmlElement): readonly XmlElement[] {
    return this.motionPaths.get(container) ?? [];
  }

  /** What an element's `href` names. Warns if that is nothing in this file. */
  targetOf(element: XmlElement): XmlElement | undefined {
    const href = hrefOf(element);
    if (!href) return undefined;
    const isLocal = href.startsWith('#');
    const target = isLocal ? (this.ids.get(href.slice(1)) ?? this.ids.get(percentDecoded(href.slice(1)))) : undefined;
    if (!target) {
      const fault = isLocal ? 'which is not in this file' : 'in another file, which is not read';
      this.warn(element, `This <${element.name}> is left out: it refers to ${quote(href)}, ${fault}.`);
    }
    return target;
  }
}
