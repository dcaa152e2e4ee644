/** The values that give an element its geometry, from its attributes and its inline style. */
import { quote } from '../messages.js';
import type { XmlElement } from '../xml.js';
import { Scanner } from './scanner.js';

/** The size that percentages refer to. `isAssumed` if the file gives none. */
export interface Viewport {
  width: number;
  height: number;
  isAssumed?: boolean;
}

export interface Box extends Viewport {
  x: number;
  y: number;
}

export type Warn = (element: XmlElement, reason: string, attribute?: string) => void;

/** Which size of the viewport a percentage is of. */
export type Axis = 'x' | 'y' | 'both';

const PIXELS_PER_INCH = 96;
const DEFAULT_FONT_SIZE = 16;

const PIXELS_PER_UNIT = new Map([
  ['', 1],
  ['px', 1],
  ['in', PIXELS_PER_INCH],
  ['cm', PIXELS_PER_INCH / 2.54],
  ['mm', PIXELS_PER_INCH / 25.4],
  ['q', PIXELS_PER_INCH / 101.6],
  ['pt', PIXELS_PER_INCH / 72],
  ['pc', PIXELS_PER_INCH / 6],
]);
const FONT_SIZES_PER_UNIT = new Map([
  ['em', 1],
  ['rem', 1],
  ['ex', 0.5],
  ['ch', 0.5],
]);

/** Splits `12.5mm` into its number and its unit. */
export function parseQuantity(text: string): { value: number; unit: string } | undefined {
  const match = /^([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)([a-z]*|%)$/.exec(text.trim().toLowerCase());
  return match ? { value: Number(match[1]), unit: match[2] } : undefined;
}

export const withoutComments = (css: string): string => css.replace(/\/\*.*?(\*\/|$)/gs, ' ');

export function parseStyle(style: string): Map<string, string> {
  const declarations = new Map<string, string>();
  const important = new Set<string>();
  for (const declaration of withoutComments(style).split(';')) {
    const colon = declaration.indexOf(':');
    if (colon < 0) continue;
    const name = declaration.slice(0, colon).trim().toLowerCase();
    const [value, priority] = declaration.slice(colon + 1).split('!');
    if (priority !== undefined) important.add(name);
    if (priority !== undefined || !important.has(name)) declarations.set(name, value.trim());
  }
  return declarations;
}

const NO_STYLE: ReadonlyMap<string, string> = new Map();

/** The lengths that an inline style can set in place of an attribute. */
const STYLED_LENGTHS = new Map([
  ['rect', ['x', 'y', 'width', 'height', 'rx', 'ry']],
  ['circle', ['cx', 'cy', 'r']],
  ['ellipse', ['cx', 'cy', 'rx', 'ry']],
]);

export class Properties {
  readonly style: ReadonlyMap<string, string>;

  constructor(
    readonly element: XmlElement,
    readonly viewport: Viewport,
    private readonly report: Warn,
  ) {
    const style = element.get('style');
    this.style = style ? parseStyle(style) : NO_STYLE;
  }

  /** The same values, with percentages of another size. */
  within(viewport: Viewport): Properties {
    return new Properties(this.element, viewport, this.report);
  }

  warn(reason: string, attribute?: string): void {
    this.report(this.element, reason, attribute);
  }

  /** In user units, or `undefined` if it is left out or `auto`. */
  length(name: string, axis: Axis): number | undefined {
    const styled = STYLED_LENGTHS.get(this.element.name)?.includes(name) ? this.style.get(name) : undefined;
    const attribute = styled === undefined ? name : 'style';
    const text = (styled ?? this.element.get(name))?.trim();
    if (!text || text === 'auto') return undefined;
    const length = this.resolve(text, axis, attribute);
    if (length !== undefined) return length;
    const hint = /\d,\d/.test(text) ? ' It seems to have a decimal comma: write it with a point.' : '';
    return this.element.fail(`Expected a length for ${quote(name)}, but found ${quote(text)}.${hint}`, attribute);
  }

  /** A length with any unit in user units, or `undefined` if the text is not one. */
  resolve(text: string, axis: Axis, attribute: string): number | undefined {
    const quantity = parseQuantity(text);
    if (!quantity) return undefined;
    const { value, unit } = quantity;
    if (unit === '%') {
      const { width, height, isAssumed } = this.viewport;
      if (isAssumed && value !== 0) {
        this.warn(
          `The root has no viewBox or size, so percentages are of an assumed ${width} by ${height}.`,
          attribute,
        );
      }
      return (value / 100) * { x: width, y: height, both: Math.hypot(width, height) / Math.SQRT2 }[axis];
    }
    const fontSizes = FONT_SIZES_PER_UNIT.get(unit);
    if (fontSizes !== undefined) {
      this.warn(`The unit ${quote(unit)} depends on the font, which is taken to be ${DEFAULT_FONT_SIZE}px.`, attribute);
      return value * fontSizes * DEFAULT_FONT_SIZE;
    }
    const pixels = PIXELS_PER_UNIT.get(unit);
    return pixels === undefined ? undefined : value * pixels;
  }

  scan(attribute: string): Scanner {
    const { element } = this;
    return new Scanner(element.get(attribute) ?? '', (index, reason) => element.fail(reason, attribute, index));
  }

  numbers(attribute: string): number[] {
    const scanner = this.scan(attribute);
    const numbers = scanner.numbers();
    return scanner.done ? numbers : scanner.expected('a number');
  }
}
