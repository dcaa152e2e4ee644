/** What Phaser's `Path.toJSON` and its curves' `toJSON` write. */
import type { Piece, Point, SplineDescription } from '../description.js';
import { RADIANS_PER_DEGREE } from './affine.js';
import { ellipsePieces, isSet, numberOr, numbersOf, SplineCollector, splineCurvePieces } from './curve-json.js';
import { Field, isObject } from './field.js';
import type { JsonDocument } from './json.js';
import { quote } from './messages.js';
import type { ReadContext } from './reader.js';

const CURVES = new Map<unknown, (curve: Field) => Piece[]>([
  ['LineCurve', (curve) => [{ points: pointsOf(curve, 2) }]],
  ['QuadraticBezierCurve', (curve) => [{ points: pointsOf(curve, 3) }]],
  // Its name in early releases of Phaser 3.
  ['QuadraticBezier', (curve) => [{ points: pointsOf(curve, 3) }]],
  ['CubicBezierCurve', (curve) => [{ points: pointsOf(curve, 4) }]],
  ['SplineCurve', (curve) => splineCurvePieces(pointsOf(curve))],
  ['EllipseCurve', ellipse],
]);

/** three.js uses the same type names, but adds `metadata`. */
export function isPhaserJson(value: unknown): boolean {
  if (!isObject(value) || 'metadata' in value) return false;
  return value.type === 'Path' ? 'curves' in value : CURVES.has(value.type);
}

/** A path's own `x` and `y` only say where its first curve was begun, and `autoClose` only changes how it is drawn. */
export function readPhaser(document: JsonDocument, context: ReadContext): SplineDescription[] {
  const root = Field.rootOf(document);
  const collector = new SplineCollector();
  for (const curve of root.get('type').value === 'Path' ? root.get('curves').map((item) => item) : [root]) {
    const type = curve.get('type').text();
    const read = CURVES.get(type);
    if (read) collector.add(read(curve), curve);
    else if (type === 'MoveTo') collector.finish('', root);
    else
      context.warn({ reason: `The curve of the unknown type ${quote(type)} is left out.`, location: curve.locate() });
  }
  collector.finish('', root);
  return collector.splines;
}

function pointsOf(curve: Field, count?: number): Point[] {
  const field = curve.get('points');
  const flat = numbersOf(field, count && 2 * count);
  if (flat.length % 2 !== 0) field.fail(`Expected an x and a y for each point, but found ${flat.length} numbers.`);
  return Array.from({ length: flat.length / 2 }, (_, index) => flat.slice(2 * index, 2 * index + 2));
}

/** The defaults are those of Phaser's own loader. */
function ellipse(curve: Field): Piece[] {
  const radiusX = curve.get('xRadius').number();
  return ellipsePieces({
    center: [numberOr(curve.get('x'), 0), numberOr(curve.get('y'), 0)],
    radiusX,
    radiusY: numberOr(curve.get('yRadius'), radiusX),
    rotation: numberOr(curve.get('rotation'), 0) * RADIANS_PER_DEGREE,
    start: numberOr(curve.get('startAngle'), 0) * RADIANS_PER_DEGREE,
    end: numberOr(curve.get('endAngle'), 360) * RADIANS_PER_DEGREE,
    clockwise: isSet(curve.get('clockwise')),
  });
}
