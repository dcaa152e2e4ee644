/** The table of formats. A new one needs a reader and a line here. */
import type { SplineDescription } from '../description.js';
import { readGltf } from '../sources/gltf/read.js';
import { readGodot } from '../sources/godot/read.js';
import { readAnyJson, readSplineJson } from '../sources/json-formats.js';
import { readLdtk } from '../sources/ldtk.js';
import type { SourceFile } from '../sources/reader.js';
import type { ImportContext } from '../sources/source-format/read.js';
import { readSvg } from '../sources/svg/read.js';
import { readTmj, readTmx } from '../sources/tiled/read.js';
import { readBlender } from './blender/read.js';

type FormatReader = (file: SourceFile, context: ImportContext) => SplineDescription[] | Promise<SplineDescription[]>;

/** By the end of the file's name. The first match wins. */
const FORMATS: readonly (readonly [extension: string, read: FormatReader])[] = [
  ['.spline.json', readSplineJson],
  ['.json', readAnyJson],
  ['.svg', readSvg],
  ['.tmx', readTmx],
  ['.tmj', readTmj],
  ['.tscn', readGodot],
  ['.tres', readGodot],
  ['.blend', readBlender],
  ['.gltf', readGltf],
  ['.glb', readGltf],
  ['.ldtk', readLdtk],
];

export const UNKNOWN_FORMAT = `The formats that can be baked are ${FORMATS.map(([extension]) => extension).join(', ')}.`;

export function readerFor(path: string): FormatReader | undefined {
  const name = path.toLowerCase();
  return FORMATS.find(([extension]) => name.endsWith(extension))?.[1];
}

/** Whether a file's extension, in any case, is that of a format that can be baked. */
export function isSourcePath(path: string): boolean {
  return readerFor(path) !== undefined;
}

/**
 * Whether a source leaves its output to any other of the same base name. Models and LDtk projects often lie beside
 * the file that they were exported from, or export to, as `level.glb` does beside `level.blend`.
 */
export const yieldsOutput = (path: string): boolean => /\.(gltf|glb|ldtk)$/i.test(path);
