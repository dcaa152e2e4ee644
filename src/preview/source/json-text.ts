/**
 * Changes to the text of a JSON file with comments. jsonc-parser's own `modify` is not used: it drops the comment
 * beside a member that it removes, and either lays out the whole line anew or not at all.
 */
import { createScanner, type JSONScanner, type Node, parseTree } from 'jsonc-parser';
import { type CodeUnits, codeUnitsOf } from './code-units.js';

/** Gives a member's text. `indent` is that of its line, if it has a line to itself. */
export type Member = (indent?: string) => string;

interface Splice {
  from: number;
  to: number;
  text: string;
}

const endOf = ({ offset, length }: Node): number => offset + length;
const isContainer = (value: unknown): value is object => typeof value === 'object' && value !== null;
const isBlank = (character: string): boolean => character === ' ' || character === '\t';
const isLineBreak = (character: string): boolean => character === '\n' || character === '\r';

/** Collects changes, all in terms of the text as it was read, and makes them together in `toBytes`. */
export class JsonText {
  readonly root: Node;
  private readonly units: CodeUnits;
  private readonly text: string;
  private readonly scanner: JSONScanner;
  private readonly lineBreak: string;
  private readonly indentStep: string;
  private readonly splices: Splice[] = [];

  /** The bytes must parse. */
  constructor(bytes: Uint8Array) {
    this.units = codeUnitsOf(bytes);
    this.text = this.units.parsable;
    this.root = parseTree(this.text, [], { allowTrailingComma: true }) as Node;
    this.scanner = createScanner(this.text);
    this.lineBreak = /\r\n?|\n/.exec(this.text)?.[0] ?? '\n';
    this.indentStep = /[\r\n]([ \t]+)"/.exec(this.text)?.[1] ?? '  ';
  }

  toBytes(): Uint8Array {
    const { text, toBytes } = this.units;
    let [result, done] = ['', 0];
    for (const splice of this.splices.toSorted((a, b) => a.from - b.from || a.to - b.to)) {
      result += text.slice(done, splice.from) + splice.text;
      done = Math.max(done, splice.to);
    }
    return toBytes(result + text.slice(done));
  }

  textOf(node: Node): string {
    return this.units.text.slice(node.offset, endOf(node));
  }

  stringOf(node: Node): string {
    return this.units.unquote(this.textOf(node));
  }

  /** A new value. With an `indent`, a list of lists gets a line for each member. */
  format(value: unknown, indent?: string): string {
    if (!isContainer(value)) return typeof value === 'string' ? this.units.quote(value) : JSON.stringify(value);
    const members = Object.entries(value).filter(([, member]) => member !== undefined);
    const isTall = indent !== undefined && members.some(([, member]) => isContainer(member));
    const inner = isTall ? indent + this.indentStep : undefined;
    const texts = members.map(([key, member]) =>
      Array.isArray(value) ? this.format(member, inner) : this.formatProperty(key, member, inner),
    );
    const [open, close] = Array.isArray(value) ? '[]' : '{}';
    if (isTall)
      return open + texts.map((text) => this.lineBreak + inner + text).join() + this.lineBreak + indent + close;
    const padding = open === '{' && texts.length > 0 ? ' ' : '';
    return open + padding + texts.join(', ') + padding + close;
  }

  formatProperty(key: string, value: unknown, indent?: string): string {
    return `${this.units.quote(key)}: ${this.format(value, indent)}`;
  }

  replace(node: Node, text: string): void {
    this.splice(node.offset, endOf(node), text);
  }

  /** Puts text on both sides of a node. */
  enclose(node: Node, before: string, after: string): void {
    this.splice(node.offset, node.offset, before.replaceAll('\n', this.lineBreak));
    this.splice(endOf(node), endOf(node), after.replaceAll('\n', this.lineBreak));
  }

