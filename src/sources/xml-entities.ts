/** The entities that a DOCTYPE declares, as Illustrator's do. Nothing outside the file is ever read. */
import { MAX_DEPTH, MAX_FILE_BYTES } from '../limits.js';
import { quote, TOO_DEEP } from './messages.js';

const PREDEFINED = Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" });

/** Comments are matched too, so that a declaration inside one is passed over. */
const DECLARATION = /<!--.*?(?:-->|$)|<!ENTITY\s+([^\s%<]+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)/gs;
const REFERENCE = /&([^\s&;]+);/g;
const RUNAWAY = `Entities expand to more than ${MAX_FILE_BYTES / 1024 / 1024} MB of text, which is the limit.`;

export class Entities {
  /** An external entity has no value. */
  private readonly declared = new Map<string, string | undefined>();
  private readonly expanded = new Map(PREDEFINED);
  private readonly chain: string[] = [];
  private produced = 0;

  constructor(private readonly fail: (reason: string) => never) {}

  declare(doctype: string): void {
    for (const [, name, doubleQuoted, singleQuoted] of doctype.matchAll(DECLARATION)) {
      if (name && !this.declared.has(name)) this.declared.set(name, doubleQuoted ?? singleQuoted);
    }
  }

  /** Every use counts against one limit, whether it is in the document or in another entity. */
  valueOf(name: string): string {
    const value = this.expanded.get(name) ?? this.expand(name);
    this.produced += value.length;
    if (this.produced > MAX_FILE_BYTES) this.fail(RUNAWAY);
    return value;
  }

  private expand(name: string): string {
    const entity = `The entity ${quote(`&${name};`)}`;
    const codePoint = /^#(x[\da-f]+|\d+)$/i.test(name) ? Number(`0${name.slice(1)}`) : Number.NaN;
    if (codePoint <= 0x10ffff) return String.fromCodePoint(codePoint);
    if (!this.declared.has(name)) this.fail(`${entity} is not declared. Write an ampersand as &amp;.`);

    const template = this.declared.get(name) ?? this.fail(`${entity} is external, and nothing is ever fetched.`);
    if (/<|&#0*60;|&#x0*3c;/i.test(template)) this.fail(`${entity} holds elements, which is not supported.`);
    if (this.chain.includes(name)) this.fail(`${entity} refers to itself.`);
    if (this.chain.push(name) > MAX_DEPTH) this.fail(TOO_DEEP);
    const value = template.replace(REFERENCE, (_, inner: string) => this.valueOf(inner));
    this.chain.pop();
    this.expanded.set(name, value);
    return value;
  }
}
