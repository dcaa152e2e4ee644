/** What an element says of a path apart from its shape: its `data-*` attributes, and whether it is shown. */
import type { Property } from '../settings/property.js';
import type { XmlElement } from '../xml.js';
import { parseStyle, withoutComments } from './properties.js';

const PREFIX = 'data-';

/** Text such as `007`, and an id with more digits than a number keeps, is not a number. */
const NUMBER = /^-?(0|[1-9]\d{0,14})(\.\d+)?$/;

const known = new WeakMap<XmlElement, Property[]>();

/** `data-name` is left out, since it is where Illustrator keeps the name. */
export function dataAttributesOf(element: XmlElement): Property[] {
  const properties =
    known.get(element) ??
    element.entries
      .filter(([key]) => key.startsWith(PREFIX) && key !== 'data-name')
      .map(([key, text]) => ({
        name: key.slice(PREFIX.length),
        value: typed(text),
        locate: () => element.locate(key),
      }));
  if (properties.length > 0) known.set(element, properties);
  return properties;
}

/** An attribute has no type, so one that reads as a number or a boolean is taken for one. */
function typed(text: string): unknown {
  const word = text.trim();
  if (word === 'true' || word === 'false') return word === 'true';
  return NUMBER.test(word) ? Number(word) : text;
}

const hides = (get: (name: string) => string | undefined): boolean =>
  get('display')?.trim() === 'none' || get('visibility')?.trim() === 'hidden';

function styleHides(css: string): boolean {
  const style = parseStyle(css);
  return hides((name) => style.get(name));
}

/** Gives whether an element of a file is hidden: by an attribute, by its style, or by a class, as Illustrator does it. */
export function hiddenIn(root: XmlElement): (element: XmlElement) => boolean {
  const hidingSelectors = new Set<string>();
  root.walk(({ name, text }) => {
    for (const rule of name === 'style' ? withoutComments(text).split('}') : []) {
      const [selectors, body = ''] = rule.split('{');
      if (styleHides(body)) for (const selector of selectors.split(',')) hidingSelectors.add(selector.trim());
    }
  });
  const hidden = new Set<XmlElement>();
  root.walk((element) => {
    const classes = hidingSelectors.size > 0 ? (element.get('class')?.split(/\s+/) ?? []) : [];
    const style = element.get('style') ?? '';
    const isHidden =
      hides((name) => element.get(name)) ||
      (/display|visibility/i.test(style) && styleHides(style)) ||
      classes.some((name) => hidingSelectors.has(`.${name}`));
    if (isHidden) hidden.add(element);
  });
  return (element) => hidden.has(element);
}
