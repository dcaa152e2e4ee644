/** XML as a light tree whose elements and attributes can be located. */
import { SaxesParser, type SaxesTagNS } from 'saxes';
import type { SourceLocation } from '../errors.js';
import { MAX_DEPTH } from '../limits.js';
import { printable } from '../printable.js';
import { quote, TOO_DEEP } from './messages.js';
import type { ReadContext } from './reader.js';
import type { SourceText } from './text.js';
import { Entities } from './xml-entities.js';

/** A file may bind a namespace to any prefix, so those that readers look for are given their usual one. */
const USUAL_PREFIXES = new Map([
  ['http://www.w3.org/1999/xlink', 'xlink'],
  ['http://www.inkscape.org/namespaces/inkscape', 'inkscape'],
  ['http://www.serif.com/', 'serif'],
]);

const WITH_TEXT = new Set(['style', 'property', 'item']);

/** Shared by the many elements that have no attributes or no children. */
const NONE: never[] = [];

export class XmlElement {
  children: XmlElement[] = NONE;
  /** The text inside, kept only for SVG's `style` and for Tiled's `property` and `item`. */
  text = '';

  constructor(
    private readonly source: SourceText,
    private readonly offset: number,
    /** Has a colon unless the element is in the root's namespace. */
    readonly name: string,
    /** Names and values in turn. */
    private readonly attributes: readonly string[],
    readonly parent?: XmlElement,
  ) {}

  /** The number of characters in its attributes. */
  get size(): number {
    return this.attributes.reduce((sum, part) => sum + part.length, 0);
  }

  get(attribute: string): string | undefined {
    const { attributes } = this;
    for (let at = 0; at < attributes.length; at += 2) if (attributes[at] === attribute) return attributes[at + 1];
    return undefined;
  }

  /** Its attributes. */
  get entries(): [name: string, value: string][] {
    const { attributes } = this;
    return Array.from({ length: attributes.length / 2 }, (_, index) => [
      attributes[2 * index],
      attributes[2 * index + 1],
    ]);
  }

  child(name: string): XmlElement | undefined {
    return this.children.find((child) => child.name === name);
  }

  /** Calls `visit` on this element and all below it, in document order. */
  walk(visit: (element: XmlElement) => void): void {
    visit(this);
    for (const child of this.children) child.walk(visit);
  }

  /** The place of the element, or of a character in the value of one of its attributes. */
  locate(attribute?: string, index = 0): SourceLocation {
    return this.source.locate(this.offsetOf(attribute, index));
  }

  fail(reason: string, attribute?: string, index = 0): never {
    return this.source.fail(this.offsetOf(attribute, index), reason);
  }

  private offsetOf(attribute: string | undefined, index: number): number {
    if (attribute === undefined) return this.offset;
    const pattern = /(?:<[^\s/>]+)?\s+([^\s=/>]+)\s*=\s*("[^"]*"|'[^']*')/y;
    pattern.lastIndex = this.offset;
    for (let match = pattern.exec(this.source.text); match; match = pattern.exec(this.source.text)) {
      const [, name, quoted] = match;
      if (name !== attribute) continue;
      // Past an entity, places in the value no longer line up with the text.
      const entity = quoted.indexOf('&') - 1;
      return pattern.lastIndex - quoted.length + 1 + (entity >= 0 ? Math.min(index, entity) : index);
    }
    return this.offset;
  }
}

function attributesOf(tag: SaxesTagNS): readonly string[] {
  const attributes: string[] = [];
  for (const name in tag.attributes) {
    const { uri, local, value } = tag.attributes[name];
    const prefix = USUAL_PREFIXES.get(uri);
    attributes.push(prefix ? `${prefix}:${local}` : name, value);
  }
  // A copy has none of the spare room that pushing leaves.
  return attributes.length > 0 ? attributes.slice() : NONE;
}

/**
 * Gives the root element, or throws a located `BakeError`. Each other element is dropped as it ends unless it
 * `matters`, since a tree takes many times the memory of its text.
 */
export function parseXml(
  source: SourceText,
  context: Pick<ReadContext, 'warn'>,
  matters: (element: XmlElement) => boolean,
): XmlElement {
  // The text is decoded already. Skipping the declaration also forgives blank lines before it.
  const start = /^\s*<\?xml\s[^>]*>/.exec(source.text)?.[0].length ?? 0;
  // Fragments pasted from web pages often leave prefixes undeclared.
  const parser = new SaxesParser({ xmlns: true, position: false, resolvePrefix: (prefix: string) => prefix });
  const here = (): number => Math.min(start + parser.position, source.text.length) - 1;
  const fail = (reason: string): never => source.fail(here(), reason);
  const warn = (reason: string): void => context.warn({ reason, location: source.locate(here()) });

  const entities = new Entities(fail);
  parser.ENTITIES = new Proxy({}, { get: (_, name) => entities.valueOf(String(name)) });

  let root: XmlElement | undefined;
  let namespace: string | undefined;
  let current: XmlElement | undefined;
  let closed: XmlElement | undefined;
  let depth = 0;

  parser.on('doctype', (doctype) => {
    entities.declare(doctype);
    if (doctype.includes('<!ATTLIST')) warn('Default values of attributes in a DOCTYPE are not applied.');
  });
  parser.on('processinginstruction', ({ target }) => {
    if (target === 'xml-stylesheet') warn('An external style sheet is not read. Any geometry that it sets is ignored.');
  });
  parser.on('opentag', (tag) => {
    const offset = source.text.lastIndexOf('<', here());
    if (++depth > MAX_DEPTH) source.fail(offset, TOO_DEEP);
    namespace ??= tag.uri;
    const name = tag.uri === namespace || tag.uri === '' ? tag.local : `${tag.prefix}:${tag.local}`;
    const element = new XmlElement(source, offset, name, attributesOf(tag), current);
    if (current?.children === NONE) current.children = [element];
    else current?.children.push(element);
    root ??= element;
    current = element;
  });
  parser.on('closetag', () => {
    closed = current;
    current = current?.parent;
    if (closed && current && !matters(closed)) current.children.pop();
    depth--;
  });
  const keepText = (text: string): void => {
    if (current && WITH_TEXT.has(current.name)) current.text += text;
  };
  parser.on('text', keepText);
  parser.on('cdata', keepText);
  parser.on('error', ({ message }) => {
    const unclosed = message.startsWith('unexpected close tag') && closed;
    if (unclosed) fail(`Expected the end tag of ${quote(unclosed.name)}, from line ${unclosed.locate().line}.`);
    fail(`This is not well-formed XML: ${printable(message.slice(0, 120)).replace(/\.?$/, '.')}`);
  });

  if (source.text.trim() === '') source.fail(0, 'The file is empty.');
  parser.write(source.text.slice(start)).close();
  return root ?? fail('This file has no elements.');
}
