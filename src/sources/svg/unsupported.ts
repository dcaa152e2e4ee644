/** Warns of what would move or reshape a path in a browser, but is not baked. */
import { quote, quoteAll } from '../messages.js';
import type { XmlElement } from '../xml.js';
import { type Warn, withoutComments } from './properties.js';

const GEOMETRY = new Set([
  ...['transform', 'transform-origin', 'transform-box', 'translate', 'rotate', 'scale', 'offset', 'offset-path'],
  ...['d', 'points', 'x', 'y', 'x1', 'y1', 'x2', 'y2', 'cx', 'cy', 'r', 'rx', 'ry', 'width', 'height'],
  ...['viewBox', 'preserveAspectRatio', 'href', 'xlink:href'],
]);

/** Animating these changes paint alone, whatever the attribute is called. */
const PAINT = /^(stop|(linear|radial)Gradient|pattern|filter|fe[A-Z].*)$/;

export function warnOfUnsupported(root: XmlElement, warn: Warn): void {
  if (root.get('transform') || /(^|[;\s])transform\s*:/.test(root.get('style') ?? '')) {
    warn(root, "The root's transform is not applied: splines are in the units of its viewBox.");
  }
  root.walk((element) => {
    const reason = reasonFor(element);
    if (reason) warn(element, reason);
  });
}

function reasonFor(element: XmlElement): string | undefined {
  if (PAINT.test(element.parent?.name ?? '')) return undefined;
  switch (element.name) {
    case 'style':
      return styleSheetReason(withoutComments(element.text));
    case 'script':
      return 'Scripts are not run. Any geometry that this one makes or changes is ignored.';
    case 'animateTransform':
    case 'animateMotion':
      return `<${element.name}> is ignored: shapes are baked where they stand without it.`;
    case 'animate':
    case 'set': {
      const name = element.get('attributeName') ?? '';
      return GEOMETRY.has(name) ? `The animation of ${quote(name)} is ignored: its value at rest is baked.` : undefined;
    }
    default:
      return undefined;
  }
}

function styleSheetReason(css: string): string | undefined {
  const names = new Set(Array.from(css.matchAll(/[{;]\s*([\w-]+)\s*:/g), ([, name]) => name.toLowerCase()));
  const geometry = [...names].filter((name) => GEOMETRY.has(name));
  if (geometry.length > 0) {
    return `Style sheets are not applied, and this one sets ${quoteAll(geometry)}. Use attributes or an inline style.`;
  }
  return css.includes('@import')
    ? 'An imported style sheet is not read. Any geometry that it sets is ignored.'
    : undefined;
}