  /**
   * Removes some members of an array or object, or adds some before the one at `index`. Comments between members
   * stay, new members are laid out as their neighbour is, and the list ends in a comma only if it did.
   */
  changeMembers(container: Node, removed: readonly Node[], index: number, added: readonly Member[]): void {
    const members = container.children ?? [];
    const gone = new Set(removed);
    const kept = members.filter((member) => !gone.has(member));
    const last = members.at(-1);
    const endsInComma = last !== undefined && this.commaAfter(last) !== undefined;
    const previous = members.slice(0, index).findLast((member) => !gone.has(member));
    const addsToEnd = added.length > 0 && previous === kept.at(-1);

    const lastKept = kept.at(-1);
    const comma = lastKept && this.commaAfter(lastKept);
    const needsComma = addsToEnd || endsInComma;
    if (lastKept && needsComma && comma === undefined) this.splice(endOf(lastKept), endOf(lastKept), ',');
    if (!needsComma && comma !== undefined) this.splice(comma, comma + 1, '');

    this.removeMembers(container, removed);
    if (added.length === 0) return;
    const neighbour = previous ?? kept[0];
    const lineEnd = neighbour && this.lineEndAfter(neighbour);
    const indent = lineEnd === undefined ? undefined : this.indentBefore(neighbour.offset);
    const gap = indent === undefined ? this.spaceBetween(members) : this.lineBreak + indent;
    const text = added.map((member) => member(indent)).join(`,${gap}`);
    if (previous) {
      const at = indent !== undefined && lineEnd !== undefined ? lineEnd : this.endWithComma(previous);
      this.splice(at, at, gap + text + (addsToEnd && !endsInComma ? '' : ','));
    } else if (neighbour) this.splice(neighbour.offset, neighbour.offset, `${text},${gap}`);
    else this.splice(container.offset + 1, container.offset + 1, container.type === 'object' ? ` ${text} ` : text);
  }

  private splice(from: number, to: number, text: string): void {
    this.splices.push({ from, to, text });
  }

  /** Members that only commas and space divide go together, so that a line of them leaves no blank line. */
  private removeMembers(container: Node, removed: readonly Node[]): void {
    const ranges: { from: number; to: number }[] = [];
    const add = (from: number, to: number): void => {
      const last = ranges.at(-1);
      if (last && this.text.slice(last.to, from).trim() === '') last.to = to;
      else ranges.push({ from, to });
    };
    for (const member of removed) {
      add(member.offset, endOf(member));
      const comma = this.commaAfter(member);
      if (comma !== undefined) add(comma, comma + 1);
    }
    for (const { from, to } of ranges) {
      const [start, end] = [this.skipBlanks(from, -1), this.skipBlanks(to, 1)];
      const startsLine = isLineBreak(this.text[start - 1]);
      const breakLength = this.text.startsWith('\r\n', end) ? 2 : 1;
      if (startsLine && isLineBreak(this.text[end])) this.splice(start, end + breakLength, '');
      else if (startsLine || (start === container.offset + 1 && !isLineBreak(this.text[end])))
        this.splice(from, end, '');
      else this.splice(start, to, '');
    }
  }

  private skipBlanks(offset: number, direction: 1 | -1): number {
    let at = offset;
    while (isBlank(this.text[direction > 0 ? at : at - 1])) at += direction;
    return at;
  }

  /** `undefined` unless the offset is the first thing on its line. */
  private indentBefore(offset: number): string | undefined {
    const start = this.skipBlanks(offset, -1);
    return isLineBreak(this.text[start - 1]) ? this.text.slice(start, offset) : undefined;
  }

  /** One space, unless the list is written without any. */
  private spaceBetween([, second]: readonly Node[]): string {
    return second && this.text[second.offset - 1] === ',' ? '' : ' ';
  }

  /** Where the next token starts that is neither a comment nor one of the characters to pass over. */
  private nextToken(offset: number, passes: (character: string) => boolean): number {
    this.scanner.setPosition(offset);
    for (;;) {
      this.scanner.scan();
      const at = this.scanner.getTokenOffset();
      if (this.text[at] !== '/' && !passes(this.text[at])) return at;
    }
  }

  private commaAfter(member: Node): number | undefined {
    const at = this.nextToken(endOf(member), (character) => isBlank(character) || isLineBreak(character));
    return this.text[at] === ',' ? at : undefined;
  }

  private endWithComma(member: Node): number {
    const comma = this.commaAfter(member);
    return comma === undefined ? endOf(member) : comma + 1;
  }

  /** `undefined` unless the member is the last thing on its line, but for comments. */
  private lineEndAfter(member: Node): number | undefined {
    const at = this.nextToken(this.endWithComma(member), isBlank);
    return isLineBreak(this.text[at]) ? at : undefined;
  }
}
