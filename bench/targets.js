import { figure, printTable } from './tables.js';

const rows = [];

/** Notes a figure beside the bounds that it aims for, each `{ atLeast }` or `{ atMost }`. */
export function target(what, value, ...bounds) {
  const verdicts = bounds.map(({ atLeast, atMost }) => {
    const met = atLeast ? value >= atLeast : value <= atMost;
    return `${atLeast ? '≥' : '≤'} ${figure(atLeast ?? atMost, 4)}: ${met ? 'met' : '**missed**'}`;
  });
  rows.push([what, figure(value, value < 1000 ? 3 : 4), verdicts.join('; ')]);
}

export const printTargets = () => rows.length > 0 && printTable('Targets', ['What', 'Measured', 'Target'], rows);
