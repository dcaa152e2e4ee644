/** The formats that are JSON. A plain `.json` file may be any of them, or none. */
import type { SplineDescription } from '../description.js';
import { BakeError } from '../errors.js';
import { decimalComma, type JsonDocument, parseJson } from './json.js';
import { isPhaserJson, readPhaser } from './phaser.js';
import type { SourceFile } from './reader.js';
import { type ImportContext, readSourceFormat } from './source-format/read.js';
import { isSourceJson } from './source-format/recognise.js';
import { decodeText, SourceText } from './text.js';
import { isThreeJson, readThree } from './three.js';
import { isTiledJson } from './tiled/from-json.js';
import { readTiledJson } from './tiled/read.js';

export function readSplineJson(file: SourceFile, context: ImportContext): Promise<SplineDescription[]> {
  const source = decodeText(file);
  const document = parseJson(source);
  refuseDecimalCommas(source);
  return readSourceFormat(document, file, context);
}

/** Marks of the formats that survive in a file too broken to parse. */
const SIGNS = [
  /"splines"\s*:\s*\[|spline\.schema\.json/i,
  /"type"\s*:\s*"(polyline|b[eé]zier|catmull.?rom|hermite|nurbs|b.?spline|polynomial)"/i,
  /"tiledversion"\s*:|"type"\s*:\s*"objectgroup"/,
  /"type"\s*:\s*"((Line|Spline|Ellipse|Arc|CatmullRom|(Cubic|Quadratic)Bezier)Curve3?)"/,
];

export async function readAnyJson(file: SourceFile, context: ImportContext): Promise<SplineDescription[]> {
  let source = new SourceText(file.path, '');
  let document: JsonDocument;
  try {
    source = decodeText(file);
    document = parseJson(source);
  } catch (error) {
    // Somebody else's broken file is not a failed bake.
    if (error instanceof BakeError && !SIGNS.some((sign) => sign.test(source.text))) return [];
    throw error;
  }
  if (isTiledJson(document.value)) return readTiledJson(document, file, context);
  if (isThreeJson(document.value)) return readThree(document, context);
  if (isPhaserJson(document.value)) return readPhaser(document, context);
  if (!isSourceJson(document)) return [];
  refuseDecimalCommas(source);
  return readSourceFormat(document, file, context);
}

/**
 * `[1,5, 2,25]` is valid JSON for four numbers, but its spacing says that it was meant as two.
 * If only some points are like that, they differ in dimension, so it is enough to look at the first.
 */
function refuseDecimalCommas(source: SourceText): void {
  const match = /("points"\s*:\s*\[\s*\[\s*)(-?\d+,\d+)(?:, -?\d+,\d+){1,2}\s*\]/i.exec(source.text);
  if (!match) return;
  const [, lead, number] = match;
  source.fail(match.index + lead.length, `${decimalComma(number)} If these are whole numbers, space them evenly.`);
}
