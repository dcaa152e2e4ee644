/** `arcbake inspect`. */
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { dataOf, readSplines } from '../../runtime/index.js';
import { inspectBytes } from '../baker/report/inspect.js';
import type { Report, SplineReport } from '../baker/report/types.js';
import { BakeError } from '../errors.js';
import { isSourcePath } from '../node/bake-file.js';
import { tryStat } from '../node/find-sources.js';
import { refusal } from '../node/output-file.js';
import { readSourceFile } from '../node/read-file.js';
import { tryBake } from '../node/try-bake.js';
import { isObject } from '../sources/field.js';
import { svgPageScale } from '../sources/svg/read.js';
import { EXIT, type ExitStatus } from './exit-status.js';
import { count, percent, significant, size } from './format.js';
import { Progress } from './progress.js';
import { plainReport } from './summary.js';
import { type Column, SPLINE_COLUMNS, Table } from './table.js';
import { plainProblem, print, printProblem, showPath, toJson } from './terminal.js';

const DETAIL_COLUMNS: Column<SplineReport>[] = [
  { title: 'Tolerances', cell: (spline) => `${spline.tolerance}, ${percent(spline.speedTolerance)}`, isText: true },
  { title: 'Shape', cell: (spline) => `${spline.dimension}D ${spline.closed ? 'closed' : 'open'}`, isText: true },
];

interface InspectedSpline extends SplineReport {
  data?: unknown;
}

interface Inspection extends Report {
  splines: InspectedSpline[];
  /** For an SVG file: the CSS pixels in one of its units, along x and y. */
  pageScale?: readonly number[];
}

/** The whole of a spline's data is in the output of `--json`. */
const LONGEST_DATA = 200;

/** Each is left out if it is empty for every spline. */
const OPTIONAL_COLUMNS: Column<InspectedSpline>[] = [
  { title: 'Duration', cell: ({ duration }) => (duration === undefined ? '' : `${significant(duration, 4)} s`) },
  { title: 'Layer', cell: ({ data }) => splitLayer(data)[0], isText: true },
  { title: 'Data', cell: ({ data }) => shortJson(splitLayer(data)[1]), isText: true },
];

function splitLayer(data: unknown): [layer: string, rest: unknown] {
  if (!isObject(data) || typeof data.layer !== 'string') return ['', data];
  const { layer, ...rest } = data;
  return [layer, Object.keys(rest).length > 0 ? rest : undefined];
}

function shortJson(value: unknown): string {
  const text = JSON.stringify(value) ?? '';
  return text.length > LONGEST_DATA ? `${text.slice(0, LONGEST_DATA)}…` : text;
}

export async function runInspect(file: string, { json }: { json?: boolean }): Promise<ExitStatus> {
  const path = resolve(file);
  const report = isSourcePath(path) ? await inspectSource(path) : inspectBaked(path);
  if (report instanceof BakeError) {
    if (json) print(toJson({ error: plainProblem(report) }, 2));
    else printProblem('error', report);
    return EXIT.failed;
  }
  if (json) print(toJson(plainReport(report), 2));
  else printReport(path, report);
  return EXIT.done;
}

async function inspectSource(path: string): Promise<Inspection | BakeError> {
  const progress = new Progress(1);
  progress.begin(path);
  const attempt = await tryBake(path, { onProgress: progress.onProgress });
  progress.end();
  if (attempt.kind === 'failed') return attempt.error;
  return { ...withData(attempt.result.report, attempt.result.bytes), pageScale: await pageScaleOf(path) };
}

function withData(report: Report, bytes: Uint8Array): Inspection {
  const set = readSplines(bytes);
  return { ...report, splines: report.splines.map((spline, index) => ({ ...spline, data: dataOf(set.get(index)) })) };
}

async function pageScaleOf(path: string): Promise<readonly number[] | undefined> {
  const file = /\.svg$/i.test(path) ? await readSourceFile(path) : undefined;
  return file && svgPageScale(file);
}

function inspectBaked(path: string): Inspection | BakeError {
  if (tryStat(path)?.isFile() === false) return new BakeError('This is not a file.', { file: path });
  try {
    const bytes = readFileSync(path);
    return withData(inspectBytes(bytes), bytes);
  } catch (error) {
    const { errno, message } = error as NodeJS.ErrnoException;
    return errno ? refusal('read', path, error) : new BakeError(message, { file: path });
  }
}

function printReport(path: string, { splines, bytes, warnings, pageScale }: Inspection): void {
  for (const warning of warnings) printProblem('warning', warning);
  print(`${showPath(path)}: ${count(splines.length, 'spline')}, ${size(bytes)} baked\n`);
  const scales = new Set(pageScale?.map((scale) => significant(scale, 5)));
  if ([...scales].some((scale) => scale !== '1')) {
    print(`One unit is ${[...scales].join(' by ')} px on the page. For pixels, import this file with "units": "px".\n`);
  }
  const filled = OPTIONAL_COLUMNS.filter(({ cell }) => splines.some((spline) => cell(spline) !== ''));
  const table = new Table<InspectedSpline>([...SPLINE_COLUMNS, ...DETAIL_COLUMNS, ...filled]);
  for (const spline of splines) table.add(spline);
  table.flush();
}
