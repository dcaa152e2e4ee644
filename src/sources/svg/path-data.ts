/** The grammar of a path's `d`. */
import type { Point } from '../../description.js';
import { MAX_SEGMENTS } from '../../limits.js';
import { RADIANS_PER_DEGREE } from '../affine.js';
import { TOO_MANY_SEGMENTS } from '../messages.js';
import { Pen, type Subpath } from './pen.js';
import { type Fail, Scanner } from './scanner.js';

const COMMAND = /[MLHVCSQTAZ]/iy;

/** The last control point of a curve, which the next `S` or `T` mirrors if it is of the same degree. */
type Handle = { degree: 2 | 3; point: Point } | undefined;

/** A browser draws bad data up to the fault. That would bake a shorter path unnoticed, so here it is an error. */
export function parsePathData(data: string, fail: Fail): Subpath[] {
  const scanner = new Scanner(data, fail);
  const pen = new Pen();
  let handle: Handle;
  let digit: number | undefined;
  const lastDigit = (): number => (digit ??= lastDigitOf(data));
  if (!scanner.done && !/^\s*m/i.test(data)) scanner.expected('path data that starts with M');
  while (!scanner.done) {
    const letter = scanner.take(COMMAND) ?? scanner.expected('a path command');
    let command = letter.toUpperCase();
    const isRelative = letter !== command;
    do {
      if (command === 'Z') pen.close(lastDigit);
      handle = draw(command, isRelative ? pen.position : [0, 0], scanner, pen, handle);
      if (pen.segments > MAX_SEGMENTS) scanner.fail(TOO_MANY_SEGMENTS);
      if (command === 'M') command = 'L';
    } while (command !== 'Z' && scanner.atNumber);
  }
  return pen.finish();
}

/**
 * The value of the last digit that an editor wrote. Illustrator keeps a count of decimals, and Inkscape a count of
 * significant digits. Both drop trailing zeros, so each count is the most that any number has.
 */
function lastDigitOf(data: string): number {
  let [decimals, significant, wholeDigits] = [0, 0, 0];
  for (const [, whole, fraction = '', exponent] of data.matchAll(/(?=\.?\d)(\d*)(?:\.(\d*))?(e[-+]?\d+)?/gi)) {
    if (exponent) continue;
    decimals = Math.max(decimals, fraction.length);
    significant = Math.max(significant, (whole + fraction).replace(/^0+/, '').length);
    wholeDigits = Math.max(wholeDigits, whole.replace(/^0+/, '').length);
  }
  return 10 ** Math.max(-decimals, wholeDigits - significant);
}

function draw(command: string, origin: Point, scanner: Scanner, pen: Pen, handle: Handle): Handle {
  const { position } = pen;
  const point = (): Point => [origin[0] + scanner.number(), origin[1] + scanner.number()];
  const mirrored = (degree: number): Point =>
    handle?.degree === degree ? [2 * position[0] - handle.point[0], 2 * position[1] - handle.point[1]] : position;

  switch (command) {
    case 'M':
      pen.moveTo(point());
      break;
    case 'L':
      pen.drawTo(point());
      break;
    case 'H':
      pen.drawTo([origin[0] + scanner.number(), position[1]]);
      break;
    case 'V':
      pen.drawTo([position[0], origin[1] + scanner.number()]);
      break;
    case 'C':
    case 'S': {
      const first = command === 'C' ? point() : mirrored(3);
      const second = point();
      pen.drawTo(first, second, point());
      return { degree: 3, point: second };
    }
    case 'Q':
    case 'T': {
      const control = command === 'Q' ? point() : mirrored(2);
      pen.drawTo(control, point());
      return { degree: 2, point: control };
    }
    case 'A': {
      const [radiusX, radiusY] = [scanner.number(), scanner.number()];
      const rotation = scanner.number() * RADIANS_PER_DEGREE;
      const [large, positive] = [scanner.flag(), scanner.flag()];
      pen.arcTo(point(), { radiusX, radiusY, rotation, large, positive });
      break;
    }
  }
  return undefined;
}
