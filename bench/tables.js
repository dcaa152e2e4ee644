// Markdown, so that a run can go into docs/benchmarks.md as it is.

export const figure = (value, digits = 3) =>
  Number(value.toPrecision(digits)).toLocaleString('en', { maximumFractionDigits: 20 });

export const error = (value) => (value < 1e-5 ? value.toExponential(0) : figure(value, 2));

export const percent = (share) => `${error(100 * share)}%`;

export function printTable(title, header, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  console.log([`\n### ${title}\n`, line(header), line(header.map(() => '---')), ...rows.map(line)].join('\n'));
}
