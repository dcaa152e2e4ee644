/** The formats that are JSON. A plain `.json` file may be any of them, or none. */
import type { SplineDescription } from '../description.js';
import { BakeError } from '../errors.js';
import { type JsonDocument, parseJson } from './json.js';
import type { SourceFile } from './reader.js';
import { type ImportContext, readSourceFormat } from './source-format/read.js';
import { isSourceJson } from './source-format/recognise.js';
import { decodeText } from './text.js';

export function readSplineJson(file: SourceFile, context: ImportContext): Promise<SplineDescription[]> {
  return readSourceFormat(parseJson(decodeText(file)), file, context);
}

/** Marks of the formats that survive in a file too broken to parse. */
const SIGNS = [
  /"splines"\s*:\s*\[|spline\.schema\.json/i,
  /"type"\s*:\s*"(polyline|b[eé]zier|catmull.?rom|hermite|nurbs|b.?spline|polynomial)"/i,
  /"tiledversion"\s*:|"type"\s*:\s*"objectgroup"/,
  /"type"\s*:\s*"((Line|Spline|Ellipse|Arc|CatmullRom|(Cubic|Quadratic)Bezier)Curve3?)"/,
];

export async function readAnyJson(file: SourceFile, context: ImportContext): Promise<SplineDescription[]> {
  let text = '';
  let document: JsonDocument;
  try {
    const source = decodeText(file);
    text = source.text;
    document = parseJson(source);
  } catch (error) {
    // Somebody else's broken file is not a failed bake.
    if (error instanceof BakeError && !SIGNS.some((sign) => sign.test(text))) return [];
    throw error;
  }
  return isSourceJson(document) ? readSourceFormat(document, file, context) : [];
}
