/** What three.js's `Curve.toJSON` writes, for curves, paths and shapes. */
import { MAX_DEGREE } from '../../runtime/file/format.js';
import { catmullRomPieces } from '../baker/curves/catmull-rom.js';
import { nurbsPieces } from '../baker/curves/nurbs.js';
import type { Piece, Point, SplineDescription } from '../description.js';
import { ellipsePieces, isSet, numberOr, numbersOf, SplineCollector, splineCurvePieces } from './curve-json.js';
import { Field, isObject } from './field.js';
import type { JsonDocument } from './json.js';
import { quote } from './messages.js';
import type { ReadContext } from './reader.js';

type CurveReader = (curve: Field, context: ReadContext) => Piece[];

const bezier =
  (dimension: number, ...keys: string[]): CurveReader =>
  (curve) => [{ points: keys.map((key) => numbersOf(curve.get(key), dimension)) }];

const CURVES = new Map<string, CurveReader>([
  ['LineCurve', bezier(2, 'v1', 'v2')],
  ['LineCurve3', bezier(3, 'v1', 'v2')],
  ['QuadraticBezierCurve', bezier(2, 'v0', 'v1', 'v2')],
  ['QuadraticBezierCurve3', bezier(3, 'v0', 'v1', 'v2')],
  ['CubicBezierCurve', bezier(2, 'v0', 'v1', 'v2', 'v3')],
  ['CubicBezierCurve3', bezier(3, 'v0', 'v1', 'v2', 'v3')],
  ['SplineCurve', (curve) => splineCurvePieces(pointsOf(curve.get('points'), 2))],
  ['CatmullRomCurve3', catmullRom],
  ['EllipseCurve', ellipse],
  ['ArcCurve', ellipse],
]);

const PATHS = ['CurvePath', 'Path', 'Shape'];

const ALPHAS = new Map([
  ['centripetal', 0.5],
  ['chordal', 1],
  ['catmullrom', 0],
]);

export function isThreeJson(value: unknown): boolean {
  return isObject(value) && isObject(value.metadata) && value.metadata.type === 'Curve';
}

/** `autoClose` only changes how a path is drawn, so it closes nothing here. */
export function readThree(document: JsonDocument, context: ReadContext): SplineDescription[] {
  const root = Field.rootOf(document);
  const collector = new SplineCollector();

  function add(curve: Field): void {
    const type = curve.get('type').text();
    // The NURBSCurve addon has no type name of its own.
    const read = curve.get('controlPoints').isGiven ? nurbs : CURVES.get(type);
    if (PATHS.includes(type)) curve.get('curves').map(add);
    else if (read) collector.add(read(curve, context), curve);
    else {
      const cause = `The type ${quote(type)} is not one of three.js's own curves, so its shape is in code and not in this file.`;
      if (curve === root) curve.get('type').fail(cause);
      context.warn({ reason: `${cause} It is left out.`, location: curve.locate() });
    }
  }

  add(root);
  collector.finish('', root);
  const holes = root.get('holes');
  for (const [index, hole] of (holes.isGiven ? holes.map((item) => item) : []).entries()) {
    add(hole);
    collector.finish(`hole-${index + 1}`, hole);
  }
  return collector.splines;
}

function pointsOf(list: Field, dimension: number): Point[] {
  return list.map((point) => numbersOf(point, dimension));
}

function ellipse(curve: Field): Piece[] {
  return ellipsePieces({
    center: [curve.get('aX').number(), curve.get('aY').number()],
    radiusX: curve.get('xRadius').number(),
    radiusY: curve.get('yRadius').number(),
    rotation: numberOr(curve.get('aRotation'), 0),
    start: curve.get('aStartAngle').number(),
    end: curve.get('aEndAngle').number(),
    clockwise: isSet(curve.get('aClockwise')),
  });
}

function catmullRom(curve: Field): Piece[] {
  const points = pointsOf(curve.get('points'), 3);
  const type = curve.get('curveType');
  const alpha =
    ALPHAS.get(type.isGiven ? type.text() : 'centripetal') ?? type.expected('"centripetal", "chordal" or "catmullrom"');
  const tension = alpha === 0 ? numberOr(curve.get('tension'), 0.5) : undefined;
  if (points.length < 2) return [];
  return catmullRomPieces({ type: 'catmull-rom', points, alpha, tension }, isSet(curve.get('closed')));
}

/** The curve runs from `startKnot` to `endKnot`, which is how three.js makes a closed one. */
function nurbs(curve: Field, context: ReadContext): Piece[] {
  const controls = curve.get('controlPoints').map((item) => item);
  const points = controls.map((control) => numbersOf(control, 4).slice(0, 3));
  const weights = controls.map((control) => control.get(3).number());
  controls[weights.findIndex((weight) => weight <= 0)]?.fail('The fourth number is a weight, and must be positive.');
  const degree = wholeNumber(curve.get('degree'), 1, MAX_DEGREE);
  if (points.length <= degree) curve.get('controlPoints').fail(`Degree ${degree} needs at least ${degree + 1} points.`);
  const knots = numbersOf(curve.get('knots'), points.length + degree + 1);
  if (knots.some((knot, index) => knot < knots[index - 1])) curve.get('knots').fail('Knots must not decrease.');

  const last = knots.length - 1;
  const from = knots[wholeNumber(curve.get('startKnot'), 0, last, 0)];
  const to = knots[wholeNumber(curve.get('endKnot'), 0, last, last)];
  const [first, final] = [knots[degree], knots[points.length]];
  if (Math.max(from, first) >= Math.min(to, final))
    curve.get('knots').fail('The knots must rise from startKnot to endKnot.');
  if (from < first || to > final) {
    const fix = `Set startKnot to ${degree} and endKnot to ${points.length} to match.`;
    context.warn({
      reason: `The ends that three.js extrapolates are left out. ${fix}`,
      location: curve.get('knots').locate(),
    });
  }
  const { pieces, boundaries } = nurbsPieces({ type: 'nurbs', points, weights, degree, knots }, false);
  return pieces.filter((_, index) => boundaries[index] >= from && boundaries[index] < to);
}

function wholeNumber(field: Field, least: number, most: number, fallback?: number): number {
  const value = fallback === undefined ? field.number() : numberOr(field, fallback);
  const fits = Number.isInteger(value) && value >= least && value <= most;
  return fits ? value : field.expected(`a whole number from ${least} to ${most}`);
}
