/** What `arcbake bake` prints. Both forms print as they go, and keep nothing of a file that is done. */

import type { Report, SplineReport } from '../baker/report/types.js';
import type { Findings } from '../node/find-sources.js';
import { displayPath } from '../node/paths.js';
import type { Outcome } from '../node/targets.js';
import { count, size } from './format.js';
import { ProblemLog } from './problem-log.js';
import { SPLINE_COLUMNS, Table } from './table.js';
import { paint, plainProblem, print, printProblem, showPath, toJson } from './terminal.js';

export interface Summary {
  add(outcome: Outcome): void;
  /** These problems are of the scan and not of a source, such as a glob that matches nothing. */
  end(ok: boolean, problems: Pick<Findings, 'errors' | 'warnings'>): void;
}

export function textSummary(): Summary {
  const table = new Table<SplineReport & { file: string; status: string }>([
    { title: 'Source', cell: (row) => row.file, isText: true },
    ...SPLINE_COLUMNS,
    { title: 'Output', cell: (row) => row.status, isText: true },
  ]);
  const files = { written: 0, unchanged: 0, stale: 0, missing: 0, failed: 0 };
  const problems = new ProblemLog();
  let splines = 0;
  let bytes = 0;

  return {
    add(outcome) {
      const { source, output, status } = outcome;
      files[status]++;
      if (status === 'failed') return problems.add('error', source, outcome.error);

      const { report } = outcome;
      splines += report.splines.length;
      bytes += report.bytes;
      for (const warning of report.warnings) problems.add('warning', source, warning);
      report.splines.forEach((spline, index) => {
        table.add({ ...spline, ...(index === 0 ? { file: displayPath(source), status } : { file: '', status: '' }) });
      });
      if (status === 'stale' || status === 'missing') {
        const fault = `is ${status}. Bake without --check to write it.`;
        const reason = `This output of ${showPath(source)} ${fault}`;
        problems.add('error', source, { reason, location: { file: output } }, `The output ${fault}`);
      }
    },

    end(ok, { errors, warnings }) {
      problems.flush();
      for (const warning of warnings) printProblem('warning', warning);
      for (const error of errors) printProblem('error', error);
      table.flush();
      const tally = Object.entries(files).filter(([, amount]) => amount > 0);
      if (tally.length === 0) return;
      const total = tally.reduce((sum, [, amount]) => sum + amount, 0);
      const statuses = tally.map(([status, amount]) => `${amount.toLocaleString('en-US')} ${status}`).join(', ');
      const line = `${count(total, 'source')}: ${statuses}. ${count(splines, 'spline')}, ${size(bytes)}.`;
      print(`\n${paint(ok ? 'green' : 'red', line)}`);
    },
  };
}

export function plainReport(report: Report): Report {
  return { ...report, warnings: report.warnings.map(plainProblem) };
}

/** One JSON document, with a line for each file. */
export function jsonSummary(): Summary {
  let previous: string | undefined;
  print('{"files":[');
  return {
    add(outcome) {
      if (previous) print(`${previous},`);
      previous = toJson({
        source: displayPath(outcome.source),
        output: displayPath(outcome.output),
        status: outcome.status,
        ...(outcome.status === 'failed' ? { error: plainProblem(outcome.error) } : plainReport(outcome.report)),
      });
    },
    end(ok, { errors, warnings }) {
      if (previous) print(previous);
      print(
        `],"errors":${toJson(errors.map(plainProblem))},"warnings":${toJson(warnings.map(plainProblem))},"ok":${ok}}`,
      );
    },
  };
}
