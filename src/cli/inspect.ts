/** `arcbake inspect`. */
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { inspectBytes } from '../baker/report/inspect.js';
import type { Report, SplineReport } from '../baker/report/types.js';
import { BakeError } from '../errors.js';
import { isSourcePath } from '../node/bake-file.js';
import { tryStat } from '../node/find-sources.js';
import { refusal } from '../node/output-file.js';
import { tryBake } from '../node/try-bake.js';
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

const DURATION_COLUMN: Column<SplineReport> = {
  title: 'Duration',
  cell: ({ duration }) => (duration === undefined ? '' : `${significant(duration, 4)} s`),
};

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

async function inspectSource(path: string): Promise<Report | BakeError> {
  const progress = new Progress(1);
  progress.begin(path);
  const attempt = await tryBake(path, { onProgress: progress.onProgress });
  progress.end();
  return attempt.kind === 'baked' ? attempt.result.report : attempt.error;
}

function inspectBaked(path: string): Report | BakeError {
  if (tryStat(path)?.isFile() === false) return new BakeError('This is not a file.', { file: path });
  try {
    return inspectBytes(readFileSync(path));
  } catch (error) {
    const { errno, message } = error as NodeJS.ErrnoException;
    return errno ? refusal('read', path, error) : new BakeError(message, { file: path });
  }
}

function printReport(path: string, { splines, bytes, warnings }: Report): void {
  for (const warning of warnings) printProblem('warning', warning);
  print(`${showPath(path)}: ${count(splines.length, 'spline')}, ${size(bytes)} baked\n`);
  const hasSpeed = splines.some(({ duration }) => duration !== undefined);
  const table = new Table([...SPLINE_COLUMNS, ...DETAIL_COLUMNS, ...(hasSpeed ? [DURATION_COLUMN] : [])]);
  for (const spline of splines) table.add(spline);
  table.flush();
}
